"""What surrounds every page, and the pieces that each is built of."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from html import escape
from importlib.resources import files
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rqmc_core import Integrand
from rqmc_core.compiled import ahead
from rqmc_core.diagnostics.doubt import Doubts, one_per_cause
from rqmc_ui import controls, exports, links, notices, plot, presenting, settings, symbols, words
from rqmc_ui.doubts import doubts_as_html
from rqmc_ui.memory import Memory
from rqmc_ui.sitemap import PAGES, START
from rqmc_ui.verdicts import KeyNumber

_FILES = files("rqmc_ui")
_STYLE = (_FILES / "style.css").read_text("utf-8")
_SCRIPT = (_FILES / "page.js").read_text("utf-8")
_drawings: Memory[list[plot.Drawing]] = Memory(megabytes=32)
_REGULARITY = {
    "finite variation": "Its Hardy–Krause variation is finite",
    "bounded": "It is bounded, but not known to have finite Hardy–Krause variation",
    "finite moments": "It is unbounded, but has finite moments above the second",
    "unknown": "Its regularity is unknown",
}


def begin(address: str, titled: bool = True) -> DeltaGenerator:
    """The place of the heading, which holds the page's question if it is `titled`."""
    if settings.is_embedded():
        return st.empty()
    page = PAGES[address]
    title = page.title if page is START else f"{page.title} · {START.title}"
    st.set_page_config(title, "🎯", layout="wide")
    settings.begin(address)
    st.session_state.update(draft=False, serials=[], drawings=[], doubts=[])
    exports.begin()
    st.html(f"<style>{_STYLE}{presenting.STYLE * bool(settings.presenting_link())}</style>")
    st.html(f"{links.navigation()}<script>{_SCRIPT}</script>", unsafe_allow_javascript=True)
    heading = st.container()
    if titled:
        heading.title(page.question, anchor=False)
    notices.reserve()
    with st.sidebar.container(key="general"):
        controls.presenting()
        if len(settings.presets()) > 1:
            controls.preset()
    return heading


def verdict(text: str, title: str = "", doubts: Doubts | None = None) -> None:
    """Markdown, which must not quote the user. It leads with the `doubts`, which unless given are
    those of every result that the page has run."""
    if doubts is None:
        doubts = one_per_cause(st.session_state.doubts)
    exports.add_verdict(text, doubts)
    unbroken = re.sub(" ([=≤<]) ", "\xa0\\1\xa0", text)
    markdown = symbols.explained(unbroken)
    if doubts:
        markdown = f"\n{doubts_as_html(doubts)}\n\n{markdown}"
    if title:
        markdown = f"*{title}*  \n{markdown}"
    st.markdown(f'<div class="verdict">\n\n{markdown}\n\n</div>', unsafe_allow_html=True)


def chart(
    draw: Callable[..., go.Figure | list[go.Figure]],
    *arguments: Any,
    widths: Sequence[int] = (1, 1, 1),
    label: str = "",
    on_click: Callable[[list], None] | None = None,
) -> None:
    """The figure or figures of `draw(*arguments)`, in columns of these relative `widths`.

    The arguments must follow from the link and the results of `run`: while those are the same, so
    is the drawing, and it is not made again. `on_click` is given a clicked point's custom data.
    `label` shows only in a narrow window, where columns no longer stand under their headings.
    """
    state, large = st.session_state, bool(settings.presenting_link())

    def figures() -> list[go.Figure]:
        drawn = draw(*arguments)
        return drawn if isinstance(drawn, list) else [drawn]

    def ready() -> list[plot.Drawing]:
        return [plot.drawing(presenting.enlarged(one) if large else one) for one in figures()]

    exports.add_figures(figures)
    name = f"chart{len(state.drawings)}"
    key = state.address, name, large, *settings.in_url().items(), *state.serials
    drawings = _drawings.get(key) or _drawings.keep(key, ready())
    state.drawings.append(drawings)
    clicking = None if settings.is_embedded() else on_click
    plot.show(drawings, widths[: len(drawings)], name, label, clicking)


def side_by_side(count: int) -> Iterator[int]:
    """Each pass of the loop draws in a column of its own."""
    if count == 1:
        yield 0
        return
    for k, column in enumerate(st.columns(count)):
        with column:
            yield k


def table(rows: pd.DataFrame) -> None:
    """Of plain text. `st.table` sends every cell through Markdown, which is slow."""
    st.html(rows.to_html(classes="numbers", border=0))


def key_numbers(numbers: list[KeyNumber]) -> None:
    each = (
        f"<div><dt>{symbols.tooltip(label, help)}</dt>"
        f"<dd>{escape(value)}</dd><dd>{escape(remark)}</dd></div>"
        for label, value, remark, help in numbers
    )
    st.html(f'<dl class="key-numbers">{"".join(each)}</dl>')


def download(label: str, name: str, content: Callable[[], str]) -> None:
    """The content is made only if the button is pressed."""
    st.download_button(label, content, name, on_click="ignore", icon=":material/download:")


def views(**tabs: tuple[str, Callable[[], Integrand | None]]) -> None:
    """The rest of a page, from each tab's label and the function that draws it."""
    chosen = controls.view(**{key: label for key, (label, _) in tabs.items()})
    end(tabs[chosen][1]())


def end(f: Integrand | None) -> None:
    """What can be taken away, and the mathematics."""
    if settings.is_embedded():
        return
    settings.report_unknown()
    axes = (drawing["axes"] for chart in st.session_state.drawings for drawing in chart)
    used = symbols.found_in([*st.session_state.verdicts, *axes])
    with st.container(key="exports", horizontal=True, gap="xsmall", vertical_alignment="center"):
        exports.offer()
        st.html(symbols.legend(used))
    # Typesetting is slow, so it waits until someone looks.
    notes = st.expander("The mathematics and its sources", key="mathematics", on_change="rerun")
    if notes.open:
        if f:
            notes.markdown(f"**The integrand.** {_description(f)}")
            notes.latex(f"f(u) = {f.formula}")
        notes.markdown((_FILES / "notes" / f"{st.session_state.address}.md").read_text("utf-8"))
    ahead.start()


def _description(f: Integrand) -> str:
    mean = "μ is not known exactly" if f.mean is None else f"μ = {words.number(f.mean, 6)}"
    low, high = map(words.number, f.bounds)
    variation = f", {words.number(f.variation)}" if f.variation and f.variation < math.inf else ""
    regularity = _REGULARITY[f.regularity]
    if f.variation == math.inf:
        regularity = regularity.replace("not known to have finite", "of infinite")
    return (
        f"{f.name}, with s = {f.s}. Its values lie between {low} and {high}, and {mean}. "
        f"{regularity}{variation}."
    )
