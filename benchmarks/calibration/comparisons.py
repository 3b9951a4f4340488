"""The margins of a verdict on pinned cases, which mostly share their seed.

Each pair of links below is compared as the page compares it, under many seeds. The true difference
comes from one far larger run of the pair, or else from many runs, with seeds of their own.

The table also shows how wide the margins are beside the real scatter, since a margin can hold by
being uselessly wide.
"""

import statistics
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import pandas as pd

import rqmc_ui
from benchmarks.calibration.claims import MOST_MISSED
from benchmarks.report import Row, show, with_progress
from rqmc_core.stats.estimate import Z95
from rqmc_core.stats.pairing import Difference
from rqmc_ui.kit.comparing.changes import changes

_SEEDS = range(48)
_TRUTH_SEED, _RUNS_FOR_TRUTH = 2**31, 100
_ASIAN = "integrand=asian_option&s=4&sampler=sobol-nested"
_TYPED = "integrand=formula&s=2&sampler=lattice-shift"

CHANGES = (
    # From nearly the same replicates, through related ones, to opposite and independent ones.
    (f"{_ASIAN}&path=pca&strike=100", f"{_ASIAN}&path=pca&strike=102"),
    (f"{_ASIAN}&path=bridge", f"{_ASIAN}&path=pca"),
    (f"{_ASIAN}&path=cholesky", f"{_ASIAN}&path=pca"),
    ("integrand=sum_ueu&s=2&sampler=sobol-nested", "integrand=sum_ueu&s=3&sampler=sobol-nested"),
    (f"{_TYPED}&formula=exp(u1*u2)", f"{_TYPED}&formula=-exp(1.2*u1*u2)"),
    (f"{_TYPED}&formula=u1*u2>0.3", f"{_TYPED}&formula=u1*u2>0.31"),
    ("integrand=sum_ueu&s=4&sampler=lattice-shift", "integrand=sum_ueu&s=4&sampler=sobol-nested"),
)
VIEWS = (
    # A view, its sizes in a run, and its sizes for the truth if they can be made larger.
    ("convergence?view=slopes&m=16-128", "r=100", "r=100000"),
    ("convergence?view=reduction&m=32-64", "r=300", "r=100000"),
    ("convergence?view=median&m=32-64", "r=1000", "r=100000"),
    ("error_distribution?view=histogram&m=32", "r=3000", "r=1000000"),
    ("error_distribution?view=anova&m=4", "r=10", ""),
    ("moments?view=bound&m=16", "r=1000", "r=100000"),
    ("moments?view=ratios&m=8-16", "r=3000", "r=1000000"),
    ("moments?view=conditions&m=8-16", "r=3000", "r=300000"),
    ("coverage?view=coverage&m=16-32&r=3+10", "trials=2000", "trials=50000&mode=fresh"),
    ("coverage?view=width&m=16-32&r=3+10", "trials=2000", "trials=50000&mode=fresh"),
    ("coverage?view=draw&m=16&r=5&mode=fresh", "trials=1000", "trials=20000"),
    ("coverage?view=growth&m=4-32", "trials=1000", "trials=50000&mode=fresh"),
)


class Outcome(NamedTuple):
    """One printed difference beside the truth. `figure` tells apart all but its seed."""

    kind: str
    figure: str
    error: float
    margin: float


def differences(
    page: str, change: tuple[str, str], seed: int
) -> dict[tuple[str, str, str], Difference]:
    """Compare two cases that share a seed. The keys are a quantity, a series and a place."""
    with warnings.catch_warnings(action="ignore"):
        base, other = (rqmc_ui.view(f"{page}&{case}&seed={seed}").measures for case in change)
    return {
        (one.measure.name, one.measure.series, place): found
        for one in changes(other, base)
        for place, found in one.differences.items()
    }


def outcomes(
    view: tuple[str, str, str], change: tuple[str, str], seeds: Sequence[int]
) -> Iterator[Outcome]:
    """Compare the two cases of `change` in one view, under each seed, beside the truth."""
    page, small, large = view
    runs = range(_TRUTH_SEED, _TRUTH_SEED + (1 if large else _RUNS_FOR_TRUTH))
    truths = defaultdict(list)
    for seed in runs:
        for key, found in differences(f"{page}&{large or small}", change, seed).items():
            truths[key].append(found.value)
    for seed in seeds:
        for key, found in differences(f"{page}&{small}", change, seed).items():
            if key in truths and found.error:
                error = found.value - statistics.fmean(truths[key])
                yield Outcome(key[0], f"{page} {change} {key}", error, found.margin())


def every_outcome(seeds: Sequence[int]) -> Iterator[Outcome]:
    for view in with_progress(VIEWS, "Comparisons"):
        for k, change in enumerate(CHANGES):
            yield from outcomes(view, change, [seed + k * len(seeds) for seed in seeds])


def summary(found: Iterable[Outcome]) -> pd.DataFrame:
    """Give a row per kind: its number of `figures`, the share `missed`, and the margins' `excess`.

    The excess is a margin over the one that the scatter among seeds calls for: the median of that
    ratio over the settings. It is 1 for a margin that is just right.
    """
    table = pd.DataFrame(found).assign(missed=lambda rows: rows.error.abs() > rows.margin)
    scatter = table.groupby("figure").error.transform(lambda errors: (errors**2).mean() ** 0.5)
    return (
        table.assign(excess=table.margin / (Z95 * scatter))
        .groupby("kind", sort=False)
        .agg(figures=("missed", "size"), missed=("missed", "mean"), excess=("excess", "median"))
    )


def main() -> bool:
    """Print how often each kind of margin missed, and return whether all of them held."""
    rows = [
        Row([kind, f"{count:,}", f"{100 * missed:.1f} %", f"{excess:.2f}"], missed <= MOST_MISSED)
        for kind, count, missed, excess in summary(every_outcome(_SEEDS)).itertuples()
    ]
    header = "Change in", "Figures", "Missed, ≤ 10 %", "Margin over that needed"
    return show("Margins of a change between two cases", header, rows)
