import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from rqmc_core import Sampler
from rqmc_core.discrepancy.l2 import KINDS
from rqmc_core.experiments.point_sets import (
    BuiltLattice,
    Measures,
    Projection,
    Shape,
    box_counts,
    unevenness,
)
from rqmc_ui.kit import words

SCALE = (
    "Unevenness is the wrap-around discrepancy of the points shown, "
    "on a scale where as many independent points typically score 1."
)


def _extremes(scores: dict[str, float]) -> str:
    best, worst = (pick(scores, key=scores.__getitem__) for pick in (min, max))
    parts = [
        f"{words.number(scores[name], 2)} for **{name}**" for name in dict.fromkeys([best, worst])
    ]
    return f"is {parts[0]}" if len(parts) == 1 else f"ranges from {parts[0]} to {parts[1]}"


def randomized(shown: Sequence[Projection]) -> str:
    scores = {one.sampler.label: unevenness(one.after) for one in shown}
    return f"Where independent points score 1, the unevenness here {_extremes(scores)}."


def in_order(shown: Sequence[Projection]) -> str:
    half = max(1, len(shown[0].after) // 2)
    scores = {one.sampler.label: unevenness(one.after[:half]) for one in shown}
    return f"Halfway, after {words.counted(half, 'point')}, the unevenness {_extremes(scores)}."


def matrix(shown: Sequence[Projection]) -> str:
    worst = {one.sampler.label: one.worst_pair() for one in shown}
    name = max(worst, key=lambda name: worst[name][1])
    (i, j), value = worst[name]
    return (
        f"The least even pair is coordinates **{i} and {j}** of **{name}**, which scores "
        f"{words.number(value, 2)} where independent points score 1."
    )


def _is_even(points: np.ndarray | None, shapes: Sequence[Shape]) -> bool:
    return points is not None and all(np.ptp(box_counts(points, shape)) == 0 for shape in shapes)


def boxes(shown: Sequence[Projection], shapes: Sequence[Shape]) -> str:
    m, count = len(shown[0].after), math.prod(shapes[0])
    if m % count:
        return f"{m:,} points **cannot be shared equally** among {count:,} boxes. Choose fewer."
    even = [one.sampler.label for one in shown if _is_even(one.after, shapes)]
    broken = [
        one for one in shown if _is_even(one.before, shapes) and one.sampler.label not in even
    ]
    text = (
        f"For **{len(even)} of {words.counted(len(shown), 'sampler')}**, every box of area "
        f"1/{count:,}, whatever its shape, holds exactly {words.counted(m // count, 'point')}"
    )
    if broken:
        names = words.listed([f"**{one.sampler.label}**" for one in broken])
        text += f"; randomizing has broken that property in {names}"
    return text + "."


def box_table(shown: Sequence[Projection], shapes: Sequence[Shape]) -> pd.DataFrame:
    def spread(one: Projection, shape: Shape) -> str:
        counts = box_counts(one.after, shape)
        low, high = counts.min(), counts.max()
        return f"✓ all {high}" if low == high else f"✗ {low} to {high}"

    rows = [[spread(one, shape) for shape in shapes] for one in shown]
    return pd.DataFrame(
        rows, [one.sampler.label for one in shown], [f"{a} × {b}" for a, b in shapes]
    )


def lattices(pair: Sequence[BuiltLattice]) -> str:
    ours, theirs = (built.merits[-1] for built in pair)
    text = f"The searched lattice has **P₂ = {words.number(ours)}** "
    text += f"and its rival {words.number(theirs)}"
    if not 0 < ours < math.inf:
        return text + ". Choose smaller weights."
    return text + f", which is **{words.number(theirs / ours, 2)} times** the worst-case variance."


def lattice_caption(pair: Sequence[BuiltLattice]) -> str:
    vector, side = pair[0].vector, pair[0].side
    text = f"z = ({', '.join(map(str, vector[:24]))}{', …' * (len(vector) > 24)})."
    return f"{text} The corner of side {words.number(side, 2)} is shown." if side < 1 else text


def measures(measured: dict[Sampler, Measures], uploaded: Measures | None) -> str:
    if uploaded:
        return (
            f"Your {words.counted(uploaded.n, 'point')} in dimension {uploaded.s} have "
            f"**D\\* {'=' if uploaded.star.exact else '≥'} {words.number(uploaded.star.value)}**."
        )
    scores = {sampler.label: found.l2["centered"] for sampler, found in measured.items()}
    return f"The centred discrepancy {_extremes(scores)}."


def measure_table(measured: dict[Sampler, Measures], uploaded: Measures | None) -> pd.DataFrame:
    named = {sampler.label: found for sampler, found in measured.items()}
    rows = {
        name: {
            "m": f"{found.n:,}",
            "s": str(found.s),
            "Star": ("" if found.star.exact else "≥ ") + words.number(found.star.value),
            **{KINDS[kind].label: words.number(value) for kind, value in found.l2.items()},
            "t-value": "—" if found.t is None else str(found.t),
        }
        for name, found in (({words.UPLOADED_TABLE: uploaded} if uploaded else {}) | named).items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")
