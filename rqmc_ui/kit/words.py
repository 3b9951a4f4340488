"""Numbers as people write them."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from rqmc_core import Integrand

UPLOADED_TABLE = "Your table"
REFERENCE = "an estimate from scrambled nets"
_SURE_DIGITS = 14
_SPACE = "\N{NO-BREAK SPACE}"
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def power(base: int | str, exponent: int) -> str:
    return f"{base}{str(exponent).translate(_SUPERSCRIPTS)}"


def number(value: float, digits: int = 3) -> str:
    """To so many significant digits. Integers of any size are welcome.

    >>> [number(x) for x in (0.012345, -1234.5, 2.5e-7, 10**400)]
    ['0.0123', '−1,230', '2.5×10⁻⁷', '10⁴⁰⁰']
    """
    if abs(value) == math.inf:
        return "∞" if value > 0 else "−∞"
    exact = Decimal(value if isinstance(value, int) else float(value))
    rounded = Decimal(f"{exact:.{digits - 1}e}").normalize()
    exponent = rounded.adjusted()
    if _is_plain(exponent, int(rounded.as_tuple().exponent)):
        text = f"{rounded:,f}"
    else:
        text = f"{rounded.scaleb(-exponent):f}×{power(10, exponent)}".removeprefix("1×")
    return text.replace("-", "−")


def with_margin(value: float, margin: float) -> str:
    """Both to the last digit that the margin leaves meaningful.

    >>> pairs = (-0.93412, 0.0312), (1234.5, 140), (2.346e-7, 4e-9), (1e9 + 0.5, 0.03), (1 / 8, 0)
    >>> [with_margin(*pair).replace(_SPACE, " ") for pair in pairs]
    ['−0.93 ± 0.03', '1,230 ± 140', '(2.35 ± 0.04)×10⁻⁷', '1,000,000,000.50 ± 0.03', '0.125']
    """
    if not 0 < margin < math.inf or not math.isfinite(value):
        return number(value) if margin else exact(value)
    shown, spread, scale = _rounded(value, margin)
    pair = f"{shown}{_SPACE}±{_SPACE}{spread}"
    return f"({pair}){scale}" if scale else pair


def apart(value: float, margin: float) -> tuple[str, str]:
    """The same, for a key number and the remark under it.

    >>> apart(2.346e-7, 4e-9)
    ('2.35×10⁻⁷', '± 0.04×10⁻⁷')
    """
    if not 0 < margin < math.inf:
        return number(value), ""
    shown, spread, scale = _rounded(value, margin)
    return shown + scale, f"± {spread}{scale}"


def exact(value: float) -> str:
    """With all the digits that rounding leaves it.

    >>> exact(0.1 + 0.2), exact(1e9 + 0.5)
    ('0.3', '1,000,000,000.5')
    """
    return number(value, _SURE_DIGITS)


def _rounded(value: float, margin: float) -> tuple[str, str, str]:
    """The value, the margin, and the power of ten that follows both, if they need one."""
    margin = max(margin, math.ulp(value))
    last = math.floor(math.log10(margin) - math.log10(2))
    pair = [Decimal(float(x)).quantize(Decimal(1).scaleb(last)) for x in (value, margin)]
    exponent = math.floor(math.log10(max(abs(value), margin)))
    scale = "" if _is_plain(exponent, last) else f"×{power(10, exponent)}"
    shown, spread = (f"{x.scaleb(-exponent) if scale else x:z,f}" for x in pair)
    return shown.replace("-", "−"), spread, scale


def _is_plain(first: int, last: int) -> bool:
    """Whether digits from this power of ten down to that one read best with no exponent."""
    return -4 < first < 6 or last <= 0 < first


def size(m: int) -> str:
    """
    >>> size(1024), size(2**16), size(100_000)
    ('1,024', '2¹⁶', '100,000')
    """
    m = int(m)
    return power(2, m.bit_length() - 1) if m > 10_000 and m.bit_count() == 1 else f"{m:,}"


def fixed(value: float, places: int) -> str:
    return f"{value:z,.{places}f}".replace("-", "−")


def percent(share: float, places: int = 1) -> str:
    return f"{100 * share:.{places}f}{_SPACE}%"


def level(share: float) -> str:
    return f"{100 * share:g}{_SPACE}%"


def path(c: float, r: int | None) -> str:
    return f"r = {r:,}" if r else f"c = {c:.3g}"


def duration(seconds: float) -> str:
    """
    >>> duration(0.3), duration(47), duration(400), duration(1e6)
    ('1 second', '47 seconds', '7 minutes', '12 days')
    """
    units = ("day", 86_400), ("hour", 3600), ("minute", 60)
    unit, length = next(((u, n) for u, n in units if seconds >= 2 * n), ("second", 1))
    return counted(max(1, round(seconds / length)), unit)


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def name(f: Integrand) -> str:
    r"""For Markdown, where a name that the user gave must stay as it is.

    >>> print(name(Integrand(abs, 1, name="cost_in_$ *net*")))
    cost\_in\_\$ \*net\*
    """
    return re.sub(r"([\\`*_$\[\]<:~])", r"\\\1", f.name)


def listed(parts: Sequence[str]) -> str:
    """Joined by semicolons, since the names of samplers hold commas."""
    return "; ".join(parts)
