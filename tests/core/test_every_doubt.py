"""Every public experiment, against every kind of doubt.

A new experiment fails here until it is listed, and so does a new kind until it has a case.
"""

import ast
import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import rqmc_core as rq
from rqmc_core import integrands, reuse, studies
from rqmc_core.diagnostics import spread, survey
from rqmc_core.diagnostics.doubt import CAUSES, Doubt, doubts_in, one_per_kind, without
from rqmc_ui.cli.main import main
from rqmc_ui.dashboard.memory import Memory

NESTED, LINEAR = rq.Sampler(rq.Sobol(), "nested"), rq.Sampler(rq.Sobol(), "linear")
SHIFTED, UNRANDOMIZED = rq.Sampler(rq.Lattice()), rq.Sampler(rq.Halton(), "none")
BIASED = rq.Sampler(rq.Mixed(rq.Halton(), 1), "none")
PARTNER = rq.formula("1+u1*u2", mean=1.25)
ROOT = Path(__file__).parents[2]

# What the survey finds in f. All are finite on the closed square, which some experiments touch.
IN_THE_INTEGRAND = {
    "infinite_mean": "u2+1e-5/(u1+1e-300)",
    "infinite_variance": "u2+1e-5*(1-u1+1e-300)^-0.7",
    "heavy_tail": "exp(3*norm_ppf(1e-300+u1*(1-1e-16)))*u2",
    "narrow_peak": "exp(-3e4*sum((u-0.3)^2))*1e4+1e-3*u2",
    "rare_jump": "u2+1000*(abs(u1-0.3)<2e-4)",
    "rare_values": "u2+100*max(norm_ppf(1e-300+u1*(1-1e-16))-3.3,0)",
    "all_equal": "exp(-1e12*sum((u-0.3)^2))",
}
ON_AN_INTEGRAND = {
    "advise": lambda f, one: rq.advise(f, one, 64, tolerance=0.3),
    "convergence": lambda f, one: rq.convergence(f, one, [16, 64], 30),
    "coverage": lambda f, one: rq.coverage(f, one, 16, 3, trials=30),
    "grow_until_normal": lambda f, one: rq.grow_until_normal(f, one, 0.9, 2**14 + 2**10),
    "integrate": lambda f, one: rq.integrate(f, one, 0.01, budget=2**15),
    "ratio": lambda f, one: rq.ratio(f, PARTNER, one, 64, 30),
    "anova": lambda f, _: studies.anova(f, 0),
    "berry_esseen": lambda f, one: studies.berry_esseen(f, one, 64, 100),
    "by_dimension": lambda f, _: studies.by_dimension(f, UNRANDOMIZED, 64, 30),
    "control_variates": lambda f, one: studies.control_variates(f, PARTNER, one, [64], 3, 10),
    "corollaries": lambda f, one: studies.corollaries(f, one),
    "coverage_study": lambda f, one: studies.coverage_study(f, one, 16, 3, "student", 30, 0),
    "decomposition": lambda f, _: studies.decomposition(f, rq.Lattice(), [16, 32], 30, 0),
    "draws": lambda f, one: studies.draws(f, one, 16, 3, trials=30),
    "error_distribution": lambda f, one: studies.error_distribution(f, one, 64, 30),
    "error_surface": lambda f, _: studies.error_surface(f, rq.Lattice(), 4),
    "false_error_bars": lambda f, _: studies.false_error_bars(f, "sd", [16], 10),
    "first_look": lambda f, one: studies.first_look(f, one, 16, 0),
    "follow_paths": lambda f, one: studies.follow_paths(f, one, [0.5], 4, 256),
    "growing_dimension": lambda f, one: studies.growing_dimension([f], one, 16, 30, 0),
    "growth_study": lambda f, one: studies.growth_study(f, one, [16, 32], 30, 0),
    "importance_sampling": lambda f, one: studies.importance_sampling(f, [0.1], one, [64], 3, 10),
    "koksma_hlawka": lambda f, one: studies.koksma_hlawka(f, [one], [16], 0),
    "limit_conditions": lambda f, one: studies.limit_conditions(f, one, [64], 10, 30),
    "misused_points": lambda f, _: studies.misused_points(f, "skip", [64], 30),
    "mixed_accuracy": lambda f, one: studies.mixed_accuracy(f, one, 64, 30, 0),
    "moments": lambda f, one: studies.moments(f, one, [64], 30),
    "normal_limit": lambda f, _: studies.normal_limit(f, UNRANDOMIZED, 1, 64, 30),
    "random_start": lambda f, _: studies.random_start(f, rq.Halton(), "uniform", [8], [4]),
    "ratio_study": lambda f, one: studies.ratio_study(f, PARTNER, one, [16], [3], 10),
    "rosca_contest": lambda f, _: studies.rosca_contest(f, UNRANDOMIZED, 1, [16, 20]),
    "settling": lambda f, one: studies.settling(f, one, [64], 30),
    "shift_errors": lambda f, _: studies.shift_errors(f, rq.Lattice(), 2),
    "smoothing": lambda f, one: studies.smoothing(f, f, one, [64], 3, 10),
    "square_means": lambda f, _: studies.square_means(f, rq.Lattice(), 8, 30, 0),
}
TESTED_APART = {
    "dual_series": "It takes only built-in sums and products of smooth functions.",
    "expansion": "It needs s = 1.",
    "quantile": "A quantile exists whatever the tails of f. Its own doubts are tried below.",
    "quantile_study": "The same.",
    "replicates": "It returns a bare array. `rqmc-lab run replicates` adds the doubts.",
}
OF_A_MEAN = ("integrate", "grow_until_normal", "ratio", "control_variates", "smoothing")
OF_A_SPREAD = (
    *("convergence", "moments", "limit_conditions", "berry_esseen", "error_distribution"),
    *("settling", "smoothing", "control_variates"),
)


