"""Saved figures and tables, read back from their files."""

import base64
import io
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from urllib.parse import quote
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from fontTools.ttLib import TTFont
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

import rqmc_core as rq
from rqmc_ui import Answer, compare, view
from rqmc_ui.export import caption, files
from rqmc_ui.export.figure import page, sheet
from rqmc_ui.kit.charts import style
from rqmc_ui.kit.framework.blocks import Chart, Statement, Table, Verdict

SVG = "{http://www.w3.org/2000/svg}"
SMALL = "convergence?preset=baker&m=16-256&r=100&seed=7"
AWKWARD = r"cost_$x^2$ 5% \alpha <b>a<1 &amp; #{~} é"
LONG = "+".join(f"exp(-{k}*u1^2)*sin({k}*u2)" for k in range(1, 16))


@pytest.fixture(scope="module")
def slopes():
    return view(SMALL)


@pytest.fixture(scope="module")
def doubted():
    f = rq.Integrand(lambda u: u[:, 0] ** -0.7, 1, name=AWKWARD)
    return view("convergence", integrand=f, m=(16, 64), r=100, seed=3)


def svg_of(answer, size="slide"):
    return ElementTree.fromstring(files.content(answer, "svg", size))


def texts(svg):
    return [node.text for node in svg.iter(f"{SVG}text")]


def squeezed(parts):
    return "".join("".join(parts).split())


def test_a_pdf_has_its_size_and_embedded_truetype_fonts(slopes, tmp_path):
    slide, column = (
        slopes.save(tmp_path / "figure.PDF", size).read_bytes() for size in ("slide", "column")
    )
    width, height = map(float, re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+)", slide).groups())
    assert (width, height) == pytest.approx((960, 540))
    assert b"/MediaBox [ 0 0 244.8 " in column
    assert all(part in slide for part in (b"/FontFile2", b"/ToUnicode"))
    assert not re.search(rb"/Type3|/Subtype /Image", slide)


def test_markers_lie_where_the_axis_labels_say_the_data_is(slopes):
    svg = svg_of(slopes)
    rows = slopes.data[slopes.data.series.str.startswith("Monte Carlo")]
    grey = [one for one in svg.iter(f"{SVG}path") if one.get("style") == "fill: #8a929c"]
    outlines = [np.array(re.findall(r"([\d.]+) ([\d.]+)", one.get("d")), float) for one in grey]
    x, y = np.transpose([(one.min(axis=0) + one.max(axis=0)) / 2 for one in outlines[: len(rows)]])
    across, up = np.polyfit(np.log2(rows.x), x, 1), np.polyfit(np.log10(rows.y), y, 1)
    np.testing.assert_allclose(np.polyval(across, np.log2(rows.x)), x, atol=0.01)
    np.testing.assert_allclose(np.polyval(up, np.log10(rows.y)), y, atol=0.01)
    places = {node.text: node for node in svg.iter(f"{SVG}text")}
    for tick in ("0.01", "0.001"):  # A label's baseline is some 5 points below its middle.
        assert float(places[tick].get("y")) - np.polyval(
            up, np.log10(float(tick))
        ) == pytest.approx(5, abs=1)
    for power in "4567":  # The exponent of 2ᵏ begins just right of the tick.
        assert float(places[power].get("x")) - np.polyval(across, int(power)) == pytest.approx(
            1, abs=1
        )


def test_an_svg_has_whole_slopes_and_the_glyphs_to_show_them(slopes):
    svg = svg_of(slopes, "column")
    for name in slopes.data.series.unique():
        assert squeezed(name) in squeezed(texts(svg))
    sheets = "".join(node.text for node in svg.iter(f"{SVG}style"))
    fonts = [TTFont(io.BytesIO(base64.b64decode(x))) for x in re.findall(r"base64,(.*?)\)", sheets)]
    assert set(map(ord, squeezed(texts(svg)))) <= {c for font in fonts for c in font.getBestCmap()}


def test_the_caption_has_the_users_words_the_doubt_and_what_the_link_lacks(doubted):
    said = " ".join(texts(svg_of(doubted)))
    assert f"Problem: {AWKWARD} on the unit cube; s = 1." in said
    assert "In doubt: Signs of infinite variance." in said
    assert "seed 3." in said
    assert said.endswith("link: convergence Not in the link: integrand, m=(16, 64), r=100, seed=3")


def crowded(slopes, doubted):
    """Eight panels, one with fourteen long names in its legend, under a long problem and link."""
    busy = style.canvas("", style.size_axis([16, 256]), style.axis("σₘ ▼ 10⁻³"))
    for k in range(14):
        name = (
            f"Asian option, Brownian bridge, s = {k}: Sobol', nested scramble: <b>−0.9 ± 0.02</b>"
        )
        busy.add_trace(style.measured(name, style.BLUE, style.nth_marker(k), [16, 256], [k, 1]))
    plain = next(slopes.each(Chart)).figures
    blocks = [Statement(LONG), Verdict("", "PCA", doubted.doubts), Chart(lambda: [busy])]
    blocks += [Chart(lambda: plain * 3), Chart(lambda: plain * 4)]
    return replace(slopes, blocks=blocks, link=f"convergence?formula={quote(LONG)}&s=2")


@pytest.mark.parametrize("size", files.SIZES)
def test_no_glyph_of_a_crowded_figure_leaves_the_page(slopes, doubted, size):
    answer = crowded(slopes, doubted)
    with page.own_settings():
        figure = sheet.drawn(files.charts_of(answer), caption.of(answer), size).figure
        figure.set_dpi(300)
        renderer, written = FigureCanvasAgg(figure).get_renderer(), figure.axes[0].texts
        corners = np.vstack([text.get_window_extent(renderer).get_points() for text in written])
    assert (corners >= 0).all()
    assert (corners <= figure.bbox.size).all()
    said = squeezed(text.get_text() for text in written)
    assert all(part in said for part in (LONG, answer.link, "Indoubt(PCA):Signs", "σₘ▼10⁻³"))
    assert said.count("−0.9±0.02") == 14


