import dataclasses
import re

import pytest

from rqmc_core import InputError
from rqmc_ui.lessons import claims
from rqmc_ui.lessons.tour import index, lessons, read_lesson
from rqmc_ui.presets import PRESETS
from tests.dashboard.conftest import ROOT, figures, read_out

TOURS, PROBLEMS = lessons()
STEPS = {
    f"{key}-{k}": (key, k, step)
    for key, tour in TOURS.items()
    for k, step in enumerate(tour.steps, 1)
}

OWN = """title = "Rates at a café"
moral = "Measure."
[[steps]]
setting = "A smooth integrand."
question = "Is a lattice faster?"
options = ["Yes", "No"]
answer = 1
link = "http://localhost:8501/convergence?integrand=square&sampler=lattice&m=4-64"
[[steps.claims]]
says = "It is slower."
verdict = "more slowly than"
"""


def test_there_are_six_sound_lessons():
    assert (len(TOURS), PROBLEMS) == (6, [])


@pytest.mark.parametrize("name", STEPS)
def test_every_link_opens_and_every_claim_holds(visit, name):
    key, k, step = STEPS[name]
    app = visit(f"lessons?lesson={key}&step={k}")
    assert app.charts == 0
    assert step.question in app.verdict
    app = read_out(app.button(key=f"option-{step.answer}").click().run())
    assert not app.notices
    assert app.charts
    assert "**Right.**" in app.verdict
    shown = app.session_state.verdicts, figures(app)
    assert step.claims
    assert claims.failing(step.claims, *shown) == []
    assert visit(step.link).session_state.verdicts == shown[0]
    # Each check can fail.
    for claim in step.claims:
        beyond = [claim.between[1], 1e300] if claim.between else []
        false = dataclasses.replace(claim, verdict=claim.verdict[::-1], between=beyond)
        assert claims.failing([false], *shown) == [false]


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


def test_the_index_has_every_figure_table_and_example(visit):
    def numbers(paper, kind):
        names = [
            name for title, entries in index().items() if paper in title for name, *_ in entries
        ]
        return {int(n) for name in names if name.startswith(kind) for n in re.findall(r"\d+", name)}

    expected = [
        ("2004", "Table", 2),
        ("2004", "Figure", 3),
        ("2010", "Example", 21),
        ("2010", "Figure", 19),
        ("2021", "Figure", 2),
        ("Roşca", "Figure", 2),
    ]
    for paper, kind, count in expected:
        assert numbers(paper, kind) == set(range(1, count + 1))
    links = [link for entries in index().values() for *_, link in entries]
    # Every preset is opened by the tests of the pages.
    assert all(
        query.keys() == {"preset"} and query["preset"] in PRESETS[page.address]
        for page, query in links
    )
    shown = " ".join(html.proto.body for html in visit("lessons?lesson=index").get("html"))
    assert len(re.findall(r'href="\./\w+\?preset=', shown)) == len(links)


def lesson_saying(tmp_path, moral, encoding="utf-8"):
    source = (ROOT / "rqmc_ui/lessons/tours/3-no-faster.toml").read_text("utf-8")
    source = source.encode("ascii", "ignore").decode()
    path = tmp_path / "mine.toml"
    path.write_bytes(
        re.sub("(?m)^moral = .*", lambda _: f"moral = {moral}", source).encode(encoding)
    )
    return read_lesson(path).moral


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_lesson_reads_alike_in_every_encoding(tmp_path, encoding):
    moral = "Schätzung – l’écart ± 5 €"
    assert lesson_saying(tmp_path, f'"{moral}"', encoding) == moral


def test_a_lesson_in_a_foreign_code_page_is_not_garbled(tmp_path):
    with pytest.raises(InputError, match="Save it as UTF-8"):
        lesson_saying(tmp_path, '"Дисперсия"', "cp1251")


@pytest.mark.parametrize(
    "command", ["beta", "frac12", "theta", "nu", "rho", "alpha", "underline x"]
)
def test_latex_in_double_quotes_gets_a_hint_that_works(tmp_path, command):
    with pytest.raises(InputError, match="single quotes"):
        lesson_saying(tmp_path, f'"$\\{command}$"')
    for mended in (f"'$\\{command}$'", f'"$\\\\{command}$"'):
        assert lesson_saying(tmp_path, mended) == f"$\\{command}$"
