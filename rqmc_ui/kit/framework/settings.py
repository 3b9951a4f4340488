"""A setting is declared once. Its parsing, its widget and its row in the manual follow from it."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, Generic, TypeVar

from rqmc_core import InputError, checks
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.widget import Changes, Kind, Widget

T = TypeVar("T")

POWERS = tuple(2**k for k in range(21))


@dataclass(frozen=True, eq=False)
class Setting(Generic[T]):
    """A value that the user can set: by a control, in a link, or as a keyword in Python.

    This is the base class. Each kind of setting defines `values`, `parse` and `widget`. A view gets
    the current value with `ask(setting)`.

    Parameters
    ----------
    name : str
        The name in links and in Python. Saved links contain it, so it never changes.
    label : str
        The text beside the control.
    help : str
        The tooltip, which is also the setting's description in the manual.
    default : object
        The value if neither the user nor the example gives one.
    clears : tuple of str, optional
        The names of the settings that lose their meaning when this one changes. They are then
        taken out of the link.
    """

    name: str
    label: str
    help: str
    default: T
    _: KW_ONLY
    clears: tuple[str, ...] = ()

    @property
    def values(self) -> str:
        """A description of the allowed values, in Markdown, for the manual."""
        raise NotImplementedError

    def parse(self, text: str) -> T:
        """Read a value from its text in a link, or raise `InputError`."""
        raise NotImplementedError

    def widget(self, value: T) -> Widget:
        """Describe the control for this setting, showing the given value."""
        raise NotImplementedError

    def text(self, value: Any) -> str:
        """Write a value as a link holds it."""
        return as_text(value)

    def phrase(self, value: T) -> str:
        """Word a value as the label of a case does, as in "s = 8" or "strike = 90"."""
        return f"{self.noun} = {self.text(value)}"

    @property
    def noun(self) -> str:
        """What a phrase calls the setting: its symbol if its label ends in that, or its label."""
        name, last = self.label.partition(",")[0], self.label.rpartition(" ")[2]
        if last.lower() == self.name:
            return last if len(last) == 1 else self.name
        return name[0].lower() + name[1:] if name[1:2].islower() else name

    def changes(self, value: Any) -> Changes:
        """Return the edits to the link that follow when the user chooses this value."""
        return {self.name: self.text(value), **dict.fromkeys(self.clears)}

    def shown_as(
        self, kind: Kind, value: Any, options: Mapping[Any, str] | None = None, **details: Any
    ) -> Widget:
        """Make a `Widget` of the given kind, with this setting's name, label and help."""
        label, help = self.label, self.help
        return Widget(kind, self.name, label, help, value, self.changes, options or {}, details)


@dataclass(frozen=True, eq=False)
class Choice(Setting[str]):
    """A setting that takes one of several named options.

    Parameters
    ----------
    name, label, help, default
        As for `Setting`.
    options : mapping of str to str
        The label that the user sees for each value that a link may hold.
    kind : str, default "menu"
        The kind of control, such as "menu", "buttons" or "radio".
    headings : mapping of str to str, optional
        For a long menu, the heading under which each option stands.
    """

    options: Mapping[str, str]
    kind: Kind = "menu"
    headings: Mapping[str, str] = field(default_factory=dict)

    @property
    def values(self) -> str:
        return ", ".join(f"`{key}`" for key in self.options)

    def parse(self, text: str) -> str:
        return checks.one_of("It", text, self.options)

    def phrase(self, value: str) -> str:
        return self.options.get(value, value)

    def widget(self, value: str) -> Widget:
        # Streamlit's menus have no headings, so each is an option that picks the first under it.
        entries, firsts = {}, {}
        for key, label in self.options.items():
            if (heading := self.headings.get(key)) and heading not in firsts:
                entries[heading], firsts[heading] = f"── {heading}", key
            entries[key] = label
        shown = self.shown_as(self.kind, value, entries)
        return replace(shown, changes=lambda key: self.changes(firsts.get(key, key)))


@dataclass(frozen=True, eq=False)
class Switch(Setting[bool]):
    """A setting that is on or off, which a link writes as 1 or 0.

    Parameters
    ----------
    name, label, help
        As for `Setting`.
    default : bool, default False
        Whether it starts on.
    """

    default: bool = False
    values = "`0`, `1`"

    def parse(self, text: str) -> bool:
        return checks.one_of("It", text, ("0", "1")) == "1"

    def text(self, value: Any) -> str:
        return str(int(value) if isinstance(value, bool) else value)

    def phrase(self, value: bool) -> str:
        return f"{self.noun}: {'on' if value else 'off'}"

    def widget(self, value: bool) -> Widget:
        return self.shown_as("toggle", value)


@dataclass(frozen=True, eq=False)
class Whole(Setting[int]):
    """A setting that takes a whole number, typed in a box.

    Parameters
    ----------
    name, label, help, default
        As for `Setting`.
    low, high : int
        The least and the greatest value allowed.
    """

    low: int
    high: int

    @property
    def values(self) -> str:
        return f"{self.low:,} to {self.high:,}"

    def parse(self, text: str) -> int:
        return parse_whole(text, self.low, self.high)

    def widget(self, value: int) -> Widget:
        return self.shown_as("number", value, min_value=self.low, max_value=self.high)


@dataclass(frozen=True, eq=False)
class Real(Setting[float]):
    """A setting that takes a real number.

    Parameters
    ----------
    name, label, help, default
        As for `Setting`.
    low, high : float
        The least and the greatest value allowed.
    has_slider : bool, default False
        Whether its control is a slider, rather than a box to type in.
    """

    low: float
    high: float
    has_slider: bool = False

    @property
    def values(self) -> str:
        return f"{self.low:g} to {self.high:g}"

    def parse(self, text: str) -> float:
        return parse_real(text, self.low, self.high)

    def widget(self, value: float) -> Widget:
        limits = {"min_value": self.low, "max_value": self.high}
        if self.has_slider:
            return self.shown_as("slider", value, None, step=0.001, format="%.3f", **limits)
        step = 1.0 if self.high > 40 else 0.01
        return self.shown_as("number", value, None, step=step, format="%g", **limits)


