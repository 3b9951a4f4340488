"""The figures by which a view's cases are compared, when there are several."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from rqmc_core.stats.pairing import Noisy
from rqmc_ui.kit import words

Form = Literal["ratio", "difference", "slope", "share"]

IN_DOUBT, NO_SPREAD, ROUGH = "in doubt", "at rounding level", "too rough"
"""The usual reasons for having no figure. Each completes the words "it is …"."""


class Measure(NamedTuple):
    """One quantity of one series, such as σₘ of the lattice at every m.

    Attributes
    ----------
    name : str
        The quantity, in Markdown, as it reads after "its". Cases are matched by it.
    figures : mapping of str to Noisy or str
        The figure at each place, such as "m = 64", or else the reason why there is none. The last
        place is the one to quote. A quantity with a single figure has the place "".
    form : {"ratio", "difference", "slope", "share"}
        How a change is told: as so many times smaller, so much lower, so much steeper, or so many
        percentage points lower.
    series : str, optional
        The sampler or method, if the view shows several.
    places : str, default "sizes"
        What the places are called. If they are "cells", the one that changes most is quoted.
    caveat : str, optional
        For figures whose noise is not measured: a clause that says so, in place of a margin.
    is_implied : bool, default False
        Whether another measure says the same in this case. It is told only if the case that it is
        compared with needs it.
    """

    name: str
    figures: Mapping[str, Noisy | str]
    form: Form
    series: str = ""
    places: str = "sizes"
    caveat: str = ""
    is_implied: bool = False

    @property
    def is_map(self) -> bool:
        return self.places == "cells"


def by_size(figures: Mapping[int, Noisy | str], symbol: str = "m") -> dict[str, Noisy | str]:
    """Turn figures by their number of points into figures by place."""
    return {f"{symbol} = {words.size(m)}": figure for m, figure in figures.items()}
