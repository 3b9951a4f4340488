"""The panel in which the user builds a sampler that the Samplers menu does not offer.

Until the sampler is added to the menu's, its parts stay among the user's objects, out of the link.
"""

from collections.abc import Iterator, Mapping

from rqmc_core import Mixed, Sampler
from rqmc_core.sampling.mixed import unmixed
from rqmc_ui.kit.controls import sampler_parts as parts
from rqmc_ui.kit.controls.point_set import key_of, on_offer
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.settings import as_text
from rqmc_ui.kit.framework.widget import Changes, Private, Widget

_HELP = "Any point set, with any randomization that fits it."


def panel(ask: Ask, chosen: list[str], randomized: bool) -> Widget:
    """Describe the panel, whose button adds a sampler to the `chosen` ones, as a link names them.

    With `randomized`, it builds only samplers whose estimates have a spread.
    """

    def add(_: object) -> Changes:
        # The user may have changed a part since the button was drawn, so they are read again.
        return {"sampler": as_text(dict.fromkeys([*chosen, parts.code(_draft(ask, randomized))]))}

    draft = _draft(ask, randomized)
    obstacle = _obstacle(draft, chosen)
    label, looks = obstacle or f"Add {parts.label_of(draft)}", {"disabled": bool(obstacle)}
    button = Widget("button", "new-add", label, "", None, add, details=looks)
    inside = (*_controls(ask, draft, randomized), button)
    return Widget("panel", "new", "Build another sampler", _HELP, None, lambda _: {}, parts=inside)


def _draft(ask: Ask, randomized: bool) -> Sampler:
    """Build the sampler from the parts chosen so far, less a randomization that does not fit."""
    kept, offered = ask.objects, on_offer(ask)
    points = offered[kept.get("new-points", "sobol")]
    mixed, name = kept.get("new-mixed", False), kept.get("new-how")
    fits = name in parts.randomization_labels(points, mixed, randomized)
    return parts.built(points, name if fits else None, mixed, kept.get("new-baker", False))


def _controls(ask: Ask, draft: Sampler, randomized: bool) -> Iterator[Widget]:
    """Describe a control for each part of the draft in which there is a choice."""
    points, mixed = unmixed(draft.point_set), isinstance(draft.point_set, Mixed)
    labels = parts.point_set_labels(on_offer(ask))
    yield _menu("new-points", "Points", parts.POINTS_HELP, key_of(points), labels)
    if draft.is_monte_carlo:
        return
    if len(ways := parts.randomization_labels(points, mixed, randomized)) > 1:
        yield _menu("new-how", "Randomization", parts.RANDOMIZATION_HELP, draft.randomization, ways)
    yield _toggle("new-baker", "Baker", parts.BAKER_HELP, draft.baker)
    yield _toggle("new-mixed", "Mixed", parts.MIXED_HELP, mixed)


def _menu(key: str, label: str, help: str, value: str, options: Mapping[str, str]) -> Widget:
    return Widget("menu", key, label, help, value, lambda new: {key: Private(new)}, options)


def _toggle(key: str, label: str, help: str, value: bool) -> Widget:
    return Widget("toggle", key, label, help, value, lambda new: {key: new})


def _obstacle(draft: Sampler, chosen: list[str]) -> str:
    """Say why the sampler cannot be added to those chosen, or return "" if it can."""
    if parts.code(draft) in chosen:
        return "This one is chosen already"
    return f"{parts.MOST} are chosen: remove one first" if len(chosen) >= parts.MOST else ""
