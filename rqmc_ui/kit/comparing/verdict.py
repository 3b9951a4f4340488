"""The verdict on several cases: how each differs from the first, and whether by more than noise."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_core.stats.pairing import Difference
from rqmc_ui.kit import words
from rqmc_ui.kit.comparing.changes import Change, changes
from rqmc_ui.kit.framework.answer import Answer
from rqmc_ui.kit.framework.measures import Measure
from rqmc_ui.kit.words.phrases import joined

CAPTION = (
    "Each case is compared with the first. A margin is 95 %, and allows for the random numbers "
    "that two cases share. A change is in bold only if it is beyond the noise of all the figures."
)
_LONGEST_LEAD = 330  # Characters: about three lines.
_WIDEST_SYMMETRIC = 0.35  # The margin of a logarithm, beyond which a ratio is given as a range.
_DIRECTIONS = {
    "ratio": ("smaller", "larger"),
    "difference": ("lower", "higher"),
    "slope": ("steeper", "shallower"),
    "share": ("lower", "higher"),
}


def verdict(cases: Sequence[Answer]) -> tuple[str, str]:
    """Write a line of Markdown for each case after the first. It is empty if none has measures.

    If that would push the chart far down the page, the lines tell only the first quantity, and the
    second text returned has the others. Otherwise that is empty.
    """
    base, *others = cases
    if not any(case.measures for case in cases):
        return "", ""
    found = [changes(case.measures, base.measures) for case in others]
    count = max(sum(len(change.differences) for each in found for change in each), 1)
    writers = [_Writer(case.label, base.label, count) for case in others]
    leads = [writer.lead(each) for writer, each in zip(writers, found, strict=True)]
    more = [writer.more(each) for writer, each in zip(writers, found, strict=True)]
    whole = "  \n".join(f"{lead} {rest}".strip() for lead, rest in zip(leads, more, strict=True))
    if len(whole) <= _LONGEST_LEAD:
        return whole, ""
    labelled = (f"{one.ours}: {rest}" for one, rest in zip(writers, more, strict=True) if rest)
    return "  \n".join(leads), "  \n".join(labelled)


class _Finding(NamedTuple):
    """A change in words. The name of the base may be put after `head`, following `link`."""

    head: str
    link: str = "than"
    tail: str = ""


_UNCHANGED = _Finding("the same", "as")
_WITHIN_NOISE = _Finding("the same within noise", "as")


class _Writer:
    """Words one case's changes. `count` figures are compared in all, which widens the noise."""

    def __init__(self, label: str, base: str, count: int) -> None:
        self._labels, self._count = (label, base), count
        self.ours, self._theirs = (f"*{words.escaped(x)}*" for x in self._labels)

    def lead(self, found: Sequence[Change]) -> str:
        """Tell how the first quantity has changed."""
        if not found:
            return f"{self.ours} has no figure to compare with {self._theirs}."
        first = _by_quantity(found)[0]
        moved = [change for change in first if not _is_unchanged(change)] or first
        if any(map(self._is_news, moved)):  # Monte Carlo is only the yardstick.
            moved = [x for x in moved if self._is_news(x) or x.measure.series != MONTE_CARLO.label]
        name, (label, base) = first[0].measure.name, self._labels
        if all(re.fullmatch(r"[A-Z][A-Za-z -]{0,20}", one) for one in self._labels):
            return f"{label}'s {name}" + self._predicate(moved, len(first), f"{base}'s")
        noun = f"the {name}" if re.match("[A-Za-z]{2}", name) else name  # Unless a symbol.
        return f"For {self.ours}, {noun}" + self._predicate(
            moved, len(first), f"for {self._theirs}"
        )

    def more(self, found: Sequence[Change]) -> str:
        """Tell the other quantities, briefly unless they have changed."""
        sentences, steady = [], []
        first, *others = _by_quantity(found) or [[]]
        is_barred = not any(change.differences for change in first)
        for each in others:
            if is_barred and not any(change.differences for change in each):
                continue  # The lead has said why the cases cannot be compared.
            if news := [change for change in each if self._is_news(change)]:
                sentences.append(f"Its {each[0].measure.name}{self._predicate(news, len(each))}")
            elif not all(map(_is_unchanged, each)):
                steady.append(each[0].measure.name)
        if steady:
            verb = "show" if steady[1:] else "shows"
            sentences.append(f"Its {joined(steady)} {verb} no change beyond noise.")
        return " ".join(sentences)

    def _predicate(self, told: Sequence[Change], series: int, base: str = "") -> str:
        """Write " at m = 64 is 3 times smaller.", for these changes out of so many `series`.

        Each further finding gets a sentence that opens with its series. The `base` is named once.
        """
        places = {self._quoted(change) for change in told} - {None}
        shared = places.pop() if len(places) == 1 and not told[0].measure.is_map else None
        groups: dict[_Finding, list[Change]] = defaultdict(list)
        for change in told:
            groups[self._finding(change, shared is None, is_alone=series == 1)].append(change)
        text = ""
        for (head, link, tail), changed in groups.items():
            names = self._series(changed, are_all=len(changed) == series)
            said = f"{head} {link} {base}" if base and link else head
            if text:
                text += f" With {names} it is {said}{tail}." if names else f" It is {said}{tail}."
            else:
                text = f"{_at(shared)} is {said}{f' ({names})' if names else ''}{tail}."
            base = "" if link else base
        return text

    def _finding(self, change: Change, says_where: bool, is_alone: bool) -> _Finding:
        """Word one change. One that `is_alone` has room to say how much the noise could hide."""
        if (place := self._quoted(change)) is None:
            return _Finding(f"not comparable, since {self._obstacle(change)}", "")
        if _is_unchanged(change):
            return _UNCHANGED
        measure, found = change.measure, change.differences[place]
        where = _at(place) if says_where else ""
        if caveat := measure.caveat or change.base.caveat:
            finding = _Finding(_amount(measure, found, 0)) if found.value else _UNCHANGED
            return finding._replace(tail=f"{where}, {caveat}")
        if measure.is_map and len(change.differences) > 1:
            return self._of_map(change, place)
        margin, sign = found.margin(), self._sign(found)
        if sign:
            finding = _Finding(f"**{_amount(measure, found, margin)}**")
        elif abs(found.value) > margin:
            finding = _Finding(f"perhaps {_amount(measure, found, margin)}")
        elif margin:
            hidden = f" (to {_largest_hidden(measure, found)})" if is_alone else ""
            finding = _WITHIN_NOISE._replace(tail=hidden)
        else:
            finding = _UNCHANGED
        return finding._replace(tail=finding.tail + where + self._exceptions(change, sign))

    def _of_map(self, change: Change, place: str) -> _Finding:
        """Count the cells that moved each way, and quote the largest change."""
        signs = list(map(self._sign, change.differences.values()))
        found, cells = change.differences[place], f"{len(signs)} cells"
        if len(signs) < len(change.measure.figures):
            cells += " that can be compared"
        if not (sign := self._sign(found)):
            return _WITHIN_NOISE._replace(tail=f" in all {cells}")
        ahead, back = (_direction(change.measure, x) for x in (sign, -sign))
        opposite = f", and {back} in {signs.count(-sign)}" if -sign in signs else ""
        # The largest of many changes flatters, so its margin must hold for all of them at once.
        most = _amount(change.measure, found, found.margin(len(signs)))
        count = f" in {signs.count(sign)} of the {cells}{opposite}"
        return _Finding(
            f"**{ahead}**", tail=f"{count}; most of all{_at(place)}, where it is **{most}**"
        )

    def _exceptions(self, change: Change, sign: int) -> str:
        """Name the places where the change is beyond noise, but not in the direction `sign`."""
        parts = []
        for other in sorted({-1, 1} - {sign}):
            places = [k for k, found in change.differences.items() if self._sign(found) == other]
            many = f"{len(places)} of the {len(change.differences)} {change.measure.places}"
            where = many if len(places) > 2 else " and ".join(places)
            parts += [f"**{_direction(change.measure, other)}** at {where}"] if places else []
        opening = ", but" if sign else "; beyond noise, it is"
        return f"{opening} {' and '.join(parts)}" if parts else ""

    def _series(self, changed: Sequence[Change], are_all: bool) -> str:
        """Name the series of these changes, unless that goes without saying."""
        pairs = [(change.measure.series, change.base.series) for change in changed]
        if pairs == [self._labels] or (are_all and all(ours == theirs for ours, theirs in pairs)):
            return ""
        return joined(a if a == b else f"{a} in place of {b}" for a, b in pairs)

    def _obstacle(self, change: Change) -> str:
        """Say why a change has no difference at any place."""
        ours, theirs = change.measure.figures, change.base.figures
        shared = [place for place in ours if place in theirs]
        if not shared:
            return "the two were not measured at the same settings"
        ours_at, theirs_at = ours[shared[-1]], theirs[shared[-1]]
        if isinstance(ours_at, str):
            return f"it is {ours_at} {'in both' if ours_at == theirs_at else f'for {self.ours}'}"
        return f"it is {theirs_at} for {self._theirs}"

    def _quoted(self, change: Change) -> str | None:
        """Choose the place to quote: the last, or on a map the largest change beyond noise."""
        found = change.differences
        if change.measure.is_map and found:
            return max(found, key=lambda k: abs(found[k].value * self._sign(found[k])))
        return next(reversed(found), None)

    def _sign(self, found: Difference) -> int:
        """Give the direction of a difference, or 0 if noise could explain it."""
        is_beyond = abs(found.value) > found.margin(self._count)
        return int(math.copysign(1, found.value)) if is_beyond else 0

    def _is_news(self, change: Change) -> bool:
        """Whether there is more to say of a change than that it is within noise."""
        if (place := self._quoted(change)) is None:
            return True
        quoted = change.differences[place]
        return abs(quoted.value) > quoted.margin() or any(
            map(self._sign, change.differences.values())
        )


