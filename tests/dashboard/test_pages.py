"""Each page's script, without a browser: examples, odd cases and bad links."""

import math
import random
import re

import pytest
from scipy import stats

from rqmc_core.catalogue import INTEGRANDS, POINT_SETS
from rqmc_ui.presets import PRESETS
from tests.dashboard.conftest import read_out

# What each example is there to show. Links that need seconds are made smaller.
LESSONS = {
    "start?preset=smooth": "times as accurate",
    "start?preset=jump": "times as accurate",
    "start?preset=option": "times as accurate",
    "point_sets?preset=gallery": "from 0.1. for ..Lattice.* for ..Latin",
    "point_sets?preset=net": "3 of 4 samplers.* exactly 1 point.* broken .* in ..Sobol', shift",
    "point_sets?preset=base-3": "2 of 3 samplers.*1/27.* in ..Faure, shift",
    "point_sets?preset=order": "for ..Sobol'.* to 1.4 for ..Lattice",
    "point_sets?preset=halton": "Halton, not randomized.., which scores 2",
    "point_sets?preset=lattice": "which is ..9.5 times",
    "point_sets?preset=measures": "for ..Monte Carlo",
    "discrepancy?preset=shift": "allows a factor of ..64",
    "convergence?preset=capped": "nested.* faster than .*shift.* faster than",
    "discrepancy?preset=table-1": r"N = 3,350\*\*.* 0.0214",
    "discrepancy?preset=table-2&m=1-32": "N = 1.32×10³⁰",
    "discrepancy?preset=plane": r"N = 10\*\*",
    "discrepancy?preset=box": "for Halton.* for Monte Carlo",
    "discrepancy?preset=koksma-hlawka": "times the error",
    "convergence?preset=sqrt": "SQRT.* faster than .*Hammersley.* about as slowly as",
    "convergence?preset=slow": "about as slowly as Monte Carlo .slope −0.5",
    "convergence?preset=smooth": "faster than Monte Carlo .slope −1.[89]",
    "convergence?preset=baker": r"baker.*slope −(2.0|1.99).*slope −(1.0|0.99)",
    "convergence?preset=scrambling": r"nested.*slope −1.(5|49).*digital.*slope −(1.0|0.99)",
    "convergence?preset=asian&m=16-1024": "faster than",
    "error_distribution?preset=example-13": r"Not normal.*follows the ..spline",
    "error_distribution?preset=example-7": r"still 0.0.* uniform.*follows the ..uniform",
    "error_distribution?preset=stratified": r"uniform.*As good as normal.*normal limit",
    "error_distribution?preset=example-8": r"follows the ..square-root.*follows the ..uniform",
    "error_distribution?preset=example-8-odd": r"follows the ..square-root",
    "error_distribution?preset=example-9": r"8,192.*follows the ..square-root",
    "error_distribution?preset=example-10": r"follows the ..Bernoulli degree-3",
    "error_distribution?preset=example-11": r"only 2 values.*follows the ..discrete",
    "error_distribution?preset=staircase": r"only 4 values.*follows the ..discrete",
    "error_distribution?preset=example-12": r"Not normal.*to the right",
    "error_distribution?preset=example-14": r"follows the ..summed degree-2",
    "error_distribution?preset=example-16": r"2\* ..Not.*20\* ..(Nearly|As good)",
    "error_distribution?preset=example-16-halving": r"s = 20.{3,4}Not normal",
    "error_distribution?preset=example-17": r"s = 20.{3,4}Not normal.*uniform",
    "error_distribution?preset=example-17-most": r"2\* ..Not.*20\* ..(Nearly|As good)",
    "error_distribution?preset=example-20": r"s = 20.{3,4}Not normal.*heavy",
    "error_distribution?preset=asian&r=1000": r"Cholesky.*As good as normal.*PCA.*to the right",
    "error_distribution?preset=asian-pp&r=1000": r"s = 20.{3,4}Not normal.*to the right",
    "error_distribution?preset=asian-anova&r=300": r"carry ..6[67].*u₁ alone 98",
    "error_distribution?preset=figure-17": r"(Nearly|As good as) normal",
    "error_distribution?preset=figure-18&r=1000": r"x = 30.{3,4}Discrete.*x = 100.{3,4}Discrete",
    "error_distribution?preset=conditional&versus=none": "Not normal",
    "error_distribution?preset=figure-19&r=1000": r"Searched for m = 8,191",
    "lattice_error?preset=example-1": r"\(0.061, 0.108\).*\(0.061, 0.108\)",
    "lattice_error?preset=example-3": r"jumps by up to 2\*.* ..0 %",
    "lattice_error?preset=example-4": r"jumps.* ..(9[5-9]|100) %",
    "lattice_error?preset=example-5": r"jumps.* ..5. %",
    "lattice_error?preset=example-6": r"continuous",
    "lattice_error?preset=example-7": r"order ..m⁻¹.*misses",
    "lattice_error?preset=example-8": r"order ..m⁻².*is ..exact",
    "lattice_error?preset=example-9": r"order ..m⁻².*misses",
    "lattice_error?preset=example-12": r"no expansion",
    "lattice_error?preset=example-14": r"from 1.38 to 0.31",
    "lattice_error?preset=example-15": r"within noise of normal",
    "lattice_error?preset=example-15-halving": r"still 0.0[23].*to 0.96",
    "lattice_error?preset=example-17": r"still 0.0[56].*s = .×10⁸",
    "lattice_error?preset=terms": r"E₂ dominates.*E₃ is 0.0",
    "lattice_error?preset=figure-11": r"up to 0.417",
    "lattice_error?preset=figure-11-top": r"about ..(9.|100) %.*up to 0\.",
    "lattice_error?preset=example-18": r"The 8 terms .* ..8[5-8]",
    "lattice_error?preset=example-19": r"The 48 terms",
    "lattice_error?preset=example-21&r=10000": r"The 59,048 terms .*is 0.0",
    "lattice_error?preset=example-21-smooth&r=10000": r"The 242 terms",
    "lattice_error?preset=network": r"probability ..0.0655",
    "error_distribution?preset=spike": "heavy tails",
    "moments?preset=fates": "stays near 1.5.*Lattice.*climbs.*linear.*normal law's.*nested",
    "moments?preset=product": "falls to",
    "moments?preset=sines": "climbs",
    "moments?preset=triangle": "Hammersley",
    "moments?preset=uniform": "stays near 1.(3|29)",
    "moments?preset=berry-esseen": "from normal, where the bound allows 0.[45]",
    "coverage?preset=asian": "falls short in [23]. of 36",
    "coverage?preset=cholesky": "Student interval",
    "coverage?preset=uniform": "Normal interval ..falls short .* covers 6[4-7].* r = 2",
    "coverage?preset=product": "Berry–Esseen interval ..falls short in",
    "coverage?preset=nested": "falls short in no cell",
    "coverage?preset=linear": "covers too often",
    "coverage?preset=paths&m=16-64": "falls short",
    "coverage?preset=methods": "of the 8 methods.*narrowest that does not is ..(Student|Normal)",
    "coverage?preset=skewed": "every method falls short",
    "coverage?preset=ties": "3 of the 8 methods.*narrowest that does not is ..Student",
    "coverage?preset=growth": r"covers ..7\d.* 0.6, .* r = 4, and ..9[2-5]",
    "coverage?preset=study": r"Of 120 cases.* ..\d.. for Student, ..[6-9]\d.. for Percentile",
    "moments?preset=conditions": r"0.2\d.* for Lattice.* and ..(9|1\d)\b.* linear",
    "allocation?preset=estimated": r"= 1.(5|49).*c < 0.(50|49).*Corollary 2.*c < 0.33.*Corollary 5",
    "allocation?preset=figure-2": r"= 1.5, .*c < 0.50.*c < 0.33",
    "allocation?preset=figure-1": r"= 1.5, ",
    "allocation?preset=figure-1-slow": r"c < 0.40.. .Corollary 3.*c < 0.25.. .Corollary 6",
    "allocation?preset=contradiction": "But finite variation implies.*too small",
    "allocation?preset=paths": r"c = 0.75.. has .* covers (8.|9[01])\..*c = 0.25.* covers 9[3-6]",
    "allocation?preset=conditions": r"falls.. for c = 0.25.*not clearly fall.. for .*0.75, r = 10",
    "allocation?preset=advice": r"take ..m = \d+, r = (16|3.|64) ",
    "allocation?preset=advice-smooth": "take ..m = 1,024, r = 4 and the Student",
    "allocation?preset=hopeless": "nothing qualifies..: no choice",
    "your_problem?preset=smooth": r"0.23232.*tolerance is met",
    "your_problem?preset=option": r"0.083[23].*tolerance is met",
    "your_problem?preset=jump": "budget is spent.. and the tolerance not met",
    "your_problem?preset=run": r"An example.*estimate is ..13.28",
    "convergence?preset=mixed": "Mixed Halton.* about as slowly as Monte Carlo",
    "mixed_sequences?preset=figure-1": r"err by ..1\.\d.*7.1.* equal cost .* ..4\.\d",
    "mixed_sequences?preset=figure-2": "ten times the work",
    "mixed_sequences?preset=third": r"best mixture has ..d = [4-9]\*",
    "mixed_sequences?preset=option&r=100": "best mixture",
    "mixed_sequences?preset=limit": r"removes ..1[3-7]\.",
    "mixed_sequences?preset=counter-example": "false.*0.80, but .* at most ..[01] of 200",
    "mixed_sequences?preset=power": "0.052.. for Halton",
    "mixed_sequences?preset=normal": "for Sobol'",
    "mixed_sequences?preset=start": r"K = 16 .* covers ..0.%.*no bias, and covers ..9[3-6]",
}

