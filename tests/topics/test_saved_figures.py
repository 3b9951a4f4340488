"""Every view can be saved as a figure, which leaves out nothing that the screen shows."""

import re

from rqmc_ui.export import caption, files
from rqmc_ui.export.figure import page, sheet
from rqmc_ui.topics import TOPICS
from tests.topics.seeing import link_to, see

# Smaller runs, for the pages whose examples take a while.
SMALLER = {
    "start": "m=16",
    "moments": "r=200&m=16-64",
    "coverage": "trials=100",
    "estimators": "trials=100",
    "pitfalls": "runs=100&m=16-64",
    "lattice_error": "m=16",
    "allocation": "budget=256",
}
# What a saved figure has no use for, as patterns of properties.
UNUSED = "|".join(
    [
        # These serve the mouse, screen readers, animation and `Answer.data`.
        r".*\.(y?hover\w*|customdata|fixedrange)(\..*)?",
        r"layout\.(meta|updatemenus|sliders)(\..*)?",
        r"\w+\.meta\.(columns|alone|panel|fitted)",
        r"scatter\.legendgroup",
        # These follow from a trace's x axis, or from the layout's scene.
        r"\w+\.yaxis|surface\.type",
        # A saved figure has its own layout, type sizes and notation.
        r"layout\.(margin|font|legend|title)\..*",
        r"layout\.[xy]axis2?\.(domain|anchor|constrain|tickangle|exponentformat)",
        r"layout\.[xy]axis2?\.(tickfont|title)\..*",
        r"layout\.scene\.camera\.center.*",
        r"heatmap\.colorbar\..*",
        # It never cuts a marker, and has one kind of arrowhead, error bar and outline.
        r"scatter\.(cliponaxis|marker\.line\.color)|layout\.annotations\.arrowhead",
        r"\w+\.error_y\.width|bar\.marker\.line.*|surface\.showscale",
    ]
)


class Watched(dict):
    """Properties that note which of them are asked for."""

    def __init__(self, properties, path, given, read):
        def watched(value, name):
            if isinstance(value, list) and value and isinstance(value[0], dict):
                return [watched(one, name) for one in value]
            is_group = isinstance(value, dict)
            return Watched(value, f"{path}.{name}", given, read) if is_group else value

        super().__init__({name: watched(value, name) for name, value in properties.items()})
        self.path, self.read = path, read
        given |= {f"{path}.{name}" for name, value in self.items() if not isinstance(value, dict)}

    def __getitem__(self, name):
        self.read.add(f"{self.path}.{name}")
        return super().__getitem__(name)

    def get(self, name, default=None):
        return self[name] if name in self else default  # noqa: SIM401

    def __iter__(self):  # With this, `**` goes through `__getitem__`.
        return super().__iter__()


def every_view():
    for address, topic in TOPICS.items():
        for view in topic.views:
            link = link_to(topic, view)
            yield f"{link}{'&' if '?' in link else '?'}{SMALLER.get(address, '')}"


def test_the_renderer_reads_every_visible_property_and_keeps_all_text_on_the_page(monkeypatch):
    given, read, labels = set(), set(), []
    # Setting the text in type is slow, and the tests of exports cover it.
    monkeypatch.setattr(page.Page, "write", lambda self, more: labels.extend(more))
    for k, link in enumerate(every_view()):
        answer = see(link)
        charts = files.charts_of(answer)
        for figure in (figure for chart in charts for figure in chart.figures):
            figure.layout = Watched(figure.layout, "layout", given, read)
            for trace in figure.traces:
                trace.properties = Watched(trace.properties, trace.properties["type"], given, read)
        labels.clear()
        with page.own_settings():
            (axes,) = sheet.drawn(charts, caption.of(answer), files.SIZES[k % 2]).figure.axes
        (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
        for label in (label for label in labels if label.markup):
            box = label.box
            assert left <= box.left <= box.right <= right, (link, label)
            assert top <= box.top <= box.bottom <= bottom, (link, label)
            assert not any("[U+" in run.text for run in label.runs()), (link, label)
    assert sorted(name for name in given - read if not re.fullmatch(UNUSED, name)) == []
