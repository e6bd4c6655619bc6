"""Mathematics that Jinja, Markdown or rounding could change without a word."""

import pytest

import report_builder as rb
from report_builder.core import numbers
from report_builder.core.errors import InputError
from report_builder.document import nodes
from report_builder.document.plain_text import plain_text
from report_builder.document.templating import phrases
from report_builder.document.templating.prose import Prose

GROUPED = [
    ("$e^{{ -2 }} + t_{{ 10 }}^ {{ 12 }}$", "$e^{-2} + t_{10}^ {12}$"),
    (r"$\sqrt{{ 6.4495 | dec }} \sqrt[3]{{ 27 }}$", r"$\sqrt{6.4495} \sqrt[3]{27}$"),
    (r"$\frac{{ 10 }}{{ 25 }}{{ -3 }} \frac{1}{{ 25 }} \frac1{{ 25 }}$", r"$\frac{10}{25}-3 \frac{1}{25} \frac1{25}$"),
    (r"$\alpha{{ 'x' }} \sum{{ '_n' }} \text{{ 'a word' }}$", r"$\alpha{x} \sum_n \text{a word}$"),
    (r"$\left{{ '(' }} x \right{{ ']' }} \quad{{ 'x' }}$", r"$\left( x \right] \quad x$"),
    (r"$e^{{ '{-2}' }} \frac{{ '{1}{2}' }} e^{ {{ -2 }} t}$", r"$e^{-2} \frac{1}{2} e^{ -2 t}$"),
    (r"$$x \label{eq:a_{{ 12 }}}$$ run_{{ 12 }} `x^{{ 12 }}`", r"$$x \label{eq:a_12}$$ run_12 `x^12`"),
    (r"$\begin{matrix}{{ '1 & 2' }}\end{matrix} \own{y}{{ -3 }}$", r"$\begin{matrix}1 & 2\end{matrix} \own{y}{-3}$"),
    (r"\textbf{{ 'two words' }}", r"\textbf{two words}"),
    ("{% macro p(a) %}e^{{ a }}{% endmacro %}$x^{{ p(-2) }}$", "$x^{e^{-2}}$"),
    ("{% macro p(a) %}$e^{{ a }}${% endmacro %}{{ p(-2) | line }} {{ p(12) }}", "$e^{-2}$ $e^{12}$"),
]
NUMBERS = [
    ("${{ -1.5 | dec }}^2 + {{ 3 }}^2 = {{ -2 }}$ at {{ -2 }}^2", "$(-1.5)^2 + 3^2 = -2$ at (−2)^2"),
    ("From {{ -3 }} ({{ -0.5 }}) in `x {{ -3 }}` and run{{ -3 }}", "From −3 (−0.5) in `x -3` and run-3"),
    (r"$\cos {{ -3 }}t -\, {{ -3 }} + { {{ -3 }} }^2$", r"$\cos (-3t) -\, (-3) + { (-3) }^2$"),
    (r"$\newcommand{\sq}[1]{#1^2} \sq{{ -3 }}$", r"$\newcommand{\sq}[1]{#1^2} \sq{(-3)}$"),
    (r"$y - {{ -2 }} + {{ -3 }}x \cdot {{ -4 }} {{ -5 }}t$", r"$y - (-2) + (-3)x \cdot (-4) -5t$"),
    ("$x_{{ -1 }}^2 e^{-{{ -2 }} t}$", "$x_{-1}^2 e^{-(-2) t}$"),
    ("$k = {{ 1.5e-9 }}$, 1/{{ 1.5e-9 }}", r"$k = 1.5 \times 10^{-9}$, 1/1.5e-9"),
    ("$1/{{ 1.5e-9 | num }} + {{ 1e-9 | num }}^2$", r"$1/(1.5 \times 10^{-9}) + (10^{-9})^2$"),
    (r"$\sqrt{{ 2e-6 }} + \sqrt{{ 12 }}$", r"$\sqrt{2 \times 10^{-6}} + \sqrt{12}$"),
    ("{% macro p(a) %}{{ a }}^2{% endmacro %}$1 + x = {{ p(-2) }}$", "$1 + x = (-2)^2$"),
]
MODELS = """
models: {fish: {equations: {x: x*(8 - x)}}, cool: {equations: {y: t - 2*y}}}
tasks: {steps: {kind: euler, model: cool, starts: [{y: 1}], span: [0, 1], steps: [0.25]}}
"""
ASKED = "{{ show.question(tasks.steps) }}"


def block(name, text):
    return f"::: {name}\n{text}\n:::\n"


def answered(text):
    return block("question", "Why?") + block("answer", text)


