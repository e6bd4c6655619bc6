"""Formulas that prose evaluates, money and significant figures, and paths that are thinned."""

import re
import zipfile

import numpy as np
import pytest
from pypdf import PdfReader
from support import run, visible

import report_builder as rb
from report_builder.document.armour import unarmour
from report_builder.document.templating import phrases
from report_builder.kinds.shared.runs.thinning import thinned

SPRING = """
models:
  spring:
    equations: m y'' + k y = 0
    parameters: {m: 2, k: 8}
    quantities: {E: m y'^2/2 + k y^2/2}
"""
DECAY = """
models: {m: {equations: x' = -x}}
tasks: {run: {kind: euler, starts: [1], span: [0, 1], steps: [0.5, 0.0002]}}
"""


def test_a_formula_is_evaluated_with_parameters_a_state_and_further_values(page):
    calls = {
        '"2 pi sqrt(m/k)"': "3.14159",
        '"E", [1, 3]': "13",
        """"y''", {"y": 2}""": "−8",
        '"E/n", at=[1, 3], n=2, k=2': "5",
        '"sqrt(-k)") is none or (0': "True",
    }
    prose = "\n\n".join(f"Found {{{{ models.spring.evaluate({call}) }}}} here." for call in calls)
    assert re.findall(r"Found (.*?) here", visible(page(SPRING, prose))) == list(calls.values())


@pytest.mark.parametrize(
    ("call", "said"),
    [
        ('"E"', "needs a value for y'"),
        ('"k + n"', "Unknown symbol 'n'"),
        ('"k", kk=2', "does not use kk"),
        ('"E", [1]', "one value for each variable"),
        ('"2E", E=1', "follows from a formula"),
        ('"k", k="2"', "is not a number"),
        ('"1/(k - 8)"', "does not exist"),
    ],
)
def test_a_formula_that_has_no_value_is_refused_at_its_line(page, call, said):
    with pytest.raises(rb.InputError, match=said) as caught:
        page(SPRING, f"First.\n\n{{{{ models.spring.evaluate({call}) }}}}")
    assert caught.value.place.line == 3


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ((4022.5549,), "4,022.55"),
        ((2.675, "$"), "$2.68"),
        ((-1234.5, "€", 0), "−€1,235"),
        ((-0.001,), "0.00"),
        ((999.5, 0), "1,000"),
    ],
)
def test_money(arguments, text):
    assert unarmour(phrases.money(*arguments)) == text


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [(2.5, 3, "2.50"), (9.996, 3, "10.0"), (1250, 2, "1300"), (-0.07, 3, "-0.0700"), (3e-7, 2, r"3.0 \times 10^{-7}")],
)
def test_significant_figures_keep_their_zeros(value, digits, text):
    assert phrases.sig(value, digits) == text


def test_dollar_signs_reach_every_format(folder):
    prose = 'Pay {{ 4022.55 | money("$") }} or {{ 5 | money("$") }}, so $p = 1 + {{ -1000 | money }}$.'
    root = folder(SPRING, prose)
    out = root / "out"
    rb.build(rb.load(root), out, editions=["report"], formats=["html", "pdf", "tex", "docx"])
    word = zipfile.ZipFile(out / "report.docx").read("word/document.xml").decode()
    printed = "".join(page.extract_text() for page in PdfReader(out / "report.pdf").pages)
    for text in (visible((out / "report.html").read_text("utf-8")), visible(word), printed):
        assert "Pay $4,022.55 or $5.00, so" in text
    assert r"Pay \$4,022.55 or \$5.00, so $p = 1 + (-1{,}000.00)$" in (out / "report.tex").read_text("utf-8")


@pytest.mark.parametrize("count", [1500, 2999, 3001, 20000])
def test_a_path_knows_whether_it_lost_points_even_if_it_is_level(count):
    path = thinned(np.linspace(0, 1, count), np.ones((1, count)))
    assert path.is_thinned == (len(path.times) < count)


@pytest.mark.long
def test_computing_with_a_thinned_path_is_warned_of_at_its_line(folder):
    lines = [
        "{% set whole, thin = tasks.run.studies[0].runs | map(attribute='path') %}",
        "Whole {{ whole.values[0] | sum }} {{ whole.is_thinned }}, thin {{ thin.is_thinned }}.",
        "{{ thin.times | first }} {{ thin.times[-1] }} {{ thin.values | map('last') | point if thin.times }}",
        "{{ thin.as_drawn.values[0] | max }}",
        "{{ thin.values[0] | sum }}",
        "{{ thin.times | length }}",
        "{{ thin.times[7] }}",
        "{% for t in thin.times if t > 2 %}{% endfor %}",
    ]
    root = folder(DECAY, "\n".join(lines))
    done = run("build", root, "--out", root / "out", "--format", "html", "--edition", "report")
    assert re.findall(r"report.md:(\d+): This path is thinned", done.stderr) == ["5", "6", "7", "8"]
    assert "Whole 1.75 False, thin True." in visible((root / "out/report.html").read_text("utf-8"))
