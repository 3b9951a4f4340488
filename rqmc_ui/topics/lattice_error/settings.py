"""What each view of the lattice error asks for. The points are always a shifted lattice."""

import contextlib
import math
from dataclasses import replace

from rqmc_core import InputError, Integrand, Lattice, checks
from rqmc_core.catalogue import THRESHOLD
from rqmc_core.sampling.rank_one import RankOne
from rqmc_core.theory.components import as_product, as_steps, as_sum
from rqmc_ui.kit.controls.integrand import Chosen
from rqmc_ui.kit.controls.point_set import CONFIGURED
from rqmc_ui.kit.controls.sampler import SAMPLERS, from_python, named
from rqmc_ui.kit.controls.sampler_parts import BAKER
from rqmc_ui.kit.controls.sizes import POINTS
from rqmc_ui.kit.framework.ask import Ask, Group
from rqmc_ui.kit.framework.needs import Needs
from rqmc_ui.kit.framework.settings import Ladder, Real, Whole
from rqmc_ui.kit.framework.widget import Changes, Widget

_DIMENSIONS = (1, 2, 3, 5, 10, 20, 40, 80)

ACROSS = Real(
    "across",
    "Shift across, U₁",
    "Added to every point, modulo 1.",
    0.436,
    0.0,
    0.999,
    has_slider=True,
)
UP = replace(ACROSS, name="up", label="Shift up, U₂", default=0.233)
ORDER = Ladder("order", "Order", "The last power of 1/m that is kept.", 2, range(1, 9))
_REACH = "The series keeps each vector of the dual basis up to this many times, either way."
REACH = Ladder("reach", "Reach z₀", _REACH, 1, (1, 2, 3, 4, 6, 8, 12, 16, 32))
X = Real(THRESHOLD.name, THRESHOLD.label, THRESHOLD.help, 100.0, THRESHOLD.low, THRESHOLD.high)


def any_size(default: int, largest: int) -> Whole:
    """Make a setting for m that takes any whole number up to `largest`, not only powers of two."""
    return Whole(
        "m", "Points m", f"{POINTS} This view goes up to {largest:,}.", default, 1, largest
    )


def _is_smooth(f: Integrand) -> bool:
    return f.variation != math.inf and as_steps(f) is None


LINE = Needs("an integrand with s = 1", "square", s=1)
PLANE = Needs("an integrand with s = 2", "twisted_square", s=2)
FAMILY = Needs("an integrand for every dimension", "bernoulli_sum", family=True)
SMOOTH = Needs("a smooth integrand", "twisted_square", test=_is_smooth)
SMOOTH_PLANE = Needs("a smooth integrand with s = 2", "twisted_square", s=2, test=_is_smooth)
SEPARABLE = Needs(
    "a smooth sum or product", "bernoulli_product", test=lambda f: as_sum(f) or as_product(f)
)
NETWORK = Needs(fallback="activity_network")
"""The network view takes no integrand, but it shares its threshold x with the network's problem."""


def family(chosen: Chosen) -> tuple[Integrand, ...]:
    """Build the chosen integrand in several smaller dimensions, and last in its own."""
    smaller = []
    for s in (s for s in _DIMENSIONS if s < chosen.arguments["s"]):
        with contextlib.suppress(InputError):  # A formula may name a later coordinate.
            smaller.append(chosen.but(s=s))
    return *smaller, chosen.f


def _lattice(ask: Ask) -> RankOne:
    """Return the lattice that was passed from Python, or else ask for one."""
    given = from_python(ask)
    points = given[0].point_set if given else ask(CONFIGURED, Lattice())
    return checks.instance("On this page, the point set", points, RankOne, "Lattice()")


def _is_folded(ask: Ask) -> bool:
    """Show the switch for the baker's transformation, which the link stores in `sampler`."""

    def changes(on: bool) -> Changes:
        return {"sampler": "lattice-shift-baker" if on else "lattice-shift"}

    on = any(sampler.baker for sampler in named(ask)[:1])
    ask.show(Widget("toggle", "baker", "Baker's transformation", BAKER, on, changes))
    return on


LATTICE, FOLDED = Group(_lattice, CONFIGURED), Group(_is_folded, SAMPLERS)
