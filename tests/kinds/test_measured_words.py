"""What a key says of shared peaks, faint values and extinctions, and where its tables stand."""

import re

from support import visible

HARVEST = """
models: {fish: {equations: P' = -h - s*P, parameters: {h: 1, s: 0}, populations: true}}
tasks:
  a:
    kind: simulate
    starts: [4]
    span: [0, 3]
    vary: {h: [0.5, 2]}
    measure: {end: {value: P, at: 3}, one: {first: P = 1}, low: {min: P}, top: {max: P}, area: {integral: P}}
  b: {kind: simulate, parameters: {h: 0.25, s: 0.1}, starts: [4], span: [0, 3]}
"""
STEPS = "  c: {like: a, kind: euler, steps: [0.5]}"


def test_a_heading_gives_no_value_to_a_parameter_that_is_varied_or_estimated(page):
    fits = """
  c: {kind: fit, data: counts.csv, time: t, columns: {P: P}, estimate: [h]}
  d: {like: c, parameters: {h: 2}}
"""
    html = page(HARVEST + fits, files={"counts.csv": "t,P\n0,9\n1,8\n2,7.1\n3,6\n"}, edition="handout")
    headings = [visible(found) for found in re.findall("<h1 id=.*?</h1>", html, re.DOTALL)][1:]
    endings = ["solution for s=0", "solution for s=0.1", "data, part 1", "data, part 2"]
    assert all(map(str.endswith, headings, endings)), headings
    assert len(headings) == len(endings)


def test_a_key_tabulates_the_runs_once_and_tells_of_the_population(page):
    text = visible(page(HARVEST + STEPS, edition="key"))
    assert "Accurate" in text
    assert "What is measured" not in text
    assert "because the population dies out at t=2, where the model ends. For h=0.5" in text


def test_a_report_cites_each_of_its_tables_and_none_has_a_lone_measure(page):
    html = page(HARVEST)
    assert "Table 1 and Table 2 give what is measured" in visible(html).replace("\N{NO-BREAK SPACE}", " ")
    assert [len(re.findall("<th[ >]", table)) for table in re.findall("<thead.*?</thead>", html, re.DOTALL)][:2] == [
        4,
        3,
    ]


def test_shared_peaks_and_faint_values_are_called_so(page):
    project = """
tasks:
  a: {kind: simulate, equations: x' = 2 + sin(t) + cos(t) - x, starts: [1], span: [0, 40], measure: {top: {max: x}}}
  b: {kind: simulate, equations: y'' + 6y' + 9sin(y) = 0, starts: [[1, 0]], span: [0, 15], measure: {low: {min: y}}}
"""
    text = visible(page(project, edition="key"))
    assert "is 3, first reached, to these digits, at t=14.1372; later peaks agree." in text
    assert "is too close to 0 for the solver to tell its size or sign." in text


def test_a_critically_damped_spring_whose_forcing_is_switched_off_never_crosses(page):
    task = """{kind: simulate, equations: 2y'' + 12y' + 18y = F*cos(2t), parameters: {F: 0}, starts: [[1, 0]],
        span: [0, 15], measure: {zero: {first: y = 0}, low: {min: y}}}"""
    text = visible(page(f"tasks: {{a: {task}}}", edition="key"))
    assert "There is no time in" in text
    # 46 e^(-45)
    assert "is 1.31676×10−18, at t=15." in text
