"""The parts of a sampler, and how links and controls name them.

In a link a sampler is points-randomization, then perhaps -mixed and -baker.
"""

from rqmc_core import InputError, Mixed, Sampler, checks
from rqmc_core.sampling.mixed import unmixed
from rqmc_core.sampling.point_set import PointSet
from rqmc_core.sampling.randomizations import RANDOMIZATIONS
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_ui.kit.controls.point_set import UPLOADED, key_of
from rqmc_ui.kit.framework.settings import entries

MOST = 6
"""How many samplers a page compares at once."""
BAKER = "Folds each coordinate, u → 1 − |2u − 1|, which makes a smooth integrand periodic."
BAKER_HELP = f"The baker's transformation. {BAKER}"
MIXED_HELP = (
    "Only the first d coordinates come from these points. The rest are independent uniforms."
)
POINTS_HELP = "How the m points are laid out before they are randomized."
RANDOMIZATION_HELP = "Makes every point uniform on the cube, and keeps the set even."


def code(sampler: Sampler) -> str:
    """Write a sampler as a link names it, such as "lattice-shift-baker"."""
    points = sampler.point_set
    parts = [key_of(unmixed(points))]
    parts += [] if points.random else [sampler.randomization]
    parts += ["mixed"] if isinstance(points, Mixed) else []
    return "-".join([*parts, "baker"] if sampler.baker else parts)


def parse(offered: dict[str, PointSet], text: str) -> list[Sampler]:
    """Read a list of samplers from a link, without repeats."""
    chosen = list(dict.fromkeys(decode(offered, entry) for entry in entries(text)))
    if len(chosen) > MOST:
        raise InputError(f"It lists {len(chosen)} samplers. Use at most {MOST}.")
    return chosen


def decode(offered: dict[str, PointSet], text: str) -> Sampler:
    """Read one sampler from a link. This is the inverse of `code`."""
    unfolded = text.removesuffix("-baker")
    key, _, randomization = unfolded.removesuffix("-mixed").partition("-")
    if key == UPLOADED and key not in offered:
        raise InputError("A link cannot carry a file. Upload it again on the Point sets page.")
    points = offered[checks.one_of("The point set", key, offered)]
    return built(points, randomization or None, unfolded.endswith("-mixed"), text != unfolded)


def built(points: PointSet, name: str | None, mixed: bool, baker: bool = False) -> Sampler:
    """Build a sampler with the randomization `name`. If it is mixed, it has d = 1 for now."""
    if (plain := Sampler(points, name, baker)).is_monte_carlo:
        return MONTE_CARLO
    return Sampler(Mixed(points, 1), name, baker) if mixed else plain


def label_of(sampler: Sampler) -> str:
    """Name a sampler in a control. A mixed one's d is left out, since it has its own control."""
    return sampler.label.replace(" (d = 1)", "")


def point_set_labels(offered: dict[str, PointSet]) -> dict[str, str]:
    return {key: one.name or one.label for key, one in offered.items()}


def randomization_labels(points: PointSet, mixed: bool, randomized: bool) -> dict[str, str]:
    """Label the randomizations that fit the points. With `randomized`, only those with a spread."""
    names = (n for n in points.randomizations if not randomized or built(points, n, mixed).varies)
    return {name: RANDOMIZATIONS[name].label.capitalize() for name in names}
