"""A page: its question, its examples and its views."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from importlib import import_module
from importlib.resources import files
from itertools import combinations
from typing import NamedTuple, TypeVar

from rqmc_ui.kit.framework import pins
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.ask import Ask, settings_in
from rqmc_ui.kit.framework.blocks import Block
from rqmc_ui.kit.framework.link import FOLLOWING, OWN, Example, Link
from rqmc_ui.kit.framework.needs import ANY, Needs
from rqmc_ui.kit.framework.settings import Choice, Setting
from rqmc_ui.kit.framework.widget import Changes, Widget

ViewFunction = Callable[[Ask], Sequence[Block]]
F = TypeVar("F", bound=ViewFunction)


class View(NamedTuple):
    """One view of a page. `Topic.view` makes these, and describes their fields."""

    label: str
    shows: str
    function: ViewFunction
    needs: Needs
    opens_with: Callable[[Link], Mapping[str, str]]
    group: str
    keywords: str


@dataclass(frozen=True, eq=False)
class Topic:
    """A page of the dashboard: its question, its examples and its views.

    Each `topics/*/views.py` makes one, and adds its views with the decorator `Topic.view`.

    Parameters
    ----------
    address : str
        The name of the page's folder and of its script. Saved links contain it.
    title : str
        The name of the page.
    question : str
        The question that the page answers.
    examples : mapping of str to Example
        The examples, by their value of `preset` in a link. The bare address opens the first.
    short : str, optional
        A shorter title, if the full one is too long for the row of links to the pages.
    entry_query : str, optional
        The query that links from other pages open, if it is not that of the bare address.
    own : str, default "sampler=sobol-nested"
        The settings that suit a user's own problem, as a query. Like an example's, they never
        change once released. If this is empty, the page keeps the settings of its example.
    introduction : str, optional
        Markdown for the top of the page.
    tabs_load_examples : bool, default False
        Whether each tab opens on its own first example, unless the user has a problem of their
        own. This suits views that have few settings in common.
    takes : tuple of str, optional
        The keywords of `rqmc_ui.view` by which a user may bring data to this page.

    Attributes
    ----------
    views : dict of str to View
        The views, by their value of `view` in a link, in the order of the tabs.
    """

    address: str
    title: str
    question: str
    examples: Mapping[str, Example]
    _: KW_ONLY
    short: str = ""
    entry_query: str = ""
    own: str = "sampler=sobol-nested"
    introduction: str = ""
    tabs_load_examples: bool = False
    takes: tuple[str, ...] = ()
    views: dict[str, View] = field(default_factory=dict)

    def view(
        self,
        key: str,
        label: str,
        shows: str,
        needs: Needs = ANY,
        opens_with: Callable[[Link], Mapping[str, str]] = lambda link: {},
        *,
        group: str = "",
        keywords: str = "",
    ) -> Callable[[F], F]:
        """Make a decorator that adds a function to this page, as its next view.

        Parameters
        ----------
        key : str
            The value of `view` in a link.
        label : str
            The text of the view's tab, or of its place in a group's switch.
        shows : str
            A phrase that says what the view shows, for the tooltip beside the tabs.
        needs : Needs, optional
            The integrands that the view can treat. By default it treats any.
        opens_with : callable, optional
            Takes the current link, and returns settings that a click on this tab adds to it.
            So a tab can open differently while the defaults that saved links rely on stay fixed.
        group : str, optional
            The text of a tab that this view shares with the others that name it. A switch under
            that tab chooses among them. A page has at most six tabs, and a switch six views.
        keywords : str, optional
            The terms by which a reader of the textbooks would look for this view, with a comma and
            a space between them, and the most telling first. The Find box searches them. Give only
            what the view shows on any problem, and leave the rest to the keywords of an example.

        Returns
        -------
        callable
            The decorator. It takes a function from an `Ask` to blocks, and returns it unchanged.
        """

        def added(function: F) -> F:
            self.views[key] = View(label, shows, function, needs, opens_with, group, keywords)
            return function

        return added

    @property
    def script(self) -> str:
        """The path of the Streamlit script that serves this page."""
        return "app.py" if self.address == "start" else f"pages/{self.address}.py"

    @property
    def notes(self) -> str:
        """The page's mathematics and sources, in Markdown."""
        return (files("rqmc_ui.topics") / self.address / "notes.md").read_text("utf-8")

    @property
    def tabs(self) -> Choice:
        """The setting `view`, which chooses among the page's views."""
        views = {key: self.views[key] for keys in self.groups.values() for key in keys}
        help = "  \n".join(f"**{view.label}**: {view.shows}." for view in views.values())
        labels = {key: view.label for key, view in views.items()}
        return Choice("view", "View", help, next(iter(labels)), labels, "tabs")

    @property
    def groups(self) -> dict[str, list[str]]:
        """The text of each tab, with the keys of its views. Most tabs have a single view."""
        groups: dict[str, list[str]] = {}
        for key, view in self.views.items():
            groups.setdefault(view.group or view.label, []).append(key)
        return groups

    @property
    def settings(self) -> list[Setting]:
        """The page's settings, found among the names in its `views.py` so that none is relisted."""
        return settings_in(vars(import_module(f"rqmc_ui.topics.{self.address}.views")).values())

    @cached_property
    def names(self) -> set[str]:
        """The names of all the settings that a link to this page may hold."""
        own = (setting.name for setting in self.settings)
        return {"preset", "present", *pins.NAMES, *FOLLOWING, *own}

    @cached_property
    def unshared_names(self) -> set[str]:
        """The names of the page's own settings whose allowed values differ between its views."""
        own = [setting for setting in self.settings if setting.name not in FOLLOWING]
        return {
            a.name for a, b in combinations(own, 2) if a.name == b.name and a.values != b.values
        }

    @cached_property
    def presets(self) -> dict[str, Example]:
        """The values that `preset` may take: the examples, and then `OWN` if the page has it."""
        own = {OWN: Example("Your own settings", self.own)} if self.own else {}
        return {**self.examples, **own}

    def link(self, query: Mapping[str, str]) -> Link:
        """Make the link to this page that has the given query."""
        needs = {key: view.needs for key, view in self.views.items()}
        return Link(self.address, self.presets, needs, query)

    def first_example_of(self, view: str) -> str:
        """Return the key of the first example that opens the given view."""
        return next(key for key, one in self.examples.items() if one.settings["view"] == view)

    def turning_to(self, view: str, link: Link, settled: Mapping[str, str]) -> dict[str, str]:
        """Return the edits to `link` that turn to a view. `settled` is as in `Ask.settled`."""
        as_shown = self.link({**link.query, **settled})
        return {**settled, "view": view, **self.views[view].opens_with(as_shown)}

    def answer(self, ask: Ask) -> Answer:
        """Run the view that `ask` chooses, and return its Answer, without any pinned cases."""
        # The value is not needed here. Reading it warns of a link that names an unknown example.
        ask.read(Choice("preset", "", "", "", dict.fromkeys(self.presets, "")))
        blocks = self._chosen_view(ask).function(ask)
        ask.report_findings()
        ask.report_unknown(self.names)
        return ask.answer(blocks, self.question)

    def _chosen_view(self, ask: Ask) -> View:
        """Return the view to be run, and show the tabs if the page has several."""
        if len(self.views) == 1:
            return next(iter(self.views.values()))
        key = ask.read(self.tabs)
        if ask.objects.get("view") is not None:  # The problem is read for the view that is shown.
            ask.link = replace(ask.link, query={**ask.link.query, "view": key})
        ask.show(self._tab_row(key, lambda view: self.turning_to(view, ask.link, ask.settled)))
        return self.views[key]

    def _tab_row(self, current: str, turn_to: Callable[[str], Changes]) -> Widget:
        """Describe the tabs, and the switch under the current one if that has several views.

        A tab's value is its first view, which a click on it opens.
        """
        labels = {keys[0]: name for name, keys in self.groups.items()}
        group = next(keys for keys in self.groups.values() if current in keys)
        first, row = group[0], self.tabs.shown_as("tabs", group[0], labels)
        if len(group) > 1:
            options = {key: self.views[key].label for key in group}
            # Each switch has its own key, so that a late click on one is not read as another's.
            switch = Widget("switch", f"view-{first}", labels[first], "", current, turn_to, options)
            row = replace(row, parts=(switch,))
        return replace(row, changes=turn_to)
