"""Formulas in prose: where they begin and end, their numbers, macros, words and errors."""

import re

import pytest
from formula_corpus import CORPUS
from hypothesis import given
from hypothesis import strategies as st

from report_builder import InputError
from report_builder.core.errors import Place
from report_builder.document import nodes
from report_builder.document.armour import armour
from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.macros import RESERVED
from report_builder.document.markdown.reader import read_blocks
from report_builder.document.markdown.reading import Attachments
from report_builder.document.notices import Notices
from report_builder.document.numbering import number
from report_builder.document.plain_text import plain_text
from report_builder.document.sourced import SourcedText
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.parser import parse
from report_builder.project.files import TEMPLATES, Files
from report_builder.writers.pdf.typeset import typeset


def read(prose):
    starts = [0, *(match.end() for match in re.finditer("\n", prose))]
    source = SourcedText(prose, [(start, Place("a.md", line)) for line, start in enumerate(starts, 1)])
    blocks = read_blocks(source, Attachments(Files([]), [], "key", Notices()))
    number(blocks)
    return blocks


def formulas(prose):
    return [node.formula.tex for node in nodes.find_all(read(prose), nodes.Math)]


def numbers(prose):
    return [equation.number for equation in nodes.find_all(read(prose), nodes.Equation)]


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        (r"Here $z = \cos t $ solves it when $k>0$.", [r"z = \cos t", "k>0"]),
        ("Also $ 2z + 1 $ is linear in $z$.", ["2z + 1", "z"]),
        ("$ x$, $y $, $ dy/dx $, $ 5 $ and the $ n $th.", ["x", "y", "dy/dx", "5", "n"]),
        (r"$f = 0 \text{ if $t<2$}$ and $g$", [r"f = 0 \text{ if $t<2$}", "g"]),
        ("$5 and $6", []),
        ("$5, $6, $ 7 or $ 8", []),
        ("5 $ and 6 $ each, or 5 $ + 6 $.", []),
        ("Pay $5 if $x>1$, or $5 per kg, so cost = $c$.", ["x>1", "c"]),
        ("In US$ and at the rate $r$; $5, $x$; $5 + $y$.", ["r", "x", "y"]),
        ("$$ c = $5 $$", [r"c = \$5"]),
        ("$50%$ and $$a % b\n+ c$$", [r"50\%", "a + c"]),
        ("> Solve\n> $$\n> z' = 0\n> $$", ["z' = 0"]),
        ("1. Solve\n   $$\n   a\n   - b\n   $$\n2. Next", ["a - b"]),
        ("> - \\[\n>   a\n>   > b\n>   \\]", ["a > b"]),
        ("> $$\n> a\n>\n> + b\n> $$", ["a + b"]),
    ],
)
def test_where_formulas_are(prose, expected):
    assert formulas(prose) == expected


@pytest.mark.parametrize(
    ("prose", "expected"),
    [
        (r"\begin{align} a &= 1 \\ b &= 2 \\ \end{align} $$c$$ {#eq:c}", ["(1)", "(2)", "(3)"]),
        (r"\begin{align} a &= 1 \notag \\ &= 2 \end{align}", ["", "(1)"]),
        (r"\begin{align} a &= 1 \nonumber \\ &= 2 \nonumber \end{align}", [""]),
        (r"\begin{align} a &= 1 \\ b &= 2 \end{align} {#eq:both}", ["(1)"]),
        (r"\begin{align*} a &= 1 \\ b &= 2 \end{align*}", [""]),
        (r"\begin{align*} a &= 1 \tag{A} \\ b &= 2 \end{align*}", ["(A)", ""]),
        (r"\begin{gather} a \tag{$*$} \\ b \end{gather}", ["(∗)", "(1)"]),
        (r"\begin{alignat}{2} a &= 1 & b &= 2 \end{alignat}", ["(1)"]),
        (r"\begin{flalign} a &= 1 \\ b &= 2 \end{flalign}", ["(1)", "(2)"]),
        (r"\begin{eqnarray} a &=& 1 \\ b &=& 2 \end{eqnarray}", ["(1)", "(2)"]),
        (
            r"\begin{subequations}\begin{gather} a \\ b \end{gather}\end{subequations} $$c \label{c}$$",
            ["(1a)", "(1b)", "(2)"],
        ),
        (r"\begin{multline} a \\ = b \end{multline}", ["(1)"]),
        (r"\begin{equation}\begin{split} a &= 1 \\ &= 2 \end{split}\end{equation}", ["(1)"]),
        (r"\begin{equation} y' = 3y \tag{7} \label{g} \end{equation} $$a \label{a}$$", ["(7)", "(1)"]),
        (r"\begin{equation} a \notag \end{equation}", [""]),
        (r"$$\begin{aligned} a &= 1 \\ b &= 2 \end{aligned} \tag*{(B)}$$", ["(B)"]),
        (r"$$\begin{align} a &= 1 \label{a} \\ b &= 2 \label{b} \end{align}$$", ["(1)", "(2)"]),
    ],
)
def test_what_gets_a_number(prose, expected):
    assert numbers(prose) == expected


