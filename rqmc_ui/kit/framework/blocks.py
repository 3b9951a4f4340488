"""The blocks that a view's Answer is made of: verdicts, charts, numbers, tables and captions."""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

import pandas as pd

from rqmc_core import Integrand
from rqmc_core.diagnostics.doubt import Doubts
from rqmc_ui.kit.charts.figure import Figure
from rqmc_ui.kit.framework.measures import Measure
from rqmc_ui.kit.framework.traits import Traits
from rqmc_ui.kit.framework.widget import Changes, Widget


class KeyNumber(NamedTuple):
    """One headline figure in a `Numbers` block. All of its fields are plain text.

    Attributes
    ----------
    label : str
        What the figure is, shown above it.
    value : str
        The figure, already formatted.
    remark : str
        A small line under the figure, such as its margin.
    help : str
        The tooltip on the label.
    """

    label: str
    value: str
    remark: str
    help: str


class Statement(NamedTuple):
    """A block of one line that says which problem is answered. `Ask.answer` puts it first.

    Attributes
    ----------
    text : str
        Plain text, since it quotes what the user typed.
    cases : str, optional
        The labels of the cases that answer this problem, if others answer another.
    """

    text: str
    cases: str = ""


class Verdict(NamedTuple):
    """A block that says in a sentence or two what the results show.

    Attributes
    ----------
    text : str
        The verdict, in Markdown. It is not escaped, so it must not quote what the user typed.
    title : str, optional
        A heading, to tell several verdicts apart.
    doubts : tuple of Doubt, optional
        The doubts to show before the text. By default `with_doubts` fills in those of all the
        view's results. Pass an empty tuple to show none.
    """

    text: str
    title: str = ""
    doubts: Doubts | None = None


class Chart:
    """A block with one figure, or with a row of figures.

    The figures are built only when they are needed. The dashboard reuses its earlier drawing while
    the link and the results are unchanged, so `arguments` must depend on nothing else.

    Parameters
    ----------
    draw : callable
        Returns a `Figure` or a list of them.
    *arguments
        The arguments of `draw`.
    widths : sequence of int, default (1, 1, 1)
        The relative widths of the columns that the figures stand in. Further figures start a row.
    may_overlay : bool, default True
        Whether several cases may be drawn in one figure, where their axes allow it. Each then takes
        its case's colour, so pass False if the colours have a meaning of their own.
    on_click : callable, optional
        Takes the `customdata` of a clicked point, and returns the settings to change.
    """

    def __init__(
        self,
        draw: Callable[..., Figure | list[Figure]],
        *arguments: Any,
        widths: Sequence[int] = (1, 1, 1),
        may_overlay: bool = True,
        on_click: Callable[[list], Changes] | None = None,
    ) -> None:
        self._draw, self._arguments = draw, arguments
        self.widths, self.may_overlay, self.on_click = widths, may_overlay, on_click

    @cached_property
    def figures(self) -> list[Figure]:
        """The figures, which are built on first use."""
        drawn = self._draw(*self._arguments)
        return drawn if isinstance(drawn, list) else [drawn]


class Scale(NamedTuple):
    """The scale of a hands-on picture, which the pictures of several cases can share.

    Attributes
    ----------
    reaches : callable
        Returns how far each of the picture's axes or colour scales runs on either side of 0.
    redrawn : callable
        Takes other such reaches, and returns the picture drawn with those.
    """

    reaches: Callable[[], list[float]]
    redrawn: Callable[[list[float]], "HandsOn"]


