"""A printed value, a sign or a comment means on the page what it meant in the source, or gets a warning at its line."""

import pytest

import report_builder as rb
from report_builder.document import nodes
from report_builder.document.formulas.elements import characters
from report_builder.document.formulas.formula import formula
from report_builder.document.plain_text import plain_text
from report_builder.document.templating.prose import Prose
from report_builder.document.tree import compose

MODEL = "models: {m: {equations: {x: r*x - h}, parameters: {r: 2, h: 1}}}"
# Each capital stands for a tag.
TAGS = {
    "S": "{{ models.m.rate() }}",
    "P": '{{ models.m.formula("r x") }}',
    "N": '{{ models.m.formula("-r + x") }}',
    "Q": '{{ models.m.formula("r/h + x") }}',
    "X": '{{ models.m.formula("x") }}',
    "A": "{{ -3 }}",
    "B": "{{ 3 }}",
    "E": "{{ 1.5e-7 }}",
}
BRACKETED = {
    r"\newcommand{\h}{\frac12} \h S + \hS": r"\newcommand{\h}{\frac12}\h(rx-h)+\h(rx-h)",
    r"\dv{y}{t} S + \partial_y S + \nabla^2S": r"\dv{y}{t}(rx-h)+\partial_y(rx-h)+\nabla^2(rx-h)",
    r"|y| S + \|v\| S |y| + \lvert y\rvert S": r"|y|(rx-h)+\|v\|(rx-h)|y|+\lverty\rvert(rx-h)",
    r"S |y| + S_y + S \,\mathrm{m} + S \mine": r"(rx-h)|y|+(rx-h)_y+(rx-h)\,\mathrm{m}+(rx-h)\mine",
    r'2{{ models.m.formula("1/3") }} + S\big|_{x=2}': r"2\left(\frac{1}{3}\right)+(rx-h)\big|_{x=2}",
    "-S + 1 - S": "-(rx-h)+1-(rx-h)",
    "S^2 + S' + { S }^2": "(rx-h)^2+(rx-h)'+{(rx-h)}^2",
    r"2 \cdot S + S \times 2 + S/2 + 1/S": r"2\cdot(rx-h)+(rx-h)\times2+(rx-h)/2+1/(rx-h)",
    r"2S + y S + S y + SS": "2(rx-h)+y(rx-h)+(rx-h)y+(rx-h)(rx-h)",
    r"e^{t} S + \frac{1}{2} S + \pi S": r"e^{t}(rx-h)+\frac{1}{2}(rx-h)+\pi(rx-h)",
    r"\sin S + \cos^2 S + \lnS": r"\sin(rx-h)+\cos^2(rx-h)+\ln({rx-h})",
    r"\int_0^1 S \, dx + \frac{d}{dx} N": r"\int_0^1(rx-h)\,dx+\frac{d}{dx}(-r+x)",
    r'\cos {{ models.m.formula("-r") }} t + {{ models.m.formula("-3") }}': r"\cos(-rt)+(-3)",
    "-Q": r"-\left(\frac{r}{h}+x\right)",
    "P^2 + 1/P + X^2 - P + 2N": "(rx)^2+1/(rx)+x^2-rx+2(-r+x)",
    "{% set f = models.m.rate() %}{% macro n(g) %}-{{ g }}{% endmacro %}{{ n(f) }}": "-(rx-h)",
    "2{{ [(1, 2), (1, -2)] | spectrum }}": r"2(1\pm2i)",
    r"2A + \frac{d}{dt} At + \piA^2": r"2(-3)+\frac{d}{dt}(-3)t+\pi{(-3)}^2",
    r"\cos At + \sin A\pi t^2 \cos A(t - 1)": r"\cos(-3t)+\sin(-3\pit^2)\cos(-3(t-1))",
    r"\cos At \, dt + \cosAt e^t + \cos^2 A": r"\cos(-3t)\,dt+\cos({-3}t)e^t+\cos^2(-3)",
    r"\ln E + \ln {{ 1e-7 }}": r"\ln(1.5\times10^{-7})+\ln10^{-7}",
}
SPLICED = {
    r"x^2\fracBB + 2\fracB{y} + 2\frac12": r"x^2\frac{3}{3}+2\frac{3}{y}+2\frac12",
    r"2\ln|S| + \big\|S\big\| \to \left. S \right|_0": r"2\ln|rx-h|+\big\|rx-h\big\|\to\left.rx-h\right|_0",
    r"\begin{cases} S & A \\ A, S. \end{cases}": r"\begin{cases}rx-h&-3\\-3,rx-h.\end{cases}",
    r"\begin{array}{cc} A & \{S\} \end{array} ≈ A": r"\begin{array}{cc}-3&\{rx-h\}\end{array}≈-3",
    "y = S + N = S, S < 0": "y=rx-h+-r+x=rx-h,rx-h<0",
    r"-(S)^2 + 2\left[ S \right] + |S|": r"-(rx-h)^2+2\left[rx-h\right]+|rx-h|",
    r"2\fracSS y + e^S y + 2\sqrtS^2": r"2\frac{rx-h}{rx-h}y+e^{rx-h}y+2\sqrt{rx-h}^2",
    r"\text{so } S \quad S \text{ m} \\[2pt] S \le A": r"\text{so}rx-h\quadrx-h\text{m}\\[2pt]rx-h\le-3",
    r"\absS y + \own{y}S^2": r"\abs{rx-h}y+\own{y}{rx-h}^2",
    '{{ "y + " ~ 3 }} x {{ "- 3x + 1" }} - {{ models.m.given("r") }}': "y+3x-3x+1-r=2",
    '2{{ "%+g" | format(-3) }}x': "2-3x",
    'x {{ "+" if -3 > 0 }}A': "x-3",
    r"\int_0^1 A dt + a_{1B} + x^2 B + \fracBB B + 0.B": r"\int_0^1-3dt+a_{13}+x^23+\frac{3}{3}3+0.3",
}
DOUBTFUL = {
    "|y| A": ("|y|-3", "subtraction"),
    "x A": ("x-3", "subtraction"),
    "x^2Ax": ("x^2-3x", "subtraction"),
    "BA": ("3-3", "subtraction"),
    r"\frac{dy}{dt} Ay": (r"\frac{dy}{dt}-3y", "subtraction"),
    "y N": ("y-r+x", "subtraction"),
    "2B": ("23", "read as one"),
    r"B\frac{1}{2}": (r"3\frac{1}{2}", "read as one"),
    r"2\fracBB": (r"2\frac{3}{3}", "read as one"),
    r"2\frac{ B }{4}": (r"2\frac{3}{4}", "read as one"),
    "B B": ("33", "read as one"),
    "B2^t": ("32^t", "read as one"),
    r"\cos At/2": (r"\cos(-3)t/2", "where the argument"),
    r'\cos{{ "h" }}': (r"\cos{h}", r"not as \cosh"),
}


