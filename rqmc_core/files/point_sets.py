"""The text formats of LDData (github.com/QMCSoftware/LDData): lattice, dnet and soboljk."""

import os
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from rqmc_core import checks
from rqmc_core.checks import InputError
from rqmc_core.files import text
from rqmc_core.files.text import Line, Text
from rqmc_core.sampling.digital_net import DigitalNet
from rqmc_core.sampling.field import MAX_BASE
from rqmc_core.sampling.lattice import Lattice
from rqmc_core.sampling.point_set import PointSet
from rqmc_core.sampling.primes import is_prime
from rqmc_core.sampling.rank_one import RankOne
from rqmc_core.sampling.sobol import Sobol
from rqmc_core.typed import ENTRY

MAX_DIMENSION = 100_000
_OTHER_FORMATS = ("plattice", "sobol", "shiftmod1", "dshift", "nuscramble", "lmscramble")


class _Row(NamedTuple):
    line: Line
    values: list[int]


def read_point_set(path: str | os.PathLike[str]) -> PointSet:
    """The point set in a `lattice`, `dnet` or `soboljk` file of up to 16 MB.

    A bare list of whole numbers is a lattice vector.
    """
    return text.read(path, parse)


def write_lattice(path: str | os.PathLike[str], lattice: RankOne, m: int, s: int) -> None:
    """Save the vector that `lattice` has for m points in dimension s, as a `lattice` file."""
    content = lattice_text(lattice, m, s)
    try:
        Path(path).write_text(content, encoding="ascii")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Check the path.") from None


def lattice_text(lattice: RankOne, m: int, s: int) -> str:
    checks.instance("The lattice", lattice, RankOne, "Lattice() or Korobov()")
    m, s = checks.points(m), checks.dimension(s)
    lines = [
        "# lattice",
        f"# Written by RQMC Lab. P2 = {lattice.merit(m, s):.9g} for the product weights",
        "# " + " ".join(f"{weight:.9g}" for weight in lattice.product_weights(s)),
        f"{s} # dimensions",
        f"{m} # points",
        *map(str, lattice.generating_vector(m, s)),
    ]
    return "\n".join(lines) + "\n"


def is_point_set(file: Text) -> bool:
    """As opposed to a table of points, which has no keyword and has fractions in it."""
    last_lines = " ".join(line.text for line in file.lines[-20:])
    return _keyword(file) is not None or not re.search(
        r"(?<![\d.])(0?\.|0,)\d*[1-9]|\d[eEdD]-", last_lines
    )


def parse(file: Text) -> PointSet:
    keyword, lines = _keyword(file), file.lines
    if keyword in _OTHER_FORMATS:
        raise InputError(
            f"The file is in the format '{keyword}', which cannot be read. "
            "Save it as 'lattice', 'dnet' or 'soboljk'."
        )
    if not is_point_set(file):
        raise lines[-1].error(
            "this looks like a table of points. Read it with read_points, or give whole numbers."
        )
    if re.fullmatch(r"\W*d\W+s\W+a\W+m_i\W*", lines[0].text):  # Joe and Kuo's own heading.
        keyword, lines = "soboljk", lines[1:]
    rows = [_Row(line, values) for line in lines if (values := _integers(line))]
    if not rows:
        raise file.lines[-1].error("the file ends before its first number. Copy it again.")
    if keyword is None and rows[0].values == [2, 1, 0, 1]:
        keyword = "soboljk"
    return _READERS[keyword](rows) if keyword else _bare_vector(rows)


def _keyword(file: Text) -> str | None:
    """A comment that is just the keyword, or else one that opens with a readable format's."""
    comments = [comment.lower() for comment in file.preamble]
    alone = (comment for comment in comments if comment in (*_READERS, *_OTHER_FORMATS))
    # "# lattice from my thesis" may well head a bare vector, which is told apart by its numbers.
    opening = (name for name in ("dnet", "soboljk") for c in comments if c.startswith(name))
    return next(alone, None) or next(opening, None)


def _integers(line: Line) -> list[int]:
    return [_integer(entry, line) for entry in ENTRY.findall(line.text)]


def _integer(entry: str, line: Line) -> int:
    if re.fullmatch(r"\+?[0-9]{1,40}", entry):
        return int(entry)
    if re.fullmatch(r"[0-9]{1,40}\.[0-9]{0,40}([eE]\+?[0-9]{1,2})?", entry):
        # As NumPy saves integers. A spreadsheet's 3.25738E+09 has lost its last digits.
        value = Decimal(entry)
        if value == int(value) < 2**53 and int(value.as_tuple().exponent) <= 0:
            return int(value)
    raise line.error(
        f"{checks.shown(entry)} is not a whole number written in full. "
        "Correct it, or begin the line with # if it is a comment."
    )


