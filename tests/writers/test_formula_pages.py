"""Formulas on the page: one typeface, and plain LaTeX that pdflatex accepts."""

import re
import subprocess

from formula_corpus import CORPUS
from pypdf import PdfReader
from support import program

import report_builder as rb
from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.symbols import SYMBOLS

BARE = "models: {m: {equations: {x: r x}, parameters: {r: 2}}}"
# Not every installation has the cancel package.
PREAMBLE = r"""\documentclass{article}\usepackage{amsmath, amssymb, mathtools, bm, xcolor}
\let\cancel\underline \let\bcancel\underline \let\xcancel\underline \begin{document}"""


def test_pdflatex_sets_the_plain_latex_of_every_formula_and_symbol(tmp_path):
    lines = [rf"\[ {formula(tex, True).tex} \]" for tex in [*CORPUS, *SYMBOLS]]
    (tmp_path / "all.tex").write_text("\n\n".join([PREAMBLE, *lines, r"\end{document}"]), "utf-8")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-draftmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert re.findall(r"^!.*\n.*\n.*", done.stdout, re.MULTILINE) == []
    assert done.returncode == 0


def test_a_formula_in_a_line_has_the_typeface_of_the_displays_and_copies_as_plain_letters(folder):
    root = folder(BARE, r"Words, *slanted* and $q = 7w + \omega$.")
    (path,) = (path for path in rb.build(rb.load(root), root / "out", formats=["pdf"]) if path.suffix == ".pdf")
    faces = {}

    def note(text, matrix, text_matrix, font, size):
        faces.update(dict.fromkeys(text, font["/BaseFont"] if font else ""))

    PdfReader(path).pages[0].extract_text(visitor_text=note)
    assert ["Math" in faces[character] for character in "=7wωW"] == [True, True, True, True, False]