def test_threads_and_the_users_settings_change_nothing(slopes):
    alone = files.content(slopes, "png")
    assert Image.open(io.BytesIO(alone)).size == (2560, 1440)
    theirs = {"text.usetex": True, "figure.facecolor": "black", "savefig.bbox": "tight"}
    with matplotlib.rc_context(theirs), ThreadPoolExecutor(2) as pool:
        before = matplotlib.rcParams.copy()
        assert list(pool.map(files.content, [slopes] * 2, ["png"] * 2)) == [alone] * 2
        assert all(matplotlib.rcParams[key] == before[key] for key in [*theirs, "pdf.fonttype"])


def test_matplotlib_is_imported_only_for_a_figure():
    code = (
        "import sys, rqmc_ui.export.answer, rqmc_ui.topics; sys.exit('matplotlib' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("name", "size", "message"),
    [
        ("figure.jpg", "slide", r"must end in one of: \.pdf, \.svg"),
        ("figure.pdf", "poster", "'slide' or 'column', not 'poster'"),
        ("missing/figure.pdf", "slide", "There is no folder .*missing"),
        ("figure.pdf", "slide", "no chart"),
        ("table.tex", "slide", "no table or key numbers"),
        ("data.csv", "slide", "no plotted numbers"),
    ],
)
def test_a_file_that_cannot_be_made_is_refused_and_not_begun(tmp_path, name, size, message):
    with pytest.raises(rq.InputError, match=message):
        Answer([Verdict("Words alone.")]).save(tmp_path / name, size)
    assert not any(tmp_path.iterdir())


def test_a_hands_on_picture_has_a_still_that_is_not_among_the_figures():
    answer = view("discrepancy?view=drag&sampler=halton-none&m=16")
    worst = rq.star_discrepancy(
        rq.Sampler(rq.Halton(), "none").points(answer.results[0].points.shape[0], 2)
    )
    assert f"D* = {worst.value:.3g}" in texts(svg_of(answer))
    assert (answer.figures, len(answer.data)) == ([], 0)


def test_data_has_both_true_arms_of_an_interval(tmp_path):
    answer = view("coverage?preset=uniform&method=bootstrap_t&m=16&r=3&trials=100&pool=1024")
    rows = (
        pd.read_csv(answer.save(tmp_path / "data.csv")).dropna(subset="y_margin").sort_values("x")
    )
    shown = answer.results[0].intervals[16, 3, "bootstrap_t"]
    assert np.isinf(shown.low).any()  # The chart cuts these short.
    np.testing.assert_allclose(rows.y - rows.y_below, shown.low - shown.target.value)
    np.testing.assert_allclose(rows.y + rows.y_above, shown.high - shown.target.value)


def test_data_has_the_whole_lower_arm_of_a_bar_that_a_log_axis_cuts():
    figure = style.canvas("", style.axis("x"), style.log_axis("y", [1]))
    figure.add_trace(style.measured("wide", style.BLUE, "circle", [1], [1.0], [3.0]))
    rows = Answer([Chart(lambda: figure)]).data
    assert rows[["y_margin", "y_below", "y_above"]].to_numpy().tolist() == [[3, 3, 3]]


@pytest.fixture(scope="module")
def tables(doubted):
    index = pd.MultiIndex.from_product([["PCA"], ["[a]", "*b"]])
    rows = pd.DataFrame({"σₘ": ["(2.3 ± 0.4)×10⁻⁷", "≤ 5 % ▼"]}, index)
    return replace(doubted, blocks=[*doubted.blocks, Table(rows)])


def test_latex_is_ascii_with_the_users_text_escaped(tables, tmp_path):
    source = tables.save(tmp_path / "tables.tex").read_text("ascii")
    assert r"cost\texttt{\char95}\$x\texttt{\char94}2\$ 5\% \textbackslash{}alpha $<$b$>$" in source
    assert r"PCA & {[}a{]} & (2.3 $\pm$ 0.4)$\times$10\textsuperscript{$-$7} \\" in source
    assert "\n & {*}b & " in source
    assert source.count("Signs of infinite variance") == source.count(r"\begin{table}") == 2


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="There is no pdflatex on PATH.")
def test_latex_compiles_with_nothing_in_the_margin(tables, tmp_path):
    replace(tables, link=f"convergence?formula={quote(LONG)}").save(tmp_path / "tables.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "tables.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert not re.search(
        "Overfull|Missing character", (tmp_path / "tables.log").read_text("latin-1")
    )


def test_a_comparison_names_its_cases_and_what_its_link_lacks():
    both = compare(*(view("discrepancy?view=drag&sampler=mc", seed=seed) for seed in (4, 5)))
    said = texts(svg_of(both))
    assert all(case.label in said for case in both.cases)
    for part in ("seeds 4, 5.", f"Not in the link ({both.cases[1].label}): seed=5"):
        assert part in " ".join(said)


def test_a_caption_gives_the_users_seed_and_problems_that_are_nearly_alike_once():
    bound = view("discrepancy?view=bound&m=4-16&dimension=2&seed=7")
    assert str(caption.of(bound)[-2]).endswith("; seed 7.")
    page = "convergence?integrand=sum_ueu&m=4-8&r=10&s="
    stated = str(caption.of(compare(page + "2", page + "8"))[0])
    assert re.fullmatch(r"Problems: Sum of .*; s = 2 or 8; exact μ = 0\.", stated)
