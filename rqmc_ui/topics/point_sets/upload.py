"""A user's own file: a point set, which joins the samplers, or a table of points to measure."""

from functools import partial

from rqmc_core import InputError, checks
from rqmc_core.arrays import Floats
from rqmc_core.files import point_sets, points
from rqmc_ui.kit.controls.point_set import UPLOADED
from rqmc_ui.kit.controls.sampler_parts import MOST
from rqmc_ui.kit.framework.answer import Notice
from rqmc_ui.kit.framework.ask import Ask
from rqmc_ui.kit.framework.widget import Changes, Upload, Widget
from rqmc_ui.kit.words import upload_summary

_HELP = (
    "A file of LDData or LatNet Builder, a bare lattice vector, or a table of points. "
    "It stays with you on every page until this tab is closed or reloaded."
)


def upload(ask: Ask) -> None:
    """Show the control for uploading a file, and the notice on what was last read from one."""
    widget = Widget("upload", "upload", "Your own file", _HELP, None, partial(_read_upload, ask))
    if ask.show(widget) and (notice := ask.objects.get("upload notice")):
        ask.tell(*notice)


def uploaded_points(ask: Ask) -> Floats | None:
    """Return the user's table of points, checked to lie in the unit cube, or None."""
    if (table := ask.object("points")) is not None:
        ask.data_used["points"] = table = checks.unit_points(table)
    return table


def _read_upload(ask: Ask, file: Upload | None) -> Changes:
    """Read an uploaded file, and return the changes of settings that put it on the page."""
    if file is None:
        return {"upload notice": None}
    try:
        if not point_sets.is_point_set(file.data):
            table = points.parse(file.data)
            notice = Notice("note", upload_summary.of_points(table))
            return {"points": table.points, "view": "measures", "upload notice": notice}
        found = point_sets.parse(file.data)
    except InputError as error:
        return {"upload notice": Notice("error", f"{file.name} could not be read. {error}")}
    others = [one for one in ask.link.current("sampler").split() if UPLOADED not in one]
    return {
        UPLOADED: found,
        "sampler": " ".join([UPLOADED, *others][:MOST]),
        "upload notice": Notice("note", upload_summary.of_point_set(found)),
        **({"view": "randomized"} if ask.link.current("view") == "lattice" else {}),
    }
