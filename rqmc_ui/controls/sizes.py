"""How much to simulate. The limits here hold for links too."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from rqmc_core import InputError, Sampler, checks
from rqmc_core.experiments.trials import POOL
from rqmc_core.sampling.sizes import digit_bases
from rqmc_ui import settings, words
from rqmc_ui.controls import widgets

POWERS = tuple(2**k for k in range(21))
COUNTS = (2, 3, 4, 5, 8, 10, 15, 20, 30, 50, 100, 200)
_MOST_COUNTS = 10
_M = "The points in one randomization."


def size(default: int, largest: int = POWERS[-1], label: str = "Points m", name: str = "m") -> int:
    steps = [m for m in POWERS if m <= largest]
    return widgets.ladder(name, label, _M, steps, default)


def exact_size(m: int, largest: int = POWERS[-1], name: str = "m") -> None:
    """A box for an m that the slider does not stop at."""
    help = "Any whole number: a prime, a power of 3, or an odd m for the baker's transformation."
    draw = partial(st.number_input, "Exact number of points", 1, largest, help=help)
    widgets.show(draw, f"exact-{name}", m, widgets.storing(name))


def any_size(default: int, largest: int) -> int:
    return widgets.whole(
        "m", "Points m", f"{_M} This view goes up to {largest:,}.", 1, largest, default
    )


def sizes(
    samplers: Sequence[Sampler],
    s: int,
    default: tuple[int, int],
    largest: int = POWERS[-1],
    label: str = "Points m",
    name: str = "m",
) -> tuple[int, ...]:
    """The powers of two in a range, or on request those of a net's own base."""
    ends = settings.read(name, partial(_parse_range, largest=largest), default)
    steps = [m for m in POWERS if m <= largest]
    low, high = _range(name, label, _M, steps, ends, clears=("fit", "cell"))
    step = widgets.read_whole("step", 2, 1024, 2)
    single_bases = (set(digit_bases(sampler.point_set, s)) for sampler in samplers)
    bases = sorted({2, step}.union(*(found for found in single_bases if len(found) == 1)))
    if len(bases) > 1:
        help = "A net is most even when m is a power of its base."
        draw = partial(widgets.buttons, "In powers of", bases, help=help)
        widgets.show(draw, "step", step, widgets.storing("step", clears=("fit", "cell")))
    powers = [step**k for k in range(len(POWERS)) if step**k <= high]
    return tuple(m for m in powers if m >= low) or (powers[-1],)


def fit_range(sizes: tuple[int, ...]) -> tuple[int, int]:
    steps = [m for m in POWERS if sizes[0] / 2 < m < 2 * sizes[-1]]
    low, high = settings.read("fit", _parse_range, (steps[0], steps[-1]))
    low, high = (min(max(end, steps[0]), steps[-1]) for end in (low, high))
    if len(steps) == 1:
        return low, high
    help = "Leave out the small sizes to see the asymptotic rate."
    return _range("fit", "Fit slopes over m", help, steps, (low, high))


def replications(default: int) -> int:
    steps = (10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
    help = "Independent replicates at each m. Four times as many halve the simulation noise."
    return widgets.ladder("r", "Randomizations r", help, steps, default)


def replication_counts() -> tuple[int, ...]:
    help = "The replicates behind one interval: a row of the map for each."
    parse, default = partial(widgets.parse_whole, low=2, high=COUNTS[-1]), (2, 3, 5, 10, 30, 100)
    return widgets.several(
        "r", "Randomizations r", help, parse, COUNTS, default, _MOST_COUNTS, clears=("cell",)
    )


def trials() -> int:
    steps = (100, 300, 1000, 2000, 5000, 10_000, 20_000, 50_000)
    return widgets.ladder("trials", "Trials", "The intervals counted in each cell.", steps, 5000)


def pool() -> int:
    help = "The replicates that pooled mode draws at each m, and then resamples."
    return widgets.ladder("pool", "Pool size", help, POWERS[10:], POOL)


def seed() -> int:
    help = "The same seed gives the same numbers; another shows what is only noise."
    return widgets.whole("seed", "Seed", help, 0, 2**32 - 1, 1)


def _range(
    name: str,
    label: str,
    help: str,
    steps: list[int],
    ends: tuple[int, int],
    clears: tuple[str, ...] = (),
) -> tuple[int, int]:
    # A pair as the default value is what gives the slider two handles.
    draw = partial(
        st.select_slider, label, steps, (steps[0], steps[-1]), format_func=words.size, help=help
    )
    store = widgets.storing(name, clears)
    return widgets.show(draw, name, ends, lambda new: store(f"{new[0]}-{new[1]}"))


def _parse_range(text: str, largest: int = POWERS[-1]) -> tuple[int, int]:
    allowed = {str(m): m for m in POWERS if m <= largest}
    ends = text.split("-")
    if len(ends) > 2 or not all(end in allowed for end in ends):
        raise InputError(
            f"It cannot be {checks.shown(text)}. "
            f"Use a range of powers of two from 1 to {largest}, such as 16-1024."
        )
    return min(allowed[end] for end in ends), max(allowed[end] for end in ends)
