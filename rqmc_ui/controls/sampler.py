"""Choosing samplers. In a URL each is point set-randomization-baker: `lattice-shift-baker`."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from rqmc_core import InputError, Lattice, Sampler, checks
from rqmc_core.catalogue import LATTICE_VECTORS, POINT_SETS
from rqmc_core.sampling.lattice import parse_vector
from rqmc_core.sampling.randomizations import RANDOMIZATIONS
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_ui import notices, settings
from rqmc_ui.controls import widgets

MOST = 6
_BAKER = "Folds each coordinate, u → 1 − |2u − 1|, which makes a smooth integrand periodic."


def code(sampler: Sampler) -> str:
    if sampler.is_monte_carlo:
        return sampler.point_set.key
    return f"{sampler.point_set.key}-{sampler.randomization}" + "-baker" * sampler.baker


def decode(text: str) -> Sampler:
    key, _, randomization = text.removesuffix("-baker").partition("-")
    kind = POINT_SETS[checks.one_of("The point set", key, POINT_SETS)]
    sampler = Sampler(kind(), randomization or None, text.endswith("-baker"))
    return MONTE_CARLO if sampler.is_monte_carlo else sampler


_ALL = {
    code(sampler): sampler
    for key, kind in POINT_SETS.items()
    for name in kind.randomizations
    for sampler in (decode(f"{key}-{name}"), decode(f"{key}-{name}-baker"))
}


def samplers(randomized: bool = True) -> tuple[Sampler, ...]:
    """Several at once. With `randomized`, only those whose estimates have a spread."""
    chosen = _read(randomized)
    draw = partial(
        st.multiselect,
        "Samplers",
        [text for text, sampler in _ALL.items() if sampler.unbiased or not randomized],
        format_func=lambda text: _ALL[text].label,
        max_selections=MOST,
        wrap=True,
        help="A point set, its randomization, and perhaps the baker's transformation. " + _BAKER,
    )
    widgets.show(draw, "sampler", list(map(code, chosen)), widgets.storing("sampler"))
    return _with_vector(chosen) or (MONTE_CARLO,)


def sampler() -> Sampler:
    """One, randomized. Of several that followed the user here, the first."""
    chosen = (*_read(randomized=True), MONTE_CARLO)[0]
    points, name, baker = chosen.point_set, chosen.randomization, "-baker" * chosen.baker
    draw = partial(
        st.selectbox,
        "Points",
        list(POINT_SETS),
        format_func=lambda key: POINT_SETS[key].label,
        help="How the m points are laid out before they are randomized.",
    )
    widgets.show(draw, "points", points.key, lambda key: {"sampler": code(decode(key + baker))})
    if chosen.is_monte_carlo:
        return chosen
    fitting = [name for name in points.randomizations if Sampler(points, name).unbiased]
    if len(fitting) > 1:
        draw = partial(
            st.selectbox,
            "Randomization",
            fitting,
            format_func=lambda name: RANDOMIZATIONS[name].label.capitalize(),
            help="Makes every point uniform on the cube, and keeps the set even.",
        )
        widgets.show(draw, "how", name, lambda new: {"sampler": f"{points.key}-{new}{baker}"})
    (chosen,) = _with_vector([chosen])
    widgets.show(
        partial(st.toggle, "Baker's transformation", help=_BAKER),
        "baker",
        chosen.baker,
        lambda on: {"sampler": code(Sampler(points, name, on))},
    )
    return chosen


def _parse(text: str) -> list[Sampler]:
    chosen = list(dict.fromkeys(map(decode, widgets.entries(text))))
    if len(chosen) > MOST:
        raise InputError(f"It lists {len(chosen)} samplers. Use at most {MOST}.")
    return chosen


def _read(randomized: bool) -> list[Sampler]:
    chosen: list[Sampler] = settings.read("sampler", _parse, [])
    if randomized and not all(sampler.unbiased for sampler in chosen):
        notices.post(
            "note",
            "Points that are not randomized have no spread to study, "
            "so this page gives them their usual randomization.",
        )
        chosen = [s if s.unbiased else Sampler(s.point_set, baker=s.baker) for s in chosen]
    return list(dict.fromkeys(chosen))


def _with_vector(chosen: Sequence[Sampler]) -> tuple[Sampler, ...]:
    if not any(sampler.point_set == Lattice() for sampler in chosen):
        return tuple(chosen)
    lattice = _lattice()
    return tuple(
        Sampler(lattice, s.randomization, s.baker) if s.point_set == Lattice() else s
        for s in chosen
    )


def _lattice() -> Lattice:
    published = {key: label for key, (label, _) in LATTICE_VECTORS.items()}
    source = widgets.choice(
        "lattice",
        "Lattice vector",
        "Point i is i·z/m modulo 1. The search builds a good z for each m, component by component.",
        {"search": "Searched for each m", **published, "typed": "Typed in"},
    )
    if source != "typed":
        return Lattice(LATTICE_VECTORS[source][1] if source in published else None)
    text = settings.read("vector", str, "1, 2431, 3739")
    draw = partial(st.text_input, "Vector z", help="A whole number per dimension, taken modulo m.")
    try:
        return Lattice(parse_vector(widgets.show(draw, "vector", text, widgets.storing("vector"))))
    except InputError as error:
        notices.post("warning", f"{error} Until then, the searched vector is shown.")
        return Lattice()
