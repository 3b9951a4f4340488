"""`Ask`, through which a view gets its settings and runs its experiments.

The same view serves Python and the dashboard. `Ask` itself serves Python: it draws nothing and
remembers nothing. The dashboard's subclasses, in `dashboard/asking.py`, override some methods to
draw controls, remember results and show progress.
"""

import contextlib
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from rqmc_core import InputError, Integrand, checks
from rqmc_core.diagnostics.doubt import Doubts, doubts_in, one_per_kind
from rqmc_core.diagnostics.study import Study
from rqmc_core.progress import silent
from rqmc_ui.kit.comparing.together import distinct, together
from rqmc_ui.kit.framework import pins, traits
from rqmc_ui.kit.framework.answer import Answer, Call, Notice, with_doubts
from rqmc_ui.kit.framework.blocks import Block, Statement, Variant, Variants
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.problem import FROM_PYTHON, NAMES, ROLES, Problem
from rqmc_ui.kit.framework.settings import Setting, Typed, as_text
from rqmc_ui.kit.framework.widget import Widget

T = TypeVar("T")

Place = Literal["folded", "shut", "halves", "toggles", "here", "typeset"]
_MOST_CHARACTERS = 4000


class Group(Generic[T]):
    """Several settings that together make one thing, such as an integrand or a sampler.

    A view gets that thing with `ask(group)`, just as it gets the value of a single setting.

    Parameters
    ----------
    make : callable
        Takes an `Ask` and any further arguments, asks for the settings, and returns the thing.
    *parts : Setting or Group
        All that `make` may ask for, so that the page and the manual can list the settings.
    """

    def __init__(self, make: Callable[..., T], *parts: "Setting | Group") -> None:
        self.make, self.settings = make, settings_in(parts)


def settings_in(things: Collection[object]) -> list[Setting]:
    """Collect the settings among `things`, including those inside groups, each once."""
    found = [one for one in things if isinstance(one, Setting)]
    found += [setting for one in things if isinstance(one, Group) for setting in one.settings]
    return list(dict.fromkeys(found))


def _parsed(parse: Callable[[str], T], text: str) -> T:
    """Parse the text of a setting, unless it is too long."""
    if len(text) > _MOST_CHARACTERS:
        raise InputError(f"It is too long. Keep it within {_MOST_CHARACTERS:,} characters.")
    return parse(text.strip())


def _doubts_about_integrand(f: Integrand) -> Doubts:
    return Study(f).doubts(silent)


def _rounding_level(f: Integrand) -> float:
    return Study(f).rounding_level


