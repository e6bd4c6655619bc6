"""Where a display may break, how its rows align, and what Word must keep together."""

import re
from io import BytesIO

import pytest
from pdflatex import compiled
from PIL import Image
from pypdf import PdfReader
from sketches import BARE
from support import pdf_text, visible
from word_support import as_pdfs

import report_builder as rb
from report_builder.core.errors import InputError
from report_builder.document.formulas.elements import characters
from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.spacing import breakable_pieces
from report_builder.writers.latex.formulas import Part, terms_of


def built(folder, prose, formats):
    picture = BytesIO()
    Image.new("RGB", (90, 60)).save(picture, "PNG")
    root = folder(BARE, prose, {"a.png": picture.getvalue()})
    rb.build(rb.load(root), root / "out", editions=["key"], formats=formats)
    return root / "out"


def test_no_line_breaks_inside_an_absolute_value():
    tex = r"y|_0 + \ln|y+4| - \|a-b\| = \lvert t-5\rvert^2"
    assert [term.tex for term in terms_of(Part(tex, 0))] == [
        "y|_0",
        r"+ \ln|y+4|",
        r"- \|a-b\|",
        r"= \lvert t-5\rvert^2",
    ]
    pieces = breakable_pieces(formula(tex, True).tree, outside_parentheses=True)
    assert [characters(piece) for piece in pieces] == ["y|0", "+ln|y+4|", "−‖a−b‖", "=|t−5|2"]


def test_rows_align_on_screen_whatever_their_tags(folder, browser):
    out = built(folder, r"\begin{align*} a &= 1 \\ b &= 2 \tag{A} \\ c &= 3 \tag{Rodrigues} \end{align*}", ["html"])
    page = browser.new_page()
    page.goto((out / "key.html").as_uri())
    edges = [cell.bounding_box()["x"] for cell in page.query_selector_all(".cells > .l")]
    page.close()
    assert edges == pytest.approx([edges[0]] * 3, abs=0.5)


@pytest.mark.long
def test_bare_tags_and_references_inside_formulas(folder):
    prose = r"""$$ a = 1 \quad \text{by \eqref{late}} \tag*{Euler} $$
\begin{align} b &\overset{\eqref{late}}{=} \begin{matrix} 1 & 2 \\ \hdotsfor{2} \end{matrix}
\\ c &= 3 \label{late} \end{align}"""
    out = built(folder, prose, ["html", "pdf", "tex", "docx"])
    html = visible((out / "key.html").read_text("utf-8"))
    (word,) = as_pdfs([out / "key.docx"], out.parent)
    for text in (html, pdf_text(out / "key.pdf"), "".join(compiled(out / "key.tex").pages), pdf_text(word)):
        words = re.sub(r"\s", "", text)
        assert "by(2)" in words and "Euler" in words and "(Euler)" not in words
    assert html.count("…") == 2


def test_a_formula_cannot_cite_an_unknown_label(folder):
    with pytest.raises(InputError, match="has the label 'none'"):
        built(folder, r"$a \text{ by \eqref{none}}$", ["html"])


@pytest.mark.long
def test_word_keeps_a_caption_with_its_picture_and_a_heading_whole(folder):
    table = "| $x$ | Bracket | Rate at its ends | Slope of the rate | Stability |\n|-|-|-|-|-|\n|1|2|3|4|stable|\n\n"
    # One of these gaps leaves room on the page for the picture, but not for its caption.
    question = "\\newpage\n\n::: question\n\\vspace{%dpt}\n\nText\n\n![x](a.png)\nFigure: Tank\n:::\n"
    out = built(folder, table + "".join(question % height for height in range(480, 590, 10)), ["docx"])
    (pdf,) = as_pdfs([out / "key.docx"], out.parent)
    assert "Bracket" in pdf_text(pdf)
    captioned = [page for page in PdfReader(pdf).pages if "Tank" in page.extract_text()]
    assert len(captioned) == 11
    assert all(b" Do" in page.get_contents().get_data() for page in captioned)
