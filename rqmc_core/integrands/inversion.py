from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from rqmc_core.arrays import Floats
from rqmc_core.checks import InputError
from rqmc_core.distributions import Distribution, marginals
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction


@dataclass(frozen=True)
class Inverted:
    f: Integrand
    marginals: tuple[Distribution, ...]

    def __call__(self, u: Floats) -> Floats:
        if len(set(self.marginals)) == 1:
            return self.f.evaluate(self.marginals[0].ppf(u))
        columns = [h.ppf(column) for h, column in zip(self.marginals, u.T, strict=True)]
        return self.f.evaluate(np.array(columns).T)


def against(
    f: Integrand | Callable[[Floats], ArrayLike],
    h: Distribution | Sequence[Distribution],
    s: int | None = None,
    mean: float | None = None,
) -> Integrand:
    """The integrand u → f(H⁻¹(u)), whose integral over the cube is that of f against H.

    `h` is the distribution of every coordinate, or a list of one each. A plain function needs `s`.

    >>> import rqmc_core as rq
    >>> g = against(lambda x: x[:, 0] * x[:, 1], rq.distribution("power", 2), s=2, mean=4 / 9)
    >>> g([[0.25, 1.0]])
    array([0.5])
    """
    if not isinstance(f, Integrand):
        f = Integrand(f, len(h) if s is None and isinstance(h, Sequence) else s)  # type: ignore[arg-type]
    listed = marginals(h, f.s)
    beyond = [one for one in listed if one.support[0] < 0 or one.support[1] > 1]
    if beyond and type(f.function) is TileFunction:
        raise InputError(
            f"{f.name} is defined on the unit cube, but {beyond[0]} reaches beyond [0, 1]. "
            "Use a distribution such as power(2) or beta(2, 5), or a formula of your own."
        )
    names = ", ".join(map(str, dict.fromkeys(listed)))
    return Integrand(
        Inverted(f, listed),
        f.s,
        mean,
        name=f"{f.name} against {names}",
        formula=rf"g(H^{{-1}}(u)), \quad g(u) = {f.formula}",
        bounds=(-np.inf, np.inf) if beyond else f.bounds,
        recipe=f"rq.against({f.recipe}, {listed[0].recipe})" if len(set(listed)) == 1 else "",
    )
