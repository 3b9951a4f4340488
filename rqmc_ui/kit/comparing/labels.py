"""Naming each case by just what sets it apart from the others."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from rqmc_ui.kit import words
from rqmc_ui.kit.framework.traits import Trait, Traits, Version

_LONGEST = 40  # The characters of a label that fit in a legend.
_CONTEXT = 6  # The characters that are kept before the place where two long texts part.
# An edit of the function clears these, so they mostly differ only because something else does.
_SIDE_EFFECTS = ("mean", "bounds", "control_mean", "denominator_mean")


class Label(NamedTuple):
    """A case's name as plain text: `short` for charts and sentences, and in `full`."""

    short: str
    full: str


def labels(cases: Sequence[Traits]) -> list[Label]:
    """Give each case a label that no other has.

    Examples
    --------
    >>> pca = {"path": "PCA", "s": "s = 8", "m": "m = 64"}
    >>> [one.short for one in labels([pca, pca | {"path": "Bridge"}])]
    ['PCA', 'Bridge']
    """
    names = list(dict.fromkeys(name for traits in cases for name in traits))
    differing = [n for n in names if len({traits[n] for traits in cases if n in traits}) > 1]
    # A setting that only some cases have, such as an option's strike, follows from another one.
    partial = [n for n in names if n not in differing and any(n not in one for one in cases)]
    main = [name for name in differing if name not in _SIDE_EFFECTS]
    for chosen in (main, differing, differing + partial):
        phrases = [_phrases([traits.get(name) for traits in cases]) for name in chosen]
        if _are_distinct(full := _joined(phrases, len(cases))):
            return list(map(Label, _shortened(phrases, len(cases)), full))
    full = _joined([_phrases([traits.get(name) for traits in cases]) for name in main], len(cases))
    numbered = (f"case {k}: {text}".removesuffix(": ") for k, text in enumerate(full, start=1))
    return [Label(_cut(text), text) for text in numbered]


def _phrases(values: Sequence[Trait | None]) -> list[str]:
    """Word one trait for every case. A case that lacks it gets an empty phrase."""
    present = list(dict.fromkeys(value for value in values if value is not None))

    def phrase(value: Trait | None) -> str:
        if isinstance(value, Version):
            return f"{value.noun} {value.number or present.index(value) + 1}"
        if isinstance(value, tuple):
            return _own_part(value, [one for one in present if isinstance(one, tuple)])
        return " ".join((value or "").split())

    return list(map(phrase, values))


def _own_part(names: tuple, lists: Sequence[tuple]) -> str:
    """Name the samplers of one list that are not in all the lists, or else those that it lacks."""
    if own := [name for name in names if any(name not in other for other in lists)]:
        return words.listed(own)
    lacking = dict.fromkeys(name for other in lists for name in other if name not in names)
    return f"without {words.listed(list(lacking))}" if lacking else ""


def _joined(phrases: Sequence[Sequence[str]], count: int) -> list[str]:
    """Join each case's phrases. `phrases` has a list per trait, with an entry per case."""
    return [", ".join(filter(None, (one[k] for one in phrases))) for k in range(count)]


def _are_distinct(texts: Sequence[str]) -> bool:
    return all(texts) and len(set(texts)) == len(texts)


def _shortened(phrases: Sequence[Sequence[str]], count: int) -> list[str]:
    """Join as many of the traits as fit, but at least enough to tell the cases apart."""
    brief = list(map(_from_where_they_part, phrases))
    best = [f"case {k + 1}" for k in range(count)]
    for kept in range(len(brief), 0, -1):
        texts = _joined(brief[:kept], count)
        if not _are_distinct(texts):
            break
        whole = _joined(brief, count)
        best = [a if a == b else f"{a}, …" for a, b in zip(texts, whole, strict=True)]
        if max(map(len, texts)) <= _LONGEST:
            break
    return best


def _from_where_they_part(texts: Sequence[str]) -> list[str]:
    """Shorten long texts, such as two versions of a formula, to the part where they differ."""
    if max(map(len, texts)) <= _LONGEST:
        return list(texts)
    letters = zip(*filter(None, texts), strict=False)
    start = len(list(takewhile(lambda same: len(set(same)) == 1, letters))) - _CONTEXT
    return [_cut(f"…{text[start:]}" if start > 1 and text else text) for text in texts]


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1].rstrip()}…"
