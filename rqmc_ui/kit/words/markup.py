"""The parts of an Answer as HTML, which `answer.css` styles wherever they are shown."""

import re
from collections.abc import Sequence
from html import escape

from rqmc_ui.kit.framework.answer import Notice
from rqmc_ui.kit.framework.blocks import Numbers, Statement, Table, Verdict
from rqmc_ui.kit.words import phrases, symbols
from rqmc_ui.kit.words.doubts import doubts_as_html


def statement(block: Statement) -> str:
    """Write the problem's line as HTML. It bypasses Markdown, so the user's text stays text."""
    heading = f"Problem, {escape(block.cases)}" if block.cases else "Problem"
    return f'<div class="problem"><b>{heading}:</b> {escape(block.text)}</div>'


def statements(blocks: Sequence[Statement]) -> str:
    """Write the problems of several cases: on one line, if they differ in only one word.

    Examples
    --------
    >>> statements([Statement("u1; s = 2.", "a"), Statement("u1; s = 8.", "b")])
    '<div class="problem"><b>Problems:</b> u1; s = <b>2</b> or <b>8</b>.</div>'
    """
    if not (places := phrases.alternatives([block.text for block in blocks])):
        return "".join(map(statement, blocks))
    line = "".join(
        " or ".join(f"<b>{escape(one)}</b>" for one in words)
        if len(words) > 1
        else escape(words[0])
        for words in places
    )
    return f'<div class="problem"><b>Problems:</b> {line}</div>'


def verdict(block: Verdict) -> str:
    r"""Write a verdict as Markdown inside HTML, with no line break inside a figure.

    >>> "covers 96.4\xa0%" in verdict(Verdict("It covers 96.4 % of the time."))
    True
    """
    unbroken = re.sub(" ([=≤<]) ", "\xa0\\1\xa0", block.text).replace(" %", "\xa0%")
    markdown = symbols.explained(unbroken)
    if block.doubts:
        markdown = f"\n{doubts_as_html(block.doubts)}\n\n{markdown}"
    if block.title:
        markdown = f"*{block.title}*  \n{markdown}"
    return f'<div class="verdict">\n\n{markdown}\n\n</div>'


def table(block: Table) -> str:
    return block.rows.to_html(classes="numbers", border=0)


def numbers(block: Numbers) -> str:
    each = (
        f"<div><dt>{symbols.tooltip(label, help)}</dt>"
        f"<dd>{escape(value)}</dd><dd>{escape(remark)}</dd></div>"
        for label, value, remark, help in block.numbers
    )
    return f'<dl class="key-numbers">{"".join(each)}</dl>'


def notice(given: Notice) -> str:
    """Write a notice as HTML. It bypasses Markdown, so the user's text stays text."""
    role = "status" if given.kind == "note" else "alert"
    text, _, pointing = escape(given.message).partition("\n")  # Further lines point into a formula.
    body = f"{text}<pre>{pointing}</pre>" if pointing else text
    return f'<div class="notice {given.kind}" role="{role}">{body}</div>'