@pytest.fixture
def printed(folder):
    """The LaTeX that a formula on the second line comes to, without its spaces, and the warnings."""

    def write(typed):
        prose = Prose(rb.load(folder(MODEL, f"So\n$${typed.translate(str.maketrans(TAGS))}$$")), "key")
        return prose.write({}, {}).written.split("$$")[1].replace(" ", ""), prose.notices.in_order()

    return write


def asked(text, answer="Yes."):
    return f"::: question\n{text}\n:::\n::: answer\n{answer}\n:::\n"


@pytest.mark.parametrize(("typed", "expected"), (BRACKETED | SPLICED).items())
def test_a_value_has_brackets_only_where_its_meaning_needs_them(printed, typed, expected):
    assert printed(typed) == (expected, [])


@pytest.mark.parametrize("typed", DOUBTFUL)
def test_two_meanings_get_a_warning(printed, typed):
    tex, (warning,) = printed(typed)
    expected, cause = DOUBTFUL[typed]
    assert tex == expected
    assert "report.md:2: " in warning
    assert cause in warning


@pytest.mark.parametrize(
    ("definition", "typed", "expected"),
    [
        (r"\newcommand{\sq}[1]{#1^2}", r"\sqS + \sq{ P } + \sqA + \sqX", "(rx-h)^2+(rx)^2+(-3)^2+x^2"),
        (r"\newcommand{\less}[2][s]{#1-#2}", r"\lessS, \less{ A }, \less[y]P", "s-(rx-h),s-(-3),y-rx"),
        (r"\def\ee#1#2{#1 + e^{#2 t}}", r"\eeSS", "rx-h+e^{(rx-h)t}"),
        (r"\newcommand{\ratio}[2]{\frac{#1}{#2} y}", r"\ratioSA", r"\frac{rx-h}{-3}y"),
    ],
)
def test_a_value_stays_whole_where_the_author_s_command_puts_it(folder, definition, typed, expected):
    files = {"a.md": definition, "b.md": f"$${typed.translate(str.maketrans(TAGS))}$$"}
    project = rb.load(folder(MODEL + "\nprose: [a.md, b.md]", files=files))
    document = compose(Prose(project, "report"), {}, {})
    (math,) = nodes.find_all(document.body, nodes.Math)
    assert (math.formula.tex.replace(" ", ""), document.warnings) == (expected, [])


