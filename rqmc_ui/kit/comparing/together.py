"""Joining the Answers of several cases into one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from rqmc_core.diagnostics.doubt import Doubt
from rqmc_ui.kit import words
from rqmc_ui.kit.comparing import figures, hands_on, verdict
from rqmc_ui.kit.comparing.labels import labels
from rqmc_ui.kit.framework.answer import Answer, Notice
from rqmc_ui.kit.framework.blocks import (
    Block,
    Caption,
    Columns,
    Downloads,
    KeyNumber,
    Numbers,
    Onward,
    Statement,
    Table,
    Verdict,
)

_MISSING = "—"


def together(whole: Answer, cases: Sequence[Answer], has_common_axes: bool) -> Answer:
    """Show two or more cases of one view as a single Answer.

    Parameters
    ----------
    whole : Answer
        Supplies all but the blocks and the cases: the question, the link, the calls and so on.
    cases : sequence of Answer
        The cases. Each is compared with the first, and the last supplies any controls.
    has_common_axes : bool
        Whether curves are overlaid and pictures share a scale. Otherwise each case is drawn as it
        would be alone.

    Returns
    -------
    Answer
        Its `cases` are those given, each with its `label`.
    """
    names = labels([case.traits for case in cases])
    cases = [replace(case, label=name.short) for case, name in zip(cases, names, strict=True)]
    titles = [words.escaped(name.full) for name in names]
    each = _in_columns(list(map(_verdicts, cases, titles)))
    changed, further = (_said(text) for text in verdict.verdict(cases))
    # On common axes the eye compares, so the changes lead. On their own, each case speaks first.
    lead, rest = (changed, each) if changed and has_common_axes else (each, changed)
    blocks = [
        *_statements(cases),
        *_doubts(cases),
        *lead,
        *hands_on.pictures(cases, has_common_axes),
        *figures.charts(cases, has_common_axes),
        *(Numbers([], block.control) for block in cases[-1].each(Numbers) if block.control),
        *_key_numbers(cases),
        *_tables(cases),
        *([*further, *rest] if lead is changed else [*rest, *further]),
        *_captions(cases),
        *([Caption(verdict.CAPTION)] if changed else []),
        *cases[-1].each(Onward),
        *cases[-1].each(Downloads),
    ]
    return replace(whole, blocks=blocks, cases=cases)


def _said(text: str) -> list[Block]:
    return [Verdict(text, doubts=())] if text else []


def distinct(cases: Sequence[Answer]) -> list[Answer]:
    """Keep one of each set of cases that have the same traits: the last, in the first's place."""
    return list({frozenset(case.traits.items()): case for case in cases}.values())


def notices_of(label: str, notices: Sequence[Notice], told: Sequence[Notice]) -> list[Notice]:
    """Return a case's notices, other than those already `told`, each opening with its label."""
    return [Notice(one.kind, f"{label}: {one.message}") for one in notices if one not in told]


def _by_text(cases: Sequence[Answer], texts: Sequence[Sequence[str]]) -> dict[str, str]:
    """Map each text to the labels of the cases that have it, or to "" if they all do."""
    owners = defaultdict(list)
    for case, own in zip(cases, texts, strict=True):
        for text in dict.fromkeys(own):
            owners[text].append(case.label)
    return {k: words.listed(who) if len(who) < len(cases) else "" for k, who in owners.items()}


def _statements(cases: Sequence[Answer]) -> list[Block]:
    """State each problem once, with the cases that answer it."""
    problems = _by_text(cases, [[case.problem] for case in cases])
    return [Statement(text, label) for text, label in problems.items() if text]


def _doubts(cases: Sequence[Answer]) -> list[Block]:
    """Gather the doubts in one block. Each names its cases, unless it is about them all."""
    doubts = []
    for doubt, label in _by_text(cases, [case.doubts for case in cases]).items():
        assert isinstance(doubt, Doubt)
        doubts.append(doubt.about(words.listed(list(filter(None, [label, doubt.subject])))))
    return [Verdict("", doubts=tuple(doubts))] if doubts else []


def _verdicts(case: Answer, title: str) -> list[Block]:
    """Return a case's own verdicts as one, under its title. `_doubts` shows their doubts."""
    said = [one for one in case.each(Verdict) if one.text]
    texts = (f"{one.title.rstrip('.')}: {one.text}" if one.title else one.text for one in said)
    return [Verdict(" ".join(texts), title, ())]


def _in_columns(columns: Sequence[Sequence[Block]]) -> list[Block]:
    """Set the cases' blocks side by side. Four cases take two rows."""
    step = 2 if len(columns) > 3 else 3
    return [Columns(columns[k : k + step]) for k in range(0, len(columns), step)]


def _key_numbers(cases: Sequence[Answer]) -> list[Block]:
    """Set the key numbers in one table, with a row for each case."""
    rows: list[dict[str, str]] = [{} for _ in cases]
    for case, row in zip(cases, rows, strict=True):
        for numbers, control in case.each(Numbers):
            if control:  # It says what the numbers describe.
                row[control.label] = control.options[control.value]
            row |= {x.label: _in_one_cell(x) for x in numbers}
    table = pd.DataFrame(rows, [case.label for case in cases]).fillna(_MISSING)
    return [Table(table)] if any(rows) else []


def _in_one_cell(number: KeyNumber) -> str:
    is_margin = number.remark.startswith("±") or not number.remark
    return f"{number.value} {number.remark if is_margin else f'({number.remark})'}".strip()


def _tables(cases: Sequence[Answer]) -> Iterator[Block]:
    """Join each of the view's tables across the cases. One that they all share is shown once."""
    for k in range(max(len(case.tables) for case in cases)):
        tables = {case.label: case.tables[k] for case in cases if k < len(case.tables)}
        first, *others = tables.values()
        if len(tables) == len(cases) and all(map(first.equals, others)):
            yield Table(first)
        else:
            yield Table(pd.concat(tables).fillna(_MISSING))


def _captions(cases: Sequence[Answer]) -> list[Block]:
    """Give each caption once, with the cases that it belongs to.

    Centred captions are left out, since each describes just the picture above it.
    """
    blocks: list[Block] = []
    for style in ("full size", "small"):
        texts = [[x.text for x in case.each(Caption) if x.style == style] for case in cases]
        # A full-size caption may be a list or a program, which must begin a paragraph.
        gap, between = ("\n\n", "\n\n") if style == "full size" else (" ", "  \n")
        parts = [
            f"*{words.escaped(label)}:*{gap}{text}" if label else text
            for text, label in _by_text(cases, texts).items()
        ]
        blocks += [Caption(between.join(parts), style)] if parts else []
    return blocks
