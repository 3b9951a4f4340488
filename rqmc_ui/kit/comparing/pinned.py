"""The Answer at a link, together with the cases that the link pins."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from rqmc_core import InputError, checks
from rqmc_ui.kit.comparing.together import distinct, notices_of, together
from rqmc_ui.kit.framework import moves, pins
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.kit.user_models import models

AS_SHOWN = "As shown"
"""The label of a pin while no setting differs from it."""


class Pin(NamedTuple):
    """A pin, ready to be computed for the view that is shown."""

    link: Link
    held: str
    """The key under which a server may hold the pin's model or upload. Empty if it has neither."""
    source: str
    """The digest of the code of its model, as that was when it was pinned."""

    def check_data(self) -> None:
        """Raise `InputError` unless the pin can be computed without what the server held for it."""
        if self.held and not self.source:
            raise InputError("It used your own data, which a link cannot carry. Pin it again.")
        if self.source and models.current().path and self.source != models.current().digest:
            raise InputError(
                "Its model has been edited since, and the earlier version is no longer in memory. "
                "Restore that version, or pin the model again."
            )


def computed_afresh(topic: Topic, pin: Pin) -> Answer:
    """Compute a pin from its link alone, as Python and exports do."""
    pin.check_data()
    return topic.answer(Ask(pin.link))


class WithPins(NamedTuple):
    """What `with_pins` returns."""

    answer: Answer
    labels: dict[str, str]
    """A name for each pin, by its text, for the button that removes it."""


def with_pins(
    topic: Topic,
    ask: Ask,
    present: Answer,
    compute: Callable[[Topic, Pin], Answer] = computed_afresh,
) -> WithPins:
    """Set the `present` answer, which `ask` served, beside each case that its link pins.

    A pin that cannot be shown is left out, with a warning. `compute` returns the Answer of a pin.
    """
    texts = pins.listed(ask.link.query)
    if not texts:
        return WithPins(present, {})
    names, answers = {}, dict[str, Answer]()
    for number, text in enumerate(texts, start=1):
        names[text] = f"Pin {number}, not shown"
        try:
            if not (pin := _pin(topic, text, ask.link.view, ask.shared)):
                names[text] = f"On {topic.views[topic.link(pins.read(text)).view].label}"
                continue
            if number > pins.MOST_PINS:
                raise InputError(f"A link can hold {pins.MOST_PINS} pins. Remove one.")
            answer = compute(topic, pin)
            if len(_cases([*answers.values(), answer, present])) > pins.MOST_CASES:
                raise InputError(
                    f"At most {pins.MOST_CASES} cases fit. Remove a pin, or compare with nothing."
                )
            answers[text] = answer
        except InputError as error:
            ask.tell("warning", f"Pin {number} is not shown. {error}")
    if len(cases := _cases([*answers.values(), present])) == 1:
        return WithPins(present, names | dict.fromkeys(answers, AS_SHOWN))
    calls = [call for one in (*answers.values(), present) for call in one.calls]
    whole = together(replace(present, calls=calls), cases, ask.has_common_axes)
    told = list(ask.notices)
    for text, answer in answers.items():
        traits = [case.traits for case in _cases([answer])]
        names[text] = "; ".join(case.label for case in whole.cases if case.traits in traits)
        for notice in notices_of(names[text], answer.notices, told):
            ask.tell(*notice)
    return WithPins(whole, names)


def _cases(answers: list[Answer]) -> list[Answer]:
    return distinct([case for answer in answers for case in answer.cases or [answer]])


def _pin(topic: Topic, text: str, view: str, shared: Mapping[str, str]) -> Pin | None:
    """Read a pin, and turn it to this view as a click on the tab would.

    Return None if it belongs to another view, of a page whose views have few settings in common.
    """
    if "=" not in text:
        raise InputError(
            f"It cannot be {checks.shown(text)}. Check that the link was copied whole."
        )
    query = pins.read(text)
    held, source = query.pop(pins.HELD, ""), query.pop(pins.SOURCE, "")
    link = topic.link(query)
    if link.view != view:
        if topic.tabs_load_examples:
            return None
        query = moves.after(topic, link, topic.turning_to(view, link, {}))
    return Pin(topic.link({**query, **shared}), held, source)
