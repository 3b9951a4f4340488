"""A link is a page's whole state: an example, and the settings that differ from it.

This module reads links. `moves.py` writes them.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from rqmc_core.catalogue import INTEGRANDS, POINT_SETS
from rqmc_ui.kit.framework import pins
from rqmc_ui.kit.framework.needs import ANY, Needs
from rqmc_ui.kit.framework.problem import NAMES, PARAMETERS, Problem

OWN = "own"
"""The value of `preset` for a user's own problem. It names no example, only suitable settings."""

OF_POINTS = (
    ("lattice", "vector", "weights"),
    *((name,) for name in ("sampler", "d")),
    *((entry.argument.name,) for entry in POINT_SETS.values() if entry.argument),
)
"""The settings that choose the points, in groups that make sense only together."""

FOLLOWING = (*NAMES, *(name for group in OF_POINTS for name in group))
"""The settings that follow a user from page to page: the problem, and the points."""


class Example(NamedTuple):
    """A finished set of settings that a page offers in its menu of examples.

    A saved link names an example and lists only what differs from it. So an example never changes
    once it is released.

    Attributes
    ----------
    label : str
        Its name in the menu.
    query : str
        Its settings, written as the query of a URL.
    keywords : str, optional
        The terms that it illustrates, for the Find box. They are written as for `Topic.view`.
    """

    label: str
    query: str
    keywords: str = ""

    @property
    def settings(self) -> dict[str, str]:
        return dict(parse_qsl(self.query))


@dataclass(frozen=True)
class Link:
    """A page's address and query, with what is needed to interpret them. `Topic.link` makes one.

    Attributes
    ----------
    address : str
        The page.
    presets : mapping of str to Example
        The page's examples, and then `OWN` if the page has it.
    needs_of_views : mapping of str to Needs
        What each view asks of its integrand, in the order of the tabs.
    query : mapping of str to str
        The settings that the URL holds, unchecked.
    lowered : mapping of str to str
        Smaller sizes that replace the example's, because the user's model is slow.
    """

    address: str
    presets: Mapping[str, Example]
    needs_of_views: Mapping[str, Needs]
    query: Mapping[str, str]
    lowered: Mapping[str, str] = field(default_factory=dict)

    def __str__(self) -> str:
        query = {name: text for name, text in self.query.items() if name != "present"}
        query |= self.lowered
        return f"{self.address}?{urlencode(query)}" if query else self.address

    @property
    def example(self) -> str:
        """The key of the preset that the query names, or else that of the page's first example."""
        key = self.query.get("preset", "")
        return key if key in self.presets else next(iter(self.presets))

    @cached_property
    def defaults(self) -> dict[str, str]:
        """The preset's settings, other than its problem."""
        settings = self.presets[self.example].settings | dict(self.lowered)
        return {name: text for name, text in settings.items() if name not in NAMES}

    def current(self, name: str) -> str:
        """Return the unchecked text of a setting outside the problem: the query's or preset's."""
        return self.query.get(name, self.defaults.get(name, ""))

    @property
    def view(self) -> str:
        """The key of the view that the link opens, or "" if the page has no views."""
        named = self.current("view").strip(), self.defaults.get("view", ""), *self.needs_of_views
        return next((key for key in named if key in self.needs_of_views), "")

    @property
    def needs(self) -> Needs:
        """What the link's view asks of its integrand."""
        return self.needs_of_views.get(self.view, ANY)

    @cached_property
    def problem(self) -> Problem:
        """The problem that the link poses."""
        return self.problem_with({})

    def problem_with(self, keywords: Mapping[str, str]) -> Problem:
        """Return the link's problem, with `keywords` in place of the link's own settings.

        The links that the dashboard writes hold the user's problem whole. An older or hand-written
        link may hold only what differs from its example's problem, and it keeps that meaning.
        """
        example = {"integrand": self.needs.fallback} | self.presets[self.example].settings
        if self.query.get("integrand") in INTEGRANDS.keys() - {example["integrand"]}:
            example = {name: text for name, text in example.items() if name not in PARAMETERS}
        return Problem.of({**self.needs.assumed, **self.query, **keywords}, example)

    @property
    def has_own_problem(self) -> bool:
        """Whether the user posed or edited the problem. Otherwise it is the example's."""
        return self.example == OWN or not self.query.keys().isdisjoint(self.problem.settings)

    def departs(self, ignoring: Collection[str]) -> bool:
        """Whether any setting, other than pins and `ignoring`, differs from the example's."""
        bare = Link(self.address, self.presets, self.needs_of_views, {"preset": self.example})
        usual = {**self.defaults, **bare.problem.settings, "preset": self.example}
        given = (name for name in self.query if name not in (*ignoring, *pins.NAMES))
        return self.example == OWN or any(usual.get(name) != self.query[name] for name in given)

    @property
    def is_example(self) -> bool:
        """Whether the link is an unchanged example. For the first example, any view counts."""
        views = ["view"] if self.example == next(iter(self.presets)) else []
        return not self.departs(ignoring=("cell", "present", *views))

    @property
    def following(self) -> dict[str, str]:
        """The settings that follow the user to other pages: their own problem and points.

        What an example chose for them stays behind.
        """
        groups = (group for group in OF_POINTS if self.query.keys() & set(group))
        settings = self.defaults | dict(self.query)
        points = {name: settings[name] for group in groups for name in group if name in settings}
        return {**self.problem.settings, **points} if self.has_own_problem else points
