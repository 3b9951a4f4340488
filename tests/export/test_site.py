"""`rqmc-lab export`, and the files that it writes, in a real browser with no server."""

import re

import pytest
from playwright.sync_api import expect

from rqmc_ui import view
from rqmc_ui.cli.main import main
from rqmc_ui.export import html
from rqmc_ui.lessons.tour import lessons
from rqmc_ui.topics import TOPICS
from tests.lessons.test_tours import OWN
from tools.browsing import PICTURE

PHONE = {"width": 390, "height": 780}
FITS = "document.documentElement.scrollWidth <= innerWidth"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    own, folder = tmp_path_factory.mktemp("own"), tmp_path_factory.mktemp("site")
    setting = r"'Is $\sigma_m < \frac1m$? <script>document.title = 1</script>'"
    (own / "7-é x.toml").write_text(OWN.replace('"A smooth integrand."', setting), "utf-8")
    assert main(["export", "-o", str(folder), "--lessons", str(own)]) == 0
    return folder


@pytest.fixture
def offline(browser):
    context, problems = browser.new_context(viewport=PHONE, offline=True), []
    tab = context.new_page()
    tab.on("pageerror", lambda error: problems.append(error))
    tab.on("requestfailed", lambda request: problems.append(request.url))
    yield tab
    context.close()
    assert problems == []


def test_every_step_of_the_site_on_a_phone(site, offline):
    offline.goto((site / "index.html").as_uri())
    offline.get_by_role("link").first.click()
    step = offline.locator(".step:visible")
    for lesson in lessons()[0].values():
        for number, asked in enumerate(lesson.steps, start=1):
            expect(step.locator("h2")).to_contain_text(f"{number} of {len(lesson.steps)}")
            expect(step.locator(".verdict").first).to_be_hidden()
            step.locator(".options button").nth(asked.answer - 1).click()
            expect(step.locator(".outcome")).to_have_text("Right.")
            expect(step.locator(PICTURE).first).to_be_visible()
            assert not step.locator(".notice").count()
            assert offline.evaluate(FITS)
            step.get_by_role("link", name="Next").click()

    expect(offline).to_have_title("Rates at a café")
    expect(step.locator("math mfrac").first).to_be_visible()
    expect(step).to_contain_text("<script>document.title")
    step.get_by_role("button", name="No").click()
    expect(step.locator(".outcome")).to_have_text("Not quite.")
    expect(step.locator(".notice")).to_contain_text("does not bear out")


def test_a_handout_is_one_file_with_verdicts_charts_and_numbers(tmp_path, offline):
    links = ["coverage?preset=uniform&m=4-16", "http://localhost:8501/convergence?m=4-64&r=30"]
    assert main(["export", links[0], "-o", str(tmp_path / "new"), links[1]]) == 0
    (path,) = (tmp_path / "new").glob("[!.]*")
    offline.goto(path.as_uri())
    answers = list(map(view, links))
    expect(offline.locator(".js-plotly-plot")).to_have_count(3)
    expect(offline.locator(".verdict")).to_have_text([answer.verdict for answer in answers])
    expect(offline.locator(".key-numbers")).to_contain_text(answers[0].key_numbers[0].value)
    expect(offline.locator("table")).to_contain_text(answers[1].tables[0].iloc[0, 0])
    assert offline.evaluate(FITS)


def test_it_replaces_its_own_files_and_no_others(tmp_path, capsys):
    def export(folder, link="start"):
        return main(["export", "-o", str(folder), link])

    index, notes = tmp_path / "index.html", tmp_path / "notes.txt"
    notes.write_text("mine")
    assert export(tmp_path) == export(tmp_path, "start?seed=2") == 0
    assert ("seed=2" in index.read_text("utf-8"), notes.read_text()) == (True, "mine")
    index.write_text("edited")
    assert export(tmp_path) == export(notes) == export(tmp_path / "new", "strat") == 2
    assert (index.read_text(), notes.read_text()) == ("edited", "mine")
    assert re.search(
        "not as an export left it.*is a file.*page cannot be", capsys.readouterr().err, re.S
    )
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize("address", TOPICS)
def test_all_our_mathematics_is_typeset(address):
    typeset = html.markdown(TOPICS[address].notes)
    assert not re.search(r"\$|\\[a-z]", typeset)


@pytest.mark.parametrize(
    "latex",
    [r"\text{<img src=x>}", r"\href{javascript:x}{a}", r'\color{a" onclick="x}{b}', r"\frac{"],
)
def test_a_teachers_mathematics_cannot_hold_html(latex):
    assert not re.search(r'<img|href=|" onclick', html.markdown(f"${latex}$"))