ODD_CASES = {
    "start?integrand=step&a=0.5": "no spread",
    "mixed_sequences?sampler=mc": "mixing changes nothing",
    "mixed_sequences?view=theorem&dimension=2&n=16&epsilon=0.9": "does not refute it",
    "mixed_sequences?view=dimension&against=beta(2,2)&s=3&r=10&m=100": "best mixture",
    "mixed_sequences?view=limit&integrand=bernoulli_sum&s=2&d=1&coefficients=1,0": "L = 0",
    "your_problem?formula=1": "no interval",
    "discrepancy?view=error&integrand=formula&m=1-8": "unknown, and so is the bound",
    "lattice_error?preset=example-15&integrand=formula&formula=u3&s=5&m=16&r=30": "normal|apply",
    "allocation?sampler=mc": "not clearly above 1/2",
    "allocation?alpha_from=typed&alpha=0.3&view=moment": "not clearly above 1/2",
    "allocation?alpha_from=typed&alpha=0.8": "Corollary 3.*cannot be the final one",
    "allocation?integrand=bernoulli_sum&coefficients=0": "no rate to estimate",
    "allocation?integrand=bernoulli_sum&coefficients=0&view=paths": "no rate to estimate",
    "allocation?integrand=bernoulli_sum&coefficients=0&view=advisor&budget=64": "last digits",
    "coverage?preset=uniform&method=bootstrap_t&r=2&trials=100&view=width": "infinitely wide",
    "coverage?integrand=step&a=0.5&sampler=lattice&view=growth": "zero width",
    "point_sets?view=boxes&m=10&sampler=lhs&columns=3&rows=1": "cannot be shared equally",
    "point_sets?view=boxes&m=72&sampler=halton-nested": "1 of 1 sampler.*1/72",
    "point_sets?view=lattice&size=1048576&dimension=3&weights=1/j^2": "times.. the worst-case",
    "point_sets?view=lattice&dimension=360&weights=1000": "Choose smaller weights",
    "coverage?integrand=capped_sum&sampler=faure-nested&step=3": "of 24 cells|no cell",
    "lattice_error?preset=example-7&integrand=step&a=0.5": "integrates f ..exactly",
    "lattice_error?preset=terms&integrand=bernoulli_sum&coefficients=0": "integrates f ..exactly",
    "lattice_error?preset=example-15&integrand=asian_option&s=3&m=64": "does not apply",
    "error_distribution?view=anova&integrand=bernoulli_sum&coefficients=0": "does not vary",
    "start?sampler=mc&integrand=square&m=1": "Both sides are Monte Carlo",
    "convergence?integrand=step&a=0.5&sampler=lattice": "no slope to fit",
    "convergence?integrand=bernoulli&degree=12&sampler=lattice&view=efficiency": "no measurable",
    "convergence?m=64": "at least two sizes",
    "convergence?sampler=": "Monte Carlo.. has slope",
    "error_distribution?integrand=step&a=0.5": "no spread",
    "error_distribution?integrand=square&m=1": "still 0.* from its uniform limit law",
    "moments?integrand=step&a=0.5&sampler=lattice&m=4-64": "no moments",
    "moments?integrand=step&a=0.5&sampler=lattice&view=bound": "no moments",
    "coverage?integrand=step&a=0.5&sampler=lattice": "zero width",
    "coverage?integrand=step&a=0.5&sampler=lattice&view=width": "zero width",
    "coverage?preset=uniform&mode=fresh&m=16&r=2": "1 of 1 cell",
    "discrepancy?view=error&integrand=below_diagonal": "infinite, and so is the bound",
    "discrepancy?dimension=360&base=1000&t=5000&m=1-4": "×10¹⁵⁰⁰⁰|×10¹[⁰¹²³⁴⁵⁶⁷⁸⁹]{4}",
}

