from dataclasses import dataclass

from rqmc_core.arrays import Floats
from rqmc_core.integrands.integrand import Integrand


@dataclass(frozen=True)
class _Difference:
    f: Integrand
    control: Integrand
    coefficient: float

    def __call__(self, u: Floats) -> Floats:
        error = self.control.evaluate(u) - (self.control.mean or 0.0)
        return self.f.evaluate(u) - self.coefficient * error


def controlled(f: Integrand, control: Integrand, coefficient: float) -> Integrand:
    """f − β·(control − its mean), for looking at single values. Its replicates come quicker from
    those of the two parts."""
    known = [one.moments for one in (f, control) if one.moments is not None]
    return Integrand(
        _Difference(f, control, coefficient),
        f.s,
        f.mean,
        moments=min(known) if len(known) == 2 else None,
        seconds_per_point=f.seconds_per_point + control.seconds_per_point,
    )
