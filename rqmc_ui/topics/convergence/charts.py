"""The charts of σₘ and of the gain over Monte Carlo, against m."""

import pandas as pd

from rqmc_core import Sampler
from rqmc_core.experiments.convergence import Convergence
from rqmc_core.sampling.sampler import MONTE_CARLO
from rqmc_core.stats.estimate import Z95
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Trace
from rqmc_ui.topics.convergence.verdicts import true_slope_text

_SLOPES = "The legend gives each fitted slope, with its 95 % margin."
_HOLLOW = "A hollow marker is unreliable."


def slopes(result: Convergence, fit: tuple[int, int]) -> Figure:
    """Chart each sampler's σₘ against m, with a line fitted over the range `fit`.

    A biased sampler also gets its RMSE and bias. One whose replicates are in doubt also gets its
    true σₘ, where that is known.
    """
    every = pd.concat(result.tables.values())
    rounded = not every.resolved.all()
    figure = style.canvas(
        "The standard deviation of one replicate against m, with fitted slopes",
        style.size_axis(every.m),
        style.log_axis(
            f"standard deviation {style.SIGMA}",
            [
                *every.sigma,
                *every.true_sigma[~every.reliable],
                *every.rmse,
                *every.bias.abs().nlargest(4),
                result.rounding_level * rounded,
            ],
        ),
    )
    notes = {_SLOPES: False, _HOLLOW: not every.reliable.all()}
    for sampler, table in result.tables.items():
        slope, name = result.slope(sampler, *fit), sampler.label
        if slope:
            ends = result.fitted_rows(sampler, *fit).m.iloc[[0, -1]]
            line = style.guide(ends, ends.map(slope.at), color=style.colour(sampler), dash=None)
            figure.add_trace(line.update(legendgroup=name))
            notes[_SLOPES] = True
            name += f": <b>{words.with_margin(slope.value, slope.margin)}</b>"
        spread, margin = table.sigma.where(table.sigma > 0), Z95 * table.sigma_error
        dots = _series(sampler, table.m, spread, margin, table.reliable)
        figure.add_trace(dots.update(mode="markers", name=name))
        if true_slope := true_slope_text(result, sampler, fit):
            name = f"true {style.SIGMA}: <b>{true_slope}</b>"
            figure.add_trace(_true_curve(sampler, table.m, table.true_sigma, name))
        if not sampler.unbiased:
            for label, values, dash in (
                ("RMSE", table.rmse, "dash"),
                ("|bias|", table.bias.abs(), "dot"),
            ):
                curve = style.guide(table.m, values, color=style.colour(sampler), dash=dash)
                figure.add_trace(curve.update(name=label, hoverinfo="y+name"))
    if not all(sampler.unbiased for sampler in result.tables):
        figure.add_annotation(
            text="dashed: RMSE; dotted: |bias|",
            xref="paper",
            yref="paper",
            x=1,
            y=1,
            showarrow=False,
        )
    if rounded:
        level = [result.rounding_level] * 2
        figure.add_trace(
            style.guide([every.m.min() / 2, every.m.max() * 2], level, "rounding level")
        )
    figure.saved_note = " ".join(note for note, applies in notes.items() if applies)
    return figure


def gain(result: Convergence, timed: bool) -> Figure:
    """Chart the gain over Monte Carlo: at equal m, or at equal computing time if `timed`."""
    column = "efficiency" if timed else "reduction"
    title = "efficiency, at equal time" if timed else "variance reduction factor"
    every, plain = pd.concat(result.tables.values()), result.tables[MONTE_CARLO]
    figure = style.canvas(
        f"The {title} against m",
        style.size_axis(every.m),
        style.log_axis(title, [1, *every[column]]),
    )
    for sampler, table in result.tables.items():
        if sampler.is_monte_carlo:
            figure.add_trace(style.guide(table.m, [1] * len(table), sampler.label))
        else:
            margin = Z95 * table[column] * table.reduction_error / table.reduction
            sound = table.reliable & plain.reliable
            figure.add_trace(_series(sampler, table.m, table[column], margin, sound))
            if not table.reliable.all() and table.true_reduction.notna().any():
                truth = table.true_reduction * (plain.seconds / table.seconds if timed else 1)
                figure.add_trace(_true_curve(sampler, table.m, truth, f"{sampler.label}: true"))
    figure.saved_note = "" if every.reliable.all() else _HOLLOW
    return figure.update_layout(showlegend=True)


def _series(
    sampler: Sampler, m: pd.Series, y: pd.Series, margin: pd.Series, reliable: pd.Series
) -> Trace:
    """Trace a sampler's figures against m. An unreliable one is hollow, and has no error bar."""
    trace = style.series(sampler, m, y, margin.where(reliable))
    if not reliable.all():
        symbols = style.hollow_unless(style.marker(sampler), reliable)
        trace.update(
            marker_symbol=symbols, marker_line={"color": style.colour(sampler), "width": 2}
        )
        trace.update(customdata=reliable.to_frame("reliable"), meta={"columns": ["reliable"]})
    return trace


def _true_curve(sampler: Sampler, m: pd.Series, y: pd.Series, name: str) -> Trace:
    """Trace, as a dashed line, the values that follow from the true σₘ."""
    line = style.guide(m, y, name, color=style.colour(sampler), dash="dash", width=3)
    return line.update(connectgaps=True)