def _by_quantity(found: Sequence[Change]) -> list[list[Change]]:
    return [list(each) for _, each in groupby(found, lambda change: change.measure.name)]


def _is_unchanged(change: Change) -> bool:
    return bool(change.differences) and not any(x.value for x in change.differences.values())


def _at(place: str | None) -> str:
    return f" at {place}" if place else ""


def _direction(measure: Measure, value: float) -> str:
    return _DIRECTIONS[measure.form][bool(value > 0)]


def _amount(measure: Measure, found: Difference, margin: float) -> str:
    """Write a change, as in "3.1 ± 0.2 times smaller". A margin of 0 is left out."""
    size, unit = abs(found.value), ""
    if measure.form == "ratio" and margin > _WIDEST_SYMMETRIC:
        low, high = (words.number(math.exp(size + end), 2) for end in (-margin, margin))
        return f"{low} to {high} times {_direction(measure, found.value)}"
    if measure.form == "ratio":
        size, margin, unit = math.exp(size), math.exp(size) * margin, " times"
    elif measure.form == "share":
        size, margin, unit = 100 * size, 100 * margin, " points"
    number = words.with_margin(size, margin) if margin else _unrounded(size, measure)
    return f"{number}{unit} {_direction(measure, found.value)}"


def _unrounded(size: float, measure: Measure) -> str:
    """Write a change without a margin, with digits enough to tell a ratio near 1 from 1."""
    more = -math.floor(math.log10(size - 1)) - 1 if measure.form == "ratio" and size < 2 else 0
    return words.number(size, (2 if measure.caveat else 3) + more)


def _largest_hidden(measure: Measure, found: Difference) -> str:
    """Say how large a change the noise could hide."""
    reach = abs(found.value) + found.margin()
    if measure.form == "ratio":
        factor = math.exp(min(reach, 700))
        percent = f"{words.number(100 * (factor - 1), 2)} %"
        return percent if factor < 2 else f"a factor of {words.number(factor, 2)}"
    if measure.form == "share":
        return f"{words.number(100 * reach, 2)} points"
    return words.number(reach, 2)
