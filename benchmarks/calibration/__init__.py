"""Checks that every kind of ± the product prints holds a known truth as often as it says.

Each study in this package repeats an experiment over many seeds, and yields a `Claim` for each
figure with a margin. `main` counts the claims that missed, by kind.
"""

from collections.abc import Iterator
from itertools import product

from benchmarks.calibration import (
    coverages,
    estimators,
    hidden,
    means,
    pitfalls,
    spreads,
    stopping,
    structure,
)
from benchmarks.calibration.cases import INTEGRANDS, SAMPLERS, Case
from benchmarks.calibration.claims import MOST_MISSED, Claim, tally
from benchmarks.report import Row, show

SEEDS_FOR_A_CASE, SEEDS = 8, 48
# Studies that run on every pair of an integrand and a sampler.
OF_A_CASE = (
    spreads.convergence,
    spreads.medians,
    spreads.moments,
    spreads.conditions,
    spreads.distances,
    spreads.own_run,
    coverages.coverage,
    coverages.growth,
    coverages.paths,
    coverages.advisor,
    means.centres,
)
# Studies that run once for each integrand, and choose their own samplers.
OF_AN_INTEGRAND = (coverages.random_start, means.references, means.biased)
# Studies that take only seeds.
WITH_OWN_CASES = (
    means.network,
    pitfalls.of_every_integrand,
    estimators.under_every_sampler,
    structure.anova,
    structure.rates,
    structure.lattice_terms,
    stopping.intervals,
    hidden.intervals,
)


def every_claim() -> Iterator[Claim]:
    # Each case has its own seeds, so that their luck is independent.
    for k, (f, sampler) in enumerate(product(INTEGRANDS, SAMPLERS)):
        case, first = Case(f, sampler), k * SEEDS_FOR_A_CASE
        for study in OF_A_CASE:
            yield from study(case, range(first, first + SEEDS_FOR_A_CASE))
    for k, f in enumerate(INTEGRANDS):
        for study in OF_AN_INTEGRAND:
            yield from study(Case(f, SAMPLERS[0]), range(k * SEEDS, (k + 1) * SEEDS, 3))
    for other in WITH_OWN_CASES:
        yield from other(range(SEEDS))


def main() -> bool:
    rows = []
    for kind, figures, marked, unmarked, wrong in tally(every_claim()).itertuples():
        missed = f"{100 * wrong:.1f} %" if unmarked else "—"
        cells = [kind, f"{figures:,}", f"{100 * marked:.0f} %", missed]
        rows.append(Row(cells, wrong <= MOST_MISSED))
    header = ["Kind of ±", "Figures", "Marked", "Missed, of the unmarked, ≤ 10 %"]
    margins_hold = show("Margins against the truth", header, rows)
    return all([margins_hold, stopping.compare(range(SEEDS)), hidden.compare(range(SEEDS))])
