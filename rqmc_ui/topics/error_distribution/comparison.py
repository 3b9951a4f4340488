"""The "Compare with" menu: ready-made cases, which are shown as pinned ones are."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rqmc_core import InputError, Integrand, Lattice, Sampler, Stratified, catalogue
from rqmc_core.sampling.primes import is_prime
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_ui.kit import words
from rqmc_ui.kit.controls.integrand import Chosen
from rqmc_ui.kit.framework.ask import Ask, Group
from rqmc_ui.kit.framework.pins import AXES
from rqmc_ui.kit.framework.settings import Choice
from rqmc_ui.kit.framework.traits import Traits, of_samplers
from rqmc_ui.kit.framework.widget import Changes
from rqmc_ui.kit.words import statement

_LARGE_M = 8192


class _Comparisons(Choice):
    """The "Compare with" menu, whose options also depend on the chosen integrand."""

    @property
    def values(self) -> str:
        return f"{super().values}; `s` or `x`; another value of an argument, such as `pca`"

    def changes(self, value: str) -> Changes:
        # A link that does not mention the axes gives each case its own, as the examples need.
        return {**super().changes(value), AXES.name: None if value == "none" else "common"}


_VERSUS = _Comparisons(
    "versus",
    "Compare with",
    "Ready-made comparisons. For any other, press Pin and change a setting.",
    "none",
    {
        "none": "Nothing",
        "mc": "Monte Carlo",
        "stratified": "Stratified sampling",
        "baker": "With and without baker",
        "m": f"m = {_LARGE_M:,}",
        "lattices": "Baker, and a prime lattice",
    },
)


class Case(NamedTuple):
    """An integrand, a sampler and an m, whose error is shown."""

    f: Integrand
    sampler: Sampler
    m: int
    traits: Traits
    """How it differs from the page's settings."""
    problem: str = ""
    """The statement of its problem, if that is not the page's."""


def _cases(ask: Ask, chosen: Chosen, sampler: Sampler, m: int) -> list[Case]:
    """Ask what to compare with, and return the cases to show.

    If the comparison cannot be built, the user is told, and only the chosen case is returned.
    """
    f = chosen.f

    def by_sampler(*others: Sampler) -> list[Case]:
        return [Case(f, one, m, of_samplers(one)) for one in others]

    def by_argument(name: str, values: tuple[float | str, ...]) -> list[Case]:
        built = {value: chosen.but(**{name: value}) for value in values}
        return [
            Case(
                g,
                sampler,
                m,
                {name: chosen.phrase(name, value)},
                statement.of(g, chosen.entry, chosen.arguments | {name: value}),
            )
            for value, g in built.items()
        ]

    def three_lattices() -> list[Case]:
        prime = next(filter(is_prime, range(m - 1, 1, -1)), 2)
        name = f"Searched for m = {prime:,}, with baker"
        last = Case(f, Sampler(Lattice(), baker=True), prime, {"sampler": (name,)})
        return [*by_sampler(folded[False], folded[True]), last]

    folded = {on: Sampler(sampler.point_set, sampler.randomization, on) for on in (False, True)}
    labels = dict(_VERSUS.options)
    makers: dict[str, Callable[[], list[Case]]] = {
        "none": lambda: [Case(f, sampler, m, {})],
        "mc": partial(by_sampler, sampler, MONTE_CARLO),
        "stratified": partial(by_sampler, sampler, Sampler(Stratified(), baker=sampler.baker)),
        "baker": partial(by_sampler, sampler, folded[not sampler.baker]),
        "m": lambda: [Case(f, sampler, n, {"m": f"m = {words.size(n)}"}) for n in (m, _LARGE_M)],
        "lattices": three_lattices,
    }
    for p in chosen.parameters:
        if isinstance(p, catalogue.Choice):
            for key, label in p.options.items():
                labels[key] = f"{p.label}: {label}"
                makers[key] = partial(by_argument, p.name, (chosen.arguments[p.name], key))
        elif isinstance(p, catalogue.Number) and p.telling:
            labels[p.name] = f"{p.name} = " + ", ".join(f"{value:g}" for value in p.telling)
            makers[p.name] = partial(by_argument, p.name, p.telling)
    make = makers[ask(replace(_VERSUS, options=labels))]
    try:
        return make()
    except InputError as error:
        ask.pass_over(error, "nothing is compared")
        return [Case(f, sampler, m, {})]


CASES = Group(_cases, _VERSUS)
