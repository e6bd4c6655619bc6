"""Word's equations: the structure of each, and that LibreOffice can read them all."""

from dataclasses import replace
from xml.etree.ElementTree import fromstring

import pytest
from support import DEER, pdf_text
from word_support import PREFIXES, as_pdfs, name_of, text_of, value

import report_builder as rb
from report_builder.core.errors import InputError, Place
from report_builder.document import nodes
from report_builder.document.formulas.formula import formula
from report_builder.document.formulas.symbols import SYMBOLS
from report_builder.document.tree import Document
from report_builder.writers.word.mathematics.equations import inline_equation
from report_builder.writers.word.writer import write_word

HERE = Place("report.md", 3)
# An element is written as its name, its options in angle brackets, and its arguments. A dot is a space.
OUTLINES = {
    "x^23": "sSup{x}{2}3",
    r"\frac123 + \sqrt[3]{y} - \sqrt z": "f{1}{2}3+rad{3}{y}−rad<degHide>{}{z}",
    "y'' + y_1' + y'^2": "y″+sSub{y}{1}′+sSup{y′}{2}",
    "(a+b)^2": "sSup{(a+b)}{2}",
    r"1 - \left|\frac xL - 1\right|": "1−d<| |>{f{x}{L}−1}",
    "||x|-|y||": "d<| | 0>{d<| | 0>{x}−d<| | 0>{y}}",
    r"\left(a\middle|b\right)": "d<( | )>{a}{b}",
    r"\sin x + 2\operatorname{tr} A": "sin·x+2·tr·A",
    r"a\quad b\,c = d": "a·b·c=d",
    r"\lim_{t\to0} x": "limLow{lim}{t→0}·x",
    r"\int_0^1 x\,dx = 1": "nary<∫ subSup>{0}{1}{x·dx}=1",
    r"\sum_n a_n + 1": "nary<∑ undOvr supHide>{n}{}{sSub{a}{n}}+1",
    r"{\sum_n}^2 + (a{)_1}^2": "sSup{nary<∑ undOvr supHide>{n}{}{}}{2}+(asSup{sSub{)}{1}}{2}",
    r"\bigl(a\bigr)^2": "sSup{d<( )>{a}}{2}",
    r"\binom nk": "d<( )>{f<noBar>{n}{k}}",
    r"\dot x \overline{ab}": "acc<\u0307>{x}bar<top>{ab}",
    r"\underbrace{a}_b": "limLow{groupChr<⏟ bot top>{a}}{b}",
    r"\boxed{x}": "borderBox{x}",
    r"\cancel{x}": "borderBox<hideTop hideBot hideLeft hideRight strikeH>{x}",
    r"\cancel{\frac12}": "borderBox<hideTop hideBot hideLeft hideRight strikeH strikeBLTR>{f{1}{2}}",
    r"a \not= \mathbf{x}": "a≠𝐱",
    r"\text{if $x>0$, \textbf{so}}": "if·x>0,·so",
    r"\begin{cases} 1 & x<0 \\ 2 & x>0 \end{cases}": "d<{ >{m<left left>[{1}{x<0}][{2}{x>0}]}",
    r"\begin{aligned}[t] a &= b \\ &+ c \end{aligned}": "m<right left>[{a}{=b}][{}{+c}]",
    r"\begin{bmatrix*}[r] -1 \\ 2 \end{bmatrix*}": "d<[ ]>{m<right>[{−1}][{2}]}",
    r"\begin{array}{l|r} 1 & 2 \end{array}": "d< | >{m<left>[{1}]}{m<right>[{2}]}",
    r"\begin{array}{l|r} 1 & \frac12 \end{array}": "m<left center right>[{1}{|}{f{1}{2}}]",
    r"\begin{array}{c} \hline 1 \\ \hline \end{array}": "bar<bot>{bar<top>{m<center>[{1}]}}",
    r"\begin{array}{rr} & 2 \\ \hline 1 & 5 \end{array}": "m<right right>[{}{2}][{—}{—}][{1}{5}]",
    r"\cancelto{0}{x^2}": "limUpp{borderBox<hideTop hideBot hideLeft hideRight strikeH>{sSup{x}{2}}}{↗0}",
    r"\begin{array}{r|r} 1 & 2 \\ & 3 \end{array}": "m<right center right>[{1}{|}{2}][{}{|}{3}]",
    r"a\hphantom{b}": "aphant<0 zeroAsc zeroDesc>{b}",
}
# LibreOffice takes these for mistakes unless they are written with care.
AWKWARD = [
    "= 3",
    "x +",
    "x^* + 0^+",
    "[0, 1) + P(A|B)",
    r"\{x : x > 0\}",
    r"\left]0, 1\right[",
    r"F\Big|_0^1 \Big( a",
    r"\int",
    r"\bigcup_i A_i",
    r"\operatorname{over} \text{a " + '"b"}',
    r"\begin{matrix} & + \\ a \end{matrix}",
    r"\begin{array}{|c|c|} a & b \\ \hline c & d \\ \cline{1-1} e & f \end{array}",
]


