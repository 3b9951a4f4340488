"""Uploads and downloads in a real browser."""

import re

import numpy as np
from playwright.sync_api import expect

import rqmc_core as rq
from tests.dashboard.visitor import choose, follow, open_link, settle, verdict


def upload(tab, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content}
    tab.locator("input[type=file]").set_input_files(file)


def download(tab, label):
    with tab.expect_download() as pending:
        tab.get_by_test_id("stDownloadButton").get_by_role("button", name=label).click()
    return pending.value.path()


def test_an_uploaded_net_joins_the_samplers_on_every_page(server, tab):
    open_link(tab, f"{server}/point_sets?view=boxes&m=9&sampler=mc")
    upload(tab, "net.txt", "# dnet\r\n3\r\n2\r\n9\r\n2\r\n3 1\r\n3 4\r\n".encode("utf-16"))
    expect(verdict(tab)).to_contain_text("1 of 2 samplers, every box of area 1/9")
    settle(tab)
    upload(tab, "<b>cut.txt", b"# lattice\n3\n64\n1\n19\n")
    expect(tab.locator(".notice")).to_contain_text(
        "<b>cut.txt could not be read. Line 5: the file ends"
    )
    settle(tab)
    follow(tab, "Distribution")
    expect(tab.locator(".notice")).to_contain_text("only 9 points. Lower m")
    tab.get_by_text("More settings").click()
    tab.get_by_role("spinbutton", name="Exact number of points").fill("9")
    tab.keyboard.press("Enter")
    expect(tab.get_by_text("Your file, linear scramble; m = 9.")).to_be_visible()


def test_downloaded_points_are_the_samplers_and_can_be_measured_again(server, tab):
    open_link(tab, f"{server}/point_sets?sampler=sobol-nested&m=32&dimension=3&seed=7")
    path, points = download(tab, "Sobol'"), rq.Sampler(rq.Sobol(), "nested").points(32, 3, 7)
    np.testing.assert_array_equal(rq.read_points(path), points)
    upload(tab, "points.csv", path.read_bytes())
    value = rq.star_discrepancy(points).value
    expect(verdict(tab)).to_have_text(f"Your 32 points in dimension 3 have D* = {value:.3g}.")


def test_a_built_lattice_downloads_as_a_lattice_file(server, tab):
    open_link(tab, f"{server}/point_sets?preset=lattice&size=1021&weights=0.5^j")
    expected = rq.Lattice(weights=0.5 ** np.arange(1, 6)).generating_vector(1021, 5)
    assert rq.read_point_set(download(tab, "Lattice file")) == rq.Lattice(expected)


def test_a_typed_formula_is_typeset_follows_the_user_and_can_be_taken_away(server, tab):
    open_link(tab, f"{server}/your_problem")
    tab.get_by_role("textbox", name="Formula").fill("u1 + u2^2")
    tab.keyboard.press("Enter")
    expect(verdict(tab)).to_contain_text("0.8333")
    expect(tab.locator(".st-key-typeset annotation")).to_contain_text("u_{1} + u_{2}^{2}")
    settle(tab)
    follow(tab, "Convergence")
    expect(tab.get_by_text("Your formula, s = 5;")).to_be_visible()
    settle(tab)
    files = {}
    for label in ("Data", "HTML", "Python", "LaTeX", "SVG, slide", "PNG, slide", "PDF, column"):
        if label == "SVG, slide":
            tab.get_by_role("button", name="Figure").click()
        with tab.expect_download() as pending:
            tab.get_by_role("button", name=label).first.click()
        files[label.partition(",")[0]] = pending.value.path().read_bytes()
    assert re.search(rb"<svg .*standard deviation", files["SVG"], re.DOTALL)
    assert files["PNG"].startswith(b"\x89PNG")
    assert b"/MediaBox [ 0 0 244.8 " in files["PDF"]
    assert b"Monte Carlo &" in files["LaTeX"]
    assert b"Monte Carlo" in files["Data"]
    for label in ("SVG", "Data", "HTML", "Python"):
        assert b"u1 + u2^2 on the unit cube; s = 5." in files[label]
    assert b"rq.formula('u1 + u2^2', s=5)" in files["Python"]
    tab.goto("about:blank")
    tab.set_content(files["HTML"].decode())
    expect(tab.locator(".legend")).to_contain_text("Monte Carlo")


def test_an_uploaded_run_asks_for_its_column(server, tab):
    open_link(tab, f"{server}/your_problem?view=check")
    upload(tab, "run.csv", "value;**time**\r\n1,5;9,5\r\n2,5;8,25\r\n".encode("utf-16"))
    expect(tab.locator(".notice")).to_contain_text("could hold the replicates: 'value', '**time**'")
    choose(tab, "Column", "value")
    expect(verdict(tab)).to_contain_text("The estimate is 2 ± 6")
