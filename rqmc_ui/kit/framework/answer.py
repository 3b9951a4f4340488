"""What a view returns: a plain value, which the dashboard, a notebook and an export all render.

A view returns a list of blocks, from the top of the page down: a `Verdict`, a `Chart`, some
`Numbers` and so on. `blocks.py` defines them. An `Answer` holds the blocks, with a record of how
they were computed.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

import pandas as pd
import plotly.graph_objects as go

from rqmc_core import Integrand
from rqmc_core.diagnostics.doubt import Doubts, one_per_kind, without
from rqmc_core.integrands.integrand import checked
from rqmc_ui.kit.charts import data
from rqmc_ui.kit.framework.blocks import (
    Block,
    Caption,
    Chart,
    Columns,
    HandsOn,
    KeyNumber,
    Measures,
    Numbers,
    Statement,
    Table,
    Verdict,
)
from rqmc_ui.kit.framework.measures import Measure
from rqmc_ui.kit.framework.traits import Traits

T = TypeVar("T")


class Notice(NamedTuple):
    """A message to the user that is shown above the answer, such as a warning about a setting.

    Attributes
    ----------
    kind : {"note", "warning", "error"}
        How serious it is.
    message : str
        Plain text. It is never read as Markdown, so it may quote what the user typed.
    """

    kind: Literal["note", "warning", "error"]
    message: str


class Call(NamedTuple):
    """One call of an experiment, recorded so that an exported script can repeat it.

    Attributes
    ----------
    experiment : callable
        The function that is called.
    arguments : tuple
        Its positional arguments.
    options : dict
        Its keyword arguments.
    result : object
        What it returned, or None before it has run.
    """

    experiment: Callable[..., Any]
    arguments: tuple
    options: dict[str, Any]
    result: Any = None

    @property
    def integrands(self) -> list[Integrand]:
        """The integrands among the positional arguments, including any inside a tuple."""
        listed = (x for one in self.arguments for x in (one if type(one) is tuple else [one]))
        return [x for x in listed if isinstance(x, Integrand)]

    def made(self, **more: Any) -> Any:
        """Run the experiment, with `more` as further keyword arguments, and return its result.

        A Python integrand gets its trial call first, so that no figure counts those evaluations.
        """
        for f in self.integrands:
            checked(f)
        return self.experiment(*self.arguments, **self.options, **more)


@dataclass(frozen=True, eq=False, repr=False)
class Answer:
    """All that a view found: its verdict, charts and numbers, and how they were computed.

    Attributes
    ----------
    blocks : sequence of Block
        The parts of the page, from the top down.
    question : str
        The question that the page asks.
    link : str
        The page's address and query.
    objects : mapping
        The user's data that the view used and a link cannot carry, by the name of its setting.
    integrand : Integrand or None
        The integrand that was studied, if the view has one.
    notices : sequence of Notice
        The notes and warnings that came up along the way.
    calls : sequence of Call or str
        The experiments that were run, in order. A string is a line of Python for the exported
        script, and belongs with the call before it, whose result it calls `result`.
    traits : mapping
        A phrase for each setting that the view used, by which it is told from other cases.
    shared : mapping of str to str
        The settings that only choose where to look, which the cases of a comparison all take.
    cases : sequence of Answer
        The answers that this one compares, or none.
    label : str
        For one of the `cases` of another answer: what sets it apart from the rest.
    """

    blocks: Sequence[Block]
    question: str = ""
    link: str = ""
    objects: Mapping[str, Any] = field(default_factory=dict)
    integrand: Integrand | None = None
    notices: Sequence[Notice] = ()
    calls: Sequence[Call | str] = ()
    traits: Traits = field(default_factory=dict)
    shared: Mapping[str, str] = field(default_factory=dict)
    cases: Sequence["Answer"] = ()
    label: str = ""

    def each(self, kind: type[T]) -> Iterator[T]:
        # The blocks of one class, including those inside columns, from the top down.
        return (block for block in _flat(self.blocks) if isinstance(block, kind))

    @property
    def problem(self) -> str:
        """The problem that is answered, as one line of plain text.

        It says how the integrand was read, and is empty if the view states no problem. If cases
        with different problems are compared, each problem follows the labels of its cases.
        """
        lines = (f"{cases}: {text}" if cases else text for text, cases in self.each(Statement))
        return " ".join(lines)

    @property
    def verdict(self) -> str:
        """What the results show, as plain text, with any doubts first.

        If the view has several verdicts, they are joined in order.
        """
        parts = []
        for text, title, doubts in self.each(Verdict):
            parts += [f"{_plain(title).rstrip('.')}:"] if title else []
            parts += [*(doubts or ()), _plain(text)]
        return " ".join(" ".join(parts).split())

    @property
    def doubts(self) -> Doubts:
        """The reasons not to trust the results, as a tuple with one doubt of each kind.

        Each doubt is a string with a `kind`. The tuple is empty if none was found.
        """
        return one_per_kind(doubt for one in self.each(Verdict) for doubt in one.doubts or ())

    @cached_property
    def figures(self) -> list[go.Figure]:
        """The charts, as a list of Plotly figures, from the top of the page down.

        Hands-on pictures are not among them.
        """
        return [figure.update_layout(template="plotly_white") for figure in self._plotly_figures()]

    def _plotly_figures(self) -> list[go.Figure]:
        return [figure.checked() for chart in self.each(Chart) for figure in chart.figures]

    @cached_property
    def data(self) -> pd.DataFrame:
        """The numbers behind the charts, as a DataFrame with a row per plotted point.

        The columns `chart` and `series` say where a point belongs, and the others depend on the
        chart. If the view states a problem, the last column, `problem`, repeats it. If cases are
        compared, each has its own rows, and the column `case` holds its label.
        """
        if self.cases:
            each = (case.data.assign(case=data.inert(case.label)) for case in self.cases)
            rows = pd.concat(each, ignore_index=True)
            return rows[sorted(rows.columns, key=lambda name: (name == "problem", name == "case"))]
        plotted = data.table(self._plotly_figures())
        others = [block.rows for block in self.each(HandsOn) if block.rows is not None]
        rows = pd.concat([plotted, *others], ignore_index=True) if others else plotted
        return rows.assign(problem=data.inert(self.problem)) if self.problem else rows

    @property
    def key_numbers(self) -> list[KeyNumber]:
        """The headline figures, as a list of named tuples.

        Each has a `label`, a `value`, a `remark` such as its margin, and a `help`, all as text.
        If cases are compared, those of one case follow those of another.
        """
        blocks = (block for case in self.cases or [self] for block in case.each(Numbers))
        return [number for block in blocks for number in block.numbers]

    @property
    def measures(self) -> list[Measure]:
        # The figures by which this answer is compared with another case of its view.
        return [measure for block in self.each(Measures) for measure in block.measures]

    @property
    def tables(self) -> list[pd.DataFrame]:
        """The view's tables, as a list of DataFrames whose cells are formatted text."""
        return [table.rows for table in self.each(Table)]

    @property
    def captions(self) -> list[str]:
        """The explanatory texts that go with the charts, as a list of Markdown strings."""
        return [caption.text for caption in self.each(Caption)]

    @property
    def results(self) -> list[Any]:
        """What the view's experiments returned, as a list in the order that they were run.

        Use these for the unrounded numbers.
        """
        return [call.result for call in self.calls if isinstance(call, Call)]

    def __repr__(self) -> str:
        numbers = (
            f"{case.label}: " * bool(self.cases) + f"{one.label}: {one.value} {one.remark}".rstrip()
            for case in self.cases or [self]
            for one in case.key_numbers
        )
        problem = [f"Problem: {self.problem}"] if self.problem else []
        return "\n".join([*(one.message for one in self.notices), self.verdict, *numbers, *problem])


