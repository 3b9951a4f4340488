"""The numbers that an example plots, held against those of the last release."""

import re
import tomllib

import numpy as np
import pandas as pd

from rqmc_ui import exports
from rqmc_ui.exports import data
from tests.release_record import FOLDER

CORRECTIONS = tomllib.loads((FOLDER / "corrections.toml").read_text("utf-8"))["correction"]


def summaries(app):
    """For each column of each series: its count, mean, mean logarithm and largest size.

    The logarithms notice a change in the small values of a logarithmic chart.
    """
    found = {}
    for number, figure in enumerate(exports.figures(app.session_state.drawers), start=1):
        table = data.table([figure])
        for series, rows in table.groupby("series", sort=False) if len(table) else ():
            for column in rows.columns.intersection(["x", "y", "z", "y_margin"]):
                values = pd.to_numeric(rows[column], errors="coerce").to_numpy(float)
                if len(values := values[np.isfinite(values)]):
                    logs = np.log(np.abs(values) + 1e-9 * np.abs(values).max() + 1e-300)
                    means = [values.mean(), logs.mean(), np.abs(values).max()]
                    found[f"{number} | {series} | {column}"] = [
                        len(values),
                        *(float(f"{x:.7g}") for x in means),
                    ]
    return found


def changed_since_release(link, app, released):
    """The released series that are gone or differ, other than by a listed correction."""
    today = summaries(app)
    return [
        (name, then, today.get(name))
        for name, then in released.recall("examples", link, today).items()
        if not _corrected(link, name) and not (name in today and _same(then, today[name]))
    ]


def _corrected(link, name):
    return any(
        re.search(entry["link"], link) and re.search(entry["series"], name) for entry in CORRECTIONS
    )


def _same(then, now):
    count, mean, log_mean, largest = then
    return (
        count == now[0]
        and abs(mean - now[1]) <= 1e-5 * largest + 1e-14
        and (abs(log_mean - now[2]) <= 1e-3 or largest < 1e-12)
    )