@pytest.mark.parametrize(
    ("typed", "expected", "warnings"),
    [
        ("It is -{{ -3 }} a year, not -{{ 3 }}.", "It is −(−3) a year, not -3.", 0),
        ("From {{ -3 }}--{{ -2 }}.", "From −3–−2.", 0),
        ("So {{ -2 }}^2 = 4 and y={{ -2 }}.", "So (−2)^2 = 4 and y=−2.", 0),
        ("So 5-{{ -3 }}.", "So 5-(−3).", 1),
        ("Type `5-{{ -3 }}`.", "Type 5--3.", 0),
    ],
)
def test_a_hyphen_never_merges_with_a_value_s_minus(composed, typed, expected, warnings):
    document = composed(typed)
    assert (plain_text(document.body[:1]), len(document.warnings)) == (expected, warnings)


def test_a_value_in_a_listing_stays_as_it_is(composed):
    (listing,) = nodes.find_all(composed("```\ny = x-{{ -3 }}\n```").body[:1], nodes.Listing)
    assert listing.text.strip() == "y = x--3"


def test_a_number_among_words_has_a_minus_and_a_power(composed):
    document = composed(r"$$\text{about {{ -3 }} m, - {{ 1.5e-7 }} m or $2{{ -3 }}$}$$")
    (math,) = nodes.find_all(document.body, nodes.Math)
    assert "".join(characters(math.formula.tree).split()) == "about−3m,-1.5×10−7mor2(−3)"
    assert not document.warnings


@pytest.mark.parametrize(
    ("typed", "expected", "cause"),
    [
        ("(a) - 2\n(b) - 2 is the limit\n(c) - $x$\n(d) - {{ 4 }}", ["−2", "−2 is the limit", "−x", "−4"], None),
        ("1. - 0.5\n2. 7", ["−0.5", "7"], None),
        ("- 3", ["−3"], "set as a minus"),
        ("- $x$.", ["−x."], "set as a minus"),
        ("{% for x in [3] %}\n- {{ x }}\n{% endfor %}", ["3"], "is a bullet"),
        ("- 2 is the limit", ["2 is the limit"], "is a bullet"),
        ("(a) + 2\n(b) 3", ["+ 2", "3"], None),
        ("- 2\n- 3", ["2", "3"], None),
        ("(a) - stable\n(b) - $y = 2$", ["− stable", "y = 2"], None),
        ("(a) + and -\n(b) - infinity", ["+ and -", "− infinity"], None),
        ("- infinity", ["infinity"], "is a bullet"),
    ],
)
def test_a_minus_is_not_lost_as_a_bullet(composed, typed, expected, cause):
    document = composed(asked("Why?", typed))
    lines = nodes.find_all(document.questions[0].answers, nodes.Paragraph)
    assert [plain_text([line]) for line in lines] == expected
    assert [cause in warning for warning in document.warnings] == [True] * bool(cause)


def test_a_choice_keeps_its_minus_in_the_handout(composed):
    handout = composed(asked("Which?\n(a) - 2\n(b) 2"), edition="handout")
    assert [plain_text([item]) for item in nodes.find_all(handout.body, nodes.Item)] == ["−2", "2"]


