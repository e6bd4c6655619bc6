import re
from html.parser import HTMLParser

import pytest
from support import DEER, pdf_text, visible, yaml_for

import report_builder as rb
from report_builder.document.formulas.formula import formula

BARE = "models: {m: {equations: {x: r x}, parameters: {r: 2}}}"
HOSTILE = r"""<b id=evil>&amp; *a* $\frac{x$ {{ 7*7 }} </style></title> "q" \undefined | ` @fig:no"""


@pytest.mark.parametrize(
    ("prose", "formulas", "text"),
    [
        ("$750,000 at $4,000 a month", 0, "$750,000 at $4,000 a month"),
        ("Pay $5-$10, or $5 if $x > 1$.", 1, "Pay $5-$10, or $5 if x>1."),
        (r"\(a_1\) and \[ b_2 \] and $$c$$ and `$d$` and \$e", 3, "a1 and b2 and c and $d$ and $e"),
        ("\\begin{align*}\na &= 1 \\\\\nb &= 2\n\\end{align*}", 1, "a=1b=2"),
        (r"$\frac{{a}}{b} + x^{{2}} + \frac{{{ models.m.value.r }}}{3} + \text{50\%}$", 1, "ab+x2+23+50%"),
        ("$$a = b$$ {#eq:one}\n\nSee @eq:one and \\eqref{eq:one}.", 1, "See (1) and (1)."),
        ("| a | b |\n|---|---|\n| $|x|$ | 2 |", 1, "a b |x| 2"),
        ("<script>alert(1)</script> <!-- hidden -->", 0, "<script>alert(1)</script>"),
    ],
)
def test_latex_prices_and_jinja_live_together(page, prose, formulas, text):
    html = page(BARE, prose)
    assert (html.count("<math"), text in visible(html), "hidden" in visible(html)) == (formulas, True, False)


@pytest.mark.long
@pytest.mark.parametrize(
    ("prose", "message"),
    [
        ("{{ modles.deer }}", "Did you mean 'models'"),
        ("{{nope}}", "Unknown name"),
        ("{{ tasks.rest.pionts }}", "Did you mean 'points'"),
        ("{{ tasks.rest.points[9].value }}", "no item 9"),
        ("{{ 1 | nm }}", "Did you mean 'num'"),
        (r"$\alpah + 1$", r"Did you mean '\\alpha'"),
        (r"$$\frac{1}{2$$", "not balanced"),
        (r"$\begin{pmatrx} 1 \end{pmatrx}$", "pmatrix"),
        (r"$\href{http://example.org}{x}$", "not supported"),
        ("See @fig:nope.", "label 'fig:nope'"),
        ("{{ ''.__class__ }}", "unsafe"),
        ("{{ tasks.rest.settings.parse_file('x') }}", "unsafe"),
        ("{% include '../../../../../../etc/passwd' %}", "outside the project"),
        ("![a](/etc/passwd)", "outside the project"),
        ("![a](http://127.0.0.1:9/a.png)", "outside the project"),
        ("{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}", "loops"),
        ("{{ 'a' * 10**10 }}", "size"),
        ("{{ 9**(9**9) }}", "exponents"),
        ("{{ '%999999999d' % 1 }}", "width"),
        ("{% set n = namespace(s='aa') %}{% for i in range(60) %}{% set n.s = [n.s, n.s] %}{% endfor %}", "size"),
    ],
)
def test_bad_prose_names_its_line(page, prose, message):
    with pytest.raises(rb.InputError, match=message) as caught:
        page(DEER, f"# Title\n\nA $y$.\n{prose}\n")
    assert (caught.value.place.file[-9:], caught.value.place.line) == ("report.md", 4)


def test_a_claim_that_an_edit_makes_false_stops_the_build(page):
    prose = '# Herd\n\nThere are two basins. {{ claim(tasks.rest.stable | length == 2, "two basins") }}\n'
    assert "one stated claim" in visible(page(DEER, prose))
    with pytest.raises(rb.CheckFailed, match=r"report.md:3: The claim 'two basins' is false"):
        page(DEER.replace("p: 1.2", "p: 1.6"), prose)


def test_tasks_that_the_prose_does_not_mention_get_their_own_sections(page):
    html = page(DEER, "# Mine\n\n{{ show.answer(tasks.rest) }}\n\n# Sources {.references}\n")
    assert re.findall(r'<h1 [^>]*data-title="([^"]*)"', html.replace("\u2002", " ")) == [
        "1 Mine",
        "2 Euler’s method",
        "Sources",
        "Appendix A Checks",
    ]


def test_a_project_overrides_one_template(page):
    assert "Mine alone" in visible(page(DEER, files={"templates/opening.md": "# Mine alone"}))


class Tags(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.ids = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.ids.append(dict(attributes).get("id"))


def test_the_authors_words_stay_text_everywhere(folder):
    quoted = f"'{HOSTILE}'"
    text = yaml_for(
        "x: r x(1 - x)", f"simulate, title: {quoted}, starts: [0.1], span: [0, 1]", "classify", "equilibria", r=1
    )
    described = f"    title: {quoted}\n"
    described += f"    variables: {{x: {{label: {quoted}, unit: {quoted}}}}}\n    meanings: {{r: {quoted}}}\n"
    front = (
        "".join(f"{key}: {quoted}\n" for key in ("title", "authors", "course", "date"))
        + f"time: {{unit: {quoted}}}\ncode: [python]\n"
    )
    root = folder(front + text.replace("    parameters", described + "    parameters"))
    rb.build(rb.load(root), root / "out", editions=["key"])
    html = (root / "out/key.html").read_text("utf-8")
    assert "evil" not in Tags(html).ids
    assert visible(html).count(HOSTILE) >= 10
    assert "{{ 7*7 }} </style></title>" in pdf_text(root / "out/key.pdf")


@pytest.mark.parametrize(
    ("tex", "words"),
    [
        (r"\frac{dx}{dt} = r x^2", "d x by d t equals r x squared"),
        (r"\frac{\alpha}{x_1} - \sqrt{q}", "alpha over x sub 1 minus the square root of q"),
        (
            r"\frac{a + b}{c} \le e^{-t}",
            "the fraction a plus b, over c, end of fraction is at most e to the power minus t, end of power",
        ),
        (r"\begin{pmatrix} 1 & 0 \\ 0 & -2 \end{pmatrix}", "the matrix with rows: 1, 0; 0, minus 2; end of rows"),
    ],
)
def test_spoken_forms(tex, words):
    assert formula(tex, True).speech == words


def test_a_minus_is_spaced_as_a_sign_or_as_an_operation():
    assert (
        formula("x = -1 - y", False).text.replace("\xa0", " ") == '<span class="math"><i>x</i> = −1 − <i>y</i></span>'
    )