BAD_LINKS = {
    "error_distribution?m=0": "cannot be 0. Use a whole number from 1 to 1,048,576",
    "error_distribution?m=99999999999": "Use a whole number from 1 to 1,048,576",
    "error_distribution?sampler=lattice-nested": "does not fit Lattice points. Use one of: shift",
    "error_distribution?lattice=typed&vector=1,x": "entry .*x.* Type whole numbers",
    "error_distribution?lattice=typed&vector=" + "1," * 3000: "too long. Keep",
    "error_distribution?integrand=step&a=nan": "Use a number from 0.01 to 0.99",
    "error_distribution?sampler=sobol-none": "their usual randomization",
    "coverage?preset=uniform&r=1": "cannot be 1. Use a whole number from 2",
    "coverage?preset=uniform&cell=3": "Give m and r, as in 256x5",
    "mixed_sequences?view=points&H=gauss": "no continuous distribution called .*Until then",
    "mixed_sequences?view=points&H=beta(2,-1)": "must be above 0",
    "mixed_sequences?against=norm": "reaches beyond",
    "start?integrand=formula&formula=u1*<b>": r"should come here.*<pre>u1\*&lt;b&gt;\n   \^</pre>",
    "start?integrand=formula&formula=u1&mean=0.6": "given as 0.6, but the formula integrates",
    "start?integrand=formula&mean=u1": "Type a number, such as",
    "start?integrand=formula&bounds=3": "lowest value, highest value",
    "your_problem?tolerance=-1": "Type one such as 1e-4",
    "coverage?method=betting&m=16": "needs a bounded integrand",
    "allocation?view=paths&c=1&budget=256": "Use a number from 0.05 to 0.95",
    "convergence?m=10-100": "powers of two .* such as 16-1024",
    "convergence?preset=gone": "Use one of: sqrt",
    "convergence?seed=1&seed=2": "Use a whole number",
    "error_distribution?sampler=faure&m=100": "not a natural size .* Use m = 64 or 128",
    "moments?sampler=korobov&multiplier=6&m=4-16": "not projection-regular",
    "start?sampler=niederreiter&niederreiter_base=6": "such as 7. Until then",
    "start?lattice=weighted&weights=j!": "Type a rule such as",
    "start?sampler=file-linear": "cannot carry a file. Upload it again",
    "lattice_error?preset=example-5&m=100": "Use a whole number from 1 to 64",
    "lattice_error?preset=example-5&integrand=square": "needs an integrand with s = 2",
    "error_distribution?integrand=bernoulli_sum&coefficients=1,2": "one for each dimension",
    "error_distribution?integrand=staircase&positions=2": "between 0 and 1",
    "convergence?integr": "no setting called .* copied whole",
}


