"""The words and the code for each mistake, from `mistakes.toml`."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files

from rqmc_ui.kit.answer import Caption, Columns

_USUAL = """\
x = [f(qmc.Sobol(s, rng=rng).random(m)).mean()
     for _ in range(8)]
estimate = np.mean(x)
margin = stats.t.ppf(0.975, 7) * stats.sem(x)
"""


@dataclass(frozen=True)
class Mistake:
    tab: str
    title: str
    names: list[str]
    """Of the wrong way and the right way."""
    why: str
    wrong: str = _USUAL
    right: str = _USUAL

    def name(self, way: str) -> str:
        return self.names[0] if way == "wrong" else self.names[1]

    def code(self, **settings: int) -> Columns:
        ways = ("✗ Wrong", self.wrong), ("✓ Right", self.right)
        texts = (f"**{way}**\n```python\n{lines.format(**settings)}```" for way, lines in ways)
        return Columns([[Caption(text, "full size")] for text in texts])


_TABLES = tomllib.loads((files(__package__) / "mistakes.toml").read_text("utf-8"))
MISTAKES = {key: Mistake(**table) for key, table in _TABLES.items()}
