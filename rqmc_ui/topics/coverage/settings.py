"""How coverage is measured, and which cell to look into."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from rqmc_core import InputError, checks
from rqmc_core.experiments.coverage import published
from rqmc_core.experiments.shared.trials import POOL
from rqmc_core.stats.intervals import fewest_replicates
from rqmc_ui.kit import words
from rqmc_ui.kit.controls.cell import MOST_R, MOST_ROWS, around
from rqmc_ui.kit.controls.intervals import LEVEL, with_the_median
from rqmc_ui.kit.controls.sizes import POINTS, SEED, size_range
from rqmc_ui.kit.framework.ask import Ask, Group
from rqmc_ui.kit.framework.link import Link
from rqmc_ui.kit.framework.settings import (
    POWERS,
    Choice,
    Ladder,
    Setting,
    Several,
    Whole,
    parse_whole,
)
from rqmc_ui.kit.framework.widget import Changes, Widget

_COUNTS = (2, 3, 4, 5, 8, 10, 15, 16, 20, 30, 32, 50, 64, 100, 128, 200, 256)
_MOST_REPLICATES = 2**21
_STUDY = "The study has these values. `python -m benchmarks.study` runs them all."

SIZES = size_range((16, 1024))
COUNTS = Several(
    "r",
    "Randomizations r",
    "The replicates behind one interval: a row of the map for each.",
    (2, 3, 5, 10, 30, 100),
    Whole("r", "", "", 2, 2, MOST_R),
    _COUNTS,
    most=MOST_ROWS,
)
MODE = Choice(
    "mode",
    "Trials drawn",
    "Pooled resamples one pool of replicates per m, and is quick. Fresh confirms it.",
    "pooled",
    {"pooled": "Pooled", "fresh": "Fresh"},
    "buttons",
)
LINES = Choice(
    "lines",
    "Lines on the map",
    "Lines of equal cost n = m·r, or the paths m = nᶜ of the allocation page.",
    "budgets",
    {"budgets": "Budgets", "paths": "Paths"},
    "buttons",
)
STUDY_S = Ladder("study_s", "Dimension s", _STUDY, 4, published.DIMENSIONS)
STUDY_M = Ladder("study_m", "Points m", _STUDY, 64, published.SIZES)
_TRIALS = Ladder(
    "trials",
    "Trials",
    "The intervals counted in each cell.",
    5000,
    (100, 300, 1000, 2000, 5000, 10_000, 20_000, 50_000),
)
_POOL = Ladder(
    "pool",
    "Pool size",
    "The replicates that pooled mode draws at each m, and then resamples.",
    POOL,
    POWERS[10:],
)


def _study_options(ask: Ask, mode: str, r: int) -> dict[str, Any]:
    """Ask for the keyword arguments of a coverage study. With a large r, it limits the trials."""
    options = {"level": ask(LEVEL), "mode": mode, "pool": ask(_POOL)}
    trials, most = ask(_TRIALS), _MOST_REPLICATES // r
    if trials > most:
        ask.tell(
            "note", f"With r = {r}, memory allows at most {most:,} trials, so it takes that many."
        )
    return {"trials": min(trials, most), "seed": ask(SEED), **options}


DESIGN = Group(_study_options, LEVEL, _POOL, _TRIALS, SEED)


@dataclass(frozen=True, eq=False)
class Cell(Setting[tuple[int, int]]):
    """The setting that picks one cell (m, r) of the coverage map, written as `256x5`."""

    @property
    def values(self) -> str:
        return "m and r, as in `256x5`"

    def parse(self, text: str) -> tuple[int, int]:
        m, times, r = text.partition("x")
        if not times:
            raise InputError(f"It cannot be {checks.shown(text)}. Give m and r, as in 256x5.")
        return parse_whole(m, 1, POWERS[-1]), parse_whole(r, 2, MOST_R)

    def text(self, value: Any) -> str:
        return super().text(value).replace(" ", "x")

    def phrase(self, value: tuple[int, int]) -> str:
        return f"m = {words.size(value[0])}, r = {value[1]}"

    def menu(self, cell: tuple[int, int], sizes: Sequence[int], counts: Sequence[int]) -> Widget:
        """Make a menu of all the cells of a map, with `cell` selected."""
        labels = {f"{m}x{r}": self.phrase((m, r)) for m in sizes for r in counts}
        return self.shown_as("menu", self.text(cell), labels, width=190)

    def sliders(self, m: int, r: int) -> list[Widget]:
        """Make a slider for m and one for r, for a view that has no map to click on."""
        of_m = Ladder("cell-m", "Points m", POINTS, m, POWERS)
        of_r = Ladder("cell-r", "Randomizations r", "The replicates per interval.", r, _COUNTS)
        return [
            replace(of_m.widget(m), changes=lambda new: self.changes((new, r))),
            replace(of_r.widget(r), changes=lambda new: self.changes((m, new))),
        ]

    def clicked(self, point: list) -> Changes:
        """Select the cell that was clicked on the map."""
        return self.changes(point[:2])


CELL = Cell(
    "cell",
    "Cell",
    "The cell whose intervals are drawn. A click on the map also chooses it.",
    (256, 10),
)


def with_the_median_if_possible(link: Link) -> dict[str, str]:
    """Return the settings that add the median when the "Methods compared" tab is opened.

    There are none if the chosen cell has too few replicates for the median's interval.
    """
    ask = Ask(link)
    _, r = ask.read(CELL)
    return with_the_median(link) if r >= fewest_replicates("median", ask(LEVEL)) else {}


def with_the_cell(link: Link) -> dict[str, str]:
    """Return the settings that extend a map to a cell which was chosen on another tab."""
    if not link.current(CELL.name):
        return {}
    span, step = SIZES.settings
    read = Ask(link).read
    return around(read(CELL), read(span), read(COUNTS), read(step))
