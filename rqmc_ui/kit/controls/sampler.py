"""The controls that choose one sampler, or several."""

from collections.abc import Sequence
from functools import partial

from rqmc_core import InputError, Mixed, Sampler, checks
from rqmc_core.catalogue import POINT_SETS
from rqmc_core.sampling.mixed import unmixed
from rqmc_core.sampling.point_set import PointSet
from rqmc_core.sampling.sampler import MONTE_CARLO, checked
from rqmc_ui.kit.controls import sampler_builder
from rqmc_ui.kit.controls.point_set import CONFIGURED, MAX_DIMENSION, UPLOADED, key_of, on_offer
from rqmc_ui.kit.controls.sampler_parts import (
    BAKER_HELP,
    MIXED_HELP,
    MOST,
    POINTS_HELP,
    RANDOMIZATION_HELP,
    built,
    code,
    decode,
    label_of,
    parse,
    point_set_labels,
    randomization_labels,
)
from rqmc_ui.kit.framework.ask import Ask, Group
from rqmc_ui.kit.framework.settings import Typed, Whole
from rqmc_ui.kit.framework.widget import Changes, Widget

SOBOL_AND_LATTICE = "sampler=sobol-nested+lattice-shift-baker"
"""What a page that compares samplers starts from, for a user's own problem."""
_USUAL = (
    "sobol-nested", "sobol-linear", "sobol-digital_shift", "lattice-shift", "lattice-shift-baker",
    "halton-nested", "interlaced2-nested", "lhs", "stratified", "mc",
)  # fmt: skip
"""The samplers in the menu of a page that studies the spread of estimates."""
_USUAL_POINTS = (
    "sobol-none", "sobol-nested", "sobol-digital_shift", "lattice-none", "lattice-shift",
    "halton-none", "halton-nested", "faure-none", "lhs", "mc",
)  # fmt: skip
"""Those of a page that studies the points themselves, which need not be randomized."""

_CODES = Typed(
    "sampler",
    "Samplers",
    "Each is a point set and its randomization, perhaps with the baker's transformation. In a "
    "mixed one, only the first d coordinates come from the point set. The menu has the usual "
    "ones, and “Build another sampler” makes any other.",
    "",
    f"Up to {MOST} of `points-randomization`, each perhaps with `-mixed` and then `-baker`, joined "
    f"by `+`. The points are {', '.join(f'`{key}`' for key in POINT_SETS)}, or an uploaded `file`",
)
_D = "How many leading coordinates come from the point set: from 1 to s − 1."
EVEN_COORDINATES = Whole("d", "Even coordinates d", _D, 1, 1, MAX_DIMENSION)


def from_python(ask: Ask) -> tuple[Sampler, ...]:
    """Return the `Sampler` objects that were passed from Python. Names in text do not count."""
    given = ask.object("sampler")
    listed = given if isinstance(given, list | tuple) else [given]
    if given is None or all(isinstance(one, str) for one in listed):
        return ()
    return checks.several("The list of samplers", listed, checked)


def named(ask: Ask, randomized: bool = False) -> list[Sampler]:
    """Return the samplers that are chosen, without drawing a control.

    Those named in text have their point sets' default settings. With `randomized`, a sampler whose
    estimates have no spread is given its usual randomization, and a note says so.
    """
    chosen = from_python(ask) or ask.read(_CODES, partial(parse, on_offer(ask)))
    if randomized and not all(sampler.varies for sampler in chosen):
        ask.tell(
            "note",
            "Points that are not randomized have no spread to study, "
            "so this page gives them their usual randomization.",
        )
        chosen = [one if one.varies else Sampler(one.point_set, baker=one.baker) for one in chosen]
    return list(dict.fromkeys(chosen))


def _ask_for_several(ask: Ask, randomized: bool = True) -> tuple[Sampler, ...]:
    """Draw the control that picks several samplers, and return them with their settings."""
    chosen = named(ask, randomized)
    if from_python(ask):
        return tuple(chosen)
    offered = on_offer(ask)
    usual = [decode(offered, text) for text in (_USUAL if randomized else _USUAL_POINTS)]
    uploaded = [Sampler(offered[UPLOADED])] if UPLOADED in offered else []
    labels = {code(one): label_of(one) for one in (*uploaded, *usual, *chosen)}
    codes = list(map(code, chosen))
    ask.show(_CODES.shown_as("several", codes, labels, max_selections=MOST))
    ask.show(sampler_builder.panel(ask, codes, randomized))
    return _configured(ask, chosen) or (MONTE_CARLO,)


def _ask_for_one(ask: Ask, to_be_mixed: bool = False) -> Sampler:
    """Draw the controls that build one sampler, and return it with its settings.

    Its estimates have a spread, unless `to_be_mixed` says that the page will itself mix it with
    random coordinates. If several samplers followed the user from another page, the first is used.
    """
    chosen = (*named(ask, randomized=not to_be_mixed), MONTE_CARLO)[0]
    points, name, baker = unmixed(chosen.point_set), chosen.randomization, chosen.baker
    if given := from_python(ask):
        if given[1:]:
            raise InputError("This view takes one sampler. Call it once for each.")
        return Sampler(points, name, baker) if to_be_mixed else chosen
    mixed, offered = points != chosen.point_set and not to_be_mixed, on_offer(ask)

    def change(
        points: PointSet = points, name: str | None = name, mixed: bool = mixed, baker: bool = baker
    ) -> Changes:
        """Return the edit to the link for the current sampler with some of its parts replaced."""
        new = built(points, name if name in points.randomizations else None, mixed, baker)
        if not (new.varies or to_be_mixed):
            new = built(points, None, False, baker)
        return {"sampler": code(new)}

    def change_points(key: str) -> Changes:
        return change(offered[key], None if chosen.unbiased else name)

    labels = point_set_labels(offered)
    ask.show(Widget("menu", "points", "Points", POINTS_HELP, key_of(points), change_points, labels))
    if chosen.is_monte_carlo:
        return chosen
    if len(labels := randomization_labels(points, mixed, randomized=not to_be_mixed)) > 1:
        how = partial(change, points)
        ask.show(Widget("menu", "how", "Randomization", RANDOMIZATION_HELP, name, how, labels))
    (chosen,) = _configured(ask, [built(points, name, mixed, baker)])
    with ask.place("toggles"):
        ask.show(Widget("toggle", "baker", "Baker", BAKER_HELP, baker, lambda on: change(baker=on)))
        if not to_be_mixed:
            ask.show(
                Widget("toggle", "mixed", "Mixed", MIXED_HELP, mixed, lambda on: change(mixed=on))
            )
    return chosen


def _configured(ask: Ask, chosen: Sequence[Sampler]) -> tuple[Sampler, ...]:
    """Ask for the settings of the samplers' point sets, once each, and apply them."""
    plain = dict.fromkeys(unmixed(one.point_set) for one in chosen)
    point_sets = {points: ask(CONFIGURED, points) for points in plain}
    if any(isinstance(one.point_set, Mixed) for one in chosen):
        d = ask(EVEN_COORDINATES)
        point_sets |= {Mixed(points, 1): Mixed(own, d) for points, own in point_sets.items()}
    return tuple(Sampler(point_sets[one.point_set], one.randomization, one.baker) for one in chosen)


SAMPLERS = Group(_ask_for_several, _CODES, CONFIGURED, EVEN_COORDINATES)
SAMPLER = Group(_ask_for_one, SAMPLERS)
