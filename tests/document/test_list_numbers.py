"""What is a list and what is not, and the numbers that its items print."""

import re

import pytest
from pdflatex import compiled
from sketches import BARE, sketch
from support import pdf_text
from word_support import as_pdfs

import report_builder as rb


def enumerated(options, body):
    return f"\\begin{{enumerate}}{options}{body}\\end{{enumerate}}\n"


TABLE = "\\begin{table}\\begin{tabular}{l}t\\end{tabular}\\end{table}\n"
SET = [
    ("{{ 8.0 | num }}.", "8.¶"),
    ("{{ 0 }}. It rests.", "0. It rests.¶"),
    ("It tends to\n{{ 1 }}. Then it rests.", "It tends to 1. Then it rests.¶"),
    ("1. It tends to\n{{ 2 }}. Then it rests.", "1.[It tends to 2. Then it rests.¶]"),
    ("- {{ 8 }}. So.", "•[8. So.¶]"),
    ("(a) {{ 8 }}. So.\n(b) {{ -3 }}", "(a)[8. So.¶](b)[−3¶]"),
    ("{{ '- 3' }}\n\n{{ '+' }} 3\n\n{{ 1 }}) a\n\n{{ '(a)' }} b", "- 3¶+ 3¶1) a¶(a) b¶"),
    ("a\n{{ '-' }}\n\n{{ '# 3' }}\n\n{{ '> 0' }}", "a -¶# 3¶> 0¶"),
    ("{{ '2*x*exp(t)' }}", "2*x*exp(t)¶"),
    ("{% macro m() %}{{ 8 }}. So.{% endmacro %}\n\n{{ m() }}", "8. So.¶"),
    ("$1\n{{ '- 3' }}$", "1 − 3¶"),
    ("{% for x in 'ab' %}\n{{ loop.index }}. {{ x }}\n{% endfor %}\n", "1.[a¶]2.[b¶]"),
    ("{{ '#' * 2 }} A\n\n{{ '- an item' }}", "Heading[A]•[an item¶]"),
    ("${{ 8 }}$.\n\n`{{ 8 }}`. So.", "8.¶Code[8]. So.¶"),
    ("8.", "8.¶"),
    ("8.\n\n3.", "8.¶3.¶"),
    ("+", "+¶"),
    ("1.\n(a) x\n(b) y", "1.[(a)[x¶](b)[y¶]]"),
    ("1. a\n3. b\n7. c", "1.[a¶]3.[b¶]7.[c¶]"),
    ("1. a\n1. b", "1.[a¶]2.[b¶]"),
    ("1) a\n2) b", "1)[a¶]2)[b¶]"),
    (enumerated("", r"\setcounter{enumi}{3}\item a\item[(*)] b\item c"), "4.[a¶](*)[b¶]5.[c¶]"),
    (enumerated("", r"\item a\setcounter{enumi}{6}\item[*] b\item c"), "1.[a¶]*[b¶]7.[c¶]"),
    (enumerated("", r"\item a") + "b\n" + enumerated("[resume]", r"\item c"), "1.[a¶]b¶2.[c¶]"),
    (enumerated(r"[label=\textbf{Step \arabic*:}, nosep]", r"\item a\item b"), "Step 1:[a¶]Step 2:[b¶]"),
    (enumerated("[Case I.]", r"\item a\item b"), "Case I.[a¶]Case II.[b¶]"),
    ("1. a\n\n" + TABLE + "\n" + enumerated("[(i)]", r"\item b"), "1.[a¶]Centred[Table[Cell[t]]](i)[b¶]"),
    ("- a\n" + TABLE, "•[a¶]Centred[Table[Cell[t]]]"),
    ("1. a\n   " + enumerated("[(i)]", r"\item b"), "1.[a¶(i)[b¶]]"),
    (r"\begin{choices}\CorrectChoice a\end{choices}", "A.[aStrong[(correct)]¶]"),
]


@pytest.mark.parametrize(("prose", "expected"), SET)
def test_marks_are_those_that_were_meant(composed, prose, expected):
    document = composed(prose)
    assert (sketch(document.body), document.warnings) == (expected, [])


@pytest.mark.parametrize(
    ("prose", "warning"),
    [
        (enumerated("", r"\item a\setcounter{enumi}{\value{x}}\item b"), ":1: .*has no effect"),
        (enumerated("[resume=steps]", r"\item a"), ":1: .*first number"),
        (enumerated(r"[label=\theenumi]", r"\item a"), ":1: .*is not used"),
        ("::: question\nq\n:::\n::: answer\n- 3\n:::", ":5: .*bullet"),
        ("| a | b |\n|--|--|\n| $|x|$ | \\| | |\n| 0 | 1 | 99 |", ":4: .*more cells"),
    ],
)
def test_what_cannot_be_honoured_is_warned_of(composed, prose, warning):
    (found,) = composed(prose).warnings
    assert re.search(warning, found)


def test_a_question_does_not_resume_the_list_of_an_answer(composed):
    blocks = [("question", "", r"\item a"), ("answer", "", r"\item b\item c"), ("question", "[resume]", r"\item d")]
    prose = "".join(f"::: {name}\n{enumerated(options, body)}:::\n" for name, options, body in blocks)
    assert sketch(composed(prose).questions[1].children) == "2.[d¶]"


@pytest.mark.long
def test_every_printed_format_has_the_typed_numbers(folder):
    prose = "3. ant\n4. bee\n7. cat\n\nThen\n\n0. dog\n\n" + enumerated("", r"\item eel\item[*] fox\item gnu")
    root = folder(BARE, prose)
    rb.build(rb.load(root), root / "out", editions=["key"], formats=["pdf", "tex", "docx"])
    (from_word,) = as_pdfs([root / "out/key.docx"], root)
    for text in (pdf_text(root / "out/key.pdf"), pdf_text(from_word), "".join(compiled(root / "out/key.tex").pages)):
        assert "3.ant4.bee7.catThen0.dog1.eel*fox2.gnu" in re.sub(r"\s", "", text)
