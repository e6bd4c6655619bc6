"""Every node of the tree, in each place where LaTeX is particular about it."""

import inspect
from functools import partial

import pytest
from pdflatex import compiled

import report_builder as rb
from report_builder.core.errors import Place, ReportBuilderError
from report_builder.document import nodes
from report_builder.document.formulas.formula import formula
from report_builder.document.numbering import number
from report_builder.document.tree import Document
from report_builder.writers.latex.frame import write_latex

HERE = Place("report.md", 7)
text = partial(nodes.Text, HERE)


def words(*parts):
    return [text(part) if isinstance(part, str) else part for part in parts]


def paragraph(*parts):
    return nodes.Paragraph(HERE, words(*parts))


def note(content):
    return nodes.Footnote(HERE, [paragraph(content)])


def pieces(*texs):
    return [nodes.Math(HERE, formula(tex, True)) for tex in texs]


def row(*texs, numbered=True, **options):
    return nodes.EquationRow(HERE, pieces(*texs), numbered, **options)


def items(*contents, start=1, marker="1."):
    children = [part if isinstance(part, nodes.Item) else nodes.Item(HERE, [paragraph(part)]) for part in contents]
    return nodes.List(HERE, children, start, marker)


def nested(depth):
    inner = [nested(depth - 1)] if depth else []
    return items(nodes.Item(HERE, [paragraph(f"level{depth}"), nodes.Quote(HERE, inner)]))


def table(cell, caption):
    return nodes.Table(HERE, [nodes.Cell(HERE, words("head"), "")], [[nodes.Cell(HERE, cell, "center")]], caption)


@pytest.fixture
def write(folder):
    def write(body, questions=()):
        root = folder("models: {m: {equations: {x: -x}}}")
        number(body)
        latex = write_latex(Document("key", body=body, questions=list(questions)), rb.load(root), "", None)
        (root / "key.tex").write_bytes(latex.files["key.tex"])
        return root / "key.tex"

    return write


def test_rows_and_tags_are_numbered_as_in_the_tree(write):
    long = " + ".join(f"a_{{{n}}}" for n in range(40))
    rows = [row("u", "= w", labels=["a"]), paragraph("and then"), row("[v]", "= 1", numbered=False)]
    rows += [row("w", "= 2", labels=["b"], tag="*_7"), row("z", "= 3", labels=["c"])]
    body = [
        nodes.EquationRows(HERE, rows, "rl"),
        nodes.EquationRows(HERE, [row("p = 1"), row("q = 2", labels=["d"])], "c"),
        nodes.EquationRows(HERE, [row("r", "=", "s"), row("t", "=", long, labels=["e"])], "rcl"),
        paragraph(*(nodes.Reference(HERE, label, bare=False) for label in "abcde")),
    ]
    result = compiled(write(body))
    assert "(1)(*_7)(2)(4)(6)" in result.text.replace(" ", "") and "and then" in result.text


def test_an_answer_is_repeated_at_a_glance_with_its_own_numbers(write):
    rows = nodes.EquationRows(HERE, [row("u", "= w", labels=["a"]), row("v", "= 1", tag="T")], "rl")
    displays = [
        nodes.Equation(HERE, pieces("p = 1"), True, tag="S"),
        nodes.Equation(HERE, pieces("q = 2"), True, labels=["b"]),
        nodes.Equation(HERE, pieces(r"\begin{aligned} r &= 3 \\ s &= 4 \end{aligned}"), False),
    ]
    stressed = nodes.Emphasis(HERE, words("so", nodes.Footnote(HERE, [paragraph("one"), paragraph("two")])))
    answer = nodes.Answer(HERE, [rows, *displays, paragraph(stressed), table(words("cell"), words("Shown"))])
    question = nodes.Question(HERE, [paragraph("asked")], "1", "question-1", None, [answer])
    squeezed = compiled(write([question, answer], [question])).text.replace(" ", "")
    assert squeezed.count("u=w(1)v=1(T)p=1(S)q=2(2)r=3s=4") == 2
    assert squeezed.count("Table1.") == 1


