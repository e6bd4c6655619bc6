"""Long rows, roots, fractions and vectors fold on themselves in every format, and no character leaves a gap."""

import re

import pytest
from pdflatex import compiled
from pypdf import PdfReader

import report_builder as rb
from report_builder.document.formulas.elements import characters
from report_builder.document.formulas.formula import formula
from report_builder.document.nodes import Math
from report_builder.pipeline.build import build
from report_builder.writers.latex.folding import folded as folded_source
from report_builder.writers.typesetting.folding import folded
from report_builder.writers.typesetting.layout import laid_out
from report_builder.writers.word.mathematics.equations import cut_to_fit
from report_builder.writers.word.mathematics.widths import formula_width

BARE = "models: {m: {equations: {x: r x}, parameters: {r: 2}}}"
SUM = " - ".join(rf"\frac{{{n}}}{{7}} e^{{-t}} \sin({n} t)" for n in range(11, 20))
FOLDING = [
    rf"\begin{{aligned}} x &= {SUM} \\ y &= e^t \left({SUM}\right) \end{{aligned}}",
    rf"y = \begin{{cases}} 0, & t < 1 \\ {SUM}, & t \ge 1 \end{{cases}}",
    rf"y = 1 + \sqrt{{{SUM}}}",
    rf"y = \sqrt[3]{{1 + \frac{{1}}{{{SUM}}}}}",
    rf"y = \frac{{{SUM}}}{{1 + t}} \cos(t)",
    rf"x = e^t \begin{{pmatrix}} {SUM} \\ 1 \end{{pmatrix}} + \begin{{pmatrix}} 2 \\ {SUM} \end{{pmatrix}}",
    rf"\boxed{{y = {SUM}}}",
]
PROSE = "\n\n".join(f"$$ {tex} $$" for tex in FOLDING) + f"\n\nIn a line, ${FOLDING[2]}$.\n\n"
PROSE += rf"\begin{{align}} x &= {SUM} \\ y &= \sqrt{{2}} \end{{align}}"


def built(folder, prose, suffix, edition="report"):
    root = folder(BARE, prose)
    warnings = build(rb.load(root), root / "out", [edition], [suffix], False).warnings
    return root / "out" / f"{edition}.{suffix}", warnings


def test_nothing_shrinks_in_the_pdf(folder):
    scales = []

    def note(operator, operands, matrix, text_matrix):
        if operator == b"Tf" and operands[0].startswith("/Formula"):
            scales.append(matrix[0])

    pages = PdfReader(built(folder, PROSE, "pdf")[0]).pages
    text = "".join(page.extract_text(visitor_operand_before=note) for page in pages)
    assert len(scales) > len(FOLDING)
    assert scales == pytest.approx([1] * len(scales), abs=0.01)
    assert re.findall(r"\(\d\)$", text, re.MULTILINE)[-2:] == ["(1)", "(2)"]


def test_nothing_overflows_on_the_screen(folder, browser):
    page = browser.new_page(viewport={"width": 900, "height": 600})
    page.goto(built(folder, PROSE, "html")[0].as_uri())
    excess = page.eval_on_selector_all("main p, .pieces", "all => all.map(e => e.scrollWidth - e.clientWidth)")
    page.close()
    assert len(excess) > len(FOLDING)
    assert max(excess) <= 1


def test_the_latex_compiles_within_its_margins(folder):
    assert compiled(built(folder, PROSE, "tex")[0]).source.count(r"\qquad") > 2 * len(FOLDING)


@pytest.mark.parametrize("tex", FOLDING)
def test_folding_keeps_every_character_in_its_order(tex):
    tree = formula(tex, True).tree
    width = laid_out(tree, True).width
    for narrow in (folded(tree, True, 36), formula(folded_source(tex, 36), True).tree):
        assert characters(narrow) == characters(tree)
        assert laid_out(narrow, True).width < 0.7 * width
    assert laid_out(tree, True).width == width


@pytest.mark.parametrize("tex", [*FOLDING, rf"y = e^t \left({SUM}\right)^2"])
def test_word_gets_lines_that_fit(tex):
    whole = formula(tex, True)
    lines = [line.formula.tree for line in cut_to_fit(Math(None, whole), 432)]
    assert max(map(formula_width, lines)) <= 432
    assert "".join(map(characters, lines)) == characters(whole.tree)


def test_a_character_that_no_font_has_is_a_stand_in_with_a_warning(folder):
    # Unicode has assigned nothing to the first, and few fonts have the second.
    path, warnings = built(folder, "One \U00050000.\n\nTwo $\\text{\U00016a40 שלום}$.", "pdf")
    assert "One \ufffd" in PdfReader(path).pages[0].extract_text()
    assert "report.md:1: No font on this machine has \U00050000 (U+50000)" in warnings[0]
    assert all("report.md:3: " in warning and "U+16A40" in warning for warning in warnings[1:])
    assert not any("U+05E9" in warning for warning in warnings)


@pytest.mark.parametrize(("opening", "mentions"), [("", 0), ("# First\n\n", 1)])
def test_an_only_heading_is_no_running_head(folder, opening, mentions):
    path, _ = built(folder, opening + "# Second\n\nOne.\n\n\\newpage\n\nTwo.", "pdf")
    assert PdfReader(path).pages[-1].extract_text().count("Second") == mentions


@pytest.mark.long
def test_lettered_answers_start_on_their_question_s_line_in_latex(folder):
    path, _ = built(folder, "::: question Q7\nWhy?\n:::\n::: answer\n(a) first\n(b) second\n:::", "tex", "key")
    assert re.search(r"Q7 +\(a\) first", compiled(path).pages[0])
