"""Several cases of one view, from Python and from the pins of a link."""

import json
import re
from base64 import b64decode
from urllib.parse import quote, urlencode

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rqmc_core as rq
from rqmc_ui import Answer, compare, view
from rqmc_ui.export.script import as_script
from rqmc_ui.kit.comparing.labels import labels
from rqmc_ui.kit.framework import moves, pins
from rqmc_ui.kit.framework.answer import Call
from rqmc_ui.kit.framework.blocks import HandsOn
from rqmc_ui.kit.framework.traits import Version
from rqmc_ui.topics import TOPICS, parse_link

ASIAN = "integrand=asian_option&s=4&sampler=sobol-nested"
CURVES = f"convergence?{ASIAN}&m=16-64&r=100"
LAW = f"error_distribution?{ASIAN}&m=16&r=300"


def pinned(link, *earlier):
    queries = (pins.written(parse_link(one).query) for one in earlier)
    return f"{link}&{urlencode({'pin': ' '.join(queries)})}"


def formula(text, page="convergence?m=16-64&r=100"):
    return f"{page}&integrand=formula&s=2&sampler=sobol-nested&formula={quote(text)}"


def names(answer):
    return [case.label for case in answer.cases]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["path=cholesky", "path=bridge", "path=pca"], ["Cholesky", "Bridge", "PCA"]),
        (["strike=90", "strike=100"], ["strike = 90", "strike = 100"]),
        (["seed=1&path=pca", "seed=2&path=bridge"], ["PCA, seed = 1", "Bridge, seed = 2"]),
        (["seed=1", "seed=1"], ["case 1", "case 2"]),
    ],
)
def test_a_case_is_labelled_by_just_what_differs(changes, expected):
    assert names(compare(*(f"{CURVES}&{change}" for change in changes))) == expected


def test_labels_of_other_integrands_samplers_and_long_formulas():
    page = "convergence?m=16-32&r=30&s=2"
    both = compare(f"{page}&integrand=sum_ueu", f"{page}&integrand=asian_option")
    assert names(both)[1] == "Asian option"  # Its strike and its path go without saying.
    page += "&integrand=sum_ueu&sampler=sobol-nested"
    added = compare(page, f"{page}+lattice-shift")
    assert names(added) == ["without Lattice, shift", "Lattice, shift"]
    long = "u1*u2 + sin(u1) + cos(u2) + exp(u1*u2) + u1^2 + {}*u2^3"
    edited = compare(*(formula(long.format(k)) for k in (1, 7)))
    assert names(edited) == ["…1^2 + 1*u2^3", "…1^2 + 7*u2^3"]


def test_an_exact_mean_that_an_edit_cleared_is_no_part_of_a_label():
    assert names(compare(formula("u1") + "&mean=0.5", formula("u2^2"))) == ["u1", "u2^2"]


TRAIT = st.text("ab ", max_size=60) | st.builds(Version, st.just("version"), st.integers(0, 2))
TRAITS = st.dictionaries(st.sampled_from(["s", "m", "mean"]), TRAIT) | st.dictionaries(
    st.just("sampler"), st.lists(st.sampled_from("xyz"), min_size=1, unique=True).map(tuple)
)


@given(st.lists(TRAITS, min_size=2, max_size=4))
def test_no_two_cases_ever_share_a_label(cases):
    for texts in zip(*labels(cases), strict=True):
        assert all(texts)
        assert len(set(texts)) == len(cases)


def test_two_python_functions_of_one_name_are_told_apart_and_not_run_again(monkeypatch):
    before, after = (
        view("convergence?m=16-32&r=30", integrand=rq.Integrand(function, 1, name="cost"))
        for function in (lambda u: u[:, 0], lambda u: 3 * u[:, 0])
    )
    monkeypatch.setattr(Call, "made", None)
    both = compare(before, after)
    assert names(both) == ["version 1", "version 2"]
    assert "σₘ at m = 32 is 3 times larger" in both.verdict
    assert both.results == before.results + after.results


def test_curves_are_overlaid_with_their_own_numbers_on_axes_that_hold_them_all():
    alone = [view(f"{CURVES}&path={path}") for path in ("cholesky", "pca")]
    (figure,) = compare(*alone).figures
    low, high = 10 ** np.array(figure.layout.yaxis.range)
    colours = set()
    for label, answer in zip(("Cholesky", "PCA"), alone, strict=True):
        (trace,) = (x for x in figure.data if re.match(f"{label}.*Sobol", x.name or ""))
        sigma = answer.results[0].tables[rq.Sampler(rq.Sobol(), "nested")].sigma
        np.testing.assert_array_equal(trace.y, sigma)
        assert low < sigma.min() < sigma.max() < high
        colours.add(trace.marker.color)
    assert len(colours) == 2


def test_what_the_cases_share_is_drawn_once_and_samplers_keep_their_colours():
    page = "convergence?integrand=sum_ueu&m=16-32&r=30&sampler="
    alone = [view(page + sampler) for sampler in ("sobol-nested", "lattice-shift")]

    def colours(answer):
        return [(x.name, x.marker.color) for x in answer.figures[0].data if x.name]

    assert sorted(colours(compare(*alone))) == sorted({*colours(alone[0]), *colours(alone[1])})


