"""A link is a page's whole state: an example, and the settings that differ from it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from rqmc_core.catalogue import INTEGRANDS, POINT_SETS

PARAMETERS = tuple({p.name: None for entry in INTEGRANDS.values() for p in entry.parameters})
"""The names of the integrands' arguments."""

FOLLOWING = (
    ("integrand", *PARAMETERS),
    ("lattice", "vector", "weights"),
    *((name,) for name in ("sampler", "d")),
    *((entry.argument.name,) for entry in POINT_SETS.values() if entry.argument),
)
"""The settings that follow a user from page to page, in groups that make sense only together."""


class Example(NamedTuple):
    """Saved links name one and list only what differs, so a released one never changes."""

    label: str
    query: str

    @property
    def settings(self) -> dict[str, str]:
        return dict(parse_qsl(self.query))


@dataclass(frozen=True)
class Link:
    address: str
    examples: Mapping[str, Example]
    query: Mapping[str, str]
    lowered: Mapping[str, str] = field(default_factory=dict)
    """Sizes that take the place of the example's, for a slow model."""

    def __str__(self) -> str:
        query = {name: text for name, text in self.query.items() if name != "present"}
        query |= self.lowered
        return f"{self.address}?{urlencode(query)}" if query else self.address

    @property
    def example(self) -> str:
        """The first, unless another is named."""
        key = self.query.get("preset", "")
        return key if key in self.examples else next(iter(self.examples))

    @cached_property
    def defaults(self) -> dict[str, str]:
        """The example's settings. Its integrand's arguments go with its integrand."""
        settings = self.examples[self.example].settings | dict(self.lowered)
        if self.query.get("integrand") not in INTEGRANDS.keys() - {settings.get("integrand")}:
            return settings
        return {name: text for name, text in settings.items() if name not in PARAMETERS}

    def current(self, name: str) -> str:
        """A setting's text, unchecked."""
        return self.query.get(name, self.defaults.get(name, ""))

    def changed(self, changes: Mapping[str, str | None]) -> dict[str, str]:
        """The query with these settings put in, or with None taken out."""
        named = {"preset": self.example} if len(self.examples) > 1 else {}
        merged = {"preset": None, **self.query, **named, **changes}
        return {name: text for name, text in merged.items() if text is not None}

    def anew(self, example: str, keeping: Collection[str] = ()) -> dict[str, str | None]:
        """The changes that load an example."""
        dropped = (name for name in self.query if name not in (*keeping, "present"))
        return {**dict.fromkeys(dropped), "preset": example}

    def departs(self, ignoring: Collection[str]) -> bool:
        usual = self.defaults | {"preset": self.example}
        given = (name for name in self.query if name not in ignoring)
        return any(usual.get(name) != self.query[name] for name in given)

    @property
    def is_example(self) -> bool:
        """Whether it is an example, or any view of the first one."""
        views = ["view"] if self.example == next(iter(self.examples)) else []
        return not self.departs(ignoring=("cell", "present", *views))

    @property
    def following(self) -> dict[str, str]:
        """What the user chose, for links to other pages. An example's choices stay behind."""
        chosen = (group for group in FOLLOWING if self.query.keys() & set(group))
        settings = self.defaults | dict(self.query)
        return {name: settings[name] for group in chosen for name in group if name in settings}
