"""`python -m tools.list_settings` writes docs/settings.md from the settings' own declarations."""

from collections.abc import Iterable

from rqmc_ui.kit.controls.integrand import INTEGRAND
from rqmc_ui.kit.controls.sampler import SAMPLERS
from rqmc_ui.kit.controls.sizes import SEED
from rqmc_ui.kit.framework.pins import AXES, PIN
from rqmc_ui.kit.framework.settings import Setting
from rqmc_ui.topics import TOPICS
from tools.browsing import ROOT

PATH = ROOT / "docs" / "settings.md"
_SHARED = [*INTEGRAND.settings, *SAMPLERS.settings, SEED, PIN, AXES]
_OPENING = """# Settings

<!-- Written by `python -m tools.list_settings`. -->

These are the names in [links](pages.md#links), and the keywords of [`view`](views.md). A name
with several rows has other limits in different views. `preset` names an example, or is `own`.
`present=1` enlarges type and lines.
"""


def _meaning(setting: Setting) -> str:
    """Describe a setting on one line, escaped for a cell of a Markdown table."""
    text = setting.help if setting.name == "view" else f"{setting.label}. {setting.help}"
    return " ".join(text.split()).replace("|", "\\|").replace("α*", "α\\*")


def _table(settings: Iterable[Setting]) -> str:
    """Write a Markdown table of the settings, sorted by name, without repeated rows."""
    rows = {
        f"| `{one.name}` | {_meaning(one)} | {one.values} |": one.name.lower() for one in settings
    }
    ordered = sorted(rows, key=rows.__getitem__)
    return "\n".join(["| Name | Meaning | Values |", "| --- | --- | --- |", *ordered])


def manual() -> str:
    """Return the text of docs/settings.md."""
    sections = [_OPENING, f"## Shared\n\n{_table(_SHARED)}\n"]
    for topic in TOPICS.values():
        own = [one for one in topic.settings if one not in _SHARED]
        own += [topic.tabs] if len(topic.views) > 1 else []
        sections.append(f"## {topic.title}: `{topic.address}`\n\n{_table(own)}\n")
    return "\n".join(sections)


if __name__ == "__main__":
    PATH.write_text(manual(), "utf-8")
