"""The menu of a page's examples."""

import re
from functools import cache

from rqmc_ui.dashboard import links, state
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.widget import Changes, Widget
from rqmc_ui.topics import TOPICS

# Every page with a paper's numbered examples lists them all, so that each is found by its number.
_NUMBERED = re.compile(r"(Examples? |§|Appendix )(\d*)")
_HELP = "Loads an example, with its problem and all its settings. Type to search, by number too."


def widget(here: Link) -> Widget:
    """Return the Example menu. Choosing an example of another page goes to that page."""
    examples = TOPICS[here.address].examples
    labels = {f"{here.address}/{key}": one.label for key, one in examples.items()}
    if labels.keys() & _numbered_examples().keys():
        labels = _numbered_examples() | labels
    chosen = f"{here.address}/{here.example}"
    if here.departs(ignoring=("preset", "view", "cell", "present")):
        chosen, labels = "own", {"own": "Your own settings"} | labels

    def load(entry: str) -> Changes:
        address, _, key = entry.partition("/")
        if key and address != here.address:
            links.go_to(address, state.with_pins(address, {"preset": key}))
        return {"preset": key} if address == here.address else {}

    return Widget("menu", "preset", "Example", _HELP, chosen, load, labels)


@cache
def _numbered_examples() -> dict[str, str]:
    """Return the labels of the papers' numbered examples on all pages, by "address/key".

    The examples come first, by number, then the sections, then the appendix.
    """
    found = [
        ("E§A".index(match[0][0]), int(match[2] or 0), f"{address}/{key}", example.label)
        for address, topic in reversed(TOPICS.items())
        for key, example in topic.examples.items()
        if (match := _NUMBERED.match(example.label))
    ]
    return {entry: label for *_, entry, label in sorted(found, key=lambda one: one[:2])}
