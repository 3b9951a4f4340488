"""Controls over the page as a whole."""

import tomllib
from functools import partial
from importlib.resources import files

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rqmc_core import checks
from rqmc_ui import settings
from rqmc_ui.controls import widgets
from rqmc_ui.presets import PRESETS, lattice_paper
from rqmc_ui.sitemap import PAGES

_VIEWS = tomllib.loads((files("rqmc_ui") / "notes" / "views.toml").read_text("utf-8"))


def preset() -> None:
    here, presets = st.session_state.address, settings.presets()
    key = settings.read("preset", lambda text: checks.one_of("It", text, presets), "")
    # Either page of the lattice paper lists all its examples, so that each is found by its number.
    shared = lattice_paper.in_the_papers_order() if here in lattice_paper.PAGES else []
    entries = [*shared, *((here, name) for name in presets)]
    labels = {f"{page}/{name}": PRESETS[page][name].label for page, name in entries}
    chosen = f"{here}/{key or settings.preset_key()}"
    if settings.departs_from_preset(ignoring=("preset", "view", "cell", "present")):
        chosen, labels = "own", {"own": "Your own settings"} | labels

    def load(entry: str) -> widgets.Changes:
        page, _, name = entry.partition("/")
        if page in PAGES and page != here:
            st.switch_page(
                PAGES[page].script, query_params={"preset": name} | settings.presenting_link()
            )
        return _anew(name) if name else {}

    help = "Loads all the settings of an example. Type to search, by number too."
    draw = partial(st.selectbox, "Example", list(labels), format_func=labels.__getitem__, help=help)
    widgets.show(draw, "preset", chosen, load)


def view(**views: str) -> str:
    """A row of tabs. The page computes only the one that is returned."""
    return widgets.choice("view", "View", _about(views), views, widget=widgets.buttons)


def experiment(**views: str) -> str:
    """Tabs that have few settings in common. Each opens on its first example, but keeps an
    integrand that the user chose."""

    def load(view: str) -> widgets.Changes:
        name = next(key for key, one in settings.presets().items() if one.settings["view"] == view)
        kept = ("integrand", *settings.PARAMETERS) if "integrand" in st.query_params else ()
        return {key: text for key, text in _anew(name).items() if key not in kept}

    chosen = settings.read("view", partial(checks.one_of, "It", options=views), next(iter(views)))
    draw = partial(widgets.buttons, "View", list(views), format_func=views.get, help=_about(views))
    return widgets.show(draw, "view", chosen, load)


def _about(views: dict[str, str]) -> str:
    shows = _VIEWS[st.session_state.address]
    return "  \n".join(f"**{label}**: {shows[key]}." for key, label in views.items())


def presenting() -> None:
    on = settings.read("present", partial(checks.one_of, "It", options=("0", "1")), "0") == "1"
    draw = partial(st.toggle, "Presentation", help="Larger type and lines, for a projector.")
    widgets.show(draw, "present", on, lambda new: {"present": "1" if new else None})


def folded() -> DeltaGenerator:
    return st.expander("More settings")


def _anew(preset: str) -> widgets.Changes:
    return dict.fromkeys(st.query_params) | {"preset": preset} | settings.presenting_link()
