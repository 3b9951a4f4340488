"""The URL is the page's whole state: a preset, and the settings that differ from it."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextvars import ContextVar
from typing import TypeVar

import streamlit as st

from rqmc_core import checks
from rqmc_core.catalogue import INTEGRANDS, POINT_SETS
from rqmc_core.checks import InputError
from rqmc_ui import notices
from rqmc_ui.presets import PRESETS, Preset
from rqmc_ui.sitemap import PAGES

T = TypeVar("T")

PARAMETERS = tuple({p.name: None for entry in INTEGRANDS.values() for p in entry.parameters})
"""The names of the integrands' arguments."""

_ARGUMENTS = tuple(entry.argument.name for entry in POINT_SETS.values() if entry.argument)
_FOLLOWING = ("integrand", *PARAMETERS, *_ARGUMENTS, "sampler", "lattice", "vector", "weights", "d")
_LONGEST = 4000
_embedded: ContextVar[dict[str, str] | None] = ContextVar("embedded", default=None)


def begin(address: str) -> None:
    st.session_state.update(address=address, asked=set())


@contextlib.contextmanager
def embedding(address: str, query: Mapping[str, str]) -> Iterator[None]:
    """Within it another page's script draws its result for these settings, and no controls."""
    state = st.session_state
    outer = state.address, state.asked
    state.address, state.asked = address, set()
    token = _embedded.set(dict(query))
    try:
        yield
        report_unknown()
    finally:
        _embedded.reset(token)
    state.address, state.asked = outer


def is_embedded() -> bool:
    return _embedded.get() is not None


def presenting_link() -> dict[str, str]:
    """What keeps the presentation switch on, in any link."""
    return {"present": "1"} if st.query_params.get("present") == "1" else {}


def presets() -> Mapping[str, Preset]:
    return PRESETS[st.session_state.address]


def preset_key() -> str:
    key = in_url().get("preset", "")
    return key if key in presets() else next(iter(presets()))


def read(name: str, parse: Callable[[str], T], default: T) -> T:
    """The setting in the URL, or else the preset's, or else `default`.

    A value that `parse` refuses is reported and passed over.
    """
    st.session_state.asked.add(name)
    if (text := in_url().get(name)) is not None:
        try:
            if len(text) > _LONGEST:
                raise InputError(f"It is too long. Keep it within {_LONGEST:,} characters.")
            return parse(text.strip())
        except InputError as error:
            notices.post("warning", f"The link's setting “{name}” was ignored. {error}")
    with contextlib.suppress(InputError):  # A preset's value may suit only its own view.
        if text := _preset_settings().get(name, ""):
            return parse(text)
    return default


def current(name: str) -> str:
    """A setting's text, unchecked."""
    return (_preset_settings() | in_url()).get(name, "")


def write(changes: Mapping[str, str | None]) -> None:
    """Put settings in the URL, or with None take them out."""
    named = {"preset": preset_key()} if len(presets()) > 1 else {}
    merged = {"preset": None} | in_url() | named | dict(changes)
    st.query_params.from_dict({name: text for name, text in merged.items() if text is not None})


def departs_from_preset(ignoring: Collection[str]) -> bool:
    preset = _preset_settings() | {"preset": preset_key()}
    return any(preset.get(name) != text for name, text in in_url().items() if name not in ignoring)


def is_example() -> bool:
    """Whether the link is to a preset, or to any view of the first one."""
    is_first = preset_key() == next(iter(presets()))
    return not departs_from_preset(ignoring=("cell", "present", *["view"] * is_first))


def following() -> dict[str, str]:
    """The integrand and samplers for links to other pages, once the user has chosen any."""
    chosen = in_url()
    if preset_key() == next(iter(presets())) and not chosen.keys() & set(_FOLLOWING):
        return presenting_link()
    return presenting_link() | {
        name: text for name, text in (_preset_settings() | chosen).items() if name in _FOLLOWING
    }


def report_unknown() -> None:
    """Call once every control has read its setting."""
    known = {
        "preset",
        "present",
        *st.session_state.asked,
        *PAGES[st.session_state.address].resting.split(),
        *_FOLLOWING,
    }
    unknown = sorted(in_url().keys() - known)
    if unknown:
        notices.post(
            "warning",
            f"This page has no setting called {checks.shown(', '.join(unknown))}, so that part of "
            "the link was ignored. Check that the link was copied whole.",
        )


def in_url() -> dict[str, str]:
    if (embedded := _embedded.get()) is not None:
        return embedded
    return {name: " ".join(st.query_params.get_all(name)) for name in st.query_params}


def _preset_settings() -> dict[str, str]:
    preset = presets()[preset_key()].settings
    if in_url().get("integrand") not in INTEGRANDS.keys() - {preset.get("integrand")}:
        return preset
    # The preset's arguments belong to the preset's integrand.
    return {name: text for name, text in preset.items() if name not in PARAMETERS}
