"""Pins: earlier settings of a page, which a link keeps for comparison with the present ones.

A link's `pin` holds a whole query for each, with spaces between them. A query holds no spaces
itself, since it is URL-encoded.
"""

from collections.abc import Mapping
from urllib.parse import parse_qsl, urlencode

from rqmc_ui.kit.framework.settings import Choice, Typed

MOST_CASES = 4
MOST_PINS = MOST_CASES - 1

PIN = Typed(
    "pin",
    "Pin",
    "Keeps this answer. Change anything, and the two are shown together.",
    "",
    f"Up to {MOST_PINS} queries of the same page, each URL-encoded again, joined by `+`",
)
AXES = Choice(
    "axes",
    "Common axes",
    "Draws the cases on one scale, which is the default if there are pins. Otherwise each has "
    "its own axes, which shows its shape.",
    "own",
    {"common": "", "own": ""},
)
NAMES = (PIN.name, AXES.name)

ADD, REMOVE = "pin+", "pin-"
"""Edits that add or remove one pin, and so cannot undo another that is not yet on the page."""

HELD, SOURCE = "held", "source"
"""Within a pin that used a model or an upload: the key under which the server holds that, and a
digest of the model's code."""


def listed(query: Mapping[str, str]) -> list[str]:
    """List the text of each pin in a query, without repeats."""
    return list(dict.fromkeys(query.get(PIN.name, "").split()))


def without(query: Mapping[str, str]) -> dict[str, str]:
    """Return a query without its pins, and without the setting of their axes."""
    return {name: text for name, text in query.items() if name not in NAMES}


def written(query: Mapping[str, str]) -> str:
    """Write a page's query as a pin. Its own pins, and how it is displayed, are left out."""
    return urlencode({name: text for name, text in without(query).items() if name != "present"})


def read(pin: str) -> dict[str, str]:
    """Read a pin's text as a query. This is the inverse of `written`."""
    return without(dict(parse_qsl(pin, keep_blank_values=True)))


def carried(query: Mapping[str, str]) -> dict[str, str]:
    """Return the part of a query that keeps its pins, for when its other settings are replaced."""
    return {name: query[name] for name in NAMES if name in query} if listed(query) else {}


def edited(query: Mapping[str, str], edits: Mapping[str, str | None]) -> dict[str, str | None]:
    """Replace any `ADD` or `REMOVE` among the edits by the value of `pin` that follows from it."""
    others = {name: text for name, text in edits.items() if name not in (ADD, REMOVE)}
    if len(others) == len(edits):
        return others
    pins = [*listed(query), edits.get(ADD)]
    kept = list(dict.fromkeys(pin for pin in pins if pin and pin != edits.get(REMOVE)))
    return others | {PIN.name: " ".join(kept[:MOST_PINS]) or None}
