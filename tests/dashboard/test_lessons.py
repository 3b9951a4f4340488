import re

import pytest

from rqmc_ui.lessons.tour import index
from tests.dashboard.conftest import ROOT, read_out
from tests.lessons.test_tours import OWN, TOURS
from tests.topics.seeing import said, see


@pytest.mark.parametrize("key", TOURS)
def test_a_step_asks_and_then_shows_its_view_without_controls(visit, key):
    step = TOURS[key].steps[-1]
    app = visit(f"lessons?lesson={key}&step={len(TOURS[key].steps)}")
    assert (app.pictures, step.question in app.verdict) == (0, True)
    app = read_out(app.button(key=f"option-{step.answer}").click().run())
    assert app.pictures
    assert not any([app.notices, app.selectbox, app.select_slider])
    for text in ("**Right.**", TOURS[key].moral, said(see(step.link))):
        assert text in app.verdict


def test_a_released_link_that_names_no_lesson_opens_the_one_that_it_did(visit):
    assert "And in 25 dimensions?" in visit("lessons?step=2").verdict


def test_the_index_links_to_every_entry(visit):
    shown = " ".join(html.proto.body for html in visit("lessons?lesson=index").get("html"))
    shown = shown.partition("</nav>")[2]
    assert len(re.findall(r'href="\./\w+\?preset=', shown)) == sum(map(len, index().values()))


def test_a_teacher_adds_a_lesson_without_code(visit, tmp_path, monkeypatch):
    monkeypatch.setenv("RQMC_LESSONS", str(tmp_path))
    (tmp_path / "7-own.toml").write_bytes(OWN.replace("\n", "\r\n").encode("utf-16"))
    app = visit("lessons?lesson=own&guess=2")
    assert app.title[0].value == "Rates at a café"
    assert re.search("Not quite.*converges faster", app.verdict)
    assert "does not bear out the lesson&#x27;s “It is slower.”" in app.notices


def test_the_lesson_in_the_manual_holds(visit, tmp_path, monkeypatch):
    monkeypatch.setenv("RQMC_LESSONS", str(tmp_path))
    manual = (ROOT / "docs" / "teaching.md").read_text("utf-8")
    (tmp_path / "own.toml").write_text(manual.split("```")[1].removeprefix("toml"), "utf-8")
    app = visit("lessons?lesson=own&guess=2")
    assert ("Right." in app.verdict, app.notices) == (True, "")


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("answer = 1", "answer = 3", "Step 1.*answer cannot be 3"),
        ("answer = 1", "anser = 1", "anser.*Its keys are: setting"),
        ("answer = 1", 'answer = "Yes"', "answer must be of type int"),
        ("/convergence", "/converge", "page cannot be"),
        ('verdict = "more slowly than"', "", "has no check. Give it verdict or between"),
        ("title =", "title", "line 1"),
    ],
)
def test_a_faulty_lesson_is_explained_and_the_others_remain(
    visit, tmp_path, monkeypatch, right, wrong, message
):
    monkeypatch.setenv("RQMC_LESSONS", str(tmp_path))
    (tmp_path / "own.toml").write_text(OWN.replace(right, wrong), "utf-8")
    app = visit("lessons")
    assert re.search(f"own.toml was left out.*{message}", app.notices)
    assert app.title[0].value == TOURS["bounds"].title
