"""Random walks through the dashboard: the problem that is answered stays the one that was set.

The pages run without a browser, and stop at their first experiment, whose integrand is compared
with NumPy's. `RQMC_WALKS` asks for more walks.
"""

import html
import os
import random
import re
import sys
from urllib.parse import parse_qs, urlencode

import numpy as np
import pytest
import streamlit as st

import rqmc_core as rq
from rqmc_ui.dashboard import running, widgets
from rqmc_ui.kit.user_models import models
from rqmc_ui.topics import TOPICS
from tests.dashboard.conftest import read_out
from tests.dashboard.problems import MODELS, random_problem

WALKS, STEPS = int(os.environ.get("RQMC_WALKS", "24")), 30
OF_THE_PROBLEM = re.compile(
    "integrand|formula|s|mean|bounds|domain|low|high|laws|covariance|location|factor|x|against"
    "|(control|denominator).*"
)
NOT_WALKED = re.compile("preset|view.*|versus|lesson|step|present")
# Controls that show the same setting, or whose choices follow from another's.
TIED = [
    {"points", "how", "baker", "mixed", "sampler", "columns", "rows"},
    {"m", "exact-m", "fit", "columns", "rows"},
    {"n", "exact-n"},
    {"size", "exact-size"},
    {"dimension", "across", "up", "columns", "rows", "faure_base", "niederreiter_base"},
]
# The views of these pages take other ranges of m and r, and have defaults of their own.
SET_BY_EACH_TAB = {"lattice_error": {"m"}, "estimators": {"r"}, "coverage": {"m", "r"}}
CANNOT_TREAT = re.compile("This view needs|Use d from")


class Walker:
    def __init__(self, visit, monkeypatch):
        self.visit, self.history, self.controls, self.calls = visit, [], {}, []
        draw = widgets.draw

        def noting(widget, link):
            self.controls[widget.key] = widget
            return draw(widget, link)

        def stopping(call, *_):
            self.calls.append(call)
            st.stop()

        monkeypatch.setattr(widgets, "draw", noting)
        monkeypatch.setattr(running, "run", stopping)

    def _after(self, run):
        self.controls, self.calls = {}, []
        self.app = read_out(run())
        self.link = f"{self.page}?{urlencode(self.app.query_params, doseq=True)}"
        if [self.link] != self.history[-1:]:
            self.history.append(self.link)

    def load(self, link):
        """In a new tab, as a reload or a copied link does."""
        self.page = link.partition("?")[0]
        self._after(lambda: self.visit(link))

    def go(self, link):
        """Within the tab, as the links and Back do."""
        address, _, query = link.removeprefix("./").partition("?")
        self.page = address or "start"
        self.app.switch_page(TOPICS[self.page].script)
        self.app.query_params = parse_qs(query, keep_blank_values=True)
        self._after(self.app.run)

    def links(self, within):
        (body,) = (one.proto.body for one in self.app.get("html") if within in one.proto.body[:40])
        return [html.unescape(href) for href in re.findall(r'<a [^>]*href="([^"]*)"', body)]

    def named(self, name):
        """The key of a menu of models ends in a stamp of their file."""
        return next(key for key in self.controls if re.fullmatch(rf"{name}(--?\d+)?", key))

    def set(self, name, value):
        key = f"{self.page}-{self.named(name)}"
        (element,) = (one for one in self.app._tree if getattr(one, "key", None) == key)
        self._after(element.set_value(value).run)

    def turn_to(self, view):
        """By its tab, and then by the switch under that, as far as each is needed."""
        first = next(keys[0] for keys in TOPICS[self.page].groups.values() if view in keys)
        if self.values["view"] != first:
            self.set("view", first)
        if self.view != view:
            self.set(f"view-{first}", view)

    @property
    def view(self):
        """The view that the tabs and their switch show as chosen."""
        tabs = self.controls.get("view")
        return (tabs, *tabs.parts)[-1].value if tabs else None

    @property
    def values(self):
        return {re.sub(r"--?\d+$", "", key): one.value for key, one in self.controls.items()}


def another_value(widget, pick):
    others = [option for option in widget.options if option != widget.value]
    match widget.kind:
        case "toggle":
            return not widget.value
        case "number" | "slider":
            return min(widget.value + 1, widget.details["max_value"])
        case "span":
            return tuple(sorted(pick.sample(list(widget.options), 2)))
        case "several":
            return [pick.choice(list(widget.options))]
        case "menu" | "buttons" | "ladder" if others:
            return pick.choice(others)
    return None


