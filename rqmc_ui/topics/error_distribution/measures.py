"""The figures by which the cases of the Error distribution page are compared."""

from rqmc_core.experiments.error_distribution.anova import Anova
from rqmc_core.experiments.error_distribution.distribution import ErrorDistribution
from rqmc_core.experiments.error_distribution.settling import Settling
from rqmc_core.stats.pairing import Noisy
from rqmc_ui.kit.framework.measures import IN_DOUBT, Measure, by_size
from rqmc_ui.kit.words.shapes import MEASURED, for_comparison

_MOMENTS = ("sigma", "skewness", "kurtosis")


def of_law(result: ErrorDistribution) -> list[Measure]:
    """Measure the error's σₘ, skewness and kurtosis."""
    return [
        Measure(MEASURED[name].name, {"": _moment(result, name)}, MEASURED[name].form)
        for name in _MOMENTS
    ]


def of_sizes(found: Settling) -> list[Measure]:
    """Measure the same as `of_law`, at every m."""
    return [
        Measure(
            MEASURED[name].name,
            by_size({one.m: _moment(one, name) for one in found.laws}),
            MEASURED[name].form,
        )
        for name in _MOMENTS
    ]


def of_shares(shares: Anova | None) -> list[Measure]:
    """Measure the share of the variance from single coordinates, and from the first one."""

    def figure(key: str) -> Noisy | str:
        if shares is None or shares.doubts:
            return IN_DOUBT if shares else "undefined"
        estimate = shares.alone[0] if key == "first" else shares.first_order
        return Noisy(*estimate, shares.patterns[key])

    return [
        Measure("share from u₁ alone", {"": figure("first")}, "share"),
        Measure("share from single coordinates", {"": figure("first_order")}, "share"),
    ]


def _moment(result: ErrorDistribution, name: str) -> Noisy | str:
    if name == "sigma" and result.doubts and result.true_sigma:
        return Noisy(*result.true_sigma)
    return for_comparison(result.shape, name)