@dataclass(frozen=True, eq=False)
class Ladder(Setting[int]):
    """A setting that takes a whole number, on a slider that stops only at certain steps.

    A link may also name any whole number between the steps.

    Parameters
    ----------
    name, label, help, default
        As for `Setting`.
    steps : sequence of int
        The values that the slider stops at, in increasing order.
    high : int, optional
        The greatest value that a link may name, if that is beyond the last step.
    step_label : callable, optional
        Writes a step for the slider. By default, as `words.size` does.
    """

    steps: Sequence[int]
    high: int = 0
    step_label: Callable[[int], str] = words.size

    @property
    def values(self) -> str:
        return f"{self.steps[0]:,} to {max(self.steps[-1], self.high):,}"

    def parse(self, text: str) -> int:
        return parse_whole(text, self.steps[0], max(self.steps[-1], self.high))

    def phrase(self, value: int) -> str:
        return f"{self.noun} = {self.step_label(value)}"

    def widget(self, value: int) -> Widget:
        steps = sorted({*self.steps, value})
        return self.shown_as("ladder", value, {step: self.step_label(step) for step in steps})


@dataclass(frozen=True, eq=False)
class Span(Setting[tuple[int, int]]):
    """A setting that takes a range of powers of two, which a link writes as in 16-1024.

    Its value is the pair (low, high), and its control is a slider with two handles.

    Parameters
    ----------
    name, label, help, default
        As for `Setting`.
    steps : sequence of int, optional
        The values that either end may take, in increasing order. By default, 1 to 2²⁰.
    """

    steps: Sequence[int] = POWERS

    @property
    def values(self) -> str:
        return f"A range of powers of two, up to {self.steps[-1]:,}"

    def parse(self, text: str) -> tuple[int, int]:
        allowed, ends = {str(m): m for m in self.steps}, text.split("-")
        if len(ends) > 2 or not all(end in allowed for end in ends):
            raise InputError(
                f"It cannot be {checks.shown(text)}. "
                f"Use a range of powers of two from 1 to {self.steps[-1]}, such as 16-1024."
            )
        return min(allowed[end] for end in ends), max(allowed[end] for end in ends)

    def phrase(self, value: tuple[int, int]) -> str:
        return f"{self.noun} from {words.size(value[0])} to {words.size(value[1])}"

    def widget(self, value: tuple[int, int]) -> Widget:
        return self.shown_as("span", value, {m: words.size(m) for m in self.steps})

    def text(self, value: Any) -> str:
        ends = super().text(value).split() if isinstance(value, str | int) else sorted(value)
        return "-".join(map(str, ends[:1] + ends[1:][-1:]))


@dataclass(frozen=True, eq=False)
class Several(Setting[tuple[Any, ...]]):
    """A setting that takes a few numbers. Its value is a sorted tuple without repeats.

    Parameters
    ----------
    name, label, help, default
        As for `Setting`.
    each : Whole or Real
        The setting that reads one number. A link may name any number that it accepts.
    offered : sequence of float
        The numbers that the control offers.
    most : int
        How many numbers may be chosen at once.
    """

    each: Whole | Real
    offered: Sequence[float]
    most: int

    @property
    def values(self) -> str:
        return f"Up to {self.most} values from {self.each.values}, joined by `+`"

    def parse(self, text: str) -> tuple[Any, ...]:
        values = set(map(self.each.parse, entries(text)))
        if not 1 <= len(values) <= self.most:
            raise InputError(f"It lists {len(values)} values. Give from 1 to {self.most}.")
        return tuple(sorted(values))

    def widget(self, value: tuple[Any, ...]) -> Widget:
        options = {one: str(one) for one in sorted({*self.offered, *value})}
        return self.shown_as("several", list(value), options, max_selections=self.most)

    def changes(self, value: Any) -> Changes:
        return super().changes(value) if value else {self.name: None}


@dataclass(frozen=True, eq=False)
class Typed(Setting[str]):
    """A setting that takes free text, such as a formula.

    The text is kept as it was typed even when it is wrong, so that the user can correct it. The
    code that asks for the setting is the one to check it.

    Parameters
    ----------
    name, label, help, default
        As for `Setting`.
    form : str, default "Text"
        A description of what to type, for the manual.
    """

    form: str = "Text"

    @property
    def values(self) -> str:
        return self.form

    def parse(self, text: str) -> str:
        return text

    def phrase(self, value: str) -> str:
        return super().phrase(value) if value else f"no {self.noun}"

    def widget(self, value: str) -> Widget:
        return self.shown_as("text", value)


def as_text(value: Any) -> str:
    """Write a number, a word or a list of them as a link holds it."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        return " ".join(map(as_text, value))
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def entries(text: str) -> list[str]:
    """Split a list from a link at its spaces, commas and plus signs."""
    return re.findall(r"[^\s,+]+", text)


def parse_whole(text: str, low: int, high: int) -> int:
    value = int(text) if re.fullmatch(r"-?[0-9]{1,30}", text) else text
    return checks.whole("It", value, low, high)


def parse_real(text: str, low: float, high: float) -> float:
    if re.fullmatch(r"-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?", text) and low <= float(text) <= high:
        return float(text)
    raise InputError(f"It cannot be {checks.shown(text)}. Use a number from {low:g} to {high:g}.")