def kinds(result):
    return {doubt.kind for doubt in doubts_in(result)}


@pytest.fixture(scope="module")
def store():
    """So that the experiments share their surveys, as they do on a page."""
    return Memory(100)


def test_every_experiment_on_an_integrand_is_listed():
    members = [(name, getattr(module, name)) for module in (rq, studies) for name in module.__all__]
    experiments = {
        name
        for name, member in members
        if inspect.isfunction(member)
        and "progress" in (parameters := inspect.signature(member).parameters)
        and {"f", "family"} & parameters.keys()
    }
    assert experiments == {*ON_AN_INTEGRAND, *TESTED_APART}


@pytest.mark.parametrize("name", ON_AN_INTEGRAND)
@pytest.mark.parametrize("kind", IN_THE_INTEGRAND)
def test_what_the_survey_finds_reaches_every_experiment(kind, name, store, monkeypatch):
    monkeypatch.setattr(survey, "_LARGEST", 2**13)  # A larger survey would resolve some of them.
    with reuse.keeping(store):
        result = ON_AN_INTEGRAND[name](rq.formula(IN_THE_INTEGRAND[kind], 2), NESTED)
    if result is None:  # There is no figure to doubt. A page shows the doubt even so.
        assert name in ("anova", "berry_esseen", "corollaries", "normal_limit")
    else:
        assert kind in kinds(result)


@pytest.mark.parametrize("name", ON_AN_INTEGRAND)
def test_an_ordinary_integrand_raises_no_doubt_about_itself(name, store):
    with reuse.keeping(store):
        result = ON_AN_INTEGRAND[name](rq.formula("exp(u1*u2)"), NESTED)
    assert not kinds(result) & {*IN_THE_INTEGRAND, "bias", "unseen_sliver", "lone_replicate"}


def test_the_expansion_carries_doubts():
    assert kinds(studies.expansion(rq.formula("u1+1e-5/u1"), 8, 2, False)) == {"infinite_mean"}


@pytest.mark.parametrize("name", [*OF_A_MEAN, "importance_sampling", "ratio_study"])
def test_bias_reaches_every_interval_for_mu(name):
    assert "bias" in kinds(ON_AN_INTEGRAND[name](rq.formula("exp(u1*u2)"), BIASED))


@pytest.mark.parametrize("name", [*OF_A_SPREAD, "ratio", "grow_until_normal", "integrate"])
def test_a_sliver_reaches_every_spread_and_interval(name):
    f = rq.formula("1000*(u1<0.500001)+u2^2")
    assert "unseen_sliver" in kinds(ON_AN_INTEGRAND[name](f, NESTED))


@pytest.mark.parametrize("name", [*OF_A_SPREAD, "first_look", "follow_paths", "advise"])
def test_hidden_variance_reaches_every_spread(name, monkeypatch):
    """No one integrand hides its variance at all these sizes, so every sample is said to."""
    monkeypatch.setattr(spread, "_falls_short", lambda *_: True)
    assert "hidden_variance" in kinds(ON_AN_INTEGRAND[name](rq.formula("u1^2+u2^2"), LINEAR))


