"""Odd prose that the first release built. It still builds, with a warning where it is not set as it may be meant."""

import re
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image

import report_builder as rb
from report_builder.document.formulas.elements import characters
from report_builder.document.formulas.formula import formula
from report_builder.document.nodes import Math, Rubric, find_all
from report_builder.document.plain_text import plain_text
from report_builder.document.templating.prose import Prose
from report_builder.document.tree import compose

# One a line, with ⏎ for its line ends. It is the text of a question, or after "DOC " a whole file.
SNIPPETS = Path(__file__).with_name("released_prose.txt").read_text("utf-8").split("\n")[:-1]
# The others share one document, which is quicker.
REACHES_FURTHER = re.compile(r"^DOC |command|\\(?:def|let|Declare|label)|\{#|\[\^|solution|answer")


def asked(text):
    return f"::: question\n{text}\n:::\n"


@pytest.mark.long
def test_every_snippet_builds(folder):
    picture = BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "PNG")
    files = {"p.png": picture.getvalue(), "bad.png": "x", "bad.svg": "x"}
    root = folder("models: {m: {equations: {x: r x}, parameters: {r: 2}}}", "Text.", files)
    project = rb.load(root)
    alone = [snippet for snippet in SNIPPETS if REACHES_FURTHER.search(snippet)]
    together = "DOC " + "".join(asked(snippet) for snippet in SNIPPETS if snippet not in alone)
    for snippet in [*alone, together]:
        text = snippet.replace("⏎", "\n")
        is_whole = text.startswith("DOC ")
        (root / "report.md").write_text(text.removeprefix("DOC ") if is_whole else asked(text), "utf-8")
        for edition in ("handout", "key") if is_whole else ("handout",):
            assert compose(Prose(project, edition), {}, {}).questions, snippet


@pytest.mark.parametrize(
    "solution",
    [
        "\\begin{solution}\nSECRET {{ tasks.none.value }}\n\nSECRET",
        "\\begin{answer} SECRET \\end{solution} SECRET",
        "\\begin{solution} SECRET \\begin{solution} SECRET \\end{solution} SECRET",
        '\\begin{solution}\n::: {.callout-tip title="SECRET"}\nSECRET\n:::\nSECRET',
        "{% if true %}\\begin{solution} SECRET {% else %} SECRET {% endif %} SECRET",
        '{{ "\\\\begin" ~ "{solution}" }} SECRET',
        "\\begin{solution} SECRET\n:::\n::: background\nSECRET \\end{solution}",
    ],
)
def test_a_solution_that_is_not_closed_is_left_out_with_a_warning(composed, solution):
    handout = composed(asked("Why?\n" + solution) + asked("And how?"), edition="handout")
    assert [plain_text(question.children) for question in handout.questions] == ["Why?", "And how?"]
    assert "SECRET" not in plain_text(handout.body)
    (warning,) = handout.warnings
    assert "report.md:3: This solution is not closed" in warning


def test_code_that_opens_a_solution_hides_nothing(composed):
    handout = composed(asked(r"Type `x \begin{solution}` first."), edition="handout")
    assert plain_text(handout.body).endswith("first.")
    assert not handout.warnings


