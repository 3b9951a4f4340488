"""The intervals of repeated trials, against the true value."""

import numpy as np

from rqmc_core.experiments.shared.cells import Intervals
from rqmc_core.experiments.shared.trials import Design
from rqmc_ui.kit.charts import cell_map, data, style
from rqmc_ui.kit.charts.figure import Figure, Trace
from rqmc_ui.kit.words.coverage_words import NO_SPREAD, is_wrong_value


def note(design: Design) -> str:
    """Say how many trials a coverage counts, and what stands in for μ if anything does."""
    text = f"A coverage counts {design.trials:,} trials"
    if design.mode == "pooled":
        text += f", which resample a pool of {design.pool:,} replicates"
    if design.aims_at_pool:
        return f"{text}. The true value is the pool's mean, or μ where outliers decide that mean."
    return f"{text}. An estimate stands in for μ." if design.f.mean is None else f"{text}."


def intervals(shown: Intervals, has_spread: bool, mean: float | None) -> Figure:
    """Chart each trial's interval, less the true value, with the misses marked.

    `has_spread` is False if the replicates agree but for rounding. `mean` is μ, if it is known.
    """
    figure = style.canvas(
        "Intervals from repeated trials against the true value, with the misses marked",
        style.axis("trial", range=[0, len(shown.low) + 1]),
        style.axis("interval − true value"),
        height=cell_map.HEIGHT,
        margin_r=24,
    )
    trial, truth = np.arange(1, len(shown.low) + 1), shown.target.value
    if not has_spread:
        return _without_spread(figure, trial, shown, mean)
    # An infinite limit runs off the chart.
    ends = np.abs(np.r_[shown.low, shown.high, shown.estimate] - truth)
    reach = 1.05 * ends[np.isfinite(ends)].max()
    if np.isinf(ends).any():
        figure.update_layout(yaxis_range=[-reach, reach])
    below, above = shown.estimate - shown.low, shown.high - shown.estimate
    covering = style.translucent(style.GREY, 0.75)
    for missed, verb, colour in ((False, "cover", covering), (True, "miss", style.ALARM)):
        part = shown.missed == missed
        figure.add_scatter(
            x=trial[part],
            y=shown.estimate[part] - truth,
            name=f"{part.sum()} {verb}",
            mode="markers",
            marker={
                "color": colour,
                "size": 7 if missed else 3,
                "symbol": "x" if missed else "circle",
            },
            error_y={
                "array": np.minimum(above, 2 * reach)[part],
                "arrayminus": np.minimum(below, 2 * reach)[part],
                "width": 0,
                "thickness": 2 if missed else 1.2,
            },
            hovertemplate="trial %{x}: estimate off by %{y:.2g}<extra></extra>",
            **data.true_arms(below[part], above[part]),
        )
    return figure.add_trace(_true_value(len(trial)))


def _without_spread(
    figure: Figure, trial: np.ndarray, shown: Intervals, mean: float | None
) -> Figure:
    """Draw intervals of zero width as dots, on the true value unless they are known to miss it.

    Rounding decides whether such intervals cover, so they are neither counted nor magnified.
    """
    value = float(shown.estimate[0])
    error = value - mean if mean is not None and is_wrong_value(value, mean) else 0.0
    marker = {"color": style.GREY, "size": 4}
    figure.add_scatter(
        x=trial, y=[error] * len(trial), name=NO_SPREAD, mode="markers", marker=marker
    )
    return figure.add_trace(_true_value(len(trial)))


def _true_value(trials: int) -> Trace:
    return style.guide(
        [0, trials + 1], [0, 0], "true value", color=style.BLUE, dash=None, width=1.5
    )
