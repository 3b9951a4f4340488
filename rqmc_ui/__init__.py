"""RQMC Lab's views: in the dashboard, in Python, and as files. It exports `view` and `compare`."""

import codecs
import io
import sys
import warnings
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rqmc_ui.export.answer import Answer

__all__ = ["Answer", "compare", "view"]


def view(link: str, /, **objects: Any) -> "Answer":
    """Compute what the dashboard shows at a link: its verdict, charts and numbers.

    No server or browser is needed, and Streamlit is not imported.

    Parameters
    ----------
    link : str
        A page with any settings, such as "coverage?preset=uniform", or a whole URL copied from the
        dashboard. An example can be named only here, as its `preset`. If the link has pins, the
        answer compares them with its other settings, as the page does.
    **objects
        Settings of the page, which take precedence over the link's. They use the units of links:
        `level=90` is in percent, and `m=(16, 256)` stands for the powers of two in that range.
        `integrand` may be an `Integrand`, and `sampler` a `Sampler`, or a list of them where the
        page compares several. What a page takes as an upload is `file`, `points` or `replicates`.

    Returns
    -------
    Answer
        Its main parts are `verdict`, `doubts`, `figures` and `data`. In a notebook it displays as
        the page does.

    Raises
    ------
    InputError
        If the page does not exist, if a keyword is unknown, wrong or not used by the view, or if
        the problem cannot be read or the view cannot treat it.

    Warns
    -----
    UserWarning
        For each warning that the page would show, as when a setting in the link that is no part of
        the problem cannot be read and is ignored.

    Examples
    --------
    >>> import rqmc_core as rq
    >>> import rqmc_ui
    >>> f, lattice = rq.Integrand(lambda u: u[:, 0] ** 2, s=1), rq.Sampler(rq.Lattice())
    >>> answer = rqmc_ui.view("convergence", integrand=f, sampler=lattice, m=(4, 64), r=30)
    >>> print(answer.verdict)
    Lattice, shift converges faster than Monte Carlo, with slope −1.06 ± 0.14.
    """
    # The command line imports this package first, and must start before the core is loaded.
    from rqmc_core import InputError, UnevenPointsWarning
    from rqmc_ui.export.answer import displayable
    from rqmc_ui.kit.comparing.pinned import with_pins
    from rqmc_ui.kit.framework.ask import Ask
    from rqmc_ui.topics import TOPICS, parse_link

    ask = Ask(parse_link(link), objects)
    topic = TOPICS[ask.link.address]
    if "preset" in objects:
        raise InputError("An example cannot be a keyword. Name it in the link, as in ?preset=….")
    if "pin" in objects:
        raise InputError("A pin cannot be a keyword. Put it in the link, or use rqmc_ui.compare.")
    if unknown := sorted(objects.keys() - topic.names - {"view", "file", *topic.takes}):
        known = ", ".join(sorted({setting.name for setting in topic.settings} | {*topic.takes}))
        raise InputError(f"This page has no setting called {unknown[0]}. Use any of: {known}.")
    with warnings.catch_warnings(action="ignore", category=UnevenPointsWarning):  # See the notices.
        answer = with_pins(topic, ask, topic.answer(ask)).answer
    if unused := sorted(objects.keys() - ask.asked):
        raise InputError(f"As it is set, this view does not use {unused[0]}. Leave that out.")
    for notice in answer.notices:
        if notice.kind != "note":
            warnings.warn(notice.message, stacklevel=2)
    return displayable(answer, objects)


def compare(*cases: "str | Answer", common_axes: bool = True) -> "Answer":
    """Show two to four cases of one view together, as the dashboard does with pins.

    Each case is labelled by what sets it apart. On the five main pages the verdict says how each
    differs from the first, with margins that allow for a shared seed.

    Parameters
    ----------
    *cases : str or Answer
        Links, as for `view`, or answers that `view` returned, which are not computed again. All
        must be of the same view of the same page. One that has pins counts as several cases.
    common_axes : bool, default True
        Whether curves are overlaid, and maps share a scale. Otherwise each case has its own axes.

    Returns
    -------
    Answer
        Its `cases` are the single answers, each with its `label`, and its `data` has a column
        `case`. Its `link` is that of the last case, with the others as pins.

    Raises
    ------
    InputError
        If there are too few or too many cases, if they are of different views, or if `view`
        refuses a link.

    Examples
    --------
    >>> import rqmc_ui
    >>> asian = "error_distribution?integrand=asian_option&sampler=sobol-nested&m=64&r=1000"
    >>> both = rqmc_ui.compare(f"{asian}&path=cholesky", f"{asian}&path=pca")
    >>> [case.label for case in both.cases]
    ['Cholesky', 'PCA']
    >>> print(both.verdict.partition(" than")[0])
    PCA's σₘ is 2.4 ± 0.2 times smaller
    """
    from rqmc_ui.export.answer import displayable
    from rqmc_ui.export.comparison import compared

    return displayable(compared(cases, view, common_axes))


def __getattr__(name: str) -> Any:
    """Load `Answer` on first use, since the command line must start before the core is loaded."""
    if name != "Answer":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from rqmc_ui.export.answer import Answer

    return Answer


def _escape_unencodable_output() -> None:
    """Have `print` escape a character that standard output cannot encode, instead of raising.

    Windows gives redirected output a code page such as cp1252, which has no μ or σ. This is done
    on import for the sake of the scripts that earlier versions exported: they import this package
    and then print, with no set-up of their own. It also serves every `rqmc-lab` command. Text that
    could be printed before is unchanged, and standard error already behaves in this way.
    """
    stream = sys.stdout
    if not isinstance(stream, io.TextIOWrapper) or stream.closed:
        return
    is_unicode = codecs.lookup(stream.encoding).name.startswith("utf")
    if not is_unicode and stream.errors in ("strict", "surrogateescape"):  # Python's defaults.
        stream.reconfigure(errors="backslashreplace")


_escape_unencodable_output()
