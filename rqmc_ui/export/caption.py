"""What a saved figure or table says of where it came from, so that it can stand on its own."""

import inspect
from collections.abc import Iterator, Sequence
from numbers import Number
from typing import Any, NamedTuple

from rqmc_core import Sampler
from rqmc_core.stats.intervals import METHODS
from rqmc_ui.kit import words
from rqmc_ui.kit.framework.answer import Answer, Call
from rqmc_ui.kit.framework.blocks import Statement, Verdict
from rqmc_ui.kit.words import phrases

# An experiment's argument, and what a caption calls it.
_SIZES = {"s": "s", "d": "d", "m": "m", "n": "N", "r": "r", "budget": "budget"}
_LONGEST_VALUE = 40


class Paragraph(NamedTuple):
    """One part of a caption, in plain text."""

    heading: str
    text: str

    def __str__(self) -> str:
        return f"{self.heading}: {self.text}"


def of(answer: Answer, key: str = "", has_whole_doubts: bool = False) -> list[Paragraph]:
    """Write the caption: the problem, the causes of any doubts, the seeds and the link.

    `key` explains the marks in a figure's charts. A table has no hollow markers to show where a
    doubt applies, so it needs `has_whole_doubts`.
    """
    steps = (step for one in (answer, *answer.cases) for step in one.calls)
    calls = [_arguments(step) for step in steps if isinstance(step, Call)]
    # A view may give an experiment a seed of its own, so only the user's setting counts.
    traits = (case.traits for case in answer.cases or [answer])
    seeds = list(dict.fromkeys(str(one["seed"]).split()[-1] for one in traits if "seed" in one))
    run = list(_shared_settings(calls, is_problem_stated=answer.integrand is not None))
    run += _interval(calls)
    run += [f"seed{'s' * (len(seeds) > 1)} {', '.join(seeds)}"] if seeds else []
    paragraphs = [
        _problem(answer),
        *_doubts(answer, has_whole_doubts),
        Paragraph("Key", key),
        Paragraph("Run with", "; ".join(run) + "." if run else ""),
        Paragraph("RQMC Lab link", answer.link),
        Paragraph("Not in the link", ", ".join(shared := list(_beyond_the_link(answer)))),
    ]
    for case in answer.cases:
        own = (name for name in _beyond_the_link(case) if name not in shared)
        paragraphs.append(Paragraph(f"Not in the link ({case.label})", ", ".join(own)))
    return [paragraph for paragraph in paragraphs if paragraph.text]


def _problem(answer: Answer) -> Paragraph:
    """State the problem. Several that differ in just one word are stated together."""
    if pieces := phrases.alternatives([line.text for line in answer.each(Statement)]):
        return Paragraph("Problems", "".join(" or ".join(forms) for forms in pieces))
    return Paragraph("Problem", answer.problem)


def _arguments(call: Call) -> dict[str, Any]:
    """Return all the arguments of a call by name, with the defaults that it left alone."""
    bound = inspect.signature(call.experiment).bind(*call.arguments, **call.options)
    bound.apply_defaults()
    return bound.arguments


def _shared_settings(calls: Sequence[dict[str, Any]], is_problem_stated: bool) -> Iterator[str]:
    """Yield the sampler and the sizes, as far as all the experiments that take one agree on it.

    The others vary within the figure, whose legend or axes then name them.
    """
    # An experiment with a budget splits it in many ways, and its r is only one of those.
    calls = [call | {"r": None} if "budget" in call else call for call in calls]
    for name in ("sampler", *_SIZES):
        values = [call[name] for call in calls if name in call]
        if not values or not all(isinstance(x, Sampler | int) and x == values[0] for x in values):
            continue
        if name == "sampler":
            yield values[0].label
        elif name != "s" or not is_problem_stated:
            yield f"{_SIZES[name]} = {values[0]:,}"


def _interval(calls: Sequence[dict[str, Any]]) -> list[str]:
    """Name the level of the intervals and their method, if the experiments all have the same."""
    levels = {call["level"] for call in calls if "level" in call}
    given = (call.get("methods", call.get("method", "")) for call in calls if "level" in call)
    methods = {one for some in given for one in (some if isinstance(some, tuple) else [some])}
    name = (
        f"{METHODS[min(methods)].label} " if len(methods) == 1 and methods <= set(METHODS) else ""
    )
    return [f"{words.level(*levels)} {name}intervals"] if len(levels) == 1 else []


def _doubts(answer: Answer, is_whole: bool) -> Iterator[Paragraph]:
    """Yield the doubts or their causes, under the title of the verdict that holds them."""
    causes: dict[str, dict[str, None]] = {}
    for verdict in answer.each(Verdict):
        for doubt in verdict.doubts or ():
            text = doubt.rstrip(".") if is_whole else doubt.cause
            causes.setdefault(verdict.title.rstrip("."), {})[text] = None
    for title, listed in causes.items():
        yield Paragraph(f"In doubt ({title})" if title else "In doubt", ". ".join(listed) + ".")


def _beyond_the_link(answer: Answer) -> Iterator[str]:
    """Yield the name of each thing that the link does not carry, with any short value."""
    keywords = getattr(answer, "keywords", {})  # Only an answer from `rqmc_ui.view` has them.
    for name, value in {**answer.objects, **keywords}.items():
        parts = value if isinstance(value, tuple | list) else [value]
        is_plain = all(isinstance(part, Number | str) for part in parts)
        if is_plain and len(repr(value)) <= _LONGEST_VALUE:
            yield f"{name}={value!r}"
        elif value is not None:
            yield name