def test_every_example_has_its_lesson():
    tested = {re.match(r"(\w+)\?preset=([\w-]+)", link).groups() for link in LESSONS}
    assert tested == {(page, key) for page, presets in PRESETS.items() for key in presets if key}


@pytest.mark.parametrize("link", LESSONS | ODD_CASES)
def test_verdict(visit, link):
    app = visit(link)
    assert re.search((LESSONS | ODD_CASES)[link], app.verdict), app.verdict[:600]
    assert not app.notices or "is biased" in app.notices


@pytest.mark.parametrize("link", BAD_LINKS, ids=lambda link: link[:60])
def test_a_bad_setting_is_explained_and_the_page_still_draws(visit, link):
    app = visit(link)
    assert re.search(BAD_LINKS[link], app.notices), app.notices
    assert app.charts


@pytest.mark.parametrize("page", ["mixed_sequences", "convergence"])
def test_a_d_that_leaves_no_random_coordinate_is_refused(visit, page):
    app = visit(f"{page}?integrand=rosca&s=4&d=4&sampler=halton-none-mixed")
    assert "d = 4 and s = 4. Use d from 1 to 3" in app.notices


def test_every_page_shows_the_bias_of_roscas_estimator(visit):
    case = "integrand=table_mountain&sampler=hammersley-none-mixed&d=1"
    links = [f"{page}?{view}" for page, views in VIEWS.items() for view in views]
    for link in (link for link in links if "discrepancy" not in link or "error" in link):
        app = visit(f"{link}&{case}")
        assert_sound(app)
        assert re.search("is biased.* bias .* RMSE ", app.notices), link
        if link.startswith(("allocation", "your")):  # At their large m the bias is lost in noise.
            continue
        found = re.search(r"m = ([\d,]+), with μ = 0: bias (\S+).±.(\S+), ", app.notices)
        m, bias, margin = (float(x.replace("−", "-").replace(",", "")) for x in found.groups())
        assert bias == pytest.approx(-2.5 / m, abs=3 * margin), link