@pytest.mark.parametrize(
    ("text", "printed", "cause"),
    [
        (r"\textbf{" * 25 + "deep" + "}" * 25, "deep", "more than 20 deep"),
        (r"\textbf{" * 25 + r"\fillin[SECRET]" + "}" * 25, "…", "more than 20 deep"),
        (r"Set $HOME\bin or $ PATH.", r"$HOME\bin or $", r"Unknown LaTeX command \bin"),
        (r"A $ \phantom{SECRET} \foo$ b", "A … b", r"Unknown LaTeX command \foo"),
        (r"Use \begin{flalign*} here.", r"\begin{flalign*} here", "never closed"),
        (r"\renewcommand{\sin}{\cos} $\sin x$", "sin", "The definition is ignored"),
        (r"See @eq:c. \begin{solution} $$x$$ {#eq:c} \end{solution}", "See ??.", "label 'eq:c'"),
        (r"\verb|$$| x $$", "$$ x $$", "never closed"),
        ("\\verb|$$| x $$\n\n$$y^2$$", "$$ x $$y squared", "never closed"),
        (r"$a \big= x$", "a = x", "keeps its size"),
        (r"$\left( x \right y$", "(x", "keeps its size"),
        (r"$\color{foo} y$", "y", "Unknown colour 'foo', so black"),
        (r"$\color{} y$", "y", "Unknown colour ''"),
        (r"$\colorbox{foo}{y}$", "y", "so white is used"),
        (r"$\hspace{1} x$", "x", "The space is left out"),
        (r"$$\kern{x} y$$", "y", "The space is left out"),
        (r"$x \tag{1} \tag{2}$", "(1, 2)", "more than one tag"),
        (r"$$x \tag{1} \tag{2} \label{a}$$ See \eqref{a}.", "See (1, 2).", "more than one tag"),
        (r"$$a \begin{equation} b$$", "a b", "is not closed"),
        (r"$$a \end{equation}$$", "a", "Nothing opens"),
        ("% 2019 exam", "% 2019 exam", "starts with %"),
        ("Solve it. % too hard", "% too hard", "This % and what follows"),
    ],
)
def test_what_cannot_be_set_gets_a_warning_at_its_line(composed, text, printed, cause):
    handout = composed(asked(text), edition="handout")
    assert printed in plain_text(handout.body)
    assert "SECRET" not in plain_text(handout.body)
    (warning,) = handout.warnings
    assert "report.md:2: " in warning
    assert cause in warning


@pytest.mark.parametrize("text", [r"$\foo$", r"$ \foo $", r"\(\foo\)", r"$$\foo$$", r"\begin{align} x"])
def test_a_formula_that_never_built_is_still_an_error(composed, text):
    with pytest.raises(rb.InputError, match=r"report.md:2: "):
        composed(asked(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\renewcommand{\vec}[2]{#1#2} $\vec x$", "lacks an argument"),
        (r"$\not$", "lacks an argument"),
        (r"$\frac{{ 123 }}$", "lacks an argument"),
        (r"$${a & b}$$", "not balanced"),
        (r"$$\left( a & b \right)$$", "not balanced"),
        (r"\begin{equation} a \begin{equation} b \end{equation}", "never closed"),
    ],
)
def test_a_formula_with_no_clear_meaning_is_an_error_at_its_line(composed, text, cause):
    with pytest.raises(rb.InputError, match=rf"report.md:2: .*{cause}"):
        composed(asked(text))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r'\frac{{ "{1}{2}" }} \frac{{ 12 }}', r"\frac{1}{2} \frac{1}{2}"),
        (r"\frac{{ 12 }} + \frac{{ 12 }}{{ -3 }} + \frac{{ 12 }} x", r"\frac{1}{2} + \frac{12}{-3} + \frac{12}{x}"),
        (r'\left{{ "(" }} \al{{ "pha" }} \right{{ ")" }}', r"\left( \alpha \right)"),
        (r'\fr{{ "ac" }}{{ 10 }}{{ 25 }} \math{{ "bf" }}{{ "xy" }}', r"\frac{10}{25} \mathbf{xy}"),
        (r'\dot{{ "s" }} \def\al{a} \al{{ "pha" }}', r"\dot{s} a{pha}"),
        (r'\left( x^{{ "12 \\right)" }}', r"\left( x^{12} \right)"),
        (r'x^{{ "2 \\left(" }} y \right)', r"x^2 \left( y \right)"),
        (r'\begin{matrix} x^{{ "12 & y" }} \end{matrix}', r"\begin{matrix} x^{12} & y \end{matrix}"),
        (r'\text{{ "a & b" }}', r"\text{a \& b}"),
    ],
)
def test_a_value_may_be_a_piece_of_a_formulas_syntax(composed, typed, meant):
    document = composed(f"${typed}$")
    (math,) = find_all(document.body, Math)
    assert math.formula.mathml == formula(meant, False).mathml
    assert not document.warnings


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        (r"$$x \label{a_b%c}$$ See \eqref{a_b%c}.", "See (1)."),
        ("Type \\verb|$$| first.\n\n$$x$$", "Type $$ first."),
        ("Of them, 40\n% agree, in % of all.", "40 % agree, in % of all."),
    ],
)
def test_a_sign_that_is_only_text_gets_no_warning(composed, text, printed):
    document = composed(asked(text))
    assert printed in plain_text(document.body)
    assert not document.warnings


