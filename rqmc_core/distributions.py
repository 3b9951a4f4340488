"""Distributions of one coordinate. Their product is the measure H of an integral."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.compiled.random import EDGE
from rqmc_core.number_lists import parse_numbers

# Inverting these takes from seconds to hours, or is not defined.
_IMPRACTICAL = {"irwinhall", "ksone", "kstwo", "levy_stable", "studentized_range", "vonmises"}
_LARGEST_TYPED = 1000


@dataclass(frozen=True)
class Distribution:
    """Made by `distribution`."""

    name: str
    parameters: tuple[float, ...]

    def __str__(self) -> str:
        listed = ", ".join(f"{value:.12g}" for value in self.parameters)
        return f"{self.name}({listed})" if listed else self.name

    @property
    def recipe(self) -> str:
        return f"rq.distribution({', '.join(map(repr, (self.name, *self.parameters)))})"

    @property
    def support(self) -> tuple[float, float]:
        return (0.0, 1.0) if self._power else tuple(map(float, _frozen(self).support()))  # type: ignore[return-value]

    def cdf(self, x: ArrayLike) -> Floats:
        return np.clip(x, 0.0, 1.0) ** self._power if self._power else _frozen(self).cdf(x)

    def ppf(self, u: ArrayLike) -> Floats:
        """The inverse of `cdf`. Where the support has no end, 0 and 1 give finite values."""
        if self._power:
            return np.asarray(u) ** (1 / self._power)
        return _inverse(self)(np.clip(u, EDGE, 1 - EDGE))

    @property
    def _power(self) -> float | None:
        if self.name == "uniform" and not self.parameters:
            return 1.0
        return self.parameters[0] if self.name == "power" else None


def distribution(name: Any, *parameters: float, **named: float) -> Distribution:
    """`"power"`, whose cdf is x^a on [0, 1], or a continuous distribution of `scipy.stats`.

    Give its name and SciPy's parameters: the shapes, and then perhaps `loc` and `scale`. A frozen
    distribution, such as `scipy.stats.norm(10, 2)`, will do as well.

    >>> distribution("power", 2).ppf([0.25]), distribution("norm", loc=10, scale=2).ppf([0.5])
    (array([0.5]), array([10.]))
    """
    if _is_frozen(name) and not parameters and not named:
        return distribution(name.dist, *name.args, **name.kwds)
    if not isinstance(name, str):
        name = _name_of(name)
    if named:
        parameters = _in_order(name, parameters, named)
    values = tuple(checks.real("A parameter of the distribution", value) for value in parameters)
    if name == "power":
        if len(values) != 1 or values[0] <= 0:
            raise InputError("The power law x^a takes one number a above 0, as in power(2).")
        return Distribution(name, values)
    if name == "uniform" and not values:
        return Distribution(name, values)
    family, chosen = _family(name), Distribution(name, values)
    usage = f"{name}({', '.join(filter(None, [family.shapes, 'loc', 'scale']))})"
    if not family.numargs <= len(values) <= family.numargs + 2:
        raise InputError(
            f"{chosen} has the wrong number of parameters. Use {usage}; the last two are optional."
        )
    with np.errstate(all="ignore"):
        try:
            sound = not np.isnan(chosen.support).any() and np.isfinite(chosen.ppf([0.5])).all()
        except (ArithmeticError, RuntimeError, ValueError):
            sound = False
    if not sound:
        raise InputError(
            f"SciPy cannot invert {chosen}. Check the parameters against {usage}: "
            "most shapes, and the scale, must be above 0."
        )
    return chosen


def parse_distribution(text: str) -> Distribution:
    """
    >>> print(parse_distribution("Beta(2, 5)"), parse_distribution("x^3"))
    beta(2, 5) power(3)
    """
    text = re.sub(r"^x *(\^|\*\*)", "power ", text.strip().lower())
    name, rest = re.split(r"(?![a-z_0-9])", text, maxsplit=1)
    example = "a name and its numbers, such as beta(2, 5)"
    values = parse_numbers("The parameters", rest, example) if rest.strip("() ") else ()
    for value in values:
        checks.real("A typed parameter", value, -_LARGEST_TYPED, _LARGEST_TYPED)
    return distribution(name, *values)


def marginals(h: Any, s: int) -> tuple[Distribution, ...]:
    """One for each coordinate, from one for all or a list. SciPy's frozen ones are converted."""
    if not isinstance(h, list | tuple):
        return (_checked(h),) * s
    if len(h) != s:
        raise InputError(
            f"There are {len(h)} distributions, but s = {s}. Give one each, or one for all."
        )
    return tuple(map(_checked, h))


def _checked(given: object) -> Distribution:
    if _is_frozen(given):
        return distribution(given)
    return checks.instance("The distribution", given, Distribution, 'distribution("beta", 2, 5)')


def _is_frozen(given: object) -> bool:
    return all(hasattr(given, name) for name in ("dist", "args", "kwds"))


def _name_of(family: Any) -> str:
    name = getattr(family, "name", family)
    if type(_family(name)) is not type(family):
        raise InputError(f"This {name} is not SciPy's own. Apply its ppf within the integrand.")
    return name


def _in_order(name: str, given: tuple[float, ...], named: dict[str, float]) -> tuple[float, ...]:
    shapes = "a" if name == "power" else _family(name).shapes or ""
    rest = [*shapes.replace(",", " ").split(), "loc", "scale"][len(given) :]
    values = {"loc": 0.0, "scale": 1.0} | named
    if not named.keys() <= set(rest) <= values.keys():
        raise InputError(
            f"After its first {len(given)} parameter(s), {name} takes {', '.join(rest) or 'none'}, "
            f"but was given {', '.join(named)}. Give each once; loc and scale may be left out."
        )
    wanted = [key for key in rest if key != "scale" or key in named]
    if not named.keys() & {"loc", "scale"}:
        wanted.remove("loc")
    return (*given, *(values[key] for key in wanted))


def _family(name: object) -> Any:
    from scipy import stats  # Slow to import, and seldom needed.

    known = [key for key, one in vars(stats).items() if isinstance(one, stats.rv_continuous)]
    if not isinstance(name, str) or name not in known:
        close = difflib.get_close_matches(str(name)[:40], [*known, "power"], 2)
        raise InputError(
            f"There is no continuous distribution called {checks.shown(name)}. Use "
            + (" or ".join(close) or "power, or a name from scipy.stats such as beta or norm")
            + "."
        )
    if name in _IMPRACTICAL:
        raise InputError(f"SciPy cannot invert {name} quickly. Use another distribution.")
    return getattr(stats, str(name))


@lru_cache(maxsize=64)
def _frozen(h: Distribution) -> Any:
    return _family("powerlaw" if h.name == "power" else h.name)(*h.parameters)


@lru_cache(maxsize=64)
def _inverse(h: Distribution) -> Callable[[Floats], Floats]:
    from scipy.stats import rv_continuous, sampling

    frozen = _frozen(h)
    if type(frozen.dist)._ppf is not rv_continuous._ppf:
        return frozen.ppf
    # With no formula, SciPy would search for a root at every point.
    return sampling.NumericalInversePolynomial(
        frozen, center=frozen.median(), u_resolution=1e-12
    ).ppf