@pytest.mark.parametrize("view", ["contest", "dimension", "limit", "theorem", "points", "start"])
def test_other_integrands_and_points_can_be_mixed(visit, view):
    pick = random.Random(view).choice
    for points in pick([list(POINT_SETS)[::2], list(POINT_SETS)[1::2]]):
        g = pick(["asian_option", "sum_ueu", "below_diagonal", "activity_network", "mc2"])
        sizes = "s=2&d=1&m=100&r=10&n=8&dimension=3&draws=50&sizes=1-4&spread=16"
        law = pick(["uniform", "geometric", "poisson"])
        link = f"view={view}&integrand={g}&sampler={points}&{sizes}&law={law}"
        assert_sound(visit(f"mixed_sequences?{link}"))


def test_a_formula_that_is_not_a_number_somewhere_names_the_point(visit):
    assert "NaN at u = (0." in visit("moments?integrand=formula&formula=log(u1-0.5)").notices


@pytest.mark.parametrize(
    ("pasted", "notice", "verdict"),
    [
        ("1,01\n0,99\n1,02\n0,98", "Read 4 replicates", "4 replicates cannot rule it out"),
        ("2.5 2.5 2.5", "Read 3", "no error bar"),
        ("m,<i>x\n4,0.1\n4,0.3\n16,0.2\n16,0.21", "at 2 values of m from .*&lt;i&gt;x", "0.2"),
        ("0.5", "at least 2 replicates", ""),
        ("0.5\noops", "Line 2: .*oops.* is not a number", ""),
    ],
)
def test_a_pasted_run(visit, pasted, notice, verdict):
    app = visit("your_problem?view=check")
    app = read_out(app.text_area(key="pasted").set_value(pasted).run())
    assert re.search(notice, app.notices)
    assert verdict in app.verdict


def test_every_example_of_the_lattice_paper_is_found_by_its_number(visit):
    for page in ("lattice_error", "error_distribution"):
        labels = visit(page).selectbox(key=f"{page}-preset").options
        numbers = re.findall(r"(?:Examples?|and) (\d+)", " ".join(labels))
        assert list(dict.fromkeys(map(int, numbers))) == list(range(1, 22))
        assert {"§7", "Appendix B"} <= {label.split(":")[0] for label in labels}


def test_all_the_options_parameters_are_open(visit):
    link = "start?integrand=asian_option&s=1&spot=90&strike=80&maturity=2&rate=0.03&volatility=0.2"
    caption = " ".join(text.value for text in visit(link + "&m=4096").caption)
    spread = 0.2 * 2**0.5
    d = (math.log(90 / 80) + 0.06) / spread + spread / 2
    black_scholes = 90 * stats.norm.cdf(d) - 80 * math.exp(-0.06) * stats.norm.cdf(d - spread)
    value, margin = map(float, re.search(r"draws, ([\d.]+).±.([\d.]+)", caption).groups())
    assert value == pytest.approx(black_scholes, abs=2 * margin)


