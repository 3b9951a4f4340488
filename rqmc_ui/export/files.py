"""The files that an Answer can be saved as. `Answer.save` and the dashboard's buttons use these."""

import re
from collections import defaultdict

from rqmc_core import InputError
from rqmc_ui.export import caption, html, latex
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import data
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.blocks import Chart, HandsOn, Numbers, Table

FIGURES = ("pdf", "svg", "png")
KINDS = (*FIGURES, "html", "csv", "tex")
SIZES = ("slide", "column")
_MARGINS = "A ± is a 95 % margin, unless it belongs to an interval at another level."


def kinds_for(answer: Answer) -> list[str]:
    """List the kinds of file for which the answer has something to show. No chart is built."""
    has_rows = any(block.rows is not None for block in answer.each(HandsOn))
    has = dict.fromkeys(FIGURES, bool(charts_of(answer))) | {
        "html": True,
        "csv": any(answer.each(Chart)) or has_rows,
        "tex": any(isinstance(block, Table | Numbers) for block in answer.each(object)),
    }
    return [kind for kind in KINDS if has[kind]]


def charts_of(answer: Answer) -> list[Chart]:
    """List the answer's charts from the top down, with a still for each hands-on picture."""
    shown = (one.still if isinstance(one, HandsOn) else one for one in answer.each(object))
    return [one for one in shown if isinstance(one, Chart)]


def content(answer: Answer, kind: str, size: str = "slide", has_caption: bool = True) -> bytes:
    """Return the answer as a file of one of the `KINDS`.

    Only a figure has one of the `SIZES`, and may go without its caption.
    """
    charts = [chart for chart in charts_of(answer) if kind in FIGURES and chart.figures]
    if kind not in kinds_for(answer) or (kind in FIGURES and not charts):
        lacking = {"csv": "plotted numbers", "tex": "table or key numbers"}.get(kind, "chart")
        raise InputError(f"This view has no {lacking}, so it cannot be saved as .{kind}.")
    if kind == "html":
        return html.handout([answer]).encode()
    if kind == "csv":
        return data.as_csv(answer.data).encode()
    if kind == "tex":
        return latex.document(answer, caption.of(answer, _MARGINS, has_whole_doubts=True)).encode()
    from rqmc_ui.export.figure import sheet  # It needs Matplotlib, which is slow to import.

    paragraphs = caption.of(answer, _key(answer))
    return sheet.content(charts, answer.question, paragraphs, kind, size, has_caption)


def _key(answer: Answer) -> str:
    """Join the charts' notes. A sentence that only some cases have follows their labels."""
    cases, owners = answer.cases or [answer], defaultdict(list)
    for case in cases:
        notes = " ".join(one.saved_note for chart in charts_of(case) for one in chart.figures)
        for sentence in dict.fromkeys(filter(None, re.split(r"(?<=\.) +", notes.strip()))):
            owners[sentence].append(case.label)
    shared = [text for text, labels in owners.items() if len(labels) == len(cases)]
    own = (f"{words.listed(who)}: {text}" for text, who in owners.items() if text not in shared)
    return " ".join([*shared, *own])
