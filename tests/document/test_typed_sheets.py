"""What instructors type into a worksheet: solutions, tables, points, tags and primes."""

import re
import zipfile

import pytest
from sketches import BARE, sketch
from support import visible

import report_builder as rb
from report_builder.document import nodes
from report_builder.document.plain_text import plain_text


def asked(text):
    return f"::: question\n{text}\n:::\n"


def warned_lines(document):
    return [int(re.search(r"report.md:(\d+)", warning)[1]) for warning in document.warnings]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("Find $n$.\n**Solution.** It is 3.", [3]),
        ("(a) Find $k$. **Answer:** 3\n(b) Find $m$.\n    **Solution.** $4$", [2, 4]),
        ("Find $y$.\n\n### Solution\nIt is 3.", [4]),
        ("Find $y$.\n\nSolution: $y = 3$", [4]),
        ("Find $y$. Answer: 3", [2]),
        ("Find $y$\n**Answer**: 3", [3]),
        ("Find $y$.\n\n**Solution**\n$$y = 3$$", [4]),
        ("Find $y$. *Answer: 3*", [2]),
        ("Answer: ______", []),
        ("Find $y$. **Answer:** $y = \\underline{\\hspace{2cm}}$", []),
        ("Find $y$. **Answer:** $y =$", []),
        ("Find $y$.\n**Answer:**\n\\vspace{1in}\nNow find $z$.", []),
        ("Answer in full sentences.\n\n**Answer** all parts.\n\n### Answer all\nOf them.", []),
        ("Find the general\nsolution. Then box your **answer.** Be neat.", []),
        ("Solution A: 5 g of salt.\n\n### Solution\n\\vspace{2in}", []),
    ],
)
def test_a_typed_solution_is_warned_of_at_its_line(composed, text, lines):
    assert warned_lines(composed(asked(text), edition="handout")) == lines


@pytest.mark.parametrize(
    "text",
    [
        "Why?\n\n> [!TIP] Solution\n> Zebra",
        "Why?\n\n> [!NOTE]\n> **Answer**\n>\n> Zebra",
        "Why?\n::: {.solution}\nZebra\n::: {.callout-note}\nNote\n:::\n{{ 1 if edition == 'key' else none }}\n:::",
        "\\newcommand{\\sol}[1]{\\begin{solution}#1\\end{solution}}\nWhy?\n\\sol{Zebra $x$}",
    ],
)
def test_a_solution_is_a_box_in_the_key_and_absent_from_the_handout(composed, text):
    key, handout = (composed(asked(text), edition=edition) for edition in ("key", "handout"))
    assert re.match(r"Why\?¶Callout\[(Solution|Answer): Zebra", sketch(key.questions[0].children))
    assert sketch(handout.questions[0].children) == "Why?¶"
    assert key.warnings == handout.warnings == []


def test_a_macros_solution_runs_on_where_no_box_can_stand(composed):
    prose = asked(r"\newcommand{\sol}[1]{\begin{solution}#1\end{solution}} \emph{Why? \sol{So $$y$$}}")
    assert sketch(composed(prose).questions[0].children) == "Emphasis[Why? Strong[Solution.] So y]¶"
    assert plain_text(composed(prose, edition="handout").body) == "Why?"


def test_text_after_an_inner_solution_and_an_ordinary_alert_stay(composed):
    text = "::: {.solution}\nZebra\n:::\n> [!TIP]\n> Solutions of linear equations add."
    handout = composed(asked(text), edition="handout")
    assert sketch(handout.questions[0].children) == "Callout[Tip: Solutions of linear equations add.¶]"


@pytest.mark.parametrize(("option", "heights"), [("[3in]", [216]), ("[1.5in]", [108]), ("[Sketch]", []), ("", [])])
def test_a_solution_leaves_its_room_to_write(composed, option, heights):
    prose = asked(f"Why?\n\\begin{{solution}}{option}\nZebra\n\\end{{solution}}")
    handout = composed(prose, edition="handout")
    assert [gap.height for gap in nodes.find_all(handout.body, nodes.Gap)] == heights
    assert plain_text(handout.body) == "Why?"
    assert not nodes.find_all(composed(prose).body, nodes.Gap)


@pytest.mark.parametrize(
    "table", ["| a | b | c |\n|---|---|\n| 1 | 2 | 3 |", "| a |\n|:-:|---|", "a | b | c\n--- | ---"]
)
def test_a_rule_that_does_not_match_its_header_is_warned_of(composed, table):
    assert warned_lines(composed(asked(table))) == [3]


