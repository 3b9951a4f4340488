"""The link from the advisor's choice to its cell on the coverage map."""

from rqmc_core.experiments.allocation.advice import Advice
from rqmc_core.sampling.sizes import natural_base
from rqmc_core.stats.intervals import fewest_replicates
from rqmc_ui.kit.controls import cell
from rqmc_ui.kit.controls.sampler_parts import code
from rqmc_ui.kit.controls.sizes import powers
from rqmc_ui.kit.framework.blocks import Onward
from rqmc_ui.kit.framework.link import OWN, Link
from rqmc_ui.kit.framework.settings import as_text

_OTHER_COUNTS = (2, 5, 10, 16)  # The values of r that the map shows beside the advised one.
_COLUMNS_BEFORE, _TRIALS = 3, 2000


def link_to_coverage_map(link: Link, advice: Advice, s: int) -> list[Onward]:
    """Link to a small coverage map of the same problem, with the advised cell chosen.

    The map uses fresh replicates, as the advice's confirmation did. The list is empty if nothing
    was advised, or if the advised r is more than a map takes.
    """
    best = advice.best
    if best is None or best.r > cell.MOST_R:
        return []
    # When the advisor chooses the sampler, it gives each point set its default settings.
    points = link.following if len(advice.samplers) == 1 else {}
    query = {
        "preset": OWN,
        **link.problem.settings,
        **points,
        "sampler": code(best.sampler),
        "method": best.method,
        "level": as_text(round(100 * advice.level, 10)),
        "mode": "fresh",
        "trials": str(_TRIALS),
        "cell": f"{best.m}x{best.r}",
    }
    step = natural_base(best.sampler.point_set, s)
    low = powers(max(best.m // step**_COLUMNS_BEFORE, 1))[-1]
    counts = [r for r in _OTHER_COUNTS if r >= fewest_replicates(best.method, advice.level)]
    query |= {"m": str(low), "r": as_text(counts)} | ({"step": str(step)} if step != 2 else {})
    query |= cell.around((best.m, best.r), (low, low), counts, step)
    return [Onward("See its cell on the coverage map", "coverage", query)]
