"""A part's letter stands on its line, and the words that lead to a table stand on its page."""

import re
import subprocess

import pytest
from pdflatex import compiled
from support import program

import report_builder as rb

MODEL = "models: {m: {equations: {x: x}}}"
MATRIX = r"$\begin{pmatrix} 1 \\ 2 \\ 3 \end{pmatrix}$"


def handout(folder, out, question, form):
    rb.build(rb.load(folder(MODEL, question)), out, editions=["handout"], formats=[form])
    return out / f"handout.{form}"


def test_a_letter_is_on_the_baseline_of_a_tall_line(folder, tmp_path):
    parts = f"(a) Find {MATRIX}.\n(b) Reduce $\\dfrac{{1}}{{x}}$.\n\n    More.\n(c) Stop.\n(d) {MATRIX} ends"
    pdf = handout(folder, tmp_path / "out", f"::: question\n{parts}\n:::\n", "pdf")
    boxes = subprocess.run([program("pdftotext"), "-bbox", pdf, "-"], capture_output=True, text=True, check=True)
    bottoms = {word: float(bottom) for bottom, word in re.findall(r'yMax="([\d.]+)">([^<]+)<', boxes.stdout)}
    for mark, word in [("(a)", "Find"), ("(b)", "Reduce"), ("(c)", "Stop."), ("(d)", "ends")]:
        assert bottoms[mark] == pytest.approx(bottoms[word], abs=0.3)


def test_latex_keeps_a_table_with_the_words_that_lead_to_it(folder, tmp_path):
    table = "| n | cell |\n|---|---|\n" + "| 1 | 2 |\n" * 10
    # The gaps bring the words to several heights near the foot of a page.
    trials = (
        f"Think.\n\n\\vspace{{{gap}pt}}\n\nThen.\n\nFill in:\n\n{table}\n\\newpage\n\n" for gap in (480, 530, 570)
    )
    question = f"::: question\n{''.join(trials)}:::\n"
    pages = compiled(handout(folder, tmp_path / "out", question, "tex")).pages
    assert ["Fill in:" in page for page in pages] == ["cell" in page for page in pages]
    assert ["Fill in:" in page for page in pages] != ["Think." in page for page in pages]