def test_rows_keep_their_cells_labels_and_the_words_between_them():
    blocks = read(
        r"""\begin{align} u' &= \begin{cases} 1 & a \\ 2 & b \end{cases} \label{p} \\
        \intertext{so *that* $w$ in \eqref{p} obeys} &= -u \label{q} \end{align} Put \eqref{p} into $\eqref{q}$."""
    )
    (rows,) = nodes.find_all(blocks, nodes.EquationRows)
    first, words, second = rows.children
    assert [piece.formula.tex for piece in first.pieces] == ["u'", r"= \begin{cases} 1 & a \\ 2 & b \end{cases}"]
    assert [piece.formula.tex for piece in second.pieces] == ["", "= -u"]
    assert (rows.columns, plain_text([words]), words.place.line) == ("rl", "so that w in (1) obeys", 2)
    assert plain_text(blocks).endswith("Put (1) into (2).")


def test_definitions_print_nothing_and_hold_from_there_on():
    prose = r"""\newcommand{\half}{\frac12}
\DeclareMathOperator*{\best}{best}
\newcommand{\pair}[2][0]{%
  (#1,

  - #2)}

$\half$ $\def\k{3}$ $\k \pair{a}$

$$\renewcommand{\half}{0.5} \let\old\k \def\k{4}$$

$$\half \old \k \best$$"""
    assert formulas(prose) == [r"\frac12", "3 (0, - a)", r"0.5 3 4 \operatorname*{best}"]
    assert len(read(prose)[0].children) == 2
    assert formulas("`\\newcommand{\\a}{b}` $\\alpha$") == [r"\alpha"]
    with pytest.raises(InputError, match="Unknown LaTeX command"):
        read(r"$\half$")


def test_a_macro_takes_the_place_of_a_shorthand_but_does_not_reach_into_one():
    prose = r"\newcommand{\abs}[1]{[#1]} \renewcommand{\mathrm}[1]{#1} \let\le\leqslant $\abs{x} \le \dv{y}{x}$"
    assert formulas(prose) == [r"[x] \leqslant \frac{\mathrm{d}y}{\mathrm{d}x}"]


def test_every_command_of_the_generated_formulas_is_reserved():
    text = "exp(x) + sqrt(abs(x))/ln(pop)*2*3 + floor(x)^pi + max(sin(x), asin(x), cosh(epsilon), if(x <= 1, 1e-9, 2))"
    printed = latex(parse(text, ["x", "pop", "epsilon"]))
    printed += "".join(path.read_text("utf-8") for path in TEMPLATES.rglob("*.md"))
    used = set(re.findall(r"\\[A-Za-z]{2,}", printed))
    assert r"\frac" in used
    assert used - RESERVED == set()