class Ask:
    """A view's access to its settings, its experiments and its user.

    A view is a function that takes an `Ask` and returns blocks. Most views need only
    `ask(setting)` for a value, `ask.run` for the result of an experiment, `ask.folded` for rare
    controls and `ask.tell` for a notice. An `Ask` serves one run of one view.

    Parameters
    ----------
    link : Link
        The page, its example, and the settings that differ from the example's.
    objects : mapping, optional
        Settings as Python values, by name: keywords of `rqmc_ui.view`, or uploads. They take
        precedence over those of the link.

    Attributes
    ----------
    asked : set of str
        The names of the settings that have been asked for.
    notices : list of Notice
        The messages for the user so far.
    calls : list of Call or str
        The experiments run so far, as for `Answer.calls`.
    data_used : dict
        The user's data and models that the view has used, as for `Answer.objects`.
    integrand : Integrand or None
        The problem's integrand, once it has been built.
    stated : list of str
        The sentences of the line that says which problem is answered.
    settled : dict of str to str
        Settings that the view chose itself. They go into the link when the user changes tabs.
    shared : dict of str to str
        Settings that only choose where to look, and so also apply to the pinned cases.
    traits : dict of str to Trait
        A phrase for each setting that has been read, as for `Answer.traits`.
    """

    def __init__(self, link: Link, objects: Mapping[str, Any] | None = None) -> None:
        self.link, self.objects = link, objects or {}
        self.asked: set[str] = set()
        self.notices: list[Notice] = []
        self.calls: list[Call | str] = []
        self.data_used: dict[str, Any] = {}
        self.integrand: Integrand | None = None
        self.stated: list[str] = []
        self.settled: dict[str, str] = {}
        self.shared: dict[str, str] = {}
        self.traits: dict[str, traits.Trait] = {}

    def __call__(self, wanted: Setting[T] | Group[T], *arguments: Any, **options: Any) -> T:
        """Get the value of a setting or a group. The dashboard also draws its controls.

        Parameters
        ----------
        wanted : Setting or Group
            What the view needs.
        *arguments, **options
            Passed on to a group's `make`.

        Returns
        -------
        object
            The value of the setting, or what the group makes.
        """
        if isinstance(wanted, Group):
            made = wanted.make(self, *arguments, **options)
            self.traits |= traits.of_samplers(made)
            return made
        value = self.read(wanted)
        self.show(wanted.widget(value))
        return value

    @cached_property
    def problem(self) -> Problem:
        """The link's problem, with any of its settings that `objects` gives put in their place."""
        given = {name: x for name in NAMES if (x := self.objects.get(name)) is not None}
        texts = {
            name: FROM_PYTHON if name in ROLES and not isinstance(x, str) else as_text(x)
            for name, x in given.items()
        }
        return self.link.problem_with(texts)

    def read_problem_setting(self, setting: Setting[T], is_shown: bool = True) -> T:
        """Get the value of a setting that is part of the problem.

        Unlike `read`, this never falls back on the default when a value is wrong, since the view
        would then answer a problem that the user did not pose.

        Parameters
        ----------
        setting : Setting
            One whose name is in `problem.NAMES`.
        is_shown : bool, default True
            Whether the dashboard draws its control. It always does if the value is wrong.

        Returns
        -------
        object
            The value, or the setting's default if the problem has none.

        Raises
        ------
        InputError
            If the value cannot be read. The view then stops.
        """
        self.asked.add(setting.name)
        text = self.problem.settings.get(setting.name)
        try:
            value = setting.default if text is None else _parsed(setting.parse, text)
        except InputError as error:
            kept = text if isinstance(setting, Typed) else None
            self.show(replace(setting.widget(setting.default), value=kept))
            raise InputError(f"The setting {setting.name} is wrong. {error}") from None
        if is_shown:
            self.show(setting.widget(value))
        self.traits[setting.name] = setting.phrase(value)
        return value

    def state(self, sentence: str) -> None:
        """Add a sentence of plain text to the line that says which problem is answered."""
        self.stated.append(sentence)

    def read(self, setting: Setting[T], parse: Callable[[str], Any] | None = None) -> Any:
        """Get the value of a setting, without drawing its control.

        The value comes from the first of these that has it: `objects`, the link, the example, the
        setting's default. A wrong value in the link gives a warning, and is skipped.

        Parameters
        ----------
        setting : Setting
            The setting to read.
        parse : callable, optional
            Reads the text, in place of the setting's own `parse`.

        Returns
        -------
        object
            The value.

        Raises
        ------
        InputError
            If a value in `objects` is wrong.
        """
        value = self._value(setting, parse or setting.parse)
        if setting.name not in traits.NOT_TRAITS:
            self.traits |= traits.of_samplers(value) or {setting.name: setting.phrase(value)}
        return value

    def _value(self, setting: Setting[T], parse: Callable[[str], Any]) -> Any:
        name = setting.name
        if (given := self.object(name)) is not None:
            try:
                return parse(setting.text(given))
            except InputError as error:
                raise InputError(f"The setting {name} is wrong. {error}") from None
        if (text := self.link.query.get(name)) is not None:
            try:
                return _parsed(parse, text)
            except InputError as error:
                self.tell("warning", f"The link's setting “{name}” was ignored. {error}")
        with contextlib.suppress(InputError):  # An example's value may suit only its own view.
            if text := self.link.defaults.get(name, ""):
                return parse(text)
        return setting.default

    @cached_property
    def has_common_axes(self) -> bool:
        """Whether cases are drawn on one scale. Unless the user chooses, pins make them so."""
        usual = "common" if pins.listed(self.link.query) else pins.AXES.default
        return self.read(replace(pins.AXES, default=usual)) == "common"

    def object(self, name: str) -> Any:
        """Get the Python value that was given under this name, or None."""
        self.asked.add(name)
        return self.objects.get(name)

    def model(self, f: Integrand) -> Integrand:
        """Return the integrand to run for the user's model `f`.

        That is `f` itself, except in a rehearsal, which puts a quick stand-in in its place.
        """
        return f

    def show(self, widget: Widget) -> bool:
        """Draw a control, if there is a dashboard. For an upload, return whether it has a file."""
        return False

    def typeset(self, latex: str, remark: Callable[[], str]) -> None:
        """Show a LaTeX formula among the controls. `remark` is called only if it is shown."""

    def place(self, kind: Place) -> AbstractContextManager[Any]:
        """Reserve a place among the controls, for those that are asked for in a `with` block.

        The place is reserved by this call, so the block may be entered later.

        Parameters
        ----------
        kind : str
            - "folded": in the expander "More settings".
            - "shut": in an expander whose controls are drawn only while it is open.
            - "halves": two controls side by side.
            - "toggles": a row of switches.
            - "here" or "typeset": a plain container, the latter for a typeset formula.

        Returns
        -------
        context manager
            Outside the dashboard it does nothing.
        """
        return contextlib.nullcontext()

    def folded(self) -> AbstractContextManager[Any]:
        """Put the controls that are asked for in a `with` block under "More settings"."""
        return self.place("folded")

    def tell(self, kind: Literal["note", "warning", "error"], message: str) -> None:
        """Give the user a notice in plain text. The view goes on."""
        self.notices.append(Notice(kind, message))

    def pass_over(self, error: InputError, instead: str) -> None:
        """Report a wrong value of a setting that is not part of the problem.

        The dashboard shows a warning and goes on, so the caller must have a fallback. In Python a
        fallback could go unnoticed, so there the error is raised.

        Parameters
        ----------
        error : InputError
            What is wrong.
        instead : str
            Names the fallback, by completing the sentence "Until then, …".
        """
        raise error

    def run(self, experiment: Callable[..., T], *arguments: Any, **options: Any) -> T:
        """Run an experiment, and record the call so that the Answer gets its doubts.

        The dashboard remembers the result, and shows progress while it is computed.

        Parameters
        ----------
        experiment : callable
            A function in `rq.__all__` or `rq.studies`, so that an exported script can call it.
        *arguments, **options
            Its arguments, which must be hashable.

        Returns
        -------
        object
            The experiment's result. Other users may share it, so it must not be changed.
        """
        call = Call(experiment, arguments, options)
        self.calls.append(call._replace(result=(result := self.result_of(call))))
        return result

    def run_short_task(self, work: Callable[..., T], *arguments: Any) -> T:
        """Do some short work that is not an experiment, such as reading a file.

        The dashboard remembers its result, and makes it wait its turn like any experiment.
        """
        return work(*arguments)

    def check(self, find: Callable[[Integrand], T], f: Integrand) -> T | None:
        """Return `find(f)`, computed as a short task. A rehearsal skips it and returns None."""
        return self.run_short_task(find, f)

    def rounding_level(self, f: Integrand) -> float:
        """The size of error in an estimate of `f` that rounding alone could cause."""
        return self.check(_rounding_level, f) or 0.0

    def result_of(self, call: Call) -> Any:
        """Compute the result of a call. Subclasses override this to change how `run` works."""
        return call.made()

    def refining(
        self,
        experiment: Callable[..., T],
        calls: Callable[[int], list[tuple]],
        r: int,
        coordinates: int,
        blocks: Callable[[list[T]], Sequence[Block]],
    ) -> Sequence[Block]:
        """Run an experiment and make its blocks. If that is slow, the dashboard shows drafts.

        A draft is the same blocks, made from fewer replicates.

        Parameters
        ----------
        experiment : callable
            As for `run`.
        calls : callable
            Takes a number of replicates, and returns the arguments of each call to be made.
        r : int
            The number of replicates in the final result.
        coordinates : int
            How many coordinates one replicate takes, as a measure of its cost.
        blocks : callable
            Takes the list of results, and returns the blocks.

        Returns
        -------
        sequence of Block
            The blocks for all `r` replicates.
        """
        return blocks([self.run(experiment, *arguments) for arguments in calls(r)])

    def report_findings(self) -> None:
        """Tell the user what the experiments found when they first tried the user's functions."""
        used = [x for x in (self.integrand, *self.data_used.values()) if isinstance(x, Integrand)]
        notices = (text for f in used if f.findings for text in f.findings.notices(f.called))
        for notice in dict.fromkeys(notices):
            self.tell("note", notice)

    def report_unknown(self, known: Collection[str]) -> None:
        """Warn of any name in the link that is not `known` and was never asked for."""
        if unknown := sorted(self.link.query.keys() - {*known, *self.asked}):
            self.tell(
                "warning",
                f"This page has no setting called {checks.shown(', '.join(unknown))}, so that part "
                "of the link was ignored. Check that the link was copied whole.",
            )

    def _doubts_of(self, call: Call) -> Doubts:
        """Return the doubts of a call's result, or of its integrands if it has no result.

        An experiment that finds no spread may return None, though f hides a narrow peak.
        """
        if call.result is not None:
            return doubts_in(call.result)
        return tuple(
            doubt for f in call.integrands for doubt in self.check(_doubts_about_integrand, f) or ()
        )

    def answer(self, blocks: Sequence[Block], question: str = "") -> Answer:
        """Assemble the Answer: the statement of the problem, then the blocks with their doubts."""
        calls = (call for call in self.calls if isinstance(call, Call))
        doubts = one_per_kind(doubt for call in calls for doubt in self._doubts_of(call))
        if not self.stated and self.link.has_own_problem:
            self.state("This view does not use yours, which is kept for the others")
        # An upload is asked for whenever it might be chosen, so it counts only in `data_used`.
        given = {name: self.objects.get(name) for name in (*ROLES, "sampler") if name in self.asked}
        whole = Answer(
            [],
            question,
            str(self.link),
            self.data_used,
            self.integrand,
            self.notices,
            self.calls,
            self.traits | traits.of_objects(given | self.data_used),
            self.shared,
        )

        def case(variant: Variant) -> Answer:
            stated = [variant.problem] if variant.problem else self.stated
            line = [Statement(". ".join(stated) + ".")] if stated else []
            return replace(
                whole,
                blocks=[*line, *with_doubts(variant.blocks, doubts)],
                integrand=variant.integrand,
                traits={**whole.traits, **variant.traits},
            )

        if not (blocks and isinstance(blocks[0], Variants)):
            return case(Variant({}, self.integrand, "", blocks))
        cases = distinct(list(map(case, blocks[0].each)))
        return together(whole, cases, self.has_common_axes) if cases[1:] else cases[0]