class HandsOn:
    """A block with a picture that responds to the mouse and keyboard without asking the server.

    Parameters
    ----------
    script : str
        The path of its JavaScript module, relative to `rqmc_ui`.
    prepare : callable
        Returns all the data that the script may show, as a dictionary that JSON can hold.
    *arguments
        The arguments of `prepare`.
    rows : pandas.DataFrame, optional
        The picture's numbers, to be included in `Answer.data`.
    still : Chart, optional
        What stands for the picture in a saved figure. It is no part of `Answer.figures` or `data`.
    scale : Scale, optional
        For a picture whose scale depends on its data.
    """

    def __init__(
        self,
        script: str,
        prepare: Callable[..., dict[str, Any]],
        *arguments: Any,
        rows: pd.DataFrame | None = None,
        still: Chart | None = None,
        scale: Scale | None = None,
    ) -> None:
        self.script, self.rows, self.still, self.scale = script, rows, still, scale
        self._prepare, self._arguments = prepare, arguments

    @cached_property
    def json(self) -> str:
        """The data for the script, which is prepared on first use."""
        return json.dumps(self._prepare(*self._arguments), allow_nan=False)


class Numbers(NamedTuple):
    """A block with a row of headline figures.

    Attributes
    ----------
    numbers : list of KeyNumber
        The figures, from left to right.
    control : Widget, optional
        A control beside them, which chooses what they describe.
    """

    numbers: list[KeyNumber]
    control: Widget | None = None


class Table(NamedTuple):
    """A block with a table.

    Attributes
    ----------
    rows : pandas.DataFrame
        The cells, already formatted as plain text.
    """

    rows: pd.DataFrame


class Caption(NamedTuple):
    """A block of explanatory text.

    Attributes
    ----------
    text : str
        The text, in Markdown.
    style : {"small", "centred", "full size"}, default "small"
        Small type, small type that is centred, or the type of ordinary text.
    """

    text: str
    style: Literal["small", "centred", "full size"] = "small"


class Onward(NamedTuple):
    """A block with a link to another page. Only the dashboard shows it.

    Attributes
    ----------
    label : str
        The text of the link.
    address : str
        The `Topic.address` of the page.
    query : mapping of str to str
        The settings that the page opens with.
    """

    label: str
    address: str
    query: Mapping[str, str]


class Download(NamedTuple):
    """A file that the user can download.

    Attributes
    ----------
    label : str
        The text of its button.
    name : str
        The name of the file.
    content : callable
        Returns the text of the file. It is called only when the file is wanted.
    """

    label: str
    name: str
    content: Callable[[], str]


class Downloads(NamedTuple):
    """A block with a row of download buttons.

    Attributes
    ----------
    files : list of Download
        One for each button.
    """

    files: list[Download]


class Columns(NamedTuple):
    """A block that sets other blocks side by side.

    Attributes
    ----------
    columns : sequence of sequences of Block
        The blocks of each column, from the top down.
    """

    columns: Sequence[Sequence["Block"]]


class Measures:
    """A block that shows nothing, but gives a verdict on what changed when cases are compared.

    Parameters
    ----------
    find : callable
        Returns a list of `Measure`, the most telling quantity first. It is called only if needed.
    *arguments
        The arguments of `find`.
    """

    def __init__(self, find: Callable[..., list[Measure]], *arguments: Any) -> None:
        self._find, self._arguments = find, arguments

    @cached_property
    def measures(self) -> list[Measure]:
        """The measures, which are found on first use."""
        return self._find(*self._arguments)


class Variant(NamedTuple):
    """One of several cases that a view compares by itself, without pins.

    Attributes
    ----------
    traits : mapping
        The traits in which it differs from the view's settings.
    integrand : Integrand or None
        Its integrand.
    problem : str
        Its problem, as for a `Statement`, or "" if that is the view's own.
    blocks : sequence of Block
        What the view would show for it alone. Each verdict must list its own doubts.
    """

    traits: Traits
    integrand: Integrand | None
    problem: str
    blocks: Sequence["Block"]


class Variants(NamedTuple):
    """A block that a view returns alone, to have its variants shown as pinned cases are.

    Attributes
    ----------
    each : sequence of Variant
        The cases.
    """

    each: Sequence[Variant]


Block = (
    Statement
    | Verdict
    | Chart
    | HandsOn
    | Numbers
    | Table
    | Caption
    | Onward
    | Downloads
    | Columns
    | Measures
    | Variants
)