class _Rows:
    """Rows taken in turn, with an error that names what was due."""

    def __init__(self, rows: Sequence[_Row]) -> None:
        self._rest, self.line = iter(rows), rows[0].line

    def take(self, what: str) -> list[int]:
        row = next(self._rest, None)
        if row is None:
            raise self.line.error(f"the file ends here, before {what}. Copy it again, whole.")
        self.line = row.line
        return row.values

    def number(self, what: str, low: int, high: int = 2**64) -> int:
        value, *others = self.take(what)
        if others:
            raise self.line.error(f"it has {len(others) + 1} numbers. Give only {what}.")
        if not low <= value <= high:
            raise self.line.error(f"{what} cannot be {value}. Use {low:,} to {high:,}.")
        return value

    def finish(self, s: int) -> None:
        if extra := next(self._rest, None):
            raise extra.line.error(
                f"the file goes on past the {s:,} dimensions that it declares. Correct that number."
            )


def _lattice(given: Sequence[_Row]) -> Lattice:
    rows = _Rows(given)
    s = rows.number("the number of dimensions", 1, MAX_DIMENSION)
    m = rows.number("the number of points", 1)
    vector = [rows.number(f"component {j + 1:,} of {s:,}", 0) for j in range(s)]
    rows.finish(s)
    return Lattice(vector, built_for=m)


def _digital_net(given: Sequence[_Row]) -> DigitalNet:
    rows = _Rows(given)
    base = rows.number("the base", 2, MAX_BASE)
    if not is_prime(base):
        raise rows.line.error(f"the base {base} is not prime. Give the net in a prime base.")
    s = rows.number("the number of dimensions", 1, MAX_DIMENSION)
    size = rows.number("the number of columns, or of points", 1, 10**40)
    digits = rows.number("the number of digits", 1, 64)
    matrices: list[tuple[int, ...]] = []
    for j in range(s):
        columns = rows.take(f"matrix {j + 1:,} of {s:,}")
        # The specification declares k columns, and published files b^k points.
        fits = size == len(columns) or (len(columns) <= 128 and size == base ** len(columns))
        if not fits or (matrices and len(columns) != len(matrices[0])):
            raise rows.line.error(
                f"matrix {j + 1:,} has {len(columns):,} columns, which does not fit the declared "
                f"size {size:,}. Check that the line is whole."
            )
        if max(columns) >= base**digits:
            raise rows.line.error(
                f"{max(columns)} has more than the {digits} digits declared. Correct either."
            )
        matrices.append(tuple(columns))
    rows.finish(s)
    return DigitalNet(base, digits, tuple(matrices))


def _sobol(rows: Sequence[_Row]) -> Sobol:
    recurrences = []
    for due, (line, values) in enumerate(rows, start=2):
        if values[0] != due:
            raise line.error(f"it is for dimension {values[0]}. Give dimension {due} next.")
        if len(values) < 4 or len(values) != 3 + values[1]:
            raise line.error(
                f"it has {len(values)} numbers. Give the dimension, the degree, the polynomial, "
                "and then as many direction numbers as the degree."
            )
        _, degree, inner, *initial = values
        if inner >= 2 ** (degree - 1):
            raise line.error(
                f"the polynomial {inner} is too large for degree {degree}. Correct it."
            )
        for k, number in enumerate(initial, start=1):
            if number % 2 == 0 or number >= 2**k:
                raise line.error(
                    f"direction number {k} cannot be {number}. Use an odd number below {2**k}."
                )
        recurrences.append((2**degree + 2 * inner + 1, tuple(initial)))
    return Sobol(recurrences=tuple(recurrences))


def _bare_vector(rows: Sequence[_Row]) -> Lattice:
    vector = list(_components(rows))
    if len(vector) > MAX_DIMENSION + 2:
        raise rows[-1].line.error(f"the vector passes {MAX_DIMENSION:,} entries. Shorten it.")
    # A vector opens with 1. If its third number is 1 instead, a lattice file has lost its keyword.
    if len(rows) == len(vector) > 2 and vector[0] > 1 == vector[2]:
        return _lattice(rows)
    return Lattice(vector)


def _components(rows: Sequence[_Row]) -> Iterator[int]:
    first = rows[0].values[0]
    numbered = len(rows) > 1 and first <= 1 and len(rows[0].values) == 2
    numbered = numbered and rows[1].values[0] == first + 1
    wrapped = len(rows) == 1 or all(row.line.text.endswith(",") for row in rows[:-1])
    wrapped = wrapped or rows[0].line.text.startswith(("[", "(", "{"))
    for j, (line, values) in enumerate(rows, start=first):
        if numbered and (len(values) != 2 or values[0] != j):
            raise line.error(f"component {j} is due here. Give its number, then its value.")
        if len(values) > 1 and not (numbered or wrapped):
            raise line.error(
                f"it has {len(values)} numbers. Give a lattice vector in one row or one column, "
                "with no thousands separators, or open the file with '# dnet' or '# soboljk'."
            )
        yield from values[numbered:]


_READERS = {"lattice": _lattice, "dnet": _digital_net, "soboljk": _sobol}
