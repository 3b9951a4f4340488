"""Checking and joining the cases that `rqmc_ui.compare` is given."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from rqmc_core import InputError, checks
from rqmc_ui.kit.comparing.together import notices_of, together
from rqmc_ui.kit.framework import pins
from rqmc_ui.kit.framework.answer import Answer, Call
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.topics import TOPICS, parse_link


def compared(
    given: Sequence[str | Answer], answer_at: Callable[[str], Answer], has_common_axes: bool
) -> Answer:
    """Join links and answers into one Answer. All are checked before any link is computed."""
    links = list(map(_link_of, given))
    _check_count(len(given), fewest=1)
    if len(views := dict.fromkeys(f"{link.address}?view={link.view}" for link in links)) > 1:
        raise InputError(f"The cases are of different views: {', '.join(views)}. Use one for all.")
    answers = [answer_at(one) if isinstance(one, str) else one for one in given]
    answers = [_looking_where(answers[-1], answer) for answer in answers]
    cases = [case for answer in answers for case in answer.cases or [answer]]
    _check_count(len(cases), fewest=2)
    calls = [call for answer in answers for call in answer.calls]
    link = _with_pins(links, has_common_axes)
    whole = together(replace(answers[-1], link=link, calls=calls), cases, has_common_axes)
    shared = [x for x in cases[0].notices if all(x in case.notices for case in cases)]
    own = (x for case in whole.cases for x in notices_of(case.label, case.notices, shared))
    return replace(whole, notices=[*shared, *own])


class _Replaying(Ask):
    """An `Ask` that runs a view again on the results that an answer of it already holds."""

    def __init__(self, answer: Answer, settings: Mapping[str, str]) -> None:
        objects = {**getattr(answer, "keywords", {}), **answer.objects, **settings}
        super().__init__(parse_link(answer.link), objects)
        self._results = iter(answer.results)

    def result_of(self, call: Call) -> Any:
        return next(self._results)


def _looking_where(last: Answer, answer: Answer) -> Answer:
    """Give an answer the `shared` settings of the last one, such as the cell of its map."""
    if answer.cases:
        return replace(answer, cases=[_looking_where(last, case) for case in answer.cases])
    if answer.shared == last.shared:
        return answer
    ask = _Replaying(answer, last.shared)
    again = TOPICS[ask.link.address].answer(ask)
    return replace(answer, blocks=again.blocks, shared=again.shared)


def _link_of(case: object) -> Link:
    if not isinstance(case, str | Answer):
        raise InputError(
            f"A case cannot be {checks.shown(case)}. Give each as a link or an Answer, as in "
            "compare(link_a, link_b)."
        )
    return parse_link(case if isinstance(case, str) else case.link)


def _check_count(count: int, fewest: int) -> None:
    if not fewest <= count <= pins.MOST_CASES:
        raise InputError(f"From 2 to {pins.MOST_CASES} cases can be compared, not {count}.")


def _with_pins(links: Sequence[Link], has_common_axes: bool) -> str:
    """Write the last link, with all the others and their own pins as its pins."""
    *others, last = links
    earlier = [
        pin
        for link in others
        for pin in (*pins.listed(link.query), pins.written({"preset": link.example, **link.query}))
    ]
    query = pins.without(last.query)
    if every := [*earlier, *pins.listed(last.query)]:
        query[pins.PIN.name] = " ".join(every)
    if has_common_axes != bool(every):  # Otherwise the link's default is right.
        query[pins.AXES.name] = "common" if has_common_axes else "own"
    return str(replace(last, query=query))
