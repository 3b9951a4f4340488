"""A control as a plain value. Only the dashboard draws one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

Kind = Literal[
    "menu", "several", "buttons", "tabs", "switch", "radio", "toggle", "button", "panel",
    "number", "slider", "ladder", "span", "text", "paste", "upload",
]  # fmt: skip

Changes = Mapping[str, object]
"""New settings by name. Text goes into the link, and None takes a setting out. Anything else, such
as an uploaded file, stays with the user as an object."""


class Private(str):
    """Text that stays with the user, and out of the link."""


class Upload(NamedTuple):
    """A file that the user uploaded: its name and its content."""

    name: str
    data: bytes


@dataclass(frozen=True)
class Widget:
    """The description of a control, which the dashboard turns into a Streamlit widget.

    Attributes
    ----------
    kind : str
        Which control it is: one of `Kind`.
    key : str
        Tells it from the other controls on its page.
    label, help : str
        The text beside it, and its tooltip.
    value : object
        The value that it shows.
    changes : callable
        Takes the value that the user chose, and returns the settings to change.
    options : mapping, optional
        The label that the user sees for each value on offer.
    details : mapping, optional
        Limits and looks, as keyword arguments of Streamlit's widget of this kind.
    parts : tuple of Widget, optional
        The controls that belong to it: the switch under the "tabs", or those inside a "panel",
        which the user opens to see them.
    """

    kind: Kind
    key: str
    label: str
    help: str
    value: Any
    changes: Callable[[Any], Changes]
    options: Mapping[Any, str] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)
    parts: tuple["Widget", ...] = ()
