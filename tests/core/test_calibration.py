"""A quick slice of `benchmarks.calibration`: margins hold, and tolerances are not claimed idly."""

import json

import pytest

import rqmc_core as rq
from benchmarks.calibration import coverages, spreads, stopping
from benchmarks.calibration.cases import Case
from benchmarks.calibration.claims import MOST_MISSED, tally
from benchmarks.calibration.integrals import OWN, Integral
from rqmc_core import integrands as f

CASES = [
    Case(g, sampler, sizes=(16, 64, 256), many=2**16)
    for g in (f.square(), f.piece_lin_gauss(2))
    for sampler in (rq.Sampler(rq.Lattice()), rq.Sampler(rq.Sobol(), "linear"))
]


@pytest.mark.slow
@pytest.mark.parametrize(
    "study",
    [spreads.convergence, spreads.medians, spreads.moments, coverages.coverage],
    ids=lambda s: s.__name__,
)
def test_few_figures_are_unmarked_and_miss(study):
    table = tally(
        claim for k, case in enumerate(CASES) for claim in study(case, range(10 * k, 10 * k + 10))
    )
    table = table[table.figures >= 100]
    assert len(table)
    assert (table.wrong <= MOST_MISSED).all(), table
    assert (table.marked < 0.5).all(), table


def assert_stops_honestly(integrals):
    table = stopping.outcomes(stopping.ours, integrals, range(3))
    assert table[table.kind == "hard"].false.mean() <= stopping.MOST_FALSE_CLAIMS
    assert table[table.kind == "ordinary"].right.mean() >= stopping.FEWEST_SUCCESSES


@pytest.mark.slow
def test_tolerances_on_our_own_integrals():
    assert_stops_honestly(OWN)


@pytest.mark.slow
def test_tolerances_on_the_reference_integrals(reference_data):
    listed = json.loads((reference_data / "integrals.json").read_text("utf-8"))
    assert_stops_honestly([Integral(**entry) for entry in listed])
