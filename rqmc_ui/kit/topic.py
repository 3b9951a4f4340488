"""A page: its question, its examples and its views."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from importlib import import_module
from importlib.resources import files
from typing import NamedTuple, TypeVar

from rqmc_ui.kit.answer import Answer, Block
from rqmc_ui.kit.ask import Ask, settings_in
from rqmc_ui.kit.link import FOLLOWING, PARAMETERS, Example, Link
from rqmc_ui.kit.settings import Choice, Setting
from rqmc_ui.kit.widget import Changes

ViewFunction = Callable[[Ask], Sequence[Block]]
F = TypeVar("F", bound=ViewFunction)


class View(NamedTuple):
    label: str
    shows: str
    """For the tooltip beside the tabs."""
    function: ViewFunction
    opens_with: Changes
    """What its tab sets, beyond the defaults that saved links rely on."""


@dataclass(frozen=True, eq=False)
class Topic:
    address: str
    """The name of its folder and of its script, which saved links contain."""
    title: str
    question: str
    examples: Mapping[str, Example]
    """It opens on the first."""
    _: KW_ONLY
    short: str = ""
    """What its link says, if the title is too long for the row."""
    plainest: str = ""
    """The query of the view that links to the page open, if not that of its bare address."""
    introduction: str = ""
    tabs_load_examples: bool = False
    """For views with few settings in common: each opens on its own first example."""
    takes: tuple[str, ...] = ()
    """The names of the data that a user may bring, in Python as keywords."""
    views: dict[str, View] = field(default_factory=dict)

    def view(self, key: str, label: str, shows: str, **opens_with: str) -> Callable[[F], F]:
        """Adds the function as a view, in the order of the tabs."""

        def added(function: F) -> F:
            self.views[key] = View(label, shows, function, opens_with)
            return function

        return added

    @property
    def script(self) -> str:
        return "app.py" if self.address == "start" else f"pages/{self.address}.py"

    @property
    def notes(self) -> str:
        return (files("rqmc_ui.topics") / self.address / "notes.md").read_text("utf-8")

    @property
    def tabs(self) -> Choice:
        help = "  \n".join(f"**{view.label}**: {view.shows}." for view in self.views.values())
        labels = {key: view.label for key, view in self.views.items()}
        return Choice("view", "View", help, next(iter(labels)), labels, "tabs")

    @property
    def settings(self) -> list[Setting]:
        """All that its `views.py` names, so that none has to be listed twice."""
        return settings_in(vars(import_module(f"rqmc_ui.topics.{self.address}.views")).values())

    @cached_property
    def names(self) -> set[str]:
        """Those that its links may hold."""
        following = (name for group in FOLLOWING for name in group)
        return {"preset", "present", *following, *(setting.name for setting in self.settings)}

    def link(self, query: Mapping[str, str]) -> Link:
        return Link(self.address, self.examples, query)

    def first_example_of(self, view: str) -> str:
        return next(key for key, one in self.examples.items() if one.settings["view"] == view)

    def answer(self, ask: Ask) -> Answer:
        ask.read(Choice("preset", "", "", "", dict.fromkeys(self.examples, "")))  # To report it.
        blocks = self._chosen(ask).function(ask)
        ask.report_unknown(self.names)
        return ask.answer(blocks, self.question)

    def _chosen(self, ask: Ask) -> View:
        if len(self.views) == 1:
            return next(iter(self.views.values()))

        def load_example(view: str) -> Changes:
            kept = ("integrand", *PARAMETERS) if "integrand" in ask.link.query else ()
            return ask.link.anew(self.first_example_of(view), kept)

        def turn_to(view: str) -> Changes:
            extra = self.views[view].opens_with.items()
            return {"view": view} | {name: x for name, x in extra if not ask.link.current(name)}

        key = ask.read(self.tabs)
        changes = load_example if self.tabs_load_examples else turn_to
        ask.show(replace(self.tabs.widget(key), changes=changes))
        return self.views[key]