def check_the_problem(walker, posed):
    """Returns whether an experiment was given an integrand."""
    shown = walker.values
    for name in posed.controls.keys() & shown.keys():
        assert shown[name] == posed.controls[name], (name, walker.history)
    given = (x[-1] if isinstance(x, tuple) and x else x for c in walker.calls for x in c.arguments)
    f = next((x for x in given if isinstance(x, rq.Integrand)), None)
    if f is None:
        assert "integrand" not in shown or CANNOT_TREAT.search(walker.app.notices), walker.history
        return False
    assert (f.s, f.mean) == (posed.s, posed.mean), walker.history
    u = np.random.default_rng(0).random((7, f.s))
    np.testing.assert_allclose(f(u), posed.values(u), 1e-9, 1e-12, err_msg=str(walker.history))
    return True


class Walk:
    """Each step checks that it moved no setting other than the one that it was to move."""

    def __init__(self, walker, pick):
        self.walker, self.pick, self.chosen = walker, pick, {}

    def assert_as(self, before, but=()):
        now = self.walker.values
        moved = {name for name in before.keys() & now.keys() if before[name] != now[name]}
        assert moved <= set(but), self.walker.history[-3:]

    def page(self):
        points = self.walker.app.query_params.get("sampler")
        self.walker.go(self.pick.choice(self.walker.links("<nav")))
        assert self.walker.app.query_params.get("sampler") == points
        self.chosen = {}

    def tab(self):
        views, here = TOPICS[self.walker.page].views, self.walker.view
        if here and (others := [key for key in views if key != here]):
            self.walker.turn_to(wanted := self.pick.choice(others))
            assert self.walker.view == wanted
            for name in SET_BY_EACH_TAB.get(self.walker.page, ()):
                self.chosen.pop(name, None)
            # A name may stand for a slider in one view, and for a range or a list in another.
            now = self.walker.values
            self.assert_as({n: x for n, x in self.chosen.items() if type(x) is type(now.get(n))})

    def control(self):
        before = self.walker.values
        names = [n for n in before if not (NOT_WALKED.fullmatch(n) or OF_THE_PROBLEM.fullmatch(n))]
        name = self.pick.choice(names) if names else None
        value = name and another_value(self.walker.controls[name], self.pick)
        if value is not None:
            tied = {name}.union(*(group for group in TIED if name in group))
            self.walker.set(name, value)
            self.assert_as(before, but={"preset", *tied})
            self.chosen = {n: x for n, x in self.chosen.items() if n not in tied}
            self.chosen |= {name: value} if len(tied) == 1 or name == "m" else {}

    def reload(self):
        before = self.walker.values
        self.walker.load(self.walker.link)
        assert self.walker.values == before

    def back(self):
        if len(self.walker.history) > 1:
            self.walker.history.pop()
            self.walker.go(self.walker.history.pop())
            self.chosen = {}

    def example_and_back(self):
        examples, link = TOPICS[self.walker.page].examples, self.walker.link
        if len(examples) > 1:
            before, kept = self.walker.values, list(self.walker.history)
            key = self.pick.choice(list(examples))
            if before["preset"] != f"{self.walker.page}/{key}":
                self.walker.set("preset", f"{self.walker.page}/{key}")
                assert self.walker.link == f"{self.walker.page}?preset={key}"
                self.walker.go(*self.walker.links("way-back"))
                assert (self.walker.link, self.walker.values) == (link, before)
                self.walker.history = kept


@pytest.fixture
def with_models(request, tmp_path, monkeypatch):
    if request.param:
        (tmp_path / "walked.py").write_text(MODELS)
        monkeypatch.setenv(models.VARIABLE, str(tmp_path / "walked.py"))
        monkeypatch.setattr(sys, "path", [*sys.path])
    yield request.param
    models.forget()


STARTS = [
    "start",
    "start?preset=option",
    "convergence",
    "convergence?preset=interlaced-kink",
    "coverage",
    "your_problem",
    "your_problem?preset=jump",
    "pitfalls?preset=peak",
    "estimators?preset=quantile",
    "error_distribution",
]


@pytest.mark.parametrize(
    ("seed", "with_models"), [(k, k % 3 == 0) for k in range(WALKS)], indirect=["with_models"]
)
def test_the_problem_answered_is_the_one_set(visit, monkeypatch, seed, with_models):
    pick, walker = random.Random(seed), Walker(visit, monkeypatch)
    posed = random_problem(pick, with_models)
    walker.load(pick.choice(STARTS))
    # First type over an example's formula, so that the user's is an edit even if it is the same.
    if walker.values["integrand"] == "formula" and "formula" in posed.controls:
        walker.set("formula", "u1/7")
    for name, value in posed.controls.items():
        if walker.values[name] != value:
            walker.set(name, value)
    walker.history = walker.history[-1:]
    walk, answered = Walk(walker, pick), check_the_problem(walker, posed)
    steps = [walk.page, walk.tab, walk.control] * 3 + [
        walk.reload,
        walk.back,
        walk.example_and_back,
    ]
    for step in pick.choices(steps, k=STEPS):
        step()
        answered += check_the_problem(walker, posed)
    assert answered
