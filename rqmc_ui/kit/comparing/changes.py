"""What has changed from one case to another, and by how much beside the simulation noise."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rqmc_core.stats.pairing import Difference, Noisy, difference
from rqmc_ui.kit.framework.measures import Measure

# A difference or an error is only rounding if it is this small beside the figures' own noise.
_NEGLIGIBLE = 1e-6


class Change(NamedTuple):
    """One measure of a case against the same measure of the base, the case it is compared with."""

    measure: Measure
    base: Measure
    differences: dict[str, Difference]
    """By place, wherever both have a figure. For a ratio they are differences of logarithms."""


def changes(measures: Sequence[Measure], of_base: Sequence[Measure]) -> list[Change]:
    """Compare each of a case's measures with its counterpart in the base, if it has one."""
    return [
        Change(ours, theirs, _differences(ours, theirs))
        for ours, theirs in _counterparts(measures, of_base)
        if not (ours.is_implied and theirs.is_implied)
    ]


def _counterparts(
    measures: Sequence[Measure], of_base: Sequence[Measure]
) -> Iterator[tuple[Measure, Measure]]:
    """Match measures by name and series. A series that replaces another is matched with that."""
    ours = {(one.name, one.series) for one in measures}
    for measure in measures:
        namesakes = [one for one in of_base if one.name == measure.name]
        same = [one for one in namesakes if one.series == measure.series]
        replaced = [one for one in namesakes if (one.name, one.series) not in ours]
        if found := same or replaced:
            yield measure, found[0]


def _differences(measure: Measure, base: Measure) -> dict[str, Difference]:
    found = {}
    for place, ours in measure.figures.items():
        theirs = base.figures.get(place)
        if isinstance(ours, Noisy) and isinstance(theirs, Noisy):
            a, b = (ours.log, theirs.log) if measure.form == "ratio" else (ours, theirs)
            value, error, freedom = difference(a, b)
            rounding = max(_NEGLIGIBLE * max(a.error, b.error), 1e-12)
            is_exact = error <= rounding or (abs(value) <= rounding and not a.trials)
            found[place] = Difference(
                value if abs(value) > rounding else 0.0, 0.0 if is_exact else error, freedom
            )
    return found
