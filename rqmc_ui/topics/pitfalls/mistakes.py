"""The words and the code for each mistake, from `mistakes.toml`."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files

STUDENT = "stats.t.ppf(0.975, 7)"
_USUAL = """\
x = [f(sobol.points(m, s, rng)).mean()
     for _ in range(8)]
return np.mean(x), stats.sem(x)
"""


@dataclass(frozen=True)
class Mistake:
    """One table of `mistakes.toml`, which explains the fields at its top."""

    tab: str
    group: str
    keywords: str
    title: str
    names: list[str]
    why: str
    wrong: str = _USUAL
    right: str = _USUAL
    multiple: str = STUDENT

    def name(self, way: str) -> str:
        """Return what the charts call the "wrong" or the "right" way."""
        return self.names[0] if way == "wrong" else self.names[1]


_TABLES = tomllib.loads((files(__package__) / "mistakes.toml").read_text("utf-8"))
MISTAKES = {key: Mistake(**table) for key, table in _TABLES.items()}