def test_no_footnote_is_lost_or_printed_twice(write):
    answer = nodes.Answer(HERE, [paragraph("short", note("note5")), nodes.Listing(HERE, "a  = 1", "")])
    question = nodes.Question(HERE, [paragraph("asked")], "1", "question-1", 2, [answer])
    body = [
        nodes.Heading(HERE, words("Title", note("note1")), 1, "section", False),
        table(words("cell", note("note3")), words("caption", note("note2"))),
        question,
        nodes.Rubric(HERE, [nodes.Criterion(HERE, words("earned", note("note4"), items("inside")), 2)]),
        answer,
        paragraph(nodes.Styled(HERE, words("lined", note("note6")), "underline"), note("note7")),
        nodes.Notes(
            HERE, [paragraph("remark", nodes.Footnote(HERE, [paragraph("note8"), nodes.Listing(HERE, "%", "")]))]
        ),
    ]
    squeezed = compiled(write(body, [question])).text.replace(" ", "")
    assert [n for n in range(1, 9) if squeezed.count(f"{n}note{n}") != 1] == []


def test_lists_keep_their_marks_at_any_depth(write):
    worth = nodes.Item(HERE, [paragraph("part")], points=1.5)
    named = nodes.Item(HERE, [paragraph("meaning")], words("A long [term]"))
    body = [
        items("first", worth, marker="(a)"),
        items("fourth", start=4, marker="I."),
        items("last", "beyond", start=26, marker="a)"),
        items("zero", start=0),
        items(named, nodes.Item(HERE, [nodes.Listing(HERE, "code", "")]), nodes.Item(HERE, []), start=None),
        nested(6),
    ]
    printed = compiled(write(body)).text
    expected = "(a) first (b) (1.5 points) part IV. fourth z) last 27) beyond 0. zero A long [term] meaning • code •"
    assert expected in printed
    assert all(f"1. level{depth}" in printed for depth in range(7))


def test_styles_boxes_and_spaces(write):
    styles = ["underline", "strike", "small-caps", "subscript", "superscript"]
    body = [paragraph(nodes.Styled(HERE, words(style), style)) for style in styles]
    body += [paragraph(nodes.Styled(HERE, words("on and " * 30), style)) for style in styles[:2]]
    body += [
        nodes.Centred(HERE, [paragraph("middle", nodes.LineBreak(HERE, True), "[line]")]),
        nodes.Callout(HERE, [paragraph("careful"), table(words("boxed"), words("Inner"))], words("Hint")),
        nodes.Rule(HERE),
        nodes.PageBreak(HERE),
        paragraph("second"),
        nodes.Gap(HERE, 300),
        nodes.Gap(HERE, 100_000),
        paragraph("third"),
    ]
    result = compiled(write(body))
    for printed in [*styles, "on and " * 60, "middle [line] Hint careful Table 1. Inner head boxed"]:
        assert printed.lower() in result.text.lower()
    assert "second" in result.pages[1] and "third" not in result.pages[1]


def test_a_node_that_the_writer_does_not_know_is_an_error(write):
    class Novelty(nodes.Node):
        pass

    for body in ([Novelty(HERE)], [paragraph("in a line", Novelty(HERE))]):
        with pytest.raises(ReportBuilderError, match=r"report\.md:7: .*Novelty"):
            write(body)


def test_the_writer_names_every_node():
    from report_builder.writers.latex import inline, lists, markup, tables

    source = "".join(map(inspect.getsource, (inline, lists, markup, tables)))
    # Bases, and nodes that only their parents hold.
    indirect = {"Node", "Parent", "Numbered", "Figure", "Block", "EquationRow", "Criterion"}
    kinds = {name for name, kind in vars(nodes).items() if inspect.isclass(kind) and issubclass(kind, nodes.Node)}
    assert {name for name in kinds - indirect if f"nodes.{name}" not in source} == set()
