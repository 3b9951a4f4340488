"""All that the Find box can find, with the words by which it knows each."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from rqmc_core.catalogue import INTEGRANDS
from rqmc_ui.kit.controls import sampler
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.link import Example
from rqmc_ui.kit.framework.topic import Topic
from rqmc_ui.lessons import tour
from rqmc_ui.topics import LESSONS, TOPICS


class Entry(NamedTuple):
    """A view, an example or a lesson. All of its text is plain, with no markup.

    A word counts for most in the `title` or the `keywords`, and for less anywhere else.

    Attributes
    ----------
    id : str
        Its kind, its page's address and its key, as in "View/coverage/width".
    title, page, about : str
        What its hit shows: its name, the title of its page, and a line that describes it.
    keywords : list of str
        The terms that it is the answer to, the most telling first.
    context : str
        Further words that may find it, and that are not shown.
    """

    id: str
    title: str
    page: str
    about: str
    keywords: list[str]
    context: str


def entries() -> list[Entry]:
    """List the views, the examples and the lessons. Hits that score alike keep this order."""
    figures = _figures_of_examples()
    return [
        *(entry for topic in TOPICS.values() for entry in _views(topic)),
        *(
            _example(topic, key, example, figures[topic.address, key])
            for topic in TOPICS.values()
            for key, example in topic.examples.items()
            if topic.views
        ),
        *_lessons(),
    ]


def as_json() -> str:
    """Return the entries as JSON. It is written anew only when a lecturer's lessons change."""
    folder = os.environ.get("RQMC_LESSONS")
    paths = Path(folder).glob("*.toml") if folder else ()
    return _json(frozenset((path, path.stat().st_mtime_ns) for path in paths if path.is_file()))


@lru_cache(maxsize=1)
def _json(lesson_files: frozenset[tuple[Path, int]]) -> str:
    """Write the entries. The argument serves only as the key of the cache."""
    return json.dumps(entries(), ensure_ascii=False, separators=(",", ":"))


def _views(topic: Topic) -> Iterator[Entry]:
    for number, (key, view) in enumerate(topic.views.items()):
        keywords = _split(view.keywords) + ([topic.title] if number == 0 else [])
        about, context = _sentence(view.shows), f"{view.group} {topic.question}"
        yield Entry(
            f"View/{topic.address}/{key}", view.label, topic.title, about, keywords, context
        )


def _example(topic: Topic, key: str, example: Example, figures: list[str]) -> Entry:
    """Describe an example by its view. Its integrand, its samplers and `figures` also find it."""
    link = topic.link({"preset": key})
    view = topic.views[link.view]
    # The integrand is not shown, since some examples hold one only for the page's other views.
    integrand = INTEGRANDS[link.problem.key].label if "integrand" in example.settings else ""
    samplers = sampler.named(Ask(link)) if "sampler" in example.settings else []
    context = " ".join([view.label, integrand, *(one.label for one in samplers), *figures])
    about, keywords = _sentence(view.shows), _split(example.keywords)
    return Entry(
        f"Example/{topic.address}/{key}", example.label, topic.title, about, keywords, context
    )


def _figures_of_examples() -> dict[tuple[str, str], list[str]]:
    """Name what each example reproduces of the papers, by its page's address and its key."""
    figures = defaultdict(list)
    for paper, listed in tour.index().items():
        for name, _, link in listed:
            figures[link.address, link.example].append(f"{paper} {name}")
    return figures


def _lessons() -> Iterator[Entry]:
    prefix = f"Lesson/{LESSONS.address}"
    for key, lesson in tour.lessons()[0].items():
        # The moral would give the answers away, so it finds the lesson but is not shown.
        context = " ".join([lesson.moral, *(step.question for step in lesson.steps)])
        about = f"A guided tour in {len(lesson.steps)} step{'s' * (len(lesson.steps) > 1)}"
        yield Entry(f"{prefix}/{key}", lesson.title, "", about, [], context)
    about, keywords = "Every figure, table and example", ["references", "sources", "bibliography"]
    yield Entry(f"{prefix}/index", "Index of the papers", "", about, keywords, "")


def _sentence(phrase: str) -> str:
    return phrase[0].upper() + phrase[1:]


def _split(keywords: str) -> list[str]:
    return keywords.split(", ") if keywords else []
