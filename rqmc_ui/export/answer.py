"""The Answer that `rqmc_ui.view` returns, which can also display and save itself."""

import os
import tempfile
import webbrowser
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from rqmc_core import InputError
from rqmc_ui.export import files, html
from rqmc_ui.kit.framework import answer


@dataclass(frozen=True, eq=False, repr=False)
class Answer(answer.Answer):
    """The verdict, charts and numbers of one view, as `view` returns them.

    In a notebook it displays as the dashboard's page does, without the controls. Printing it gives
    its notices, verdict, key numbers and problem as text.

    Attributes
    ----------
    verdict : str
        The view's conclusion as plain text, with any doubts first.
    doubts : tuple of str
        The reasons to distrust the result, each with a `kind`. Empty if all is well.
    problem : str
        The problem that was answered, as it was read. Empty if the view has no integrand.
    question : str
        The question that the page asks.
    link : str
        The page and query of the view. Settings that were given as keywords are not in it.
    keywords : mapping of str to object
        The settings that were given as keywords. The caption of a saved figure names them.
    figures : list of plotly.graph_objects.Figure
        The charts, from the top down. Hands-on pictures are not among them.
    data : pandas.DataFrame
        A row per plotted point. The columns depend on the charts. The usual ones are `chart`,
        `series`, `x_name`, `x`, `y_name`, `y`, `y_below` and `y_above` (the arms of an error bar),
        `y_margin` (its upper arm as drawn) and `problem`.
    key_numbers : list of named tuples
        The headline numbers, each with a `label`, `value`, `remark` and `help`, all as text.
    tables : list of pandas.DataFrame
        The page's tables, whose cells are text.
    captions : list of str
        The page's captions, in Markdown.
    notices : sequence of named tuples
        Messages about the input, each with a `kind` ("note", "warning" or "error") and a `message`.
    results : list
        What each of the view's experiments returned, in the order in which they ran.
    integrand : Integrand or None
        The integrand that was studied, if the view has one.
    objects : mapping of str to object
        The user's data that the view used and that a link cannot carry, by keyword.
    calls : sequence
        The experiments that were run, with their arguments, from which a script is exported.
    cases : sequence of Answer
        The answers that this one compares. Empty unless it comes from `compare` or from pins.
    label : str
        For one of the `cases` of another answer: what sets it apart from the rest.
    traits : mapping
        A phrase for each setting that the view used, by which it is told from other cases.
    shared : mapping of str to str
        The settings that only choose where to look, such as the cell of a map.
    blocks : sequence
        The parts of the page from the top down, from which the properties above are read.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> import rqmc_ui
    >>> f, lattice = rq.integrands.square(), rq.Sampler(rq.Lattice())
    >>> answer = rqmc_ui.view("convergence", integrand=f, sampler=lattice, m=(4, 64), r=30)
    >>> answer.question
    'How fast does the error fall as m grows?'
    >>> answer.doubts, len(answer.figures)
    ((), 1)
    >>> answer.data[["x", "y"]].head(3).round(3)
        x      y
    0   4  0.074
    1   8  0.033
    2  16  0.019
    """

    keywords: Mapping[str, Any] = field(default_factory=dict)

    def save(self, path: str | os.PathLike[str], size: str = "slide", caption: bool = True) -> Path:
        """Save the answer as a figure, as tables, as data or as a web page.

        No browser or network is needed. A figure holds all the charts, with a still in place of a
        hands-on picture. Figures and tables have a caption that states the problem, the causes of
        any doubts, the seed and the link.

        Parameters
        ----------
        path : str or path-like
            The file to write, which is replaced if it exists. Its ending chooses what it holds:
            .pdf, .svg or .png for the figure, .tex for the tables and key numbers as LaTeX, .csv
            for `data`, and .html for the page that `to_html` gives.
        size : {"slide", "column"}, default "slide"
            The size of a figure: a 16:9 slide that is 13⅓ inches wide, or a column of a paper that
            is 3.4 inches wide and as tall as it needs to be.
        caption : bool, default True
            Whether a figure has its caption under it. Turn it off for a paper that sets its own.
            The caption is in the file's properties either way.

        Returns
        -------
        pathlib.Path
            The file.

        Raises
        ------
        InputError
            If the ending or the size is unknown, if the folder does not exist, or if the view has
            nothing to put in such a file.

        Examples
        --------
        >>> import pathlib, tempfile
        >>> import rqmc_ui
        >>> answer = rqmc_ui.view("convergence?preset=baker&m=16-256&r=100")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     answer.save(pathlib.Path(folder, "figure.pdf"), size="column").read_bytes()[:4]
        b'%PDF'
        """
        path = Path(path).expanduser()
        if (kind := path.suffix.lower().removeprefix(".")) not in files.KINDS:
            endings = ", ".join(f".{one}" for one in files.KINDS)
            raise InputError(f"The name {path.name!r} must end in one of: {endings}.")
        if size not in files.SIZES:
            raise InputError(f"The size must be 'slide' or 'column', not {size!r}.")
        if not path.parent.is_dir():
            raise InputError(f"There is no folder {path.parent}. Make it first.")
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give the name of a file.")
        path.write_bytes(files.content(self, kind, size, caption))
        return path

    def to_html(self) -> str:
        """Render the answer as a web page with live charts, which needs no server or network.

        Returns
        -------
        str
            A whole HTML document of several megabytes, since Plotly is in it. Save it as UTF-8.
        """
        return html.handout([self])

    def show(self) -> Path:
        """Write the answer to a temporary HTML file, and open that in a browser.

        Returns
        -------
        pathlib.Path
            The file. It is not deleted afterwards.
        """
        path = Path(tempfile.mkdtemp(prefix="rqmc-"), "answer.html")
        path.write_text(self.to_html(), "utf-8")
        webbrowser.open(path.as_uri())
        return path

    def _ipython_display_(self) -> None:
        from rqmc_ui.export import notebook  # It needs IPython, which only a notebook has.

        notebook.display(self)


def displayable(plain: answer.Answer, keywords: Mapping[str, Any] | None = None) -> Answer:
    """Give a view's plain Answer the means to display and save itself.

    `keywords` are the settings that the view was given in Python, apart from its link.
    """
    parts = {part.name: getattr(plain, part.name) for part in fields(answer.Answer)}
    return Answer(**parts, keywords=keywords or {})
