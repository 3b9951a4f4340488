"""Any experiment's result as text to read."""

import dataclasses
import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd

from rqmc_core.diagnostics.doubt import doubts_in
from rqmc_core.integrands.integrand import Integrand
from rqmc_core.sampling.sampler import Sampler
from rqmc_core.stats.estimate import Estimate


def describe(result: object) -> str:
    """Its doubts, and then its fields, one under another. Long arrays are cut short.

    >>> print(describe({"bias": Estimate(0.25, 0.01), "sizes": [16, 64]}))
    bias: 0.25 (standard error 0.01)
    sizes: [16, 64]
    """
    return "\n".join([*(f"Doubt. {doubt}" for doubt in doubts_in(result)), _text(result)])


def _text(result: object) -> str:
    if isinstance(result, Integrand | Sampler):
        return result.name if isinstance(result, Integrand) else result.label
    if isinstance(result, Estimate):
        return f"{result.value:.10g} (standard error {result.error:.2g})"
    if isinstance(result, pd.DataFrame | pd.Series):
        return result.to_string()
    if isinstance(result, np.ndarray):
        return np.array2string(result, threshold=20)
    parts = _parts(result)
    if parts is None:
        return str(result)
    texts = ((_text(name), _text(value)) for name, value in parts.items() if name != "doubts")
    return "\n".join(
        f"{name}:\n{textwrap.indent(text, '  ')}" if "\n" in text else f"{name}: {text}"
        for name, text in texts
    )


def _parts(result: object) -> Mapping | None:
    if dataclasses.is_dataclass(result):
        return {f.name: getattr(result, f.name) for f in dataclasses.fields(result) if f.repr}
    if isinstance(result, tuple) and hasattr(result, "_asdict"):
        return result._asdict()
    if isinstance(result, list | tuple) and not all(map(np.isscalar, result)):
        return dict(enumerate(result))
    return result if isinstance(result, Mapping) else None
