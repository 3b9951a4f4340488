"""The dashboard's kinds of `Ask`, which add cached results, progress, drafts and controls."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from itertools import repeat
from typing import Any, Literal, TypeVar

import streamlit as st

from rqmc_core import InputError, Integrand
from rqmc_ui.dashboard import notices, own_models, pinning, running, state, widgets
from rqmc_ui.dashboard.screen import Screen
from rqmc_ui.dashboard.streamlit_internals import Container
from rqmc_ui.kit.comparing.pinned import Pin, WithPins, with_pins
from rqmc_ui.kit.framework.answer import Answer, Call
from rqmc_ui.kit.framework.ask import Ask, Place
from rqmc_ui.kit.framework.blocks import Block
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.needs import UnsuitedError
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.kit.framework.widget import Widget
from rqmc_ui.kit.user_models.rehearsal import Plan

T = TypeVar("T")

# The first draft of a slow view generates about this many coordinates of points.
_DRAFT_COORDINATES = 2 * 10**8


class _QueuedAsk(Ask):
    """An `Ask` whose work waits its turn, shows its progress, and is remembered.

    `board` is the container above the answer in which notices appear.
    """

    def __init__(self, link: Link, objects: Mapping[str, Any], board: Container) -> None:
        super().__init__(link, objects)
        self.board = board
        self.serials: list[int] = []
        """The serial number of each result so far."""
        self._plan: Plan | None = None
        self._has_model = False

    def pass_over(self, error: InputError, instead: str) -> None:
        """Warn of a setting that cannot be used, and say what the page does `instead`."""
        first, newline, rest = str(error).partition("\n")
        self.tell("warning", f"{first} Until then, {instead}.{newline}{rest}")

    @cached_property
    def _progress_slot(self) -> Container:
        """The placeholder for progress, above the answer. It is placed when first used."""
        return st.empty()

    def model(self, f: Integrand) -> Integrand:
        self._has_model = True
        return f

    def run_short_task(self, work: Callable[..., T], *arguments: Any) -> T:
        return running.run_short_task(Call(work, arguments, {}), self.board, self._has_model)

    def result_of(self, call: Call) -> Any:
        plan = self._plan if self._has_model else None
        known = running.run(call, self._progress_slot, self.link.is_example, plan)
        self.serials.append(known.serial)
        return known.result


class _PinnedAsk(_QueuedAsk):
    """The `Ask` of a pinned case. It draws only progress, in the place that the `page` keeps."""

    def __init__(self, pin: Pin, page: _QueuedAsk) -> None:
        super().__init__(pin.link, pinning.objects_of(pin), page.board)
        self._progress_slot = page._progress_slot
        # A pin holds the sizes that its model was given, so they need no planning.
        self._plan = Plan(pin.link, 0.0, 0.0)

    def object(self, name: str) -> Any:
        if isinstance(found := super().object(name), Integrand):
            self.data_used[name] = self.model(found)
        return found


class ReadOnlyAsk(_QueuedAsk):
    """An `Ask` that draws a view's answer but none of its controls, as a lesson needs."""

    is_interactive = False

    def __init__(self, link: Link, board: Container) -> None:
        super().__init__(link, state.objects(), board)
        self.screen = Screen(link, self.is_interactive, self.serials)

    def present(self, topic: Topic) -> Answer:
        """Compute the topic's answer, draw it with the link's pinned cases, and return the whole.

        If the input is refused, the page says why, and the script stops here.
        """
        if plan := own_models.planned(topic, self.link, self.board):
            self._plan, self.link = plan, plan.link
            if plan.link.lowered:
                self.tell("note", own_models.lowered_sizes_note(plan))
        try:
            answer = topic.answer(self)
        except InputError as error:
            with self._progress_slot:
                self._refuse(topic, error)
            st.stop()
        whole = with_pins(topic, self, answer, self._pinned_answer)
        self._show_pins(answer, whole)
        self.screen.show(whole.answer.blocks)
        return whole.answer

    def _show_pins(self, present: Answer, whole: WithPins) -> None:
        """Draw the controls of the pins. A lesson has none."""

    def _pinned_answer(self, topic: Topic, pin: Pin) -> Answer:
        """Return the answer of a pin, which is computed only the first time."""

        def compute() -> pinning.Computed:
            ask = _PinnedAsk(pin, self)
            return pinning.Computed(topic.answer(ask), ask.serials)

        answer, serials = pinning.remembered(pin, compute)
        self.serials += serials
        return answer

    def _refuse(self, topic: Topic, error: InputError) -> None:
        """Say why there is no answer. If the view cannot treat the problem, offer an example."""
        if not isinstance(error, UnsuitedError):
            notices.show("error", str(error))
            return
        with st.container():
            notices.show("warning", str(error))
            if self.is_interactive:
                example = {"preset": topic.first_example_of(self.link.view)}
                widgets.button("Show an example instead", "example", example)

    def tell(self, kind: Literal["note", "warning", "error"], message: str) -> None:
        super().tell(kind, message)
        with self.board:
            notices.show(kind, message)

    def refining(
        self,
        experiment: Callable[..., T],
        calls: Callable[[int], list[tuple]],
        r: int,
        coordinates: int,
        blocks: Callable[[list[T]], Sequence[Block]],
    ) -> Sequence[Block]:
        """Return the blocks for r replicates, after drafts from fewer if the work is slow.

        There are no drafts if the results are already cached, or for a user's model.
        """
        known = all(running.recalled(Call(experiment, arguments, {})) for arguments in calls(r))
        _, draft = self._progress_slot, st.empty()  # The progress bar stands above the draft.
        for draft_r in () if known or self._plan else self._draft_sizes(r, coordinates):
            earlier = list(self.calls)
            rough = self.answer(super().refining(experiment, calls, draft_r, coordinates, blocks))
            with draft.container():
                st.caption(f"A draft from r = {draft_r:,}, until all {r:,} replicates are in.")
                self.screen.show(rough.blocks)
            self.calls = earlier
        final = super().refining(experiment, calls, r, coordinates, blocks)
        draft.empty()
        return final

    def _draft_sizes(self, r: int, coordinates: int) -> Iterator[int]:
        """Yield the number of replicates of each draft, given the coordinates in one replicate.

        A draft extends the cached replicates of the one before, so it costs only a drawing.
        """
        draft_r, began = max(10, _DRAFT_COORDINATES // coordinates), time.perf_counter()
        if 4 * draft_r > r:
            return
        yield draft_r
        forecast = (time.perf_counter() - began) * r / draft_r
        # A long run gets no more drafts, so that the user is asked once, and told the whole time.
        while 3 * draft_r <= r and (self.link.is_example or forecast < running.INTERACTIVE_SECONDS):
            draft_r = min(3 * draft_r, 2 * r // 3)
            yield draft_r


class InteractiveAsk(ReadOnlyAsk):
    """An `Ask` that also draws the controls in the sidebar, and the tabs above the answer."""

    is_interactive = True

    def __init__(self, link: Link, board: Container) -> None:
        super().__init__(link, board)
        # It yields the container for each control in turn, or None to leave that one undrawn.
        self._places: Iterator[Container | None] = repeat(st.sidebar)
        self.beside_title: Container = board
        """Where the Pin button goes."""

    @cached_property
    def _progress_slot(self) -> Container:
        self._pin_row = pinning.Row(self.link)  # The pins stand under the tabs, above the progress.
        return st.empty()

    def _show_pins(self, present: Answer, whole: WithPins) -> None:
        with self.beside_title:
            if present.integrand is not None:
                pinning.offer_to_bring(self.link)
            pinning.offer_to_pin(self.link, present, self.settled)
        _ = self._progress_slot
        self._pin_row.fill(*whole, self.has_common_axes)

    def show(self, widget: Widget) -> bool:
        if widget.kind == "tabs":
            return bool(widgets.draw(widget, self.link))
        if (place := next(self._places)) is None:
            return False
        with place:
            return bool(widgets.draw(widget, self.link))

    def typeset(self, latex: str, remark: Callable[[], str]) -> None:
        if place := next(self._places):
            place.latex(rf"\textstyle {latex}")
            if text := remark():
                place.caption(text)

    def place(self, kind: Place) -> AbstractContextManager[Any]:
        outer = next(self._places)
        assert outer is not None
        match kind:
            case "halves":
                return self._within(iter(outer.columns(2, gap="xsmall")))
            case "shut":  # Its controls cost the browser nothing until it is opened.
                label = "Its other parameters"
                expander = outer.expander(label, key=label, on_change=state.on_change(label))
                return self._within(repeat(expander if expander.open else None))
            case "folded":
                return self._within(repeat(outer.expander("More settings")))
            case "toggles":
                return self._within(repeat(outer.container(horizontal=True, gap="small")))
        return self._within(repeat(outer.container(key=kind)))

    @contextmanager
    def _within(self, places: Iterator[Container | None]) -> Iterator[None]:
        """Draw the controls of this `with` block in the given containers."""
        outside, self._places = self._places, places
        yield
        self._places = outside
