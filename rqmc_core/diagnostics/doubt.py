"""A reason not to trust a result."""

from collections.abc import Iterable

from rqmc_core.diagnostics.tails import Tail
from rqmc_core.sampling.sampler import Sampler


class Doubt(str):
    """Plain sentences: "Cause: the evidence. The remedy.", with the tail behind them if any.

    >>> Doubt("Bias: the points are not uniform. Randomize them.").cause
    'Bias'
    """

    tail: Tail | None

    def __new__(cls, text: str, tail: Tail | None = None) -> "Doubt":
        doubt = super().__new__(cls, text)
        doubt.tail = tail
        return doubt

    @property
    def cause(self) -> str:
        return self.partition(":")[0]

    def about(self, name: str) -> "Doubt":
        """Where it concerns only one of the things compared."""
        return Doubt(f"{self.cause} ({name}){self.removeprefix(self.cause)}", self.tail)


Doubts = tuple[Doubt, ...]


def doubts_in(result: object) -> Doubts:
    """Those of any result. A table keeps them in its `attrs`."""
    if hasattr(result, "attrs"):
        return result.attrs.get("doubts", ())
    return getattr(result, "doubts", ())


def one_per_cause(doubts: Iterable[Doubt]) -> Doubts:
    """The last of each, which in a sweep is that of the largest m."""
    return tuple({doubt.cause: doubt for doubt in doubts}.values())


def of_bias(sampler: Sampler) -> Doubts:
    """For an interval made from this sampler's replicates."""
    if sampler.unbiased:
        return ()
    return (
        Doubt(
            "Bias: some coordinates are not randomized, so all replicates share an error that "
            "their spread cannot show. Choose a randomization, such as a shift."
        ),
    )
