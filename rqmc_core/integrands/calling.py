"""Calling a function on a batch of points, and saying how to mend one that cannot take it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError

Function = Callable[[Floats], ArrayLike]


def values_at(function: Function, points: Floats) -> Floats:
    try:
        with np.errstate(all="ignore"):
            returned = function(points)
        values = np.asarray(returned)
    except InputError:
        raise
    except (IndexError, TypeError, ValueError) as error:
        mend = _mend(function, points)
        if mend is None and not isinstance(error, IndexError):
            raise
        raise InputError(
            f"The integrand failed on points of shape {points.shape}: {str(error).rstrip('.')}. "
            + (mend or "Check s, and take coordinate j as u[:, j].")
        ) from error
    if values.shape not in {(len(points),), (len(points), 1)} or values.dtype.kind not in "biuf":
        raise InputError(
            f"For {len(points)} points the integrand returned {values.dtype} of shape "
            f"{values.shape}. Return one real number per row of u, as sum(axis=1) does. "
            + (_mend(function, points) or "")
        )
    if np.ma.is_masked(returned):
        raise InputError(
            "The integrand returned masked values. Say what they count as, with .filled(0)."
        )
    return np.ascontiguousarray(values, dtype=np.float64).ravel()


def _mend(function: Function, points: Floats) -> str | None:
    """Found by trying the two other ways in which such functions are written."""
    s = points.shape[1]
    batch = np.resize(points, (3 if s == 2 else 2, s))
    if _gives(function, batch.T, {(len(batch),)}):
        return (
            "It takes u[0], u[1], … for the coordinates, but here each row of u is a point. "
            "Write u[:, 0], u[:, 1], …, or pass lambda u: f(u.T)."
        )
    if _gives(function, batch[0], {(), (1,)}):
        return (
            "It is written for one point, but gets many at once. "
            "Pass lambda u: np.apply_along_axis(f, 1, u)."
        )
    return None


def _gives(function: Function, argument: Floats, shapes: set[tuple[int, ...]]) -> bool:
    try:
        with np.errstate(all="ignore"):
            values = np.asarray(function(argument))
    except Exception:
        return False
    return values.shape in shapes and values.dtype.kind in "biuf"
