"""The files that an Answer can be saved as. `Answer.save` and the dashboard's buttons use these."""

from collections.abc import Mapping
from typing import Any

from rqmc_core import InputError
from rqmc_ui.export import caption, html, latex
from rqmc_ui.kit.charts import data
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.blocks import Chart, HandsOn, Numbers, Table

FIGURES = ("pdf", "svg", "png")
KINDS = (*FIGURES, "html", "csv", "tex")
SIZES = ("slide", "column")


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
    blocks = (one.still if isinstance(one, HandsOn) else one for one in answer.each(object))
    return [block for block in blocks if isinstance(block, Chart)]


def content(
    answer: Answer, kind: str, size: str = "slide", keywords: Mapping[str, Any] | None = None
) -> bytes:
    """Return the answer as a file of one of the `KINDS`.

    `size` is one of the `SIZES`, and matters only to a figure. `keywords` are the settings that
    were given in Python, which the answer's link does not hold.
    """
    charts = [chart for chart in charts_of(answer) if kind in FIGURES and chart.figures]
    if kind not in kinds_for(answer) or (kind in FIGURES and not charts):
        lacking = {"csv": "plotted numbers", "tex": "table or key numbers"}.get(kind, "chart")
        raise InputError(f"This view has no {lacking}, so it cannot be saved as .{kind}.")
    if kind == "html":
        return html.handout([answer]).encode()
    if kind == "csv":
        return data.as_csv(answer.data).encode()
    notes = [figure.saved_note for chart in charts for figure in chart.figures]
    paragraphs = caption.of(answer, keywords or {}, notes)
    if kind == "tex":
        return latex.document(answer, paragraphs).encode()
    from rqmc_ui.export.figure import sheet  # It needs Matplotlib, which is slow to import.

    return sheet.content(charts, answer.question, paragraphs, kind, size)