def test_a_missing_image_within_a_description_leaves_its_words(composed):
    document = composed("![a ![b](none.png)](p.svg)", {"p.svg": '<svg viewBox="0 0 4 4"/>'})
    assert plain_text(document.body) == "a b"
    (warning,) = document.warnings
    assert "report.md:1: The project has no file 'none.png'" in warning


def test_a_missing_image_in_a_rubric_leaves_its_words(composed):
    document = composed(f"{asked('Why?')}::: rubric\n- 1: a |b\n--|--\n- 2: ![a sketch](none.png)\n:::")
    (rubric,) = find_all(document.body, Rubric)
    assert [criterion.points for criterion in rubric.contents()] == [1, 2]
    assert plain_text(rubric.contents()[1:]) == "a sketch"
    assert "report.md:7: The project has no file 'none.png'" in document.warnings[-1]


def test_white_in_the_spelling_of_css_is_hidden_too(composed):
    (math,) = find_all(composed(asked(r"$\textcolor{rgb(255, 255, 255)}{73}$"), edition="handout").body, Math)
    assert "73" not in math.formula.tex + math.formula.mathml


@pytest.mark.parametrize("items", ["- 1: a\n  + b\n- 2: c", "- 1: a\n        - 2: c"])
def test_a_rubric_keeps_its_points_however_it_is_indented(composed, items):
    (rubric,) = find_all(composed(f"{asked('Why?')}::: rubric\n{items}\n:::").body, Rubric)
    assert [criterion.points for criterion in rubric.contents()] == [1, 2]


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (r"\bmatrix{a & b \cr c & d}", r"\begin{bmatrix} a & b \\ c & d \end{bmatrix}"),
        (r"\Vmatrix{a}", r"\begin{Vmatrix} a \end{Vmatrix}"),
        (r"a \above 1pt b", r"\genfrac{}{}{1pt}{}{a}{b}"),
        (r"a \atopwithdelims[] b", r"\genfrac{[}{]}{0pt}{}{a}{b}"),
        (r"a \abovewithdelims\{. 2pt b", r"\genfrac{\{}{}{2pt}{}{a}{b}"),
        (r"\mathbold{x}", r"\bm{x}"),
        ("x\u0304 + α\u20d7", r"\bar{x} + \vec{\alpha}"),
        ("a\xadb", "ab"),
        (r"\text{$5}", r"\text{\$5}"),
        (r"\substack a", r"\substack{a}"),
        (r"\moveright 2em x", "x"),
        (r"x_a'_b", r"x_a'{}_b"),
        (r"\not{ab}", r"\cancel{ab}"),
        (r"\color{rgb(1,2,3)} y", r"\color[RGB]{1,2,3} y"),
        (r"\begin{bmatrix}[cc|c] a & b & c \end{bmatrix}", r"\left[\begin{array}{cc|c} a & b & c \end{array}\right]"),
        (r"\begin{Bmatrix}[rr] a & b \end{Bmatrix}", r"\left\{\begin{array}{rr} a & b \end{array}\right\}"),
        (r"\begin{matrix}[cl] & b \end{matrix}", r"\begin{matrix} \lbrack cl] & b \end{matrix}"),
        (r"\begin{array}{cc} a & b \hline \end{array}", r"\begin{array}{cc} a & b \\ \hline \end{array}"),
        (r"\begin{array}{c} a \hline b \end{array}", r"\begin{array}{c} a \\ \hline b \end{array}"),
        (r"x &= \left( a \\ &+ b \right)", r"x &= \left( a \quad + b \right)"),
    ],
)
def test_a_rare_spelling_is_set_like_the_usual_one(typed, plain):
    rare = formula(typed, True)
    assert rare.mathml == formula(plain, True).mathml == formula(rare.tex, True).mathml


@pytest.mark.parametrize(
    ("typed", "shown"), [(r"\mathsfbf{A}", "\U0001d5d4"), (r"\left\lAngle x \right\rAngle", "⟪x⟫"), (r"\not\iff", "⟺̸")]
)
def test_a_rare_symbol_is_the_right_character(typed, shown):
    assert characters(formula(typed, True).tree) == shown
