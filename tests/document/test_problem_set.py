"""Tasks with their own equations and no title, set as numbered problems."""

import re

import pytest
from support import visible

import report_builder as rb
from report_builder.core.errors import InputError

EDITIONS = ("report", "key", "handout")
PROBLEMS = """\
time: x
tasks:
  a: {kind: closed_form, equations: "y'' - (p + q)*y' + p*q*y = 0", conditions: ["y(0) = 2", "y'(0) = p + q"],
      parameters: {p: 1, q: -3}}
  b: {kind: closed_form, equations: "y'' + y = 0", conditions: ["y(0) = 0", "y(pi/2) = 1"], points: 5}
  c: {kind: classify, equations: "y'' + k*sin(y) = 0", parameters: {k: 2}}
"""
GROUPS = """\
::: background
# Last first
{{ problem_set(tasks.c) }}
Between them.

# The others
{{ problem_set(tasks.a, through=tasks.b) }}
:::
"""


@pytest.fixture(scope="module")
def editions(tmp_path_factory):
    """The main part of each edition. The builds share a cache."""
    root = tmp_path_factory.mktemp("problems")

    def build(yaml, prose=""):
        (root / "report.yaml").write_text(yaml)
        (root / "report.md").unlink(missing_ok=True)
        if prose:
            (root / "report.md").write_text(prose)
        rb.build(rb.load(root), root / "out", editions=EDITIONS, formats=["html"])
        pages = {name: (root / "out" / f"{name}.html").read_text("utf-8") for name in EDITIONS}
        return {name: re.search("<main>.*</main>", page, re.DOTALL)[0] for name, page in pages.items()}

    return build


@pytest.fixture(scope="module")
def plain(editions):
    return editions(PROBLEMS)


def in_order(page, *phrases):
    return re.search(".*".join(map(re.escape, phrases)), visible(page))


@pytest.mark.parametrize("edition", EDITIONS)
def test_each_problem_states_itself_and_has_no_section(plain, edition):
    page = plain[edition]
    word = "Problem" if edition == "report" else "Question"
    assert in_order(
        page,
        f"{word} 1",
        "Solve the initial value problem y″+2y′−3y=0",
        "(0)=−2",
        f"{word} 2",
        "Solve the boundary value problem",
        f"{word} 3",
        "with k=2. Classify",
    )
    assert not re.search("Model|The equation is y|The model|Summary", visible(page))
    headings = {"report": ["Contents", "Problems", "Checks"], "key": ["Answers at a glance"], "handout": []}[edition]
    found = [visible(heading) for heading in re.findall(r"<h\d.*?</h\d>", page, re.DOTALL)]
    assert len(found) == len(headings) and all(map(str.endswith, found, headings))


def test_the_key_marks_each_problem_and_gives_a_general_note_once(plain):
    text = visible(plain["key"])
    assert text.count("Other forms") == 1
    assert in_order(plain["key"], "Other forms", "Question 1 (", "Answer", "characteristic", "Rubric.", "Question 2 (")
    rubrics = re.findall(r"<strong>Rubric\.</strong>(.*?)</li>", plain["key"], re.DOTALL)
    assert [sum(map(float, re.findall(r"<strong>([\d.]+)</strong>", rubric))) for rubric in rubrics] == [10, 5, 10]


def test_the_working_quotes_the_conditions_in_numbers(plain):
    assert "The conditions y(0)=2 and y′(0)=−2" in visible(plain["key"])


def test_only_the_key_has_rubrics_and_the_handout_has_no_answers(plain):
    assert not re.search("Answer|characteristic|Rubric|Other forms", visible(plain["handout"]))
    assert not re.search("Rubric|Other forms", visible(plain["report"]))
    assert "Answer. y=sin(x)" in visible(plain["report"]).replace("\u2061", "")


def test_a_law_that_is_worked_in_its_symbols_is_stated_in_them(editions):
    pages = editions(
        "tasks: {a: {kind: closed_form, equations: y' = -k*y, conditions: [y(0) = 1], parameters: {k: 3}}}"
    )
    assert in_order(pages["key"], "y′=−ky", "with k=3.", "Now we put in k=3.")


def test_prose_groups_the_problems_under_its_headings(editions):
    for page in editions(PROBLEMS, GROUPS).values():
        assert in_order(page, "Last first", "Classify", "Between them.", "The others", "initial value", "boundary")
        assert visible(page).count("Solve the boundary value problem") == 1


def test_a_title_brings_a_section_and_later_problems_leave_it(editions):
    pages = editions(PROBLEMS.replace("points: 5", "title: A string"))
    assert in_order(pages["handout"], "Question 1", "A string", "Question 2", "Further problems", "Question 3")


@pytest.mark.parametrize(
    ("prose", "cause", "line"),
    [
        ("# Set\n{{ problem_set(tasks.a) }}", "must stand in a background block", 2),
        ("::: background\n{{ problem_set('a') }}\n:::", "needs tasks", 2),
        ("::: background\n{{ problem_set(tasks.a, tasks.a) }}\n:::", "twice", 2),
        ("::: background\n\n{{ problem_set(tasks.c, through=tasks.a) }}\n:::", "'a' comes before 'c'", 3),
    ],
)
def test_a_wrong_call_is_refused_at_its_line(editions, prose, cause, line):
    with pytest.raises(InputError, match=cause) as raised:
        editions(PROBLEMS, prose)
    assert raised.value.place.line == line
