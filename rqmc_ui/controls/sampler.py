"""Choosing samplers. In a URL each is point set-randomization-baker: `lattice-shift-baker`."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from rqmc_core import InputError, Sampler, checks
from rqmc_core.sampling.randomizations import RANDOMIZATIONS
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_ui import notices, settings
from rqmc_ui.controls import widgets
from rqmc_ui.controls.point_set import UPLOADED, configured, key_of, on_offer

MOST = 6
_BAKER = "Folds each coordinate, u → 1 − |2u − 1|, which makes a smooth integrand periodic."


def code(sampler: Sampler) -> str:
    how = "" if sampler.point_set.random else f"-{sampler.randomization}"
    return key_of(sampler.point_set) + how + "-baker" * sampler.baker


def decode(text: str) -> Sampler:
    key, _, randomization = text.removesuffix("-baker").partition("-")
    offered = on_offer()
    if key == UPLOADED and key not in offered:
        raise InputError("A link cannot carry a file. Upload it again on the Point sets page.")
    point_set = offered[checks.one_of("The point set", key, offered)]
    sampler = Sampler(point_set, randomization or None, text.endswith("-baker"))
    return MONTE_CARLO if sampler.is_monte_carlo else sampler


def _labels(randomized: bool) -> dict[str, str]:
    every = (
        Sampler(point_set, name, baker)
        for point_set in on_offer().values()
        for baker in (False, True)
        for name in point_set.randomizations
    )
    kept = (MONTE_CARLO if s.is_monte_carlo else s for s in every if s.unbiased or not randomized)
    return {code(sampler): sampler.label for sampler in kept}


def samplers(randomized: bool = True) -> tuple[Sampler, ...]:
    """Several at once. With `randomized`, only those whose estimates have a spread."""
    chosen, labels = _read(randomized), _labels(randomized)
    draw = partial(
        st.multiselect,
        "Samplers",
        list(labels),
        format_func=labels.__getitem__,
        max_selections=MOST,
        wrap=True,
        help="Type to search. Each is a point set and its randomization, with or without baker.",
    )
    widgets.show(draw, "sampler", list(map(code, chosen)), widgets.storing("sampler"))
    return _configured(chosen) or (MONTE_CARLO,)


def sampler() -> Sampler:
    """One, randomized. Of several that followed the user here, the first."""
    chosen = (*_read(randomized=True), MONTE_CARLO)[0]
    points, name, baker = chosen.point_set, chosen.randomization, "-baker" * chosen.baker
    offered, key = on_offer(), key_of(points)
    draw = partial(
        st.selectbox,
        "Points",
        list(offered),
        format_func=lambda key: offered[key].name or offered[key].label,
        help="How the m points are laid out before they are randomized.",
    )
    widgets.show(draw, "points", key, lambda new: {"sampler": code(decode(new + baker))})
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
        widgets.show(draw, "how", name, lambda new: {"sampler": f"{key}-{new}{baker}"})
    (chosen,) = _configured([chosen])
    widgets.show(
        partial(st.toggle, "Baker's transformation", help=_BAKER),
        "baker",
        chosen.baker,
        lambda on: {"sampler": code(Sampler(points, name, on))},
    )
    return chosen


def baker() -> bool:
    """For pages on which the points are a shifted lattice."""
    chosen: list[Sampler] = settings.read("sampler", _parse, [])
    on = bool(chosen) and chosen[0].baker
    draw = partial(st.toggle, "Baker's transformation", help=_BAKER)
    return widgets.show(
        draw, "baker", on, lambda new: {"sampler": "lattice-shift" + "-baker" * new}
    )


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


def _configured(chosen: Sequence[Sampler]) -> tuple[Sampler, ...]:
    point_sets = {p: configured(p) for p in dict.fromkeys(s.point_set for s in chosen)}
    return tuple(Sampler(point_sets[s.point_set], s.randomization, s.baker) for s in chosen)
