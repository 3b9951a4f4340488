"""Phrases that name every series of a chart, and stay short."""

import re
from collections.abc import Iterable, Mapping, Sequence


def joined(parts: Iterable[str]) -> str:
    """Join the parts as a sentence would, with semicolons if they hold commas.

    Examples
    --------
    >>> joined(["a"]), joined(["a", "b"]), joined(["a", "b", "c"]), joined(["a, b", "c"])
    ('a', 'a and b', 'a, b and c', 'a, b; and c')
    """
    *others, last = listed = list(parts)
    if not others:
        return last
    if any(", " in part or " and " in part for part in listed):
        return f"{'; '.join(others)}; and {last}"
    return f"{', '.join(others)} and {last}"


def grouped(findings: Mapping[str, str]) -> str:
    """State each finding once, followed by all the series that it holds for.

    Parameters
    ----------
    findings
        What was found, by the name of the series.

    Examples
    --------
    >>> grouped({"a": "falls", "b": "rises", "c": "falls"})
    'falls for a and c; and rises for b'
    """
    names: dict[str, list[str]] = {}
    for name, finding in findings.items():
        names.setdefault(finding, []).append(name)
    return joined(f"{finding} for {joined(each)}" for finding, each in names.items())


def alternatives(texts: Sequence[str]) -> list[list[str]]:
    """Split texts that differ in just one word into pieces, and list the forms of each piece.

    The list is empty if they are the same, or differ in more than that.

    Examples
    --------
    >>> alternatives(["s = 2.", "s = 8."])[-3:], alternatives(["a b", "c d"])
    ([['2', '8'], ['.'], ['']], [])
    """
    split = [re.split(r"(\s+|[;,] |\.$)", text) for text in texts]
    pieces = [list(dict.fromkeys(forms)) for forms in zip(*split, strict=False)]
    is_alike = len(set(map(len, split))) == 1 and sum(len(forms) > 1 for forms in pieces) == 1
    return pieces if is_alike else []
