"""The charts of the Moments page."""

from operator import attrgetter

import numpy as np

from rqmc_core import Sampler
from rqmc_core.experiments.moments import MEANS_OF, BerryEsseen, BySize, Moments
from rqmc_core.stats.conditions import Conditions
from rqmc_core.stats.estimate import Estimate
from rqmc_core.stats.shape import NORMAL_KURTOSIS, NORMAL_THIRD_RATIO, Shape
from rqmc_ui.kit import words
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.charts.figure import Figure, Trace
from rqmc_ui.kit.controls.conditions import both_conditions
from rqmc_ui.kit.words.shapes import is_rough

_HOLLOW = "A hollow marker rests on too few replicates for its error bar to hold."
_RATIOS = (
    ("third_ratio", "β / σ³", NORMAL_THIRD_RATIO),
    ("kurtosis", "kurtosis", NORMAL_KURTOSIS),
)
_ROOTS = (
    ("sigma", "second: σ", "solid"),
    ("third_root", "third: β<sup>1/3</sup>", "dash"),
    ("fourth_root", "fourth: μ<sub>4</sub><sup>1/4</sup>", "dot"),
)


def ratios(result: Moments, sizes: tuple[int, ...]) -> Figure:
    """Chart β/σ³ and the kurtosis against m, each beside its value for a normal law."""
    axes, panels = [], []
    for name, title, normal in _RATIOS:
        traces = [_series(sampler, shapes, name, sizes) for sampler, shapes in result.items()]
        values = np.concatenate([[0.9 * normal, 1.1 * normal], *(trace.y for trace in traces)])
        y = style.log_axis(f"{title} (normal: {words.number(normal)})", values)
        axes.append((style.size_axis(sizes), y))
        line = style.guide([sizes[0] / 2, sizes[-1] * 2], [normal] * 2, "normal law")
        panels.append([*traces, line])
    figure = style.two_panels("The ratio β/σ³ and the kurtosis against m", *axes)
    figure.saved_note = _HOLLOW if result.rough else ""
    return figure.add_traces([*panels[0], *(trace.update(style.RIGHT) for trace in panels[1])])


def conditions(result: BySize[Conditions], sizes: tuple[int, ...]) -> Figure:
    """Chart Lindeberg's and Lyapounov's ratios against m."""

    def traces(k: int) -> list[Trace]:
        return [
            _with_gaps(
                sampler,
                sizes,
                {m: pair[k] for m, pair in found.items()},
                {m for m in found if (sampler, m) in result.rough},
            )
            for sampler, found in result.items()
        ]

    figure = both_conditions(style.size_axis(sizes), traces(0), traces(1))
    figure.saved_note = _HOLLOW if result.rough else ""
    return figure


def roots(result: Moments, sizes: tuple[int, ...]) -> Figure:
    """Chart the second, third and fourth moments against m, as in Tuffin's Figures 2 and 3.

    The k-th moment is drawn as its k-th root, so moments that shrink alike make parallel lines.
    """
    traces = [
        _series(sampler, shapes, name, sizes).update(
            line_dash=dash, marker_size=6, showlegend=name == "sigma"
        )
        for sampler, shapes in result.items()
        for name, _, dash in _ROOTS
    ]
    figure = style.canvas(
        "The second, third and fourth moments of the error against m",
        style.size_axis(sizes),
        style.log_axis("root of the moment", np.concatenate([trace.y for trace in traces])),
    )
    figure.saved_note = _HOLLOW if result.rough else ""
    key = [style.legend_entry(label, dash) for _, label, dash in _ROOTS]
    return figure.add_traces([*traces, *key])


def berry_esseen(results: dict[Sampler, BerryEsseen]) -> Figure:
    """Chart the Berry–Esseen bound and the measured distance from normal against r."""
    values = [value for r in results.values() for value in (*r.table.bound, *r.table.distance)]
    figure = style.canvas(
        "The Berry–Esseen bound and the measured distance from normal against r",
        style.axis("replicates r in the mean", type="log", tickvals=MEANS_OF),
        style.log_axis("Kolmogorov distance from normal", values),
    )
    for sampler, result in results.items():
        table = result.table
        symbols = style.hollow_unless(style.marker(sampler), [result.shape.reliable] * len(table))
        measured = style.series(sampler, table.r, table.distance, table.distance_margin)
        figure.add_trace(measured.update(marker_symbol=symbols))
        bound = style.series(sampler, table.r, table.bound, table.bound_margin, showlegend=False)
        figure.add_trace(bound.update(mode="lines", line_dash="dash"))
    return figure.add_trace(style.legend_entry("Berry–Esseen bound"))


def _series(sampler: Sampler, shapes: dict[int, Shape], name: str, sizes: tuple[int, ...]) -> Trace:
    """Trace the moment called `name` against m."""
    estimates = {m: attrgetter(name)(shape) for m, shape in shapes.items()}
    rough = {m for m, shape in shapes.items() if is_rough(shape, name)}
    return _with_gaps(sampler, sizes, estimates, rough)


def _with_gaps(
    sampler: Sampler, sizes: tuple[int, ...], estimates: dict[int, Estimate], rough: set[int]
) -> Trace:
    """Trace estimates by m. The line breaks where one is missing, and `rough` sizes are hollow."""
    every = [estimates.get(m, Estimate(np.nan, np.nan)) for m in sizes]
    return style.series(
        sampler,
        list(sizes),
        [estimate.value for estimate in every],
        [estimate.margin for estimate in every],
        marker_symbol=style.hollow_unless(style.marker(sampler), [m not in rough for m in sizes]),
    )
