"""The points of a question's parts, and what footnotes, divs and solutions show in a handout."""

import pytest
from pypdf import PdfReader
from support import DEER

import report_builder as rb
from report_builder.document import nodes
from report_builder.document.plain_text import plain_text
from report_builder.document.templating.prose import Prose
from report_builder.document.tree import compose


def words(document):
    return " ".join(node.text for node in nodes.find_all(document.body, nodes.Text))


@pytest.mark.parametrize(
    "parts",
    [
        "(a) [3 points] One\n(b) [1.5 marks] Two",
        "a. One (3 pts)\nb. **(1.5 pt)** Two",
        "1. (3 points) One\n2. (1.5 points) Two",
        "(a) One\n(i) (1 pt)\n(ii) (2 pts)\n(b) Two [1.5 Points]",
        "\\begin{parts}\\part[3] One \\part[1.5] Two\\end{parts}",
    ],
)
def test_the_parts_give_a_question_its_total(composed, parts):
    document = composed(f"::: question\n{parts}\n:::")
    assert (document.questions[0].points, words(document).split(), document.warnings) == (4.5, ["One", "Two"], [])


@pytest.mark.parametrize(
    ("prose", "points", "message"),
    [
        (
            "::: question points=5\n(a) [3 pts] a\n(b) [1 pt] b\n:::",
            5,
            ":1: Question 1 is worth 5, but its parts add up to 4",
        ),
        ("::: question\n(a) [3 pts] a\n(b) b\n:::", None, ":3: This part has no points"),
        ("::: question\n(a) [3 pts] a\n(i) [1 pt]\n(ii) [1 pt]\n:::", 3, ":2: This part is worth 3"),
        ("::: question\n(a) [3 pts] a\n:::\n::: rubric\n- 2: b\n:::", 3, "its rubric adds up to 2"),
    ],
)
def test_points_that_disagree_are_warned_of(composed, prose, points, message):
    document = composed(prose)
    (warning,) = document.warnings
    assert (document.questions[0].points, message in warning) == (points, True)


NOTES = """\
::: question
First[^1] and[^a]
:::
::: answer
SECRET[^1] SECRET[^2]

[^1]: SECRET of the answer
[^a]: SECRET though a question asks
:::
SECRET[^3]

[^2]: SECRET {{ 1 + 1 }}
[^1]: Hint,
wrapped.

    More of it.

SECRET after
[^3]: SECRET outside
"""


def test_a_handout_has_the_footnotes_of_its_questions_and_no_others(composed):
    handout = composed(NOTES, edition="handout")
    assert words(handout).split() == ["First", "Hint,", "wrapped.", "More", "of", "it.", "and", "[^a]"]
    (warning,) = handout.warnings
    assert "report.md:2: The footnote [^a] has no text" in warning


def test_a_mark_takes_the_nearest_text_that_is_meant_for_it(composed):
    notes = nodes.find_all(composed(NOTES).body, nodes.Footnote)
    assert [(note.number, plain_text(note.children[:1])) for note in notes] == [
        ("1", "Hint, wrapped."),
        ("2", "SECRET though a question asks"),
        ("3", "SECRET of the answer"),
        ("4", "SECRET 2"),
        ("5", "SECRET outside"),
    ]


def test_a_handout_has_the_macros_that_are_defined_outside_its_blocks(composed):
    prose = "SECRET $\\newcommand{\\half}{\\frac\n12} SECRET$\n\\def\\y{z}\n::: question\nHalve $\\half \\y$\n:::"
    (question,) = composed(prose, edition="handout").body
    (math,) = nodes.find_all([question], nodes.Math)
    assert "".join(math.formula.tex.split()) == r"\frac12z"


def test_a_footnote_may_be_in_another_file(composed):
    handout = composed("::: question\nWhy?[^a]\n:::", {"z.md": "[^a]: Hint\n\n[^b]: SECRET"}, "handout")
    assert words(handout) == "Why? Hint"


def test_a_footnote_is_at_the_foot_of_its_page_and_linked_on_a_screen(folder):
    prose = "One[^1]\n\nLater\n\n\\newpage\n\nTwo[^2]\n\n[^1]: Alpha\n[^2]: Beta $$x$$"
    root = folder("models: {m: {equations: {x: x}}}", prose)
    rb.build(rb.load(root), root / "out")
    first, second = (page.extract_text(extraction_mode="layout") for page in PdfReader(root / "out/report.pdf").pages)
    assert first.index("Later") < first.index("Alpha") and "Beta" in second
    html = (root / "out/report.html").read_text("utf-8")
    assert html.count('role="doc-noteref"') == html.count('role="doc-backlink"') == 2


@pytest.mark.parametrize(
    "prose",
    [
        "::: question\nWhy?\n\\begin{solution}[1in]\nSECRET {{ 1 }}\n\\end{solution}\n:::",
        "::: question\nWhy?\\fillin[SECRET][0.1pt]\n:::",
        "::: question\nWhy?\n::: {.callout-tip collapse='true'}\n## Solution\nSECRET\n:::\n:::",
        "::: question\nWhy?\n:::\n::: {.answer}\nSECRET\n:::",
        "::: question\nWhy?\n:::\n::: {.callout-note}\nSECRET\n:::",
        "::: question\nWhy?\n:::\n::: answer\n::: {.callout-note}\nSECRET\n:::\nSECRET\n:::",
        "::: question\nWhy?\n:::\n:::: {#exr-a}\n::: {.solution}\nSECRET\n:::\n::::",
    ],
)
def test_other_ways_to_write_a_solution_stay_out_of_the_handout(composed, prose):
    assert ("SECRET" in words(composed(prose)), words(composed(prose, edition="handout")).strip()) == (True, "Why?")


@pytest.mark.parametrize(
    "opening",
    ["::: solution", "::: soln", "::: {.anwser}", "::: {#sol-a}", '::: {.content-visible when-profile="a"}'],
)
def test_a_div_that_may_hold_an_answer_cannot_stand_in_a_question(composed, opening):
    with pytest.raises(rb.InputError, match=r"report.md:3: "):
        composed(f"::: question\nWhy?\n{opening}\nSECRET\n:::\n:::", edition="handout")


def test_the_correct_choice_is_marked_only_in_the_key(composed):
    prose = "::: question\n\\begin{choices}\\choice a \\CorrectChoice b\\end{choices}\n:::"
    assert [words(composed(prose, edition=edition)).split() for edition in ("key", "handout")] == [
        ["a", "b", "(correct)"],
        ["a", "b"],
    ]


def test_a_task_that_only_the_notes_mention_is_warned_of(folder):
    project = rb.load(folder(DEER, "::: notes\nMind {{ tasks.rest.kind }}.\n:::\n"))
    (warning,) = compose(Prose(project, "handout"), {}, {}).warnings
    assert "report.md:2: The task 'rest' is mentioned only in notes" in warning