@pytest.mark.parametrize(
    ("faulty", "message"),
    [
        (r"\fra{1}{2}", r"Unknown LaTeX command \\fra\."),
        (r"\text{a \nope}", r"Unknown LaTeX command \\nope"),
        (r"\bad", r"Unknown LaTeX command \\nope"),
        (r"\loop", "macro uses itself"),
        (r"\twice{x}", "macro uses itself"),
        (r"\renewcommand{\sin}{\cos}", "generated formulas use it"),
        (r"\def\lambda{\mu}", "generated formulas use it"),
        (r"\newcommand{\f}[1]{#2}", "no such argument"),
        (r"x^a^b", "Two superscripts"),
        (r"\sqrt", r"\\sqrt lacks an argument"),
        (r"\left( x", "not balanced"),
        (r"x \right)", "not balanced"),
        (r"{x", "not balanced"),
        (r"\big\frac12", "not a delimiter"),
        (r"\begin{cases} x \end{matrix}", "not closed"),
        (r"\begin{array}{cq} x \end{array}", "no column 'q'"),
        (r"\SI{1}{\kilo\metr}", "Unknown unit"),
        (r"\num[round-mode=places]{1.55}", "option"),
        (r"\kern wide", "needs a length"),
        (r"\hline a", "row of an array"),
        (r"\begin{multlined} a \\ \hline b \end{multlined}", "row of an array"),
        (r"x = $y$", "inside a formula"),
        ("{" * 60 + "}" * 60, "nested"),
    ],
)
def test_a_fault_is_an_error_at_its_own_line(faulty, message):
    macros = r"\def\bad{\nope} \def\loop{\loop} \def\twice#1{\twice{#1#1}}"
    with pytest.raises(InputError, match=message) as caught:
        read(f"{macros}\n\n\\begin{{align}}\na &= \\frac12 \\\\\nb &= {faulty} \\\\\nc &= 3\n\\end{{align}}")
    assert caught.value.place.line == 5


def test_a_character_that_the_font_lacks_leaves_ink():
    assert typeset(formula(r"\text{鹿}", True).tree, True, 400).pdf


def test_a_label_of_the_authors_stays_text_in_a_formula():
    made = formula(r"\text{" + armour(r"5% $a_b^ \x {&} --") + "}", False)
    assert made.characters.replace("\xa0", " ") == r"5% $a_b^ \x {&} --"
    assert made.tex.startswith(r"\text{5\% \$a\_b\textasciicircum{} \textbackslash{}x \{\&\} ")


@pytest.mark.parametrize(
    ("tex", "words"),
    [
        ("y_p''", "y sub p double prime"),
        ("y'''", "y triple prime"),
        (r"k \not= 0", "k is not equal to 0"),
        (r"\dv[3]{y}{x}", "d cubed y by d x cubed"),
        (r"\pdv{u}{t}", "partial u by partial t"),
        (r"\binom nk", "open parenthesis n choose k close parenthesis"),
        (r"\abs{x}^2", "the absolute value of x, end of absolute value squared"),
        (r"\|x\|_2", "the norm of x, end of norm sub 2"),
        (r"\left.x^2\right|_0^1", "x squared, evaluated from 0 to 1"),
        (r"\vec v + \hat y + \overline{z}", "v vector plus y hat plus z bar"),
        (r"\underbrace{a+b}_{\text{sum}}", "a plus b, labelled sum"),
        (r"\cancel{x} \mathbf{0}", "cancelled x 0"),
        (r"20^\circ", "20 degrees"),
        (r"\begin{vmatrix} a & b \end{vmatrix}", "the determinant with rows: a, b; end of rows"),
        (
            r"\begin{dcases} 0 & \text{if $t<2$} \end{dcases}",
            "the cases with rows: 0, if t is less than 2; end of rows",
        ),
        (r"\left[\begin{array}{c|c} 1 & 2 \end{array}\right]", "the matrix with rows: 1, 2; end of rows"),
    ],
)
def test_spoken_forms(tex, words):
    assert formula(tex, True).speech == words


def test_primes_in_a_line_are_raised_once():
    assert [formula(tex, False).characters for tex in ("y''", "y^{''}", r"y^{\prime\prime}")] == ["y″", "y″", "y′′"]
    # These need a drawing.
    assert [formula(tex, False).text for tex in ("y_p''", "y'^2")] == [None, None]


PIECES = sorted({piece for tex in CORPUS for piece in re.findall(r"\\(?:begin|end)\{\w+\}|\\[A-Za-z]+|\\?.", tex)})


@given(st.lists(st.sampled_from(PIECES) | st.sampled_from(list("{}^_x1&")), max_size=8).map(" ".join))
def test_any_formula_is_drawn_or_refused_with_a_remedy(tex):
    try:
        made = formula(tex, True)
    except InputError as error:
        assert error.cause and error.remedy
    else:
        assert typeset(made.tree, True, 400).width > 0
        assert formula(made.tex, True).speech == made.speech
