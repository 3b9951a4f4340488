from rqmc_ui.kit.link import Example

_TRIANGLE = "integrand=below_diagonal&sampler=hammersley-shift"
_SINES = "integrand=sine_product&s=2&sampler=hammersley-shift"

EXAMPLES = {
    "sqrt": Example("Tuffin §4: the points matter", f"{_TRIANGLE}+sqrt-shift"),
    "slow": Example("Tuffin §4: as slow as Monte Carlo", _TRIANGLE),
    "smooth": Example("Tuffin §4: the integrand matters", _SINES),
    "capped": Example(
        "Tuffin §2: infinite variation",
        "integrand=capped_sum&sampler=niederreiter-shift+niederreiter-nested"
        "&niederreiter_base=3&step=3&m=16-32768",
    ),
    "baker": Example(
        "The baker's transformation",
        "integrand=sum_ueu&s=4&sampler=lattice-shift+lattice-shift-baker",
    ),
    "scrambling": Example(
        "Scrambling's rate of −3/2",
        "integrand=sum_ueu&s=4&sampler=sobol-digital_shift+sobol-nested",
    ),
    "mixed": Example(
        "Roşca: a biased estimator",
        "integrand=rosca&sampler=halton-none-mixed+halton-linear-mixed&d=3&m=16-4096",
    ),
    "asian": Example(
        "Asian option, PCA",
        "integrand=asian_option&path=pca&sampler=lattice-shift-baker+sobol-nested&r=300",
    ),
}