def _plain(markdown: str) -> str:
    """Strip the emphasis from a verdict's text, and the backslashes that protect a character."""
    return re.sub(r"\\(.)|\*", r"\1", markdown)


def with_doubts(blocks: Sequence[Block], doubts: Doubts) -> list[Block]:
    """Add the view's doubts to its blocks, so that no verdict is read without them.

    A verdict whose `doubts` is None gets all of them. A column is too narrow for a doubt, so
    verdicts in columns get a block above them, with the doubts that have not been shown yet. A view
    with no verdict gets such a block at its top.
    """
    result: list[Block] = []
    for block in blocks:
        if isinstance(block, Verdict) and block.doubts is None:
            block = block._replace(doubts=doubts)
        elif isinstance(block, Columns) and _verdicts_in([block]):
            shown = {doubt.kind for one in _verdicts_in(result) for doubt in one.doubts or ()}
            if left := without(doubts, *shown):
                result.append(Verdict("", doubts=left))
        result.append(block)
    return [Verdict("", doubts=doubts), *result] if doubts and not _verdicts_in(result) else result


def _verdicts_in(blocks: Sequence[Block]) -> list[Verdict]:
    return [block for block in _flat(blocks) if isinstance(block, Verdict)]


def _flat(blocks: Sequence[Block]) -> Iterator[Block]:
    """Yield the blocks in order, with each `Columns` replaced by the blocks inside it."""
    for block in blocks:
        if isinstance(block, Columns):
            yield from _flat([inner for column in block.columns for inner in column])
        else:
            yield block
