"""A long formula breaks at its signs, inside brackets if it must, and keeps the size of the type around it."""

import re

import pytest
from pdflatex import compiled
from pypdf import PdfReader

import report_builder as rb
from report_builder.document.formulas.elements import characters
from report_builder.document.formulas.formula import formula
from report_builder.writers.latex.breaking import terms
from report_builder.writers.pdf.typeset import typeset
from report_builder.writers.typesetting.breaking import pieces
from report_builder.writers.typesetting.layout import laid_out

BARE = "models: {m: {equations: {x: r x}, parameters: {r: 2}}}"
SUM = " + ".join(rf"\frac{{\sqrt{{{n}}}}}{{7}} \sin({n} t)" for n in range(101, 115))
VECTORS = " + ".join(rf"C_{n} e^{{{n} t}} \begin{{pmatrix}} 1 \\ -20 \\ {n} \end{{pmatrix}}" for n in range(1, 10))
LONG = [
    rf"y = e^{{-t}} \left({SUM}\right)",
    rf"y = ({SUM}) u(t - 1)",
    rf"\left[1 + 2 \left({SUM}\right)^2\right]",
    rf"x = {VECTORS}",
    rf"x = e^t \left({VECTORS}\right)",
    rf"y = \frac{{{SUM} + {SUM}}}{{1 + t}} \cos(t)",
]
PROSE = "\n\n".join(f"In a line, ${tex}$, and displayed:\n$$ {tex} $$" for tex in LONG)


def built(folder, prose, suffix):
    root = folder(BARE, prose)
    rb.build(rb.load(root), root / "out", formats=[suffix])
    return root / "out" / f"report.{suffix}"


def scales(pdf):
    """Of each drawn formula, against the size that it was drawn at."""
    found = []

    def note(operator, operands, matrix, text_matrix):
        if operator == b"Tf" and operands[0].startswith("/Formula"):
            found.append(matrix[0])

    for page in PdfReader(pdf).pages:
        page.extract_text(visitor_operand_before=note)
    return found


def text_parts(tex):
    spans = re.findall(r'<span class="math">(.*?)</span>', formula(tex, False).text)
    return [re.sub(r"<.*?>|\s", "", span) for span in spans]


@pytest.mark.long
def test_nothing_shrinks_in_the_pdf(folder):
    found = scales(built(folder, PROSE, "pdf"))
    assert len(found) > 2 * len(LONG)
    assert found == pytest.approx([1] * len(found), abs=0.01)


def test_nothing_overflows_on_the_screen(folder, browser):
    page = browser.new_page(viewport={"width": 800, "height": 600})
    page.goto(built(folder, PROSE, "html").as_uri())
    excess = page.eval_on_selector_all("main p, .pieces", "all => all.map(e => e.scrollWidth - e.clientWidth)")
    page.close()
    assert len(excess) >= 2 * len(LONG)
    assert max(excess) <= 1


@pytest.mark.long
def test_latex_breaks_them_too(folder):
    made = compiled(built(folder, PROSE, "tex"))
    assert made.source.count(r"&\qquad") >= len(LONG)
    assert not re.search(
        r"\\fit\{\$(?!\\displaystyle\s+(?:\\begin\{aligned|y = \\frac\{\s*\\begin\{array))", made.source
    )


def test_drawn_formulas_follow_the_size_of_the_type(folder):
    found = scales(built(folder, r"Large $\sqrt{2}$.[^a]" + "\n\n" + r"[^a]: Small $\sqrt{3}$.", "pdf"))
    assert sorted(found) == pytest.approx([0.84, 1], abs=0.01)


@pytest.mark.parametrize("tex", LONG[:-1])
def test_breaking_loses_nothing_and_leaves_the_formula_as_it_was(tex):
    tree = formula(tex, True).tree
    before = typeset(tree, True, 10_000)
    assert "".join(map(characters, pieces(tree, True, 20))) == characters(tree)
    assert typeset(tree, True, 10_000) == before


def test_parted_brackets_keep_their_height():
    tree = formula(rf"\left(a + {VECTORS} + b\right)", True).tree
    first, *_, last = (laid_out(piece, True) for piece in pieces(tree, True, 20))
    whole = laid_out(tree, True)
    assert (first.ink[0][0], last.ink[-1][0]) == (whole.ink[0][0], whole.ink[-1][0])
    assert first.depth > 1
    assert terms(r"\left(a + \frac{b}{c} + d\right)^2", True, 1) == [r"\biggl(a", r"+ \frac{b}{c}", r"+ d\biggr)^2"]


def test_brackets_that_fit_stay_whole():
    tex = r"y = \left(a + b\right) u(t - 1) + [c - d]"
    assert [characters(piece) for piece in pieces(formula(tex, True).tree, True, 20)] == [
        "y",
        "=(a+b)u(t−1)",
        "+[c−d]",
    ]
    assert terms(tex, True, 20) == ["y", r"= \left(a + b\right) u(t - 1)", "+ [c - d]"]


def test_a_short_bracket_is_the_last_to_break():
    tex = rf"\left({SUM}\right) u(t - 20)"
    assert characters(pieces(formula(tex, True).tree, True, 20)[-1]).endswith("u(t−20)")
    assert terms(tex, True, 20)[-1].endswith("u(t - 20)")


def test_a_term_that_overflows_only_by_its_last_factor_breaks_before_it():
    start = r"\left(\frac{a}{2} + \frac{b}{2} + \frac{c}{2} + \frac{d}{2} + \frac{e}{2}\right) u(t"
    widest = laid_out(formula(start, True).tree, True).width + 0.5
    assert characters(pieces(formula(start + " - 20)", True).tree, True, widest)[-1]) == "+e2)u(t−20)"


def test_text_breaks_only_after_relations_and_binary_signs():
    tex = r"x_3 = -(C_1 + C_2 t) e^{t - 1} - 19 x^7/5040 + \sin(t - \pi/2) u(t - \pi/2)"
    assert text_parts(tex) == ["x3=", "−(C1+C2t)et−1−", "19x7/5040+", "sin(t−π/2)u(t−π/2)"]


def test_text_breaks_inside_brackets_that_are_too_long():
    tex = "2 (" + " + ".join(f"{n} u(t - {n})" for n in range(1, 6)) + ")"
    assert text_parts(tex) == ["2(1u(t−1)+", "2u(t−2)+", "3u(t−3)+", "4u(t−4)+", "5u(t−5))"]


@pytest.mark.long
def test_no_line_of_the_pdf_ends_inside_a_term(folder):
    tex = r"y = -(a + b) + 19 x/5040 + \sin(t - \pi/2) u(t - \pi/2) - (n + 1)(n + 2)/7"
    prose = "\n\n".join(f"{'an ' * count}${tex}$." for count in range(10, 32))
    lines = [line for page in PdfReader(built(folder, prose, "pdf")).pages for line in page.extract_text().split("\n")]
    ends = {re.sub(r"\s", "", line)[-2:] for line in lines if line.startswith("an an")}
    assert {"y=", ")+", "0+", ")−"} <= ends <= {"an", "y=", ")+", "0+", ")−", "7."}
