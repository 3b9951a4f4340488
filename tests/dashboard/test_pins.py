"""Pinning on the page itself."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from rqmc_ui import compare, view
from rqmc_ui.dashboard import pinning, running
from rqmc_ui.export import site
from rqmc_ui.export.script import as_script
from rqmc_ui.kit.framework.answer import Call
from rqmc_ui.lessons import tour
from tests.dashboard.conftest import read_out
from tests.dashboard.test_models import save  # noqa: F401
from tests.dashboard.visitor import choose, fill, finish, follow, open_link, verdict

SMALL = "m=16-64&r=300&sampler=sobol-nested"


def pin(app):
    return read_out(app.button(key="pin").click().run())


def pins_of(app):
    return [button.label for button in app.button if str(button.key).startswith("unpin-")]


def link_of(app, address):
    return f"{address}?{urlencode(app.query_params, doseq=True)}"


def test_pinning_in_a_browser(server, tab):
    chips = tab.locator('[class*="st-key-unpin-"] button:visible')
    button = tab.locator(".st-key-pin button:visible")
    open_link(tab, f"{server}/convergence?integrand=asian_option&s=8&path=cholesky&{SMALL}")
    button.click()
    expect(chips).to_contain_text(["As shown"])
    choose(tab, "Path", "PCA")
    expect(verdict(tab)).to_contain_text(re.compile(r"PCA's σₘ .*±.* times smaller than Chol"))
    # What was typed, but not yet entered, is part of what is pinned.
    tab.get_by_role("spinbutton", name="Dimension s").fill("3")
    button.click()
    expect(chips).to_contain_text(["Cholesky", "s = 3"])
    fill(tab, "Dimension s", "4")
    expect(tab.locator(".legendtext")).to_have_count(6)
    tab.reload()
    expect(tab.locator(".legendtext")).to_have_count(6)
    finish(tab)
    follow(tab, "Distribution")
    expect(chips).to_have_count(0)
    tab.get_by_role("button", name="Bring 2 pins").click()
    expect(chips).to_have_text([re.compile("s = 8, Cholesky"), re.compile("s = 3, PCA")])
    finish(tab)
    follow(tab, "Convergence")
    expect(chips).to_have_count(2)
    chips.first.click()
    expect(verdict(tab)).to_contain_text("than for s = 3")
    tab.get_by_role("button", name="Unpin all").click()
    expect(verdict(tab)).not_to_contain_text("than for")
    assert "pin=" not in tab.url


def test_on_a_phone_the_legend_of_an_overlay_is_on_the_screen(server, tab):
    tab.set_viewport_size({"width": 390, "height": 800})
    open_link(tab, f"{server}/convergence?{SMALL}&pin=m%3D16-64%26r%3D30")
    legend = tab.locator(".legend .bg").bounding_box()
    assert 0 <= legend["x"] < legend["x"] + legend["width"] <= 390
    assert tab.locator(".nsewdrag").bounding_box()["width"] > 390 / 2  # The plotting area.


def test_a_pinned_case_is_not_computed_again(visit, monkeypatch):
    app = pin(visit(f"convergence?integrand=sum_ueu&s=2&{SMALL}"))
    running.forget_all()
    dimensions, made = [], Call.made

    def noting(call, **more):
        dimensions.extend(f.s for f in call.integrands)
        return made(call, **more)

    monkeypatch.setattr(Call, "made", noting)
    for s in (3, 4):
        read_out(app.number_input(key="convergence-s").set_value(s).run())
    assert (dimensions, pins_of(app)) == ([3, 4], ["s = 2"])


def test_the_fourth_pin_is_refused_and_pins_outlast_a_problem_that_cannot_be_read(visit):
    app = visit(f"convergence?integrand=formula&formula=u1&{SMALL}")
    for text in ("u1^2", "u1^3", "u1^4"):
        read_out(pin(app).text_input(key="convergence-formula").set_value(text).run())
    assert pins_of(app) == ["u1", "u1^2", "u1^3"]
    assert app.button(key="pin").disabled
    read_out(app.text_input(key="convergence-formula").set_value("u1^^").run())
    assert not app.verdict
    read_out(app.text_input(key="convergence-formula").set_value("u2").run())
    assert len(pins_of(app)) == 3


def test_a_model_before_and_after_a_change(visit, save):  # noqa: F811
    save("u[:, 0]")
    app = pin(visit(f"convergence?integrand=model&{SMALL}"))
    assert pins_of(app) == ["As shown"]
    save("5 * u[:, 0]")
    change = r"For \*version 2\*, σₘ .* \*\*5 times larger"
    assert re.search(change, read_out(app.run()).verdict)
    link = link_of(app, "convergence")
    assert re.search(change, visit(link).verdict)  # As after a reload.
    # A version keeps its number when an earlier one is unpinned.
    save("7 * u[:, 0]")
    read_out(pin(app).run())
    first = next(one for one in app.button if one.label == "version 1")
    assert pins_of(read_out(first.click().run())) == ["version 2"]
    assert "For *version 3*" in app.verdict
    # After a restart, today's model must not stand in for the pinned one.
    pinning._pinned_models.clear()
    restarted = visit(link)
    assert "has been edited since" in restarted.notices
    assert "version" not in restarted.verdict
    save("u[:, 0]")
    assert not visit(link).notices


def test_a_script_does_not_take_todays_model_for_an_earlier_one(save):  # noqa: F811
    save("u[:, 0]")
    before = view(f"convergence?integrand=model&{SMALL}")
    save("5 * u[:, 0]")
    script = as_script(compare(before, f"convergence?integrand=model&{SMALL}"))
    assert "pin=" not in script
    assert re.findall(r"run_path\('(.*)'\)", script) == ["pinned_model.py", "mine.py"]


def test_pasted_data_stays_with_its_pin_and_with_its_user(visit):
    app = visit("your_problem?view=check")

    def paste(text):
        return read_out(app.text_area(key="your_problem-pasted").set_value(text).run())

    pin(paste("1 2 3 4"))
    assert pins_of(app) == ["As shown"]
    assert re.search(r"data 1.*is ..2.±.*data 2.*is ..2\d.±", paste("10 20 30 40").verdict)
    assert "a link cannot carry" in visit(link_of(app, "your_problem")).notices


@pytest.mark.parametrize("where", ["page", "site"])
def test_a_lesson_can_link_to_pins(visit, tmp_path, monkeypatch, where):
    page = f"convergence?integrand=asian_option&s=8&{SMALL}"
    link = f"{page}&path=pca&{urlencode({'pin': page.partition('?')[2] + '&path=cholesky'})}"
    (tmp_path / "paths.toml").write_text(
        f"""title = "Paths"
        moral = "The first coordinates matter most."
        [[steps]]
        setting = "Two ways to build a path."
        question = "Which is better?"
        options = ["PCA", "Cholesky"]
        answer = 1
        link = "{link}"
        claims = [{{says = "PCA is.", verdict = "times smaller than Cholesky's"}}]
        """
    )
    if where == "page":
        monkeypatch.setenv("RQMC_LESSONS", str(tmp_path))
        app = visit("lessons?lesson=paths&guess=1")
        assert "times smaller** than Cholesky's" in app.verdict
        assert (app.notices, pins_of(app)) == ("", [])
    else:
        lesson = tour.lessons(str(tmp_path))[0]["paths"]
        assert "Problem, Cholesky" in site.site({"paths": lesson}, view)["1-paths.html"]
