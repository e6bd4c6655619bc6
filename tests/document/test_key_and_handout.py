"""What a handout hides, and the numbers that it shares with its key."""

import re
import zipfile

import pytest
from pdflatex import compiled
from sketches import BARE, sketch
from support import pdf_text, visible
from word_support import as_pdfs

import report_builder as rb
from report_builder.document import nodes

HIDDEN = r"""::: question
\begin{proof}[Solution] Zebra \end{proof}

::: {.proof name="Answer"}
Zebra
:::

$\underline{\phantom{7351}}$, $\text{a \phantom{Zebra}}$, $x = \textcolor{white}{7351}$, ${\color{white} 7351} + y$,
\underline{\phantom{Zebra}}, \phantom{Zebra}, \textcolor{white}{Zebra}, {\color{white} Zebra} and \textcolor{red}{kept}.
$$ a = \hphantom{7351} \qquad b = \textcolor[HTML]{FFFFFF}{7351} + \textcolor{red}{c} $$
:::
"""


def test_no_format_of_the_handout_holds_a_hidden_answer(folder):
    root = folder(BARE, HIDDEN)
    rb.build(rb.load(root), root / "out", editions=["handout"], formats=["html", "pdf", "tex", "docx"])
    with zipfile.ZipFile(root / "out/handout.docx") as archive:
        word = archive.read("word/document.xml").decode()
    html = re.sub(r"<style>.*?</style>", "", (root / "out/handout.html").read_text("utf-8"), flags=re.DOTALL)
    markup = [re.sub("<[^>]*>", "", text) for text in (html, word)]
    for text in (*markup, (root / "out/handout.tex").read_text("utf-8"), pdf_text(root / "out/handout.pdf")):
        assert "kept" in text
        assert not re.search("Zebra|7351", text)


def test_the_key_shows_solutions_and_white_words(composed):
    assert sketch(composed(HIDDEN).body).count("Zebra") == 4


@pytest.mark.parametrize(
    ("text", "count"), [(r"\textcolor{white}{a}", 1), ("**Solution.** $y=1$", 1), (r"**Answer:** \fillin[1]", 0)]
)
def test_a_doubtful_answer_is_warned_of(composed, text, count):
    assert len(composed(f"::: question\n{text}\n:::", edition="handout").warnings) == count


@pytest.mark.parametrize(
    ("text", "count"),
    [("Solve $y' = 2y$. % answer: 7", 1), ("Solve $y'=y$ %ans = $e^t$", 1), ("Of them, 40 % answer yes.", 0)],
)
def test_an_answer_typed_as_a_comment_is_warned_of(composed, text, count):
    warnings = composed(f"::: question\n{text}\n:::", edition="handout").warnings
    assert sum("titled as a solution" in warning for warning in warnings) == count


def test_the_key_shows_white_answers_in_formulas_but_no_white_sign(composed):
    prose = r"\newcommand{\ans}[1]{\textcolor{white}{#1}} $y=\ans{43}$, ${\color{white}7}$, $\ans{-}1$"
    found = [math.formula.tex for math in nodes.find_all(composed(prose).body, nodes.Math)]
    assert found == ["y={43}", "{{7}}", r"\phantom{-}1"]


def blocks(*pairs):
    return "".join(f"::: {name}\n{text}\n:::\n" for name, text in pairs)


EQUATION = r"\begin{equation}x\end{equation}"
PAIR = r"\begin{subequations}\begin{align}x&=1\\y&=2\end{align}\end{subequations}"


@pytest.mark.parametrize(
    ("prose", "numbers"),
    [
        (blocks(("question", EQUATION), ("answer", EQUATION)), "(1) (2)"),
        (blocks(("question", EQUATION), ("answer", EQUATION)) * 2, "(1) (K1) (2) (K2)"),
        (blocks(("solution", PAIR + EQUATION), ("question", PAIR)), "(K1a) (K1b) (K2) (1a) (1b)"),
        (blocks(("question", rf"\begin{{solution}}{EQUATION}\end{{solution}} {EQUATION}")), "(K1) (1)"),
        (blocks(("handout", EQUATION), ("question", EQUATION)), "(2)"),
    ],
)
def test_the_key_keeps_the_numbers_of_the_handout(composed, prose, numbers):
    assert " ".join(node.number for node in nodes.find_all(composed(prose).body, nodes.Equation)) == numbers


@pytest.mark.long
def test_all_formats_agree_on_the_numbers_of_a_key(folder):
    def items(name):
        table = f"Table: T{name} {{#tab:{name}}}\n| a |\n|---|\n| b |"
        return f"$$x$$ {{#eq:{name}}}\n\n{table}\n\n![x](a.svg)\nFigure: F{name} {{#fig:{name}}}"

    cited = "See @eq:b, @tab:b, @fig:b, @eq:c, @tab:c, @fig:c."
    prose = blocks(("question", items("a")), ("solution", items("b")), ("question", items("c")), ("notes", cited))
    picture = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="9" height="9"/></svg>'
    root = folder(BARE, prose, {"a.svg": picture})
    out = root / "out"
    rb.build(rb.load(root), out, editions=["key"], formats=["html", "pdf", "tex", "docx"])
    printed = [pdf_text(pdf) for pdf in (out / "key.pdf", *as_pdfs([out / "key.docx"], root))]
    for text in (*printed, visible((out / "key.html").read_text("utf-8")), "".join(compiled(out / "key.tex").pages)):
        words = re.sub(r"\s", "", text)
        assert "See(K1),TableK1,FigureK1,(2),Table2,Figure2." in words
        assert all(part in words for part in ("Table1.Ta", "TableK1.Tb", "Table2.Tc", "FigureK1.Fb", "Figure2.Fc"))
