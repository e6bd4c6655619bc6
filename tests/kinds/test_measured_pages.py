"""How measures, found values and long numbers read on the page."""

import re

import pytest
from support import visible

import report_builder as rb

VARIED = """
models:
  a: {equations: x' = -k*x, parameters: {k: 1}}
  b: {equations: x' = -3x}
tasks:
  run:
    {kind: simulate, model: a, starts: [1], span: [0, 1], vary: {k: [1, 2]},
     measure: {half: {first: x = 0.2}, sq: {integral: x^2}}}
"""


def boxes(html):
    """The rows of the tables in each answer box, and its words."""
    found = re.findall(r'class="answer".*?(?=<figure|<p>(?:<a|We solve)|class="rubric"|$)', html, re.DOTALL)
    return [([visible(row) for row in re.findall("<tr.*?</tr>", box, re.DOTALL)], visible(box)) for box in found]


def test_varied_runs_are_tabulated_in_the_box_and_captions_name_the_added_curves(page):
    more = """
  steps: {like: run, kind: euler, steps: [0.5]}
  plain: {like: run, measure: {half: null, sq: null}}
  both: {kind: compare, models: [a, b], start: 1, span: [0, 1], measure: {sq: {integral: x^2}}}
"""
    html = page(VARIED + more, edition="key")
    (rows, words), (steps, _), (plain, _), _ = boxes(html)
    # The integral is (1 - e^(-2k))/(2k), and the time ln(5)/k.
    assert rows[1:3] == ["1 none in the interval 0.432332", "2 0.804719 0.245421"]
    assert "For k=1, there is no time in" in words
    # The steps for k = 2 are 1, 0, 0.
    assert steps[3] == "2 h=0.5 0.5 0.25"
    assert [row.split()[:2] for row in plain[1:3]] == [["1", "0.3679"], ["2", "0.1353"]]
    captions = [visible(caption) for caption in re.findall("<figcaption.*?</figcaption>", html, re.DOTALL)]
    assert sum(caption.endswith("also shows x2, which is measured.") for caption in captions) == 3
    assert html.count('alt="Plot of x and x') + html.count('alt="Plots of x and x') == 3


def test_a_problem_that_carries_its_equation_is_tabulated_too(page):
    task = "{kind: simulate, equations: x' = k, parameters: {k: 1}, vary: {k: [1, 2]}, starts: [0], span: [0, 3]}"
    ((rows, _),) = boxes(page(f"tasks: {{a: {task}}}", edition="key"))
    assert [float(row.split()[1]) for row in rows[1:3]] == [3, 6]


def test_a_summary_has_sentences_and_an_authors_answer_is_kept(page):
    assert "is 0.432332 for k=1 and 0.245421 for k=2" in visible(page(VARIED))
    own = {"templates/tasks/simulate.md": "{% macro answer(task) %}My own words.{% endmacro %}"}
    assert boxes(page(VARIED, files=own, edition="key"))[0][1].endswith("My own words.")


FOUND = """
tasks:
  rate:
    {kind: solve_for, equations: C' = -k*C, parameters: {k: 1}, parameter: k, range: [0.01, 1], count: 3, start: 100,
     span: [0, 6], measure: {end: {value: C, at: 6}}, equals: 40}
  scan:
    {kind: sweep, equations: x' = a - x, parameters: {a: 1}, parameter: a, values: [0.5, 2, 3], start: 0, span: [0, 5],
     measure: {arrival: {first: x = 1}}}
  later:
    {kind: simulate, equations: z' = -b*z, parameters: {b: tasks.scan.highest.arrival.value}, starts: [1], span: [0, 1]}
"""


def test_what_a_search_finds_is_told_in_the_terms_of_its_question(page):
    html = page(FOUND, edition="key")
    words = visible(html).replace("\N{FUNCTION APPLICATION}", "")
    assert "≈0.152715" in boxes(html)[0][1]
    assert "C" not in boxes(html)[0][1].partition("We solve")[0]
    assert "leave out any value of a for which there is none" in words
    assert re.search("Leaving out the values of a that give no result, the first time [^.]* is highest at a=2", words)
    # Outside a formula the words can go on to the next line.
    assert "(the maximum found above, used without rounding)" in re.sub("<math.*?</math>", "", html, flags=re.DOTALL)
    assert "b≈0.6931472" in words


def test_orbits_rounds_long_fractions_and_says_so(page):
    project = """
tasks:
  plane: {kind: orbits, equations: {S: -b*S*I, I: b*S*I - g*I}, parameters: {b: 0.709386040558737, g: 0.14285}}
  space: {kind: orbits, equations: {x: -a*x*z, y: x*z, z: -z}, parameters: {a: 0.709386040558737}}
"""
    words = visible(page(project, edition="key"))
    assert set(re.findall(r"[\d.]{9,}\d", words)) == {"0.709386040558737"}
    assert "S=g/b≈0.201371," in words
    assert "(with rounded coefficients) is conserved" in words


FIT = """
models: {m: {equations: x' = -k*x, parameters: {k: 0.3}}}
tasks:
  estimate: {kind: fit, data: counts.csv, time: t, columns: {x: x}}
  guessed: {kind: simulate, starts: [1], span: [0, 1]}
  fitted: {like: guessed, parameters: {k: tasks.estimate.parameters.k}}
"""
HALVING = {"counts.csv": "t,x\n0,16\n1,8\n2,4\n3,2\n4,1\n"}


def test_a_task_takes_an_estimate_only_if_it_names_it(computed, page):
    tasks = computed(FIT, files=HALVING)
    finals = [tasks[name]["runs"][0]["final"]["x"] for name in ("guessed", "fitted")]
    assert finals == pytest.approx([0.740818, 0.5], rel=1e-5)
    assert "k equal to the estimate of k found above" in visible(page(FIT, files=HALVING, edition="handout"))


def test_an_estimate_that_the_data_leave_open_is_not_passed_on(computed):
    project = FIT.replace("-k*x, parameters: {k: 0.3}", "-k*j*x, parameters: {k: 0.3, j: 1}")
    with pytest.raises(rb.InputError, match=r"parameters\.k is not determined"):
        computed(project, files=HALVING)
