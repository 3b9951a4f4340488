"""The examples of L'Ecuyer, Munger and Tuffin (2010), which two pages share."""

import re

from rqmc_ui.presets.preset import Preset

_SHIFT, _BAKER = "sampler=lattice-shift", "sampler=lattice-shift-baker"
_THEIRS = "lattice=lmt2010&m=8192"
_TOY = "lattice=typed&vector=1,3&m=8"
_BY_S = f"s=20&{_SHIFT}&{_THEIRS}&view=pp&versus=s"
_ASIAN = f"integrand=asian_option&s=20&{_BAKER}&{_THEIRS}"
_NETWORK = f"integrand=activity_network&{_SHIFT}&{_THEIRS}"
_FOURTH = "integrand=bernoulli_product&s=2&degree=1"
_SUM = f"view=dimensions&integrand=bernoulli_sum&s=20&{_THEIRS}"
_FIVE = f"view=dual&integrand=bernoulli_product&s=5&{_THEIRS}&r=100000"

DISTRIBUTIONS = {
    "example-13": Preset("Example 13: a spline", f"integrand=table_mountain&{_SHIFT}"),
    "example-7": Preset("Example 7: uniform", f"integrand=square&{_SHIFT}&m=4&versus=m&view=cdf"),
    "stratified": Preset("Example 7: stratified", f"integrand=square&{_SHIFT}&versus=stratified"),
    "example-8": Preset("Example 8: with baker", f"integrand=square&{_BAKER}&versus=baker"),
    "example-8-odd": Preset("Example 8: baker, odd m", f"integrand=square&{_BAKER}&m=1023"),
    "example-9": Preset(
        "Example 9: square root", f"integrand=periodic_cubic&{_SHIFT}&m=64&versus=m"
    ),
    "example-10": Preset("Example 10: Bernoulli laws", f"integrand=bernoulli&degree=3&{_SHIFT}"),
    "example-11": Preset("Example 11: two values", f"integrand=step&{_SHIFT}"),
    "staircase": Preset("Example 11: several steps", f"integrand=staircase&{_SHIFT}"),
    "example-12": Preset("Example 12: unbounded", f"integrand=exponential_quantile&{_SHIFT}"),
    "example-14": Preset(
        "Example 14: a sum of B₂", f"integrand=bernoulli_sum&s=3&degree=2&{_SHIFT}"
    ),
    "example-16": Preset(
        "Example 16: weights j²", f"integrand=bernoulli_sum&coefficients=j^2&{_BY_S}"
    ),
    "example-16-halving": Preset(
        "Example 16: weights 2⁻ʲ", f"integrand=bernoulli_sum&coefficients=2^-j&{_BY_S}"
    ),
    "example-17": Preset("Example 17: one B₁", f"integrand=mixed_bernoulli&mix=one&{_BY_S}"),
    "example-17-most": Preset("Example 17: one B₂", f"integrand=mixed_bernoulli&mix=most&{_BY_S}"),
    "example-20": Preset("Example 20: a product", f"integrand=bernoulli_product&degree=1&{_BY_S}"),
    "asian": Preset("§7: Cholesky or PCA", f"{_ASIAN}&path=cholesky&versus=pca"),
    "asian-pp": Preset("§7: P-P plots against s", f"{_ASIAN}&path=pca&view=pp&versus=s"),
    "asian-anova": Preset("§7: ANOVA explains it", f"{_ASIAN}&path=cholesky&versus=pca&view=anova"),
    "figure-17": Preset("Appendix B: E[T]", f"{_NETWORK}&output=mean&view=pp"),
    "figure-18": Preset("Appendix B: P(T > x)", f"{_NETWORK}&output=exceed&view=pp&versus=x"),
    "conditional": Preset(
        "Appendix B: conditional", f"{_NETWORK}&output=conditional&view=pp&versus=x"
    ),
    "figure-19": Preset(
        "Appendix B: three lattices", f"{_NETWORK}&output=conditional&x=100&versus=lattices"
    ),
}

ANATOMY = {
    "example-1": Preset("Examples 1 and 2: shifts", f"view=shift&{_TOY}"),
    "example-3": Preset(
        "Example 3: a linear sum",
        f"view=surface&integrand=bernoulli_sum&s=2&coefficients=1,2&{_TOY}",
    ),
    "example-4": Preset("Example 4: a product", f"view=surface&{_FOURTH}&{_TOY}"),
    "example-5": Preset("Example 5: in between", f"view=surface&integrand=twisted_square&{_TOY}"),
    "example-6": Preset("Example 6: periodic", f"view=surface&integrand=periodic_bump&{_TOY}"),
    "example-9": Preset(
        "Example 9: its expansion", "view=expansion&integrand=periodic_cubic&m=2&order=2"
    ),
    "example-7": Preset("Example 7: its expansion", "view=expansion&integrand=square&m=4&order=1"),
    "example-8": Preset(
        "Example 8: its expansion", f"view=expansion&integrand=square&{_BAKER}&m=5&order=2"
    ),
    "example-12": Preset(
        "Example 12: the exact error", "view=expansion&integrand=exponential_quantile&m=64"
    ),
    "example-15": Preset("Example 15: weights j²", f"{_SUM}&coefficients=j^2"),
    "example-15-halving": Preset("Example 15: weights 2⁻ʲ", f"{_SUM}&coefficients=2^-j"),
    "example-14": Preset("Example 14: as s grows", f"{_SUM}&degree=2"),
    "example-17": Preset(
        "Example 17: very slow in s", f"view=dimensions&integrand=mixed_bernoulli&s=20&{_THEIRS}"
    ),
    "terms": Preset("§6.2: the three terms", "view=terms&integrand=twisted_square"),
    "figure-11": Preset(
        "Example 5: the law of E₂", f"view=squares&integrand=twisted_square&{_TOY}"
    ),
    "figure-11-top": Preset("Example 4: the law of E₂", f"view=squares&{_FOURTH}&{_TOY}"),
    "example-19": Preset(
        "Example 19: the dual lattice",
        f"view=dual&integrand=bernoulli_product&s=2&degree=2&{_TOY}&reach=3",
    ),
    "example-18": Preset(
        "Example 18: one dimension", "view=dual&integrand=bernoulli&degree=1&m=8&reach=4"
    ),
    "example-21": Preset("Example 21: product of B₁", f"{_FIVE}&degree=1&reach=4"),
    "example-21-smooth": Preset("Example 21: product of B₂", f"{_FIVE}&degree=2&reach=1"),
    "network": Preset("Appendix B: the network", f"view=network&{_NETWORK}"),
}

PAGES = {"lattice_error": ANATOMY, "error_distribution": DISTRIBUTIONS}


def in_the_papers_order() -> list[tuple[str, str]]:
    """(page, key): the examples by number, then the sections, then the appendix."""

    def place(entry: tuple[str, str]) -> tuple[int, int]:
        label = PAGES[entry[0]][entry[1]].label
        return "E§A".index(label[0]), int(re.findall(r"\d+", label.split(":")[0] + " 0")[0])

    return sorted(((page, key) for page, presets in PAGES.items() for key in presets), key=place)