def test_both_rows_of_tuffins_second_table_are_shown(visit):
    app = visit("discrepancy?preset=table-2&m=1-32")
    (table,) = (html.proto.body for html in app.main.get("html") if "<table" in html.proto.body)
    heading, ours, printed = (
        re.findall(">([^<]*)</t[hd]>", row) for row in table.split("</tr>")[:3]
    )
    column = heading.index("N = 10²¹")
    assert (ours[column], printed[column]) == ("527.5", "5,220")
    assert any("reproduces 0 of the 5" in caption.value for caption in app.caption)


def test_another_integrand_takes_its_own_arguments_not_the_examples(visit):
    app = visit("coverage?integrand=sine_product&m=16")
    assert app.number_input(key="coverage-s").value == 2


VIEWS = {
    "start": ["m=1", "m=37"],
    "discrepancy": ["view=bound&m=1-8", "view=box&n=1", "view=shift&n=3", "view=error&m=1-8"],
    "convergence": [f"view={v}&m=1-32&r=10" for v in ("slopes", "reduction", "efficiency")],
    "error_distribution": [
        f"view={v}&m={m}&r={r}&versus=mc"
        for v in ("histogram", "cdf", "pp", "qq", "anova")
        for m, r in [(1, 10), (64, 300)]
    ],
    "moments": [f"view={v}&m=1-16&r=10" for v in ("ratios", "moments", "bound", "conditions")],
    "coverage": [
        f"view={v}&mode={mode}&m=1-8&r=2+3&trials=100&pool=1024&cell=2x3&level={level}"
        for v, level in [("coverage", 50), ("width", 99.9), ("methods", 90), ("growth", 95)]
        for mode in ("pooled", "fresh")
    ],
    "your_problem": ["budget=4096", "budget=16384&kind=relative&tolerance=0.1"],
    "allocation": [
        f"view={v}&budget=64&tolerance=20&alpha_from=typed"
        for v in ("limits", "moment", "paths", "conditions", "advisor")
    ],
}


def assert_sound(app):
    assert "notice error" not in app.notices
    assert "ignored" not in app.notices
    kinds = "selectbox multiselect slider select_slider number_input text_input text_area toggle"
    assert [w.label for kind in kinds.split() for w in getattr(app, kind) if not w.help] == []
    assert not re.search(r"\b(nan|inf|None)\b", app.verdict, re.IGNORECASE), app.verdict[:300]


@pytest.mark.parametrize("integrand", INTEGRANDS)
def test_every_integrand_works_on_every_page(visit, integrand):
    pick = random.Random(integrand).choice
    for page, views in VIEWS.items():
        sampler = pick(list(POINT_SETS)) + pick(["", "-baker"])
        s = pick([1, 2, 3, 128])
        assert_sound(visit(f"{page}?integrand={integrand}&s={s}&sampler={sampler}&{pick(views)}"))


@pytest.mark.parametrize("points", POINT_SETS)
def test_every_point_set_works_on_every_page(visit, points):
    pick = random.Random(points).choice
    links = [f"{page}?{pick(views)}" for page, views in VIEWS.items()] + [
        f"point_sets?view={view}&m={pick([1, 2, 27, 300])}&dimension={pick([2, 3, 40])}"
        for view in ("randomized", "boxes", "order", "matrix", "measures")
    ]
    for link in links:
        how = pick(POINT_SETS[points].kind.randomizations)
        assert_sound(visit(f"{link}&sampler={points}-{how}{pick(['', '-baker', '-mixed'])}&d=1"))


@pytest.mark.parametrize("view", ["surface", "expansion", "dimensions", "terms", "squares", "dual"])
def test_every_integrand_on_offer_works_in_each_view_of_the_lattice_error(visit, view):
    pick, link = random.Random(view).choice, f"lattice_error?view={view}&lattice=search&r=30"
    offered = visit(link + "&m=4").selectbox(key="lattice_error-integrand").options
    for key in (key for key, entry in INTEGRANDS.items() if entry.label in offered):
        m = "1-8" if view == "terms" else pick([1, 2, 7, 16])
        assert_sound(visit(f"{link}&integrand={key}&s={pick([1, 2, 3])}&m={m}"))
