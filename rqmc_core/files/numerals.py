"""A cell as a number, in the ways that programs and people write one."""

import re
from collections.abc import Iterator

MARKS = (".", ",")
_CURRENCY = "$€£¥₹"
_UNITS = "%" + _CURRENCY
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_PLAIN = re.compile(r"[-+]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]{1,4})?")
_MISSING = re.compile(
    r"[-+]?(nan|inf(inity)?|∞|<?na>?|n/a|null|none|nothing|missing|indeterminate|#.+)|[-+?*.…⋮⋱—]+",
    re.IGNORECASE,
)
_CUT = re.compile(r"\.\.|[…⋮⋱]|<<\d+>>|max\.print")
_SIGN = re.compile("[%$^`]")
_DATE = re.compile(r"\d[-./:]\d{1,2}[-./:]\d")


def _numeral(mark: str) -> re.Pattern[str]:
    point, other = re.escape(mark), "," if mark == "." else "."
    whole = rf"[1-9][0-9]{{0,2}}(?:[{other} \xa0][0-9]{{3}})+|[0-9]+"
    return re.compile(
        rf"(?P<opening>[{_CURRENCY}]-|[-+]?[{_CURRENCY}]?)"
        rf"(?P<digits>(?:{whole})(?:{point}[0-9]*)?|{point}[0-9]+)"
        r"(?:(?:[eEdDf]|\*\^|[×x*·]10\^)(?P<power>[-+]?[0-9]{1,4}))?"
        rf"(?P<unit>[{_UNITS}]?)"
    )


_NUMERALS = {mark: _numeral(mark) for mark in MARKS}


def closed_up(text: str) -> str:
    """With each number in one piece, and a no-break space only between its thousands.

    >>> closed_up("7,05 €; 1.2 × 10⁻³; 0.5`16.")
    '7,05€; 1.2×10^-3; 0.5'
    """
    if text.isascii() and not _SIGN.search(text):
        return text
    text = re.sub(r"(?<!\d)\xa0|\xa0(?!\d{3}(?!\d))", " ", text)
    text = re.sub(r"(?<=10)[⁻⁺]?[⁰¹²³⁴-⁹]+", lambda up: "^" + up[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"(?<=[\d.]) ?([×x*·]) ?10\^", r"\g<1>10^", text)
    text = re.sub(r"(?<=[\d.])`[\d.]*", "", text)  # Mathematica's precision.
    if re.match(rf"[^\d]*[{_CURRENCY}] *-?\d", text):
        return re.sub(rf"([{_CURRENCY}]) +(?=-?\d)", r"\1", text)
    return re.sub(rf"(?<=\d) ([{_UNITS}])(?!\d)", r"\1", text)


def fits(cell: str, mark: str) -> bool:
    return _NUMERALS[mark].fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    return fits(cell, ".") or fits(cell, ",")


def are_plain(cells: list[str]) -> bool:
    """Whether all are written as Python would read them."""
    return all(map(_PLAIN.fullmatch, cells))


def is_whole(cell: str) -> bool:
    """As it is written: 3 is, and 3.0 is not."""
    return cell.lstrip("+-").isdecimal()


def count_up(cells: list[str]) -> bool:
    """Whether they are 0, 1, 2, … or 1, 2, 3, …, as rows and columns are numbered."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, first)) for first in (0, 1))


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_damaged(cell: str) -> bool:
    """Whether what is no number is likelier a mistyped or missing one than a word."""
    letters = sum(map(str.isalpha, cell))
    opens_as_one = re.match(r"\W*\d", cell) and letters <= 1
    return bool(is_missing(cell) or opens_as_one or (re.search(r"[.,]\d\d", cell) and letters <= 2))


def holds_a_quantity(word: str) -> bool:
    """As 0.5+0j and 1/3 do, but neither rep1 nor a date."""
    return bool(re.search(r"\d[.,/]\d|^\W*\.\d|^[eE][-+]\d|10\^", word)) and not _DATE.search(word)


def marks_a_cut(text: str) -> bool:
    """Whether it stands for values that a console left out."""
    return _CUT.search(text) is not None


def value(cell: str, mark: str, exponent: int = 0) -> float:
    """Times 10^exponent, rounded once. The cell must fit the decimal mark.

    >>> value("-$1,234.50", "."), value("50,12%", ","), value("8.7*^-6", ".", exponent=2)
    (-1234.5, 0.5012, 0.00087)
    """
    parts = _NUMERALS[mark].fullmatch(cell)
    assert parts is not None
    digits = re.sub(rf"[^0-9{mark}]", "", parts["digits"]).replace(",", ".")
    exponent += int(parts["power"] or 0) - (2 if parts["unit"] == "%" else 0)
    return float(f"{'-' if '-' in parts['opening'] else ''}{digits}e{exponent}")


def unit(cell: str) -> str:
    return "".join(sign for sign in _UNITS if sign in cell)


def fractions_in(text: str, exponent: int = 0) -> Iterator[float]:
    """Whatever could be read out of any text as a number that is not written whole."""
    for mark, numeral in _NUMERALS.items():
        for found in numeral.finditer(closed_up(text)):
            if re.search(rf"[{mark}]\d", found["digits"]) or found["power"] or unit(found[0]):
                yield value(found[0], mark, exponent)
