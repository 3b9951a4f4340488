from rqmc_ui.kit.framework.link import Example

_ROSCA = "integrand=rosca&s=10&sampler=halton-none&d=3"

EXAMPLES = {
    "figure-1": Example("Figure 1: s = 10, d = 3", _ROSCA),
    "figure-2": Example("Figure 2: s = 15, d = 5", f"{_ROSCA}&s=15&d=5"),
    "third": Example("Is d about s/3 best?", f"{_ROSCA}&view=dimension&s=15&d=5"),
    "option": Example(
        "Choosing d for an option",
        "view=dimension&integrand=asian_option&path=bridge&sampler=halton-none&d=3",
        keywords="padding a Brownian bridge",
    ),
    "limit": Example("Proposition 12, Theorem 13", f"{_ROSCA}&view=limit"),
    "counter-example": Example(
        "Theorem 8: a counter-example", f"{_ROSCA}&view=theorem&dimension=8&fixed=1&n=128"
    ),
    "power": Example("Points under H = x²", f"{_ROSCA}&view=points"),
    "normal": Example(
        "Points under a normal law",
        f"{_ROSCA}&view=points&H=norm&sampler=sobol-nested",
        keywords="Gaussian points, normal points, Gaussian sampling, normal variates, "
        "normal distribution",
    ),
    "start": Example("Tuffin §3.2: a random start", f"{_ROSCA}&view=start&s=3&d=1"),
}
