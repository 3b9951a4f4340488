from rqmc_ui.kit.framework.link import Example

_TRIANGLE = "integrand=below_diagonal&sampler=hammersley-shift"
_SINES = "integrand=sine_product&s=2&sampler=hammersley-shift"
_MEDIAN = "view=median&m=16-4096&r=3000"
_USUAL = "sampler=sobol-nested+lattice-shift-baker&m=16-4096&r=300"
_ORDERS = "sampler=sobol-nested+interlaced2-nested+interlaced3-nested"

EXAMPLES = {
    "sqrt": Example(
        "Tuffin §4: the points matter",
        f"{_TRIANGLE}+sqrt-shift",
        keywords="Kronecker sequence, Richtmyer sequence, Weyl sequence, Hammersley points",
    ),
    "slow": Example(
        "Tuffin §4: as slow as Monte Carlo",
        _TRIANGLE,
        keywords="discontinuous integrand, discontinuity, indicator function",
    ),
    "smooth": Example("Tuffin §4: the integrand matters", _SINES),
    "capped": Example(
        "Tuffin §2: infinite variation",
        "integrand=capped_sum&sampler=niederreiter-shift+niederreiter-nested"
        "&niederreiter_base=3&step=3&m=16-32768",
        keywords="Niederreiter sequence, unbounded variation",
    ),
    "baker": Example(
        "The baker's transformation",
        "integrand=sum_ueu&s=4&sampler=lattice-shift+lattice-shift-baker",
        keywords="tent transformation, tent map, tent, folding, periodization, "
        "periodizing transformation",
    ),
    "scrambling": Example(
        "Scrambling's rate of −3/2",
        "integrand=sum_ueu&s=4&sampler=sobol-digital_shift+sobol-nested",
        keywords="Owen scrambling, nested uniform scrambling, NUS, scrambled net, digital shift",
    ),
    "mixed": Example(
        "Roşca: a biased estimator",
        "integrand=rosca&sampler=halton-none-mixed+halton-linear-mixed&d=3&m=16-4096",
    ),
    "asian": Example(
        "Asian option, PCA",
        "integrand=asian_option&path=pca&sampler=lattice-shift-baker+sobol-nested&r=300",
        keywords="principal components, option pricing, finance, Black–Scholes, Brownian motion",
    ),
    "bridge": Example(
        "Asian option, Brownian bridge",
        "integrand=asian_option&path=bridge&sampler=lattice-shift-baker+sobol-nested&r=300",
        keywords="Brownian bridge, bridge construction, path generation",
    ),
    "genz": Example(
        "One of Genz's families",
        f"integrand=genz&s=4&{_USUAL}",
        keywords="Genz test functions, test integrands",
    ),
    "keister": Example("Keister's integrand", f"integrand=keister&s=4&{_USUAL}"),
    "median": Example(
        "The median races ahead", f"integrand=sum_ueu&s=4&sampler=sobol-linear&{_MEDIAN}"
    ),
    "median-nested": Example(
        "The median gains nothing", f"integrand=sum_ueu&s=4&sampler=sobol-nested&{_MEDIAN}"
    ),
    "median-biased": Example(
        "The median is biased", f"integrand=bernoulli&degree=2&sampler=lattice-shift&{_MEDIAN}"
    ),
    "interlaced": Example(
        "Interlacing: −5/2 and −7/2",
        f"integrand=sum_ueu&s=1&{_ORDERS}&m=16-8192&fit=256-8192",
        keywords="higher-order net, higher-order digital net, digit interlacing, Dick",
    ),
    "interlaced-rounding": Example(
        "Interlacing meets rounding",
        f"integrand=sum_ueu&s=1&{_ORDERS}+interlaced4-nested&m=16-131072&r=100",
    ),
    "interlaced-dimension": Example(
        "Interlacing fades with s", f"integrand=sine_product&s=5&{_ORDERS}&m=16-8192&r=300"
    ),
    "interlaced-kink": Example(
        "Interlacing fades at a kink",
        f"integrand=formula&formula=abs(u1 - 1/3)&s=1&mean=5/18&{_ORDERS}&m=16-8192",
        keywords="non-smooth integrand",
    ),
}
