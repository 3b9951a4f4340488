"""What each example, and each odd case, is there to show."""

import re

import pytest

from rqmc_ui.presets import PRESETS
from tests.dashboard.plotted import changed_since_release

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
    "convergence?preset=slow": "about as slowly as Monte Carlo, with slope −0.5",
    "convergence?preset=smooth": "faster than Monte Carlo, with slope −1.[89]",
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
    "error_distribution?preset=example-20": r"s = 20.*A peak barely seen.*Not normal.*heavy",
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
    "lattice_error?preset=figure-11-top": r"about ..(9.|100) %.*E₁ is zero",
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
    "allocation?preset=contradiction": "has not settled.*ensures nothing",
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
    "mixed_sequences?preset=counter-example": "false.*0.80, but .* in (..0|at most ..1) of 200",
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


def test_every_example_has_its_lesson():
    tested = {re.match(r"(\w+)\?preset=([\w-]+)", link).groups() for link in LESSONS}
    assert tested == {(page, key) for page, presets in PRESETS.items() for key in presets if key}


@pytest.mark.parametrize("link", LESSONS | ODD_CASES)
def test_verdict(visit, released, link):
    app = visit(link)
    assert re.search((LESSONS | ODD_CASES)[link], app.verdict), app.verdict[:600]
    assert not app.notices or "is biased" in app.notices
    plain = (html.proto.body for html in app.main.get("html") if "numbers" in html.proto.body)
    assert not re.search(r"\\|\*\*|\$", " ".join(plain)), "Tables and key numbers take no Markdown."
    if link in LESSONS:
        assert changed_since_release(link, app, released) == []


def test_every_example_of_the_lattice_paper_is_found_by_its_number(visit):
    for page in ("lattice_error", "error_distribution"):
        labels = visit(page).selectbox(key=f"{page}-preset").options
        numbers = re.findall(r"(?:Examples?|and) (\d+)", " ".join(labels))
        assert list(dict.fromkeys(map(int, numbers))) == list(range(1, 22))
        assert {"§7", "Appendix B"} <= {label.split(":")[0] for label in labels}


def test_both_rows_of_tuffins_second_table_are_shown(visit):
    app = visit("discrepancy?preset=table-2&m=1-32")
    (table,) = (html.proto.body for html in app.main.get("html") if "<table" in html.proto.body)
    heading, ours, printed = (
        re.findall(">([^<]*)</t[hd]>", row) for row in table.split("</tr>")[:3]
    )
    column = heading.index("N = 10²¹")
    assert (ours[column], printed[column]) == ("527.5", "5,220")
    assert any("reproduces 0 of the 5" in caption.value for caption in app.caption)