def test_maps_stand_side_by_side_on_one_scale():
    page = "coverage?view=width&m=16-32&r=3+10&trials=100&integrand=formula&formula="
    alone = [view(page + text) for text in ("u1*u2", "100*u1*u2")]
    maps, intervals = np.reshape(np.array(compare(*alone).figures, object), (2, 2))
    z = np.concatenate([np.ravel(one.figures[0].data[0].z) for one in alone])
    assert [(x.data[0].zmin, x.data[0].zmax) for x in maps] == [(z.min(), z.max())] * 2
    assert intervals[0].layout.yaxis.range == intervals[1].layout.yaxis.range is not None
    assert [x.layout.title.text for x in maps] == ["<b>u1*u2</b>", "<b>100*u1*u2</b>"]
    assert alone[0].figures[0].data[0].zmin is None  # The cases themselves are left as they were.


def test_maps_that_would_choose_different_cells_all_show_the_last_ones(monkeypatch):
    page = "coverage?m=16-64&r=3+10&trials=100&integrand=sum_ueu&cell="
    first, last, moved = (view(page + x) for x in ("16x3&s=2", "64x10&s=3", "64x10&s=2"))
    monkeypatch.setattr(Call, "made", None)
    assert compare(first, last).cases[0].key_numbers == moved.key_numbers != first.key_numbers


def test_an_axis_keeps_the_ticks_of_every_case():
    page = "lattice_error?preset=own&view=dimensions&integrand=bernoulli_sum&m=16&r=100&s="
    figure = compare(page + "2", page + "20").figures[0]
    assert {1, 2, 10, 20} <= set(figure.layout.xaxis.tickvals)


@pytest.mark.parametrize(
    "page", ["coverage?view=draw&m=16&r=5&trials=100", "lattice_error?preset=own&view=drag&m=8"]
)
def test_hands_on_pictures_share_their_scale_and_keep_their_errors(page):
    def errors(answer):
        for picture in answer.each(HandsOn):
            data = json.loads(picture.json)
            side = data.get("sides", [data])[0]
            yield side["reach"], side["reach"] * np.frombuffer(b64decode(side["errors"]), "<f4")

    alone = [view(f"{page}&integrand=formula&formula={text}") for text in ("u1*u2", "9*u1*u2")]
    own = [found for answer in alone for found in errors(answer)]
    for (reach, shown), (_, values) in zip(errors(compare(*alone)), own, strict=True):
        assert reach == own[1][0] > own[0][0]
        np.testing.assert_allclose(shown, values, rtol=1e-6)


def test_each_coverage_map_stays_white_at_its_own_nominal_level():
    page = "coverage?m=16-32&r=3+10&trials=100&integrand=sum_ueu&level="
    alone = [view(page + level) for level in ("95", "90")]
    for own, beside in zip(alone, compare(*alone).figures, strict=False):
        assert own.figures[0].data[0].to_json() == beside.data[0].to_json()


def test_the_key_numbers_stand_in_one_table_and_the_data_name_their_case():
    alone = [view(f"{LAW}&path={path}") for path in ("cholesky", "pca")]
    both = compare(*alone)
    (table,) = both.tables
    for label, answer in zip(("Cholesky", "PCA"), alone, strict=True):
        sigma = answer.key_numbers[0]
        assert table.loc[label, "σₘ"] == f"{sigma.value} {sigma.remark}"
        rows = both.data[both.data.case == label].drop(columns="case").reset_index(drop=True)
        assert rows.equals(answer.data)
        assert f"{label}: {answer.problem}" in both.problem


def test_each_case_keeps_its_doubts_and_one_in_doubt_is_given_no_ratio():
    both = compare(formula("u1"), formula("1/u1"), formula("1/u2^2"))
    assert {doubt.subject for doubt in both.doubts} == {"1/u1", "1/u2^2"}
    assert [bool(case.doubts) for case in both.cases] == [False, True, True]
    assert "is not comparable, since it is in doubt for 1/u1" in both.verdict
    assert "times" not in both.verdict.partition("u1:")[0]


def test_the_users_text_stays_text():
    f = rq.Integrand(lambda u: u[:, 0], 1, name="plain")
    g = rq.Integrand(lambda u: u[:, 0] ** 2, 1, name="<img src=x> *b* $a$")
    both = compare(*(view("convergence?m=16-32&r=30", integrand=one) for one in (f, g)))
    assert "For <img src=x> *b* $a$" in both.verdict
    assert "<img src=x>" not in both.to_html()
    assert not any("<img" in (trace.name or "") for trace in both.figures[0].data)


def test_a_link_with_pins_is_the_same_comparison_and_compare_writes_that_link():
    cases = [f"{CURVES}&path={path}" for path in ("cholesky", "bridge", "pca")]
    direct, linked = compare(*cases), view(pinned(cases[-1], *cases[:-1]))
    assert direct.verdict == linked.verdict == view(direct.link).verdict
    assert len(compare(pinned(cases[1], cases[0]), cases[2]).cases) == 3
    assert len(view(compare(*cases, common_axes=False).link).figures) == 3