def math(tex):
    return nodes.Math(HERE, formula(tex, True))


def tree(tex, room=1000):
    declarations = " ".join(f'xmlns:{prefix}="{address}"' for prefix, address in PREFIXES.items())
    return fromstring(f"<root {declarations}>{inline_equation(math(tex), room)}</root>")


def outline(element):
    name = name_of(element)
    if name == "r":
        return "".join("·" if character.isspace() else character for character in text_of(element))
    if name == "mPr":
        return f"<{' '.join(value(side) for side in element.iterfind('.//m:mcJc', PREFIXES))}>"
    if name.endswith("Pr"):
        options = [name_of(option) if value(option) == "1" else value(option) for option in element]
        return f"<{' '.join(options)}>" if options else ""
    inside = "".join(map(outline, element))
    if name in ("e", "num", "den", "sub", "sup", "deg", "lim"):
        return f"{{{inside}}}"
    return {"oMath": inside, "mr": f"[{inside}]"}.get(name, name + inside)


@pytest.mark.parametrize(("tex", "expected"), OUTLINES.items())
def test_a_formula_has_the_structure_that_was_typed(tex, expected):
    assert outline(tree(tex)[0]) == expected


def test_variables_are_italic_and_names_and_words_are_not():
    runs = tree(r"x \sin \mathrm{d} \Gamma \text{if} \textbf{so} \textcolor{red}{y}").iterfind(".//m:r", PREFIXES)
    looks = {text_of(run): {name_of(part) for part in run.iter()} & {"sty", "nor", "b", "color"} for run in runs}
    upright = dict.fromkeys(["sin", "d", "Γ"], frozenset({"sty"}))
    expected = {"x": set(), "if": {"nor"}, "so": {"nor", "b"}, "y": {"color"}, **upright}
    assert {text: looks[text] for text in expected} == expected


def test_a_formula_that_is_wider_than_its_cell_can_wrap_between_its_terms():
    parts = tree("(a + b) = c - d", room=30).findall("m:oMath", PREFIXES)
    assert [outline(part) for part in parts] == ["(a+b)", "=c", "−d"]


def test_what_word_cannot_show_is_an_error_at_its_line():
    node = math("x")
    node.formula = replace(node.formula, tree=fromstring("<mrow><maction/></mrow>"))
    with pytest.raises(InputError, match=r"report\.md:3: .*maction"):
        inline_equation(node, 1000)


@pytest.mark.long
def test_libreoffice_reads_every_construct_and_symbol(folder, tmp_path):
    names = list(SYMBOLS)
    symbols = [" x ".join(names[start : start + 40]) for start in range(0, len(names), 40)]
    body = [nodes.Equation(HERE, [math(tex)], False) for tex in (*OUTLINES, *AWKWARD, *symbols)]
    project = rb.load(folder(DEER))
    (tmp_path / "all.docx").write_bytes(write_word(Document("key", body=body), project, "", drawings=None))
    (printed,) = as_pdfs([tmp_path / "all.docx"], tmp_path)
    shown = pdf_text(printed)
    assert "sin" in shown
    # Its mark for a formula that it cannot read.
    assert "¿" not in shown
