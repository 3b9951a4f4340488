"""Drawing the blocks of an Answer."""

from collections.abc import Hashable, Sequence
from contextlib import nullcontext
from pathlib import PurePosixPath
from typing import Any

import streamlit as st

from rqmc_ui.dashboard import links, plot, presenting, state, widgets
from rqmc_ui.dashboard.memory import Memory
from rqmc_ui.kit import browser
from rqmc_ui.kit.charts import drawing
from rqmc_ui.kit.charts.drawing import Drawing
from rqmc_ui.kit.framework.blocks import (
    Block,
    Caption,
    Chart,
    Columns,
    Downloads,
    HandsOn,
    Numbers,
    Onward,
    Statement,
    Table,
    Verdict,
)
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.widget import Changes
from rqmc_ui.kit.words import markup

_drawings: Memory[list[Drawing]] = Memory(megabytes=32)
_prepared: Memory[str] = Memory(megabytes=32)


class Screen:
    """Draws the blocks of an Answer with Streamlit, and caches its charts for all users."""

    def __init__(self, link: Link, is_interactive: bool, serials: list[int]) -> None:
        self._link, self._is_interactive = link, is_interactive
        self._serials = serials
        """The serial number of each result so far. With the link, they determine every chart."""
        self.drawings: list[list[Drawing]] = []
        self._hands_on_count = 0
        st.session_state.drawings = self.drawings  # Where tests and benchmarks look.

    def show(self, blocks: Sequence[Block]) -> None:
        if statements := [block for block in blocks if isinstance(block, Statement)]:
            st.html(markup.statements(statements))  # They always come first.
        for block in blocks:
            match block:
                case Onward(label, address, query) if self._is_interactive:
                    st.html(links.listed("onward", [links.to(address, f"{label} →", query)]))
                case Verdict():
                    st.markdown(markup.verdict(block), unsafe_allow_html=True)
                case Chart():
                    self._chart(block)
                case HandsOn():
                    self._hands_on(block)
                case Numbers():
                    self._numbers(block)
                case Table():  # `st.table` sends every cell through Markdown, which is slow.
                    st.html(markup.table(block))
                case Caption(text, "full size"):
                    st.markdown(text)
                case Caption(text, style):
                    st.caption(text, text_alignment="center" if style == "centred" else "left")
                case Downloads(files):
                    with st.container(horizontal=True, gap="xsmall"):
                        for label, name, content in files:
                            icon = ":material/download:"
                            st.download_button(label, content, name, on_click="ignore", icon=icon)
                case Columns(columns):
                    for place, column in zip(st.columns(len(columns)), columns, strict=True):
                        with place:
                            self.show(column)

    def _numbers(self, block: Numbers) -> None:
        control = block.control if self._is_interactive else None
        with st.container(horizontal=True) if control else nullcontext():
            if control:
                widgets.draw(control, self._link)
            st.html(markup.numbers(block))

    def _key(self, name: str) -> Hashable:
        """Return the cache key of the chart or hands-on picture that has this name on the page."""
        link = self._link
        return link.address, name, bool(state.presenting()), *link.query.items(), *self._serials

    def _hands_on(self, block: HandsOn) -> None:
        self._hands_on_count += 1
        kind = PurePosixPath(block.script).stem
        name = f"{kind}{self._hands_on_count}"
        data = _prepared.get(self._key(name)) or _prepared.keep(self._key(name), block.json)
        script = browser.module(block.script)
        st.components.v2.component(kind, js=script, isolate_styles=False)(key=name, data=data)

    def _chart(self, chart: Chart) -> None:
        name, large = f"chart{len(self.drawings)}", bool(state.presenting())
        key = self._key(name)
        if (drawings := _drawings.get(key)) is None:
            figures = map(presenting.enlarged, chart.figures) if large else chart.figures
            drawings = _drawings.keep(key, list(map(drawing.drawing, figures)))
        self.drawings.append(drawings)

        def clicked(events: Any) -> Changes:
            point = events and events.get("clicked")
            return chart.on_click(point) if chart.on_click and point else {}

        is_clickable = self._is_interactive and chart.on_click is not None
        plot.show(drawing.row(chart, drawings, is_clickable), name, state.on_change(name, clicked))
