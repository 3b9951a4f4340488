"""Numbers as people write them."""

import re
from collections.abc import Sequence

from rqmc_core import Integrand
from rqmc_core.notation import SPACE, power

# Pages take all their words from here, also those that the core defines.
from rqmc_core.notation import value_and_margin as value_and_margin  # isort: skip
from rqmc_core.notation import exact as exact  # isort: skip
from rqmc_core.notation import number as number  # isort: skip
from rqmc_core.notation import with_margin as with_margin  # isort: skip

UPLOADED_TABLE = "Your table"
REFERENCE = "an estimate from scrambled nets"


def size(m: int) -> str:
    """Write a number of points, as a power of two if it is one and is over 10,000.

    >>> size(1024), size(2**16), size(100_000)
    ('1,024', '2¹⁶', '100,000')
    """
    m = int(m)
    return power(2, m.bit_length() - 1) if m > 10_000 and m.bit_count() == 1 else f"{m:,}"


def fixed(value: float, places: int) -> str:
    """Write a number to so many decimal places, with a true minus sign."""
    return f"{value:z,.{places}f}".replace("-", "−")


def percent(share: float, places: int = 1) -> str:
    """Write a share between 0 and 1 as a percentage, to so many decimal places."""
    return f"{100 * share:.{places}f}{SPACE}%"


def level(share: float) -> str:
    """Write a confidence level as a percentage, with no trailing zeros."""
    return f"{100 * share:g}{SPACE}%"


def path(c: float, r: int | None) -> str:
    """Name a way of splitting the budget: by its fixed r if it has one, or else by c in m = nᶜ."""
    return f"r = {r:,}" if r else f"c = {c:.3g}"


def duration(seconds: float) -> str:
    """Write a time as a whole number of seconds, minutes, hours or days.

    >>> duration(0.3), duration(47), duration(400), duration(1e6)
    ('1 second', '47 seconds', '7 minutes', '12 days')
    """
    units = ("day", 86_400), ("hour", 3600), ("minute", 60)
    unit, length = next(((u, n) for u, n in units if seconds >= 2 * n), ("second", 1))
    return counted(max(1, round(seconds / length)), unit)


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, in the singular or the plural."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def name(f: Integrand) -> str:
    r"""Escape an integrand's name for Markdown, so that it shows as the user wrote it.

    >>> print(name(Integrand(abs, 1, name="cost_in_$ *net*")))
    cost\_in\_\$ \*net\*
    """
    return escaped(f.name)


def escaped(text: str) -> str:
    """Escape the user's text for Markdown, so that none of it is read as markup."""
    return re.sub(r"([\\`*_$\[\]<>:~&])", r"\\\1", text)


def listed(parts: Sequence[str]) -> str:
    """Join the parts with semicolons, since the names of samplers hold commas."""
    return "; ".join(parts)
