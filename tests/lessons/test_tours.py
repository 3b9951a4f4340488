import dataclasses
import re

import pytest

from rqmc_core import InputError
from rqmc_ui import view
from rqmc_ui.lessons import claims
from rqmc_ui.lessons.tour import index, lessons, read_lesson
from tools.browsing import ROOT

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


def test_all_lessons_are_sound_and_the_first_is_for_newcomers():
    assert (len(TOURS), next(iter(TOURS)), PROBLEMS) == (9, "first-interval", [])


@pytest.mark.parametrize("name", STEPS)
def test_every_link_opens_and_every_claim_holds_but_could_fail(name):
    *_, step = STEPS[name]
    answer = view(step.link)
    assert step.claims
    assert (claims.warnings(step.claims, answer), answer.notices) == ([], [])
    for claim in step.claims:
        beyond = [claim.between[1], 1e300] if claim.between else []
        false = dataclasses.replace(claim, verdict=claim.verdict[::-1], between=beyond)
        assert claims.warnings([false], answer)


def test_the_index_has_every_figure_table_and_example():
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
    assert all(link.query == {"preset": link.example} for link in links)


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