def test_a_bar_in_code_ends_no_cell(composed):
    document = composed(asked("| `a|b` | `c\\|d` |\n|---|---|\n| `e | f` | g |\n| `h' | `i' |"))
    cells = [plain_text([cell]) for cell in nodes.find_all(document.body, nodes.Cell)]
    assert (cells, document.warnings) == (["a|b", "c|d", "e | f", "g", "‘h’", "‘i’"], [])


def test_points_may_be_fractions(composed):
    parts = "(a) (1/2 point) A\n(b) B (½ point)\n(c) [1 1/4 points] C\n(d) (2½ pts) D"
    document = composed(asked(parts) + asked(r"\begin{parts} \part[1\half] A \end{parts}"))
    assert [item.points for item in nodes.find_all(document.body, nodes.Item)] == [0.5, 0.5, 1.25, 2.5, 1.5]
    assert [question.points for question in document.questions] == [4.75, 1.5]


def test_no_format_has_a_partial_total_or_an_empty_answer(folder):
    root = folder(BARE, "::: question points=7\nWhy?\n:::\n::: answer\nSo.\n:::\n" + asked("How?"))
    rb.build(rb.load(root), root / "out", editions=["handout", "key"], formats=["html", "tex", "docx"])

    def texts(edition):
        with zipfile.ZipFile(root / f"out/{edition}.docx") as archive:
            yield re.sub("<[^>]*>", "", archive.read("word/document.xml").decode())
        yield visible((root / f"out/{edition}.html").read_text("utf-8"))
        yield (root / f"out/{edition}.tex").read_text("utf-8").partition(r"\begin{document}")[2]

    for text in texts("handout"):
        assert re.search("Two questions(?!,)", text)
    for text in texts("key"):
        assert ("Total" in text, text.count("See the solution.")) == (False, 1)


@pytest.mark.parametrize(
    ("tag", "printed", "lines"),
    [
        ("$2^2$", "(2²)", []),
        (r"$\frac12$", "(1/2)", []),
        ("$H_0'$", "(H₀′)", []),
        (r"$1\frac12$", "(112)", [3]),
        (r"$\sqrt2$", "(2)", [3]),
        ("$a_n$", "(an)", [3]),
    ],
)
def test_a_tag_keeps_its_meaning_or_is_warned_of(composed, tag, printed, lines):
    document = composed(asked(f"$$ y = 1\n\\tag{{{tag}}} $$"))
    (equation,) = nodes.find_all(document.body, nodes.Equation)
    assert (equation.number, warned_lines(document)) == (printed, lines)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("y''' + y'' = 0", "y‴ + y″ = 0"),
        ("ty' + 2y' = (xy)' + y_1', x'(0) and y'.", "ty′ + 2y′ = (xy)′ + y_1′, x′(0) and y′."),
        ("'y' and 'part a' of the students' x's, l'Hôpital", "‘y’ and ‘part a’ of the students’ x’s, l’Hôpital"),
        ("``case a'' and `y''`", "“case a” and Code[y'']"),
        ("$f$*$g$*$h$, $f$*g*$h$", "f*g*h, f*g*h"),
        ("*$n$*th and **$x$**", "Emphasis[n]th and Strong[x]"),
    ],
)
def test_primes_and_stars_outside_dollars_stay(composed, typed, printed):
    assert sketch(composed(typed).body) == f"{printed}¶"


def test_a_blank_in_a_formula_is_told_where_it_works(composed):
    with pytest.raises(rb.InputError, match="works outside the dollars"):
        composed(asked(r"$y = \fillin[3]$"))


def test_only_a_long_display_is_cut_at_its_quads(composed):
    items = [f"y_{n}(0) = a + b + {n}," for n in range(8)]
    displays = [r" \quad ".join(items[:count]) for count in (2, 8)]
    short, long = nodes.find_all(composed("".join(f"$$ {tex} $$\n" for tex in displays)).body, nodes.Equation)
    assert len(short.pieces) == 1 < len(long.pieces) < 5
    assert [item.strip() for piece in long.pieces for item in piece.formula.tex.split(r"\quad")] == items


def test_a_ticked_choice_in_a_handout_warns(composed):
    handout = composed("::: question\nWhich?\n\n- [ ] stable\n- [x] unstable\n:::", edition="handout")
    (warning,) = handout.warnings
    assert ":5:" in warning
    assert "ticked" in warning
