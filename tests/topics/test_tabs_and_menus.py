"""Few things are in sight at once, and all the others can still be reached."""

import itertools

import pytest

import rqmc_core as rq
from rqmc_ui.kit.controls.point_set import on_offer
from rqmc_ui.kit.controls.sampler import SAMPLERS
from rqmc_ui.kit.controls.sampler_parts import built, code
from rqmc_ui.topics import TOPICS, parse_link
from tests.topics.seeing import RecordingAsk


@pytest.mark.parametrize("topic", TOPICS.values(), ids=TOPICS)
def test_no_row_has_more_than_six_things(topic):
    assert max(map(len, [topic.groups, *topic.groups.values()])) <= 6
    for name, keys in topic.groups.items():
        assert len(keys) > 1 or name == topic.views[keys[0]].label, "A group of one has no switch."


def sampler_controls(chosen, objects, randomized=True):
    ask = RecordingAsk(parse_link(f"convergence?sampler={chosen}"))
    ask.objects = objects
    ask(SAMPLERS, randomized=randomized)
    return ask.widgets | {part.key: part for part in ask.widgets["new"].parts}


@pytest.mark.parametrize("randomized", [True, False])
def test_the_menu_has_ten_samplers_and_the_chosen_ones(randomized):
    menu = sampler_controls("faure-shift-mixed-baker+mc", {}, randomized)["sampler"]
    assert len(menu.options) == 11
    assert menu.options[menu.value[0]] == "Mixed Faure, shift + baker"


@pytest.mark.parametrize("randomized", [True, False])
def test_the_panel_builds_every_sampler_and_no_other(randomized):
    upload = {"file": rq.Lattice((1, 5, 7))}
    ask = RecordingAsk(parse_link("convergence"))
    ask.objects, wanted, reached = upload, set(), set()
    for (key, points), mixed, baker in itertools.product(
        on_offer(ask).items(), *[(False, True)] * 2
    ):
        every = (built(points, name, mixed, baker) for name in points.randomizations)
        wanted |= {code(one) for one in every if one.varies or not randomized}
        kept = dict(upload)
        controls = sampler_controls("", kept, randomized)
        for name, value in {"new-points": key, "new-mixed": mixed, "new-baker": baker}.items():
            kept |= controls[name].changes(value)
        how = sampler_controls("", kept, randomized).get("new-how")
        for name in how.options if how else [None]:
            kept |= how.changes(name) if how else {}
            reached.add(controls["new-add"].changes(True)["sampler"])
    assert reached == wanted
    assert len(reached) > 150


@pytest.mark.parametrize(
    ("chosen", "label"),
    [
        ("lhs", "Add Sobol', linear scramble"),
        ("lhs+sobol-linear", "This one is chosen already"),
        ("lhs+mc+lattice+halton+faure+sqrt", "6 are chosen: remove one first"),
    ],
)
def test_the_button_says_what_it_adds_or_why_it_cannot(chosen, label):
    button = sampler_controls(chosen, {})["new-add"]
    assert (button.label, button.details["disabled"]) == (label, not label.startswith("Add"))
