"""Each page's examples, as query strings. A page opens on its first.

Saved links name a preset and list only what differs from it, so a released preset keeps its
key and its settings.
"""

from rqmc_ui.presets import lattice_paper
from rqmc_ui.presets.preset import Preset

_TRIANGLE = "integrand=below_diagonal&sampler=hammersley-shift"
_SINES = "integrand=sine_product&s=2&sampler=hammersley-shift"
_UNIFORM = "integrand=bernoulli&degree=1&sampler=lattice-shift"
_TABLE = "integrand=sine_product&s=2&sampler=niederreiter-none+halton-none+mc&m=1-4096"
_OPTION = "integrand=asian_option&path=pca&sampler=lattice-shift-baker"
_PRODUCT = "integrand=centered_product&s=10&sampler=lattice-shift"
_SMOOTH = "integrand=sum_ueu&s=4&sampler=sobol-nested"
_ROSCA = "integrand=rosca&s=10&sampler=halton-none&d=3"
_FORMULA = "sampler=sobol-nested&integrand=formula&formula="
_TYPED = "alpha_from=typed&alpha="
_PLAIN = "integrand=sine_product&s=2&sampler=halton-none+sobol-none+mc"

PRESETS = {
    "start": {
        "smooth": Preset("A smooth integrand", "integrand=sine_product&s=2&sampler=lattice-shift"),
        "jump": Preset("A jump", "integrand=below_diagonal&sampler=sobol-nested"),
        "option": Preset("An option price", "integrand=asian_option&path=pca&sampler=sobol-nested"),
    },
    "lessons": {"": Preset("", "")},
    "point_sets": {
        "gallery": Preset(
            "Four ways to randomize", "sampler=lattice-shift+sobol-nested+halton-random_start+lhs"
        ),
        "net": Preset(
            "The slides' 16 points",
            "view=boxes&m=16&sampler=sobol-none+sobol-digital_shift+sobol-nested+sobol-shift",
        ),
        "base-3": Preset(
            "A net in base 3",
            "view=boxes&m=27&sampler=faure-none+faure-linear+faure-shift&faure_base=3",
        ),
        "order": Preset(
            "Sequences and lattices", "view=order&m=32&sampler=sobol-none+lattice-none+mc"
        ),
        "halton": Preset(
            "Halton in high dimensions",
            "view=matrix&m=256&dimension=30&across=27&sampler=halton-none+halton-nested",
        ),
        "lattice": Preset("A good and a bad lattice", "view=lattice&dimension=5&sampler=lattice"),
        "measures": Preset(
            "Measures of evenness",
            "view=measures&m=256&dimension=3&sampler=sobol-nested+lattice-shift+lhs+mc",
        ),
    },
    "discrepancy": {
        "table-1": Preset(
            "Tuffin, Table 1: s = 5",
            f"dimension=5&base=5&reach=16&{_TABLE}&niederreiter_base=5&step=5&n=25",
        ),
        "table-2": Preset(
            "Tuffin, Table 2: s = 25",
            f"dimension=25&base=27&reach=40&{_TABLE}&niederreiter_base=27&step=27&n=27",
        ),
        "plane": Preset("In the plane the bound works", f"dimension=2&base=2&reach=5&{_PLAIN}"),
        "box": Preset("The worst box", f"view=box&dimension=2&base=2&reach=5&{_PLAIN}"),
        "shift": Preset(
            "What a random shift does", f"view=shift&dimension=3&base=3&reach=6&{_PLAIN}"
        ),
        "koksma-hlawka": Preset(
            "Koksma–Hlawka bound", f"view=error&dimension=2&base=2&reach=5&{_PLAIN}"
        ),
    },
    "convergence": {
        "sqrt": Preset("Tuffin §4: the points matter", f"{_TRIANGLE}+sqrt-shift"),
        "slow": Preset("Tuffin §4: as slow as Monte Carlo", _TRIANGLE),
        "smooth": Preset("Tuffin §4: the integrand matters", _SINES),
        "capped": Preset(
            "Tuffin §2: infinite variation",
            "integrand=capped_sum&sampler=niederreiter-shift+niederreiter-nested"
            "&niederreiter_base=3&step=3&m=16-32768",
        ),
        "baker": Preset(
            "The baker's transformation",
            "integrand=sum_ueu&s=4&sampler=lattice-shift+lattice-shift-baker",
        ),
        "scrambling": Preset(
            "Scrambling's rate of −3/2",
            "integrand=sum_ueu&s=4&sampler=sobol-digital_shift+sobol-nested",
        ),
        "mixed": Preset(
            "Roşca: a biased estimator",
            "integrand=rosca&sampler=halton-none-mixed+halton-linear-mixed&d=3&m=16-4096",
        ),
        "asian": Preset(
            "Asian option, PCA",
            "integrand=asian_option&path=pca&sampler=lattice-shift-baker+sobol-nested&r=300",
        ),
    },
    "error_distribution": lattice_paper.DISTRIBUTIONS
    | {
        "spike": Preset(
            "Linear scramble: rare big errors", "integrand=sum_ueu&s=4&sampler=sobol-linear&view=qq"
        )
    },
    "lattice_error": lattice_paper.ANATOMY,
    "moments": {
        "fates": Preset(
            "Three samplers, three fates",
            "integrand=sum_ueu&s=4&sampler=lattice-shift+sobol-linear+sobol-nested&r=4000",
        ),
        "product": Preset(
            "Tuffin §5: centred product",
            "integrand=centered_product&s=10&sampler=lattice-shift&view=moments&m=16-16384&r=2000",
        ),
        "sines": Preset("Tuffin §5 on the sine product", f"{_SINES}&view=moments"),
        "triangle": Preset("Tuffin §5 on the triangle", f"{_TRIANGLE}&view=moments"),
        "uniform": Preset("A uniform error at every m", _UNIFORM),
        "berry-esseen": Preset(
            "Berry–Esseen, Asian option",
            f"{_OPTION}&view=bound",
        ),
        "conditions": Preset(
            "Lindeberg and Lyapounov",
            "view=conditions&integrand=sum_ueu&s=4&sampler=lattice-shift+sobol-linear+sobol-nested",
        ),
    },
    "coverage": {
        "asian": Preset(
            "Asian option, PCA: skewed", f"{_OPTION}&s=10&m=16-512&pool=4096&trials=2000"
        ),
        "cholesky": Preset(
            "Asian option, Cholesky",
            "integrand=asian_option&path=cholesky&sampler=lattice-shift-baker",
        ),
        "uniform": Preset("Uniform error: m is no help", f"{_UNIFORM}&method=normal"),
        "product": Preset(
            "Tuffin §5: widened interval",
            "integrand=centered_product&s=10&sampler=lattice-shift&method=berry_esseen",
        ),
        "nested": Preset("Nested scramble: all is well", "integrand=sum_ueu&sampler=sobol-nested"),
        "linear": Preset(
            "Linear scramble: overcovers",
            "integrand=sum_ueu&s=4&sampler=sobol-linear&mode=fresh&trials=2000",
        ),
        "paths": Preset("Paths m = nᶜ on the map", f"{_OPTION}&lines=paths"),
        "methods": Preset(
            "All eight methods",
            "view=methods&integrand=centered_product&s=2&sampler=sobol-nested&cell=64x30",
        ),
        "skewed": Preset("Bootstraps on a skewed error", f"{_OPTION}&view=methods&cell=256x10"),
        "ties": Preset(
            "Ties: infinite bootstrap-t",
            "view=methods&integrand=ind_sum_normal&s=4&sampler=sobol-nested&cell=64x5",
        ),
        "growth": Preset("Tuffin §5: grow m and r", f"{_OPTION}&view=growth"),
        "study": Preset("L'Ecuyer et al. 2023: a slice", f"{_OPTION}&view=study"),
    },
    "allocation": {
        "estimated": Preset("Limits for an integrand", _SMOOTH),
        "figure-2": Preset("Figure 2 and the slides' table", f"{_SMOOTH}&{_TYPED}1.5"),
        "figure-1": Preset("Figure 1: against b", f"{_SMOOTH}&view=moment&{_TYPED}1.5"),
        "figure-1-slow": Preset(
            "Figure 1: α* below 1",
            f"integrand=below_diagonal&sampler=sobol-nested&view=moment&{_TYPED}0.75",
        ),
        "contradiction": Preset("A rate that contradicts theory", _PRODUCT),
        "paths": Preset("Paths: error and coverage", f"{_OPTION}&s=10&view=paths"),
        "conditions": Preset(
            "Paths: where Lyapounov fails",
            "integrand=sum_ueu&s=4&sampler=sobol-linear&view=conditions",
        ),
        "advice": Preset("Advice for an Asian option", f"{_OPTION}&s=10&view=advisor"),
        "advice-smooth": Preset("Advice when all is well", f"{_SMOOTH}&view=advisor"),
        "hopeless": Preset(
            "When nothing qualifies",
            "integrand=asian_option&s=2&strike=400&sampler=sobol-nested&view=advisor&budget=256",
        ),
    },
    "mixed_sequences": {
        "figure-1": Preset("Figure 1: s = 10, d = 3", _ROSCA),
        "figure-2": Preset("Figure 2: s = 15, d = 5", f"{_ROSCA}&s=15&d=5"),
        "third": Preset("Is d about s/3 best?", f"{_ROSCA}&view=dimension&s=15&d=5"),
        "option": Preset(
            "Choosing d for an option",
            "view=dimension&integrand=asian_option&path=bridge&sampler=halton-none&d=3",
        ),
        "limit": Preset("Proposition 12, Theorem 13", f"{_ROSCA}&view=limit"),
        "counter-example": Preset(
            "Theorem 8: a counter-example", f"{_ROSCA}&view=theorem&dimension=8&fixed=1&n=128"
        ),
        "power": Preset("Points under H = x²", f"{_ROSCA}&view=points"),
        "normal": Preset(
            "Points under a normal law", f"{_ROSCA}&view=points&H=norm&sampler=sobol-nested"
        ),
        "start": Preset("Tuffin §3.2: a random start", f"{_ROSCA}&view=start&s=3&d=1"),
    },
    "your_problem": {
        "smooth": Preset("A smooth formula", f"{_FORMULA}exp(-sum(u^2))&s=5"),
        "option": Preset(
            "A kink, and a skewed error",
            f"{_FORMULA}max(sum(norm_ppf(u))/sqrt(s) - 1, 0)&s=4&kind=relative&tolerance=0.001",
        ),
        "jump": Preset(
            "A budget that runs out",
            f"{_FORMULA}u1 < u2&s=2&mean=1/2&bounds=0, 1&tolerance=1e-7&budget=1048576",
        ),
        "run": Preset("Check a run", f"{_FORMULA}exp(-sum(u^2))&s=5&view=check"),
    },
}