@pytest.mark.parametrize(("typed", "expected"), GROUPED + NUMBERS)
def test_a_printed_value_keeps_its_meaning_in_a_formula(folder, typed, expected):
    prose = Prose(rb.load(folder("models: {m: {equations: {x: x}}}", typed)), "key")
    assert prose.write({}, {}).written.strip() == expected


@pytest.mark.parametrize(
    "typed",
    [
        *("2*3*4", "a*b*c", "2*x*exp(t)", "(a+b)*(c+d)*2", "2**3 + 4**2", "rate*x*y"),
        *("> 5", ">= 5", ">0.5", "> 5 years", "[0, 1](closed)", "L[sin t](s)", "[0, 1]: closed"),
    ],
)
def test_signs_stay(composed, typed):
    document = composed(answered(typed))
    assert plain_text(document.questions[0].answers) == typed
    assert not document.warnings


@pytest.mark.parametrize(
    ("typed", "kind", "inside"),
    [
        ("the *n*th", nodes.Emphasis, "n"),
        ("*x*(t)", nodes.Emphasis, "x"),
        ("*so 2*3 is*", nodes.Emphasis, "so 2*3 is"),
        ("un*believ*able", nodes.Emphasis, "believ"),
        ("**A**1", nodes.Strong, "A"),
        ("> 5 is a prime number.", nodes.Quote, "5 is a prime number."),
        ("> 1926\n> was the year", nodes.Quote, "1926 was the year"),
        ("[1, 2](https://example.org)", nodes.Link, "1, 2"),
        ("[1]\n\n[1]: notes.html", nodes.Link, "1"),
    ],
)
def test_markdown_stays(composed, typed, kind, inside):
    assert plain_text(nodes.find_all(composed(typed).body, kind)) == inside


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (r"> $\pi$", "quotation"),
        ("> 5 or so, at least", "quotation"),
        ("12[^a]\n\n[^a]: Exactly.", "power"),
        ("**$y$**[^a]\n\n[^a]: Exactly.", "power"),
        ("$y = 3t$^[Or the like.]", "power"),
    ],
)
def test_what_would_be_misread_is_warned_of_at_its_line(composed, typed, words):
    (warning,) = composed(answered(typed)).warnings
    assert words in warning
    assert ":5:" in warning


def test_answers_at_a_glance_have_no_marks(composed):
    document = composed(answered("(a) Yes[^a]\n(b) No[^a]\n\n[^a]: Or the like."))
    assert not document.warnings
    assert not nodes.find_all(document.questions[0].answers, nodes.Footnote | nodes.Reference)
    assert len(nodes.find_all(document.body, nodes.Footnote | nodes.Reference)) == 2


@pytest.mark.parametrize(
    ("prose", "is_warned"),
    [
        (block("question", ASKED), True),
        (block("question", "Solve $y'' + 4y = 0$ and ${{ models.fish.equations }}$.") + block("question", ASKED), True),
        (block("question", "$$ {{ tasks.steps.model.equations }} $$\n" + ASKED), False),
        (block("question", ASKED + " Here $y' + 2y = t$."), False),
        (block("background", r"$\frac{dy}{dt} + 2y = t$") + block("question", ASKED), False),
        (block("question", r"Solve $\dot y = -2y + t$.") + block("question", ASKED), False),
    ],
)
def test_a_generated_question_needs_its_model(folder, prose, is_warned):
    handout = Prose(rb.load(folder(MODELS, prose)), "handout")
    handout.write({}, {})
    line = prose[: prose.index(ASKED)].count("\n") + 1
    assert [f":{line}: Nothing up to" in warning for warning in handout.notices.in_order()] == [True] * is_warned


def test_an_answer_that_needs_its_solution_says_so(folder, tmp_path):
    project = folder(MODELS, answered("{{ show.answer(tasks.steps) }}"))
    with pytest.raises(InputError, match="refers to a table of the task's solution") as raised:
        rb.build(rb.load(project), tmp_path / "out", editions=["key"], formats=["html"])
    assert "show.solution(tasks.steps)" in raised.value.remedy


def test_ties_are_rounded_away_from_zero():
    assert [numbers.decimals(value, 5) for value in (0.328125, -0.328125)] == ["0.32813", "-0.32813"]
    assert [numbers.plain(value) for value in (1.0625, 1234.5, 1.0625e12)] == ["1.063", "1235", "1.063e12"]
    assert [phrases.percent(share) for share in (0.125, 0.145, 0.12499)] == ["13%", "15%", "12%"]
    assert [phrases.fixed(value, 2) for value in (2.675, 2.674999999, -0.001)] == ["2.68", "2.67", "0.00"]
    assert phrases.thousands(2.5) == "3"
