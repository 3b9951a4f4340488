"""The Asian option of L'Ecuyer, Munger and Tuffin (2010, §7), and its cleverer estimators."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from rqmc_core import checks
from rqmc_core.arrays import Floats
from rqmc_core.compiled.matrix import GROUP
from rqmc_core.integrands import asian_kernels as kernels
from rqmc_core.integrands import brownian
from rqmc_core.integrands.brownian import PATHS
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.integrands.tile_function import TileFunction

ESTIMATORS = {"plain": "Plain", "control": "Geometric control", "preintegrated": "Preintegrated"}

_MAX_DATES = 1024
_PILOT_PATHS = 4096
_PRICE = r"S_j = S_0\, e^{(\rho - \nu^2/2)\,t_j + \nu B(t_j)},\quad B = A\,\Phi^{-1}(u)"
_ARITHMETIC = r"e^{-\rho T} \max\bigl(\tfrac1s \textstyle\sum_j S_j - K,\ 0\bigr)"
_GEOMETRIC = r"e^{-\rho T} \max\bigl(\textstyle\prod_j S_j^{1/s} - K,\ 0\bigr)"
_FORMULAS = {
    "plain": _ARITHMETIC,
    "control": rf"{_ARITHMETIC} - \beta\,(G - \mathbb{{E}}G),\quad G = {_GEOMETRIC}",
    "preintegrated": rf"\mathbb{{E}}\bigl[{_ARITHMETIC} \mid u\bigr]",
}


@dataclass(frozen=True)
class _Contract:
    """In the units of `asian_kernels`."""

    strike: float
    drifts: tuple[float, ...]
    deviation: float
    """Of the logarithm of the price, over one step."""

    @classmethod
    def checked(
        cls, s: int, spot: float, strike: float, maturity: float, rate: float, volatility: float
    ) -> "_Contract":
        s = checks.dimension(s, _MAX_DATES)
        spot = checks.real("The spot price", spot, above=0, below=1e12)
        strike = checks.real("The strike", strike, above=0, below=1e12)
        maturity = checks.real("The maturity", maturity, above=0, below=100)
        rate = checks.real("The interest rate", rate, above=-1, below=1)
        volatility = checks.real("The volatility", volatility, above=0, below=10)
        discount, step, dates = math.exp(-rate * maturity), maturity / s, np.arange(1, s + 1)
        drifts = math.log(discount * spot / s) + (rate - volatility**2 / 2) * step * dates
        return cls(discount * strike, tuple(drifts.tolist()), volatility * math.sqrt(step))

    @property
    def s(self) -> int:
        return len(self.drifts)

    @property
    def log_geometric(self) -> float:
        """The mean of the logarithm of the geometric average."""
        return math.log(self.s) + math.fsum(self.drifts) / self.s

    @property
    def geometric_price(self) -> float:
        spread = self.deviation * math.sqrt((self.s + 1) * (2 * self.s + 1) / (6 * self.s))
        d = (self.log_geometric - math.log(self.strike)) / spread
        forward = math.exp(self.log_geometric + spread**2 / 2)
        return float(forward * special.ndtr(d + spread) - self.strike * special.ndtr(d))

    def matrix(self, path: str) -> Floats:
        return self.deviation * brownian.matrix(path, self.s)


def asian_option(
    s: int = 20,
    path: str = "cholesky",
    *,
    estimator: str = "plain",
    coefficient: float | None = None,
    spot: float = 100.0,
    strike: float = 100.0,
    maturity: float = 1.0,
    rate: float = 0.05,
    volatility: float = 0.5,
) -> Integrand:
    """The discounted payoff of a call on the average of s equally spaced prices.

    `path` is how the normals Φ⁻¹(u_j) make the Brownian path: step by step ("cholesky"), by
    principal components ("pca"), or end point first, then midpoints ("bridge").

    The `estimator` "control" subtracts a multiple of the geometric option's error. Left out, that
    `coefficient` is Monte Carlo's best, from a fixed pilot. "preintegrated" integrates the first
    normal exactly, which leaves s − 1 coordinates. The price is the same for all of these, and
    has no closed form.
    """
    contract = _Contract.checked(s, spot, strike, maturity, rate, volatility)
    path = checks.one_of("The path", path, PATHS)
    estimator = checks.one_of("The estimator", estimator, ESTIMATORS)
    if coefficient is not None and estimator != "control":
        raise checks.InputError(
            'A coefficient needs estimator="control". Add that, or leave it out.'
        )
    s, name = contract.s, f"Asian option, {PATHS[path]}"
    if estimator == "preintegrated":
        s, function = max(s - 1, 1), _preintegrated(contract, path)
    elif estimator == "control":
        given = _pilot_coefficient(contract) if coefficient is None else coefficient
        function = _payoff(contract, path, checks.real("The coefficient", given))
    else:
        function = _payoff(contract, path)
    return Integrand(
        function,
        s,
        name=name if estimator == "plain" else f"{name}, {ESTIMATORS[estimator].lower()}",
        formula=rf"{_FORMULAS[estimator]},\quad {_PRICE}",
        bounds=(-math.inf if estimator == "control" else 0, math.inf),
        variation=math.inf,
        moments=math.inf,
    )


def geometric_asian_option(
    s: int = 20,
    path: str = "cholesky",
    *,
    spot: float = 100.0,
    strike: float = 100.0,
    maturity: float = 1.0,
    rate: float = 0.05,
    volatility: float = 0.5,
) -> Integrand:
    """The same call on the geometric average, whose price has a closed form."""
    contract = _Contract.checked(s, spot, strike, maturity, rate, volatility)
    weights = contract.matrix(checks.one_of("The path", path, PATHS)).mean(axis=0).tolist()
    parameters = contract.strike, contract.log_geometric, *weights
    return Integrand(
        TileFunction(kernels.geometric, parameters, work_rows=1),
        contract.s,
        contract.geometric_price,
        name=f"Geometric Asian option, {PATHS[path]}",
        formula=rf"{_GEOMETRIC},\quad {_PRICE}",
        bounds=(0, math.inf),
        variation=math.inf,
        moments=math.inf,
    )


def _payoff(contract: _Contract, path: str, coefficient: float = 0.0) -> TileFunction:
    s = contract.s
    if path == "pca":
        construction = _padded(contract.matrix(path))[:, :s]
        kernel, rows = kernels.by_matrix, s + len(construction)
    else:
        construction = brownian.steps(path, s) * [1, 1, 1, 1, 1, contract.deviation]
        kernel, rows = kernels.by_steps, s + 1
    price = contract.geometric_price if coefficient else 0.0
    control = coefficient, price, contract.log_geometric
    parameters = contract.strike, *contract.drifts, *construction.ravel().tolist(), *control
    return TileFunction(kernel, (*parameters, 1.0), rows, is_two_sided=True)


def _preintegrated(contract: _Contract, path: str) -> TileFunction:
    matrix = contract.matrix(path)
    others = _padded(matrix[:, 1:])
    parameters = contract.strike, *contract.drifts, *matrix[:, 0].tolist(), *others.ravel().tolist()
    return TileFunction(kernels.preintegrated, parameters, 2 * len(others) + 3)


def _padded(matrix: Floats) -> Floats:
    """To a square of whole groups."""
    size = -(-len(matrix) // GROUP) * GROUP
    return np.pad(matrix, [(0, size - length) for length in matrix.shape])


@lru_cache(maxsize=32)
def _pilot_coefficient(contract: _Contract) -> float:
    steps = np.random.default_rng(0).normal(0, contract.deviation, (_PILOT_PATHS, contract.s))
    logs = contract.drifts + steps.cumsum(axis=1)
    averages = np.exp(logs).sum(axis=1), contract.s * np.exp(logs.mean(axis=1))
    covariance = np.cov(np.maximum(np.subtract(averages, contract.strike), 0))
    return float(covariance[0, 1] / covariance[1, 1]) if covariance[1, 1] else 1.0