EXPONENTIAL = np.random.default_rng(0).exponential(size=200)
PEAK_ON_A_SLOPE = rq.formula("u1+1e6*exp(-3e4*sum((u-0.3)^2))", 3)
ONE_CASE_EACH = {
    "skewed_replicates": lambda: [rq.check_run(EXPONENTIAL)],
    "outlying_replicates": lambda: [rq.check_run([*np.linspace(-1, 1, 50), -40, 40])],
    "no_spread": lambda: [rq.ratio(PARTNER, PARTNER, NESTED, 16, 5)],
    "rounding": lambda: [rq.integrate(rq.formula("1e9+u1^2"), NESTED, 1e-12, budget=2**22)],
    "lone_replicate": lambda: (
        rq.integrate(PEAK_ON_A_SLOPE, NESTED, 1e-6, budget=2**20, seed=seed) for seed in range(40)
    ),
    "uncertain_mean": lambda: [rq.coverage(rq.formula("u1<u2"), SHIFTED, 64, 5, trials=2000)],
    "uncertain_truth": lambda: [
        studies.ratio_study(rq.formula("u1^2"), rq.formula("1+u1"), LINEAR, [2**12], [3], 100)
    ],
    "far_from_given_mean": lambda: [rq.integrate(rq.formula("u1^2", mean=1), NESTED, 0.01)],
    "unsettled_rate": lambda: [studies.corollaries(integrands.centered_product(10), NESTED)],
    "erratic_median": lambda: [rq.convergence(integrands.square(), LINEAR, [64], 30, median_of=3)],
    "far_quantile": lambda: [rq.quantile(PARTNER, NESTED, 16, 10, 0.999)],
    "too_even": lambda: [rq.quantile(rq.formula("u1"), NESTED, 64, 10, 0.3)],
    "tied_values": lambda: [rq.quantile(rq.formula("u1<0.3"), NESTED, 64, 10, 0.7)],
    "uncertain_denominator": lambda: [
        rq.ratio(PARTNER, rq.formula("u1-0.49+0*u2"), rq.Sampler(rq.MonteCarlo()), 1024, 20)
    ],
}


@pytest.mark.parametrize("kind", ONE_CASE_EACH)
def test_a_kind_that_belongs_to_one_experiment_is_raised(kind):
    assert any(kind in kinds(result) for result in ONE_CASE_EACH[kind]())


def test_every_kind_is_tried_here_and_is_in_the_manual():
    shared = {"bias", "unseen_sliver", "hidden_variance"}
    assert {*IN_THE_INTEGRAND, *ONE_CASE_EACH, *shared} == CAUSES.keys()
    manual = (ROOT / "docs/doubts.md").read_text("utf-8")
    assert set(re.findall(r"^\| `(\w+)`", manual, re.MULTILINE)) == CAUSES.keys()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["u2+1e-5/u1"], "infinite_mean"),
        (["u1*u2", "--points", "halton", "--randomization", "none", "--mixed", "1"], "bias"),
        (["1000*(u1<0.5000001)+u2^2"], "unseen_sliver"),
    ],
)
def test_replicates_from_the_command_line_carry_doubts(arguments, cause, capsys):
    assert main(["run", "replicates", *arguments, "--quiet"]) == 0
    printed = capsys.readouterr()
    assert printed.err.startswith(f"Doubt. {CAUSES[cause]}: ")
    assert len(printed.out.splitlines()) == 11


def test_rewording_a_cause_changes_no_advice(monkeypatch):
    def advised():
        advice = rq.advise(integrands.sum_ueu(2), LINEAR, 1024, tolerance=0.05, median=True)
        return advice.table.reliable.tolist()

    before = advised()
    assert len(set(before)) == 2
    monkeypatch.setitem(CAUSES, "hidden_variance", "Other words")
    assert advised() == before


def test_no_code_decides_by_the_words_of_a_doubt():
    sources = [*(ROOT / "rqmc_core").rglob("*.py"), *(ROOT / "rqmc_ui").rglob("*.py")]
    readers = {
        path.name
        for path in sources
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Attribute) and node.attr == "cause"
    }
    assert readers == {"doubts.py", "caption.py"}  # They only print them.


def test_doubts_are_merged_by_kind_and_subject():
    first, last = Doubt("bias", "one."), Doubt("bias", "two.")
    assert one_per_kind([first, last, first.about("Plain")]) == ("Bias: two.", "Bias (Plain): one.")
    assert without([first, first.about("Plain")], "bias") == ()
    with pytest.raises(KeyError, match="no kind"):
        without([first], "Bias")
