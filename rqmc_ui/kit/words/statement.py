"""A problem in one line of plain text, as it was read."""

import math
from collections.abc import Mapping
from typing import Any

from rqmc_core import Integrand, catalogue
from rqmc_core.number_lists import as_text, range_as_text
from rqmc_ui.kit.user_models.models import is_unnamed


def of(
    f: Integrand, entry: catalogue.Entry | None = None, arguments: Mapping[str, Any] | None = None
) -> str:
    """Say what the function is, with its domain, s, and any mean and bounds that were given.

    If `f` is from the catalogue, pass its `entry` and the `arguments` that it was made from.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> of(rq.over("x1*x2", 0, 2, mean=4))
    'x1*x2 over the box [0, 2] × [0, 2]; s = 2; given μ = 4'
    >>> of(rq.integrands.step(0.25), catalogue.INTEGRANDS["step"], {"a": 0.25})
    'Step at 0.25 (a = 0.25) on the unit cube; s = 1; exact μ = 0.75'
    """
    if entry is None or entry is catalogue.FORMULA:
        function, known = users_function(f), _given(f)
    else:
        function = f.name + _parameters(entry, arguments or {})
        known = [] if f.mean is None else [f"exact μ = {f.mean:z.7g}"]
    domains = ", its uniforms replaced ".join(domain.description for domain in f.domains)
    line = "; ".join([f"{function} {domains or 'on the unit cube'}", f"s = {f.s}", *known])
    return " ".join(line.split())


def users_function(f: Integrand) -> str:
    """Name the user's function by its name, its formula, or both."""
    if is_unnamed(f):
        return f.text or "your function"
    return f"{f.name} = {f.text}" if f.text else f.name


def _given(f: Integrand) -> list[str]:
    """List the mean and the bounds that the user gave, as phrases."""
    parts = [] if f.mean is None else [f"given μ = {as_text(f.mean)}"]
    if any(map(math.isfinite, f.bounds)):
        parts.append(f"values in {range_as_text(*(end / f.volume for end in f.bounds))}")
    return parts


def _parameters(entry: catalogue.Entry, arguments: Mapping[str, Any]) -> str:
    """Write the integrand's parameters in brackets.

    Those chosen from a menu are left out, since the integrand's name tells them. So is s, which the
    statement gives separately.
    """
    parts = []
    for p in entry.parameters:
        if p.name != "s" and not isinstance(p, catalogue.Choice):
            value = arguments.get(p.name, entry.default(p.name))
            parts.append(f"{p.name} = {value if isinstance(value, str) else as_text(value)}")
    return f" ({', '.join(parts)})" if parts else ""
