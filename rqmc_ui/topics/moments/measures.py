"""The figures by which the cases of the Moments page are compared."""

from collections.abc import Mapping, Sequence

from rqmc_core import Sampler
from rqmc_core.experiments.moments import BerryEsseen, BySize, Moments
from rqmc_core.stats.conditions import Conditions
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.pairing import Noisy
from rqmc_ui.kit.framework.measures import IN_DOUBT, NO_SPREAD, ROUGH, Measure, by_size
from rqmc_ui.kit.words.shapes import MEASURED, for_comparison


def of_shapes(result: Moments, sizes: Sequence[int], names: Sequence[str]) -> list[Measure]:
    """Measure the named moments of each sampler, at every m."""
    return [
        Measure(
            MEASURED[name].name,
            by_size({m: for_comparison(shapes.get(m), name) for m in sizes}),
            MEASURED[name].form,
            sampler.label,
        )
        for name in names
        for sampler, shapes in result.items()
    ]


def of_bounds(runs: Mapping[Sampler, BerryEsseen | None]) -> list[Measure]:
    """Measure the Berry–Esseen bound, and the distance of one replicate from normal."""

    def distance(run: BerryEsseen | None) -> Noisy | str:
        if run is None or not run.shape.reliable:
            return IN_DOUBT if run else NO_SPREAD
        single = run.table.iloc[0]
        return Noisy(*Estimate.from_margin(single.distance, single.distance_margin))

    # At every r the bound is in proportion to β/σ³.
    shapes = {one: run.shape if run else None for one, run in runs.items()}
    bounds = {one: for_comparison(shape, "third_ratio") for one, shape in shapes.items()}
    return [
        *(Measure("Berry–Esseen bound", {"": x}, "ratio", one.label) for one, x in bounds.items()),
        *(
            Measure("distance from normal", {"r = 1": distance(run)}, "difference", one.label)
            for one, run in runs.items()
        ),
    ]


def of_conditions(result: BySize[Conditions], sizes: Sequence[int]) -> list[Measure]:
    """Measure Lyapounov's and Lindeberg's ratios of each sampler, at every m."""

    def figure(sampler: Sampler, m: int, name: str) -> Noisy | str:
        if m not in result[sampler]:
            return NO_SPREAD
        if (sampler, m) in result.rough:
            return ROUGH
        # Lindeberg's margin is often only a floor, which no pattern could share out.
        pattern = result.patterns[sampler, m] if name == "lyapounov" else None
        value, error = getattr(result[sampler][m], name)
        return Noisy(value, error, pattern)

    return [
        Measure(
            f"{name.capitalize()} ratio",
            by_size({m: figure(sampler, m, name) for m in sizes}),
            "ratio" if name == "lyapounov" else "difference",
            sampler.label,
        )
        for name in ("lyapounov", "lindeberg")
        for sampler in result
    ]
