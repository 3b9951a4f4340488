from dataclasses import replace

import rqmc_core as rq
from rqmc_core import InputError, Integrand
from rqmc_core.catalogue import POINT_SETS
from rqmc_core.distributions import Distribution, parse_distribution
from rqmc_core.experiments.mixed_sequences.random_start import LAWS, MAX_SPREAD
from rqmc_ui.kit.ask import Ask, Group
from rqmc_ui.kit.intervals import FIXED_R
from rqmc_ui.kit.sampler import EVEN_COORDINATES
from rqmc_ui.kit.settings import Choice, Ladder, Real, Typed
from rqmc_ui.kit.sizes import powers

_H = "power(a) has the cdf xᵃ. SciPy's continuous distributions go by name: beta(2, 5), norm(0, 1)."
_N = "The points in one run: our m."
_EPSILON = "How far the discrepancy may exceed that of the first d coordinates."

M = Ladder("m", "Points N", _N, 1000, (100, 200, 500, 1000, 1024, 1500, 2000, 4096, 10_000, 2**16))
N = Ladder("n", "Points N", _N, 128, (8, 16, 32, 64, 128, 256, 512))
FIXED_COORDINATES = replace(EVEN_COORDINATES, name="fixed")
EPSILON = Real("epsilon", "Allowance ε", _EPSILON, 0.1, 0.01, 1.0)
DRAWS = Ladder(
    "draws", "Draws", "Independent draws of the random coordinates.", 200, (50, 100, 200, 500, 1000)
)
STARTS = replace(FIXED_R, name="starts")
PROTOCOL = Choice(
    "protocol",
    "Protocol",
    "The paper averages ten runs of each random method, but takes one of Halton's points.",
    "both",
    {"both": "Both", "paper": "Paper's", "equal": "Equal cost"},
    "buttons",
)
SEQUENCE = Choice(
    "sequence",
    "Sequence",
    "Its points T + 1 … T + m make one replicate.",
    "halton",
    {key: entry.kind().label for key, entry in POINT_SETS.items() if entry.kind().is_sequence},
)
LAW = Choice(
    "law",
    "Law of T",
    "Each law has the mean of the uniform one on 0 … K − 1. Poisson's is much the narrowest.",
    "uniform",
    {key: key.capitalize() for key in LAWS},
)
SPREAD = Ladder(
    "spread",
    "Spread K of T",
    "The largest K. It is shown beside K/16 and K/256.",
    4096,
    powers(MAX_SPREAD)[2::2],
)


def _distribution(name: str, label: str, default: str) -> Group[Distribution]:
    typed = Typed(name, label, _H, default)

    def parsed(ask: Ask) -> Distribution:
        try:
            return parse_distribution(ask(typed))
        except InputError as error:
            ask.pass_over(error, f"H is {default}")
            return parse_distribution(default)

    return Group(parsed, typed)


H = _distribution("H", "Distribution H", "power(2)")
_AGAINST = _distribution("against", "Integrate against H", "uniform")


def _weighted(ask: Ask, f: Integrand) -> Integrand:
    if (h := ask(_AGAINST)) != rq.distribution("uniform"):
        try:
            f = ask.integrand = rq.against(f, h)
        except InputError as error:
            ask.pass_over(error, "H is uniform")
    return f


WEIGHTED = Group(_weighted, _AGAINST)
"""The integrand against the chosen H."""
