"""Answers, intervals and slips as an instructor reads them in a key."""

import re

import pytest
import sympy as sp
from support import visible

from report_builder.mathematics.textbook.first_order.simplest import under_one_root

GOES_ON = "the solution itself goes on"


@pytest.fixture
def html(page):
    return lambda task: page(f"time: x\ntasks:\n  a: {{kind: closed_form, {task}}}", edition="key")


def box(text):
    return text.partition(" Answer ")[2].partition("Total")[0]


@pytest.mark.parametrize(
    ("equation", "condition", "ends"),
    [
        # The spiral r = e^θ crosses x = 0, and is first upright at θ = -3π/4.
        ("y' = (x + y)/(x - y)", "y(1) = 0", "x=0"),
        # 2 sqrt(y) (1 + y/3) = x + 8/3 goes on along y = 0.
        ("y' = sqrt(y)/(1 + y)", "y(0) = 1", "x=−8/3"),
        # x sin(ln x) goes on along y = -x and y = x.
        ("x*y' = y + sqrt(x^2 - y^2)", "y(1) = 0", "x=e−π/2 and x=eπ/2"),
    ],
)
def test_an_end_of_the_formula_alone_is_called_that(html, equation, condition, ends):
    text = visible(html(f'equations: "{equation}", conditions: ["{condition}"]'))
    assert f"Only the formula ends at {ends}: {GOES_ON}" in box(text)
    assert "longest" not in text


@pytest.mark.parametrize("equation", ["y' = y^2", "y' = -x/y", "y' = sqrt(1 - x^2)", "y' = e^y"])
def test_a_true_end_is_not(html, equation):
    text = visible(html(f'equations: "{equation}", conditions: ["y(0) = 1"]'))
    assert "longest" in text
    assert GOES_ON not in text


def test_a_sign_slip_says_in_how_many_equations_it_is_made(page):
    task = """tasks: {a: {kind: closed_form, equations: "x' = [[1, 1, 1], [2, 1, -1], [0, -1, 1]] x"}}"""
    text = visible(page(task, edition="key"))
    assert "the term in k3 across without changing its sign, in both equations that have one, gives (3,−4,2)" in text


def test_a_slip_is_simplified_and_a_long_answer_displayed(html):
    page = html("""equations: "x^2*y'' + x*y' + 4y = 0", conditions: ["y(-1) = 2", "y'(-1) = 3"]""")
    assert "Exponentials for powers" in visible(page)
    assert "sin2(2)" not in visible(page)
    assert "absolute values in its logarithms" in visible(page)
    glance = re.search(r"Answers at a glance.*?</table>", page, re.DOTALL)[0]
    assert "<mfrac>" in glance
    assert "3/2" not in visible(glance)


def test_logarithms_are_not_mentioned_without_one(html):
    text = visible(html("""equations: "(x - 1)*y'' - x*y' + y = 0", known: "e^x" """))
    assert "Accept a formula that holds more widely." in text


def test_the_box_has_the_branches_that_the_working_finds(html):
    text = box(visible(html('equations: "(3x*y + y^2) dx + (x^2 + x*y) dy = 0"')))
    assert re.search(r"y\(2x\+y\)=C1/x2\. Solved for y, that is y=.* or y=", text)


def test_identities_are_shown(html):
    assert "ddx(ysec(x))=sec2(x)" in visible(html('''equations: "cos(x)*y' + sin(x)*y = 1"'''))
    assert "∫cos2(v)dv" in visible(html('''equations: "y' = tan(x + y)^2"'''))


def test_an_end_is_put_under_one_root(html):
    assert "0<x<(49/9)1/5" in visible(html("""equations: "x^2*y' - 2x*y = 3y^4", conditions: ["y(1) = 1/2"]"""))
    for plain in (sp.sqrt(5) / 2, 2 * sp.cbrt(2), sp.pi / 2, sp.S(3)):
        assert under_one_root(plain) == plain