def test_a_pin_that_nothing_differs_from_changes_nothing():
    assert view(pinned(CURVES, CURVES)).verdict == view(CURVES).verdict


def test_a_pin_keeps_its_whole_problem_through_edits_examples_and_tabs():
    topic, first = TOPICS["convergence"], formula("u1*u2") + "&mean=1/4"
    link = parse_link(first)
    for edits in (
        {pins.ADD: pins.written(link.query)},
        {"formula": "u1+u2"},
        {"preset": "smooth"},
        {"m": "16-32", "r": "30"},
        {"view": "reduction"},
    ):
        link = topic.link(moves.after(topic, link, edits))
    earlier, now = view(str(link)).cases
    assert earlier.verdict == view(first + "&view=reduction").verdict
    assert earlier.problem == view(first).problem != now.problem
    removed = moves.after(topic, link, {pins.REMOVE: pins.listed(link.query)[0]})
    assert removed == {name: text for name, text in link.query.items() if name != "pin"}


@pytest.mark.parametrize(
    ("pin", "message"),
    [
        ("integrand%3Dformula%26formula%3Du1%2A%2A%2A", "Pin 1 is not shown"),
        ("preset", "copied whole"),
        ("preset%3Dslow%26held%3Dabc", "your own data, which a link cannot carry"),
    ],
)
def test_a_pin_that_cannot_be_shown_is_named_and_nothing_stands_in_for_it(pin, message):
    with pytest.warns(UserWarning, match=message):
        answer = view(f"{CURVES}&pin={pin}")
    assert (answer.cases, answer.verdict) == ((), view(CURVES).verdict)


def test_no_more_than_four_cases_are_shown():
    seeds = [f"{LAW}&seed={k}" for k in range(2, 7)]
    with pytest.warns(UserWarning, match="Pin 4 is not shown. A link can hold 3"):
        assert len(view(pinned(seeds[0], *seeds[1:])).cases) == 4
    with pytest.warns(UserWarning, match="Pin 2 is not shown. At most 4 cases"):
        assert len(view(pinned(f"{LAW}&versus=s", *seeds[:2])).cases) == 4


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ([], "not 0"),
        ([LAW], "not 1"),
        ([LAW] * 5, "not 5"),
        ([LAW, CURVES], "different views"),
        ([CURVES, f"{CURVES}&view=median"], "different views"),
        ([[LAW, LAW]], "as a link or an Answer"),
    ],
)
def test_compare_refuses_what_it_cannot_compare(cases, message):
    with pytest.raises(rq.InputError, match=message):
        compare(*cases)


def test_compare_with_is_a_comparison_like_any_other():
    menu = view(f"{LAW}&path=cholesky&versus=pca&axes=common")
    pins_ = view(pinned(f"{LAW}&path=pca", f"{LAW}&path=cholesky"))
    assert menu.verdict == pins_.verdict
    assert menu.data.equals(pins_.data)
    assert [x.integrand for x in menu.cases] == [x.integrand for x in pins_.cases]
    released = view(f"{LAW}&path=cholesky&versus=pca")
    assert [x.layout.title.text for x in released.figures] == ["<b>Cholesky</b>", "<b>PCA</b>"]
    assert released.key_numbers == [x for case in pins_.cases for x in case.key_numbers]


def test_anova_leads_with_its_shares():
    answer = view("error_distribution?view=anova&integrand=formula&formula=2*u1%2Bu2&m=16&r=100")
    assert re.match(r"Single coordinates carry (99|100).* u₁ alone (79|80)", answer.verdict)
    assert answer.figures[0].layout.yaxis.title.text == "share of Var f"


def test_the_script_prints_each_cases_own_slopes(monkeypatch, capsys):
    both = compare(f"{CURVES}&path=cholesky", formula("u1 *\nu2"))
    monkeypatch.setattr(Answer, "show", lambda answer: None)
    exec(as_script(both), {})
    printed = re.findall(r"scramble Slope\(value=(\S+),", capsys.readouterr().out)
    slopes = [result.slope(result.compared[0]).value for result in both.results]
    assert list(map(float, printed)) == slopes


@pytest.mark.parametrize("has_data", [False, True])
def test_the_script_of_a_comparison_repeats_it(has_data, monkeypatch):
    if has_data:
        runs = ([1.0, 2.0, 4.0], [1.0, 2.0, 5.0, 3.0])
        both = compare(*(view("your_problem?view=check", replicates=np.array(x)) for x in runs))
        assert names(both) == ["data 1", "data 2"]
    else:
        both = view(pinned(f"{LAW}&path=pca", f"{LAW}&path=bridge"))
    shown = []
    monkeypatch.setattr(Answer, "show", lambda answer: shown.append(answer))
    exec(as_script(both), names_ := {})
    assert shown[0].verdict == both.verdict
    assert repr(names_["result_2"]) == repr(both.results[1])