@pytest.mark.parametrize(
    "typed",
    [
        "Find it. {# SECRET is -2 #}",
        "Find {#SECRET#}it.",
        "{#- SECRET $\\frac{1}{2}$ {#eq:a} } {{ 3 }}\n\nSECRET -#}\nFind it.",
        "Find it. {# SECRET\n\nSECRET",
    ],
)
def test_jinjas_comment_stays_out_of_the_handout(composed, typed):
    handout = composed(asked(typed) + asked("Why?"), edition="handout")
    assert [plain_text(question.children) for question in handout.questions] == ["Find it.", "Why?"]
    (warning,) = handout.warnings
    assert "report.md:2: " in warning
    assert "<!-- ... -->" in warning


def test_labels_parameters_and_code_are_no_comments(composed):
    typed = r"\newcommand{\f}[1]{#1} $$\f{x} \text{\#}$$ {#eq:a} See @eq:a, `{# code #}`, {# of heads}."
    handout = composed(asked(typed), edition="handout")
    assert plain_text(handout.body).endswith("See (1), {# code #}, {# of heads}.")
    assert not handout.warnings


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("r &= 5% \\\\\nA &= 1", r"r &= 5\% \\ A &= 1"),
        ("r &= 5%, & s &= 2% \\text{ more} \\\\\nA &= 1", r"r &= 5\%, & s &= 2\% \text{ more} \\ A &= 1"),
        ("r &= 5 % was 6 \\\\\n+ x^2%\n+ 1", "r &= 5 + x^2 + 1"),
    ],
)
def test_a_percentage_does_not_swallow_the_end_of_its_row(typed, meant):
    made = formula(typed, True)
    assert made.mathml == formula(meant, True).mathml
    assert not made.warnings


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("\\begin{align*}\nr &= 5% of \\foo \\\\\nA\n\\end{align*}", "starts a comment"),
        ("\\begin{align*}\nr &= 5%\n\\end{align*}", "starts a comment"),
        ("So\n$x$2.", "before a digit"),
        ("So\n$2x$3 and", "before a digit"),
        ("So\n$x + y$2", "before a digit"),
    ],
)
def test_a_sign_that_may_be_misread_gets_a_warning(composed, typed, cause):
    (warning,) = composed(typed).warnings
    assert "report.md:2: " in warning
    assert cause in warning


def test_prices_get_no_warning(composed):
    assert not composed("From $5-$6, $5k/$6k, US$5 or US$6.\n\nPay $p each or ($5).").warnings


def test_a_script_on_a_script_is_not_set_as_text():
    assert [formula(tex, False).text for tex in ("{e^t}^2", "{2x_1}_2")] == [None, None]
    assert all(formula(tex, False).text for tex in ("{x_1}^2", "{y'}^2", "(e^t)^2"))


@pytest.mark.parametrize(
    ("title", "is_shown"),
    [
        ("Model answer", False),
        ("Key", False),
        ("Full worked solution", False),
        ("Solution (for the TAs)", False),
        ("Solution sketch", False),
        ("Answer: separate", False),
        ("Solution curves", True),
        ("Key idea", True),
        ("Hint", True),
    ],
)
def test_a_callout_that_is_titled_as_an_answer_stays_out_of_the_handout(composed, title, is_shown):
    handout = composed(asked(f'Why?\n\n::: {{.callout-note title="{title}"}}\nBecause.\n:::'), edition="handout")
    assert ("Because" in plain_text(handout.body)) == is_shown


def test_a_reference_does_not_repeat_the_author_s_noun(composed):
    document = composed("See Section @sec:a, Sec. @sec:a and @sec:a.\n\n# A {#sec:a}")
    assert " ".join(plain_text(document.body[:1]).split()) == "See Section 1, Sec. 1 and Section 1."


@pytest.mark.parametrize(
    ("typed", "labels", "warnings"),
    [(["3", "4", "", ""], "3 4 5 6", 0), (["", "1", "A", ""], "2 1 A 4", 0), (["2", "2"], "2 2", 1)],
)
def test_no_two_questions_share_a_number_unawares(composed, typed, labels, warnings):
    document = composed("".join(f"::: question {label}\nWhy?\n:::\n" for label in typed), edition="handout")
    assert ([question.label for question in document.questions], len(document.warnings)) == (labels.split(), warnings)
