"""Special values, resonances and blow-ups, at which a key's usual words or figures would mislead."""

import json
import re
from pathlib import Path

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.kinds.shared.runs.figures import tamed
from report_builder.model.expressions.evaluate import evaluate
from report_builder.pipeline.cache import Cache

OLD_TEMPLATES = Path(__file__).parents[1] / "compatibility/release_1/templates"
RESPONSE = "F/sqrt((k - w^2)^2 + c^2*w^2)"


@pytest.fixture
def solved(folder):
    def solve(settings):
        task = rb.load(folder(f"title: T\ntasks:\n  a: {json.dumps(settings)}")).tasks["a"]
        kind = KINDS[settings["kind"]]
        found = kind.solve(task, Cache().memo)
        assert all(check.passed for check in kind.verify(task, found))
        return task, found

    return solve


@pytest.fixture
def key(page):
    return lambda yaml, **files: visible(page(yaml, edition="key", **files))


def curves(expression, values, **more):
    model = {"equations": "x' = -c*x", "parameters": {"c": 1, **values}}
    return {"kind": "curves", "expression": expression, "parameter": "c", "range": [0, 4], **model, **more}


def simulation(equations, start, span, **more):
    return {"kind": "simulate", "equations": equations, "starts": [start], "span": span, **more}


@pytest.mark.parametrize(("k", "w", "at_one"), [(4, 2, 1.5), (2, "sqrt(2)", 3 / 2**0.5)])
def test_the_response_at_resonance_goes_like_one_over_the_damping(solved, k, w, at_one):
    task, found = solved(curves(RESPONSE, {"F": 3, "k": k, "w": w}))
    form = found.asymptotics.near_zero
    assert (found.asymptotics.small, found.power, set(form.names())) == ("infinity", -1, {"F", "c", "w"})
    assert evaluate(form, task.model.values) == pytest.approx(at_one)


def test_one_resonant_member_has_its_own_form(solved):
    _, found = solved(curves(RESPONSE, {"F": 1, "k": 4, "w": 2}, vary={"w": [1, 2]}))
    assert found.asymptotics.small is None
    assert [member.own.small for member in found.members] == ["finite", "infinity"]


@pytest.mark.parametrize("expression", ["((a - b)*c + 6)/((a - b)*c + 2)", "(a*c - b*c + 6)/(a*c - b*c + 2)"])
def test_a_limit_in_symbols_must_hold_for_the_values(solved, expression):
    _, found = solved(curves(expression, {"a": 1, "b": 1}, vary={"a": [1, 2]}))
    assert [member.limit for member in found.members] == [3, 1]


def test_resonant_runs_are_shown_whole(solved):
    varied = {"parameters": {"w": 1}, "vary": {"w": [1, 5]}}
    _, found = solved(simulation("y'' + y = cos(w*t)", [0, 0], [0, 30], **varied))
    assert tamed(found.runs, [0]) is None


@pytest.mark.parametrize(("rate", "is_cut"), [(0.3, False), (1, True)])
def test_a_varied_run_is_cut_only_if_it_grows_by_orders_of_magnitude(solved, rate, is_cut):
    _, found = solved(simulation("x' = r*x", 1, [0, 10], parameters={"r": 1}, vary={"r": [-1, rate]}))
    assert (tamed(found.runs, [0]) is not None) == is_cut


@pytest.mark.parametrize(
    ("equations", "start", "measure", "cause"),
    [
        ("y'' + y = cos(t)", [0, 0], {"amplitude": "y"}, "swells"),
        ({"y": "v", "v": "-y + cos(t)"}, [0, 0], {"amplitude": "y"}, "swells"),
        ("y'' + y = cos(sqrt(2)*t)", [0, 0], {"amplitude": "y"}, "mixed"),
        ("y' = y", 1, {"amplitude": "y"}, "runs away"),
        ("y' = -y^2", -1, {"min": "y"}, "blow-up"),
        ("y' = -y^2", -1, {"first": "y = 5"}, "blow-up"),
        ("y' = -1/y", 1, {"value": "y", "at": 2}, "singular"),
        # These do have a value, or may have.
        ("y' = y^2", 1, {"first": "y = 1e12"}, None),
        (["y'' + y = cos(t)", "x' = -x + cos(t)"], [0, 0, 0], {"amplitude": "x"}, None),
    ],
)
def test_what_the_solution_does_can_answer_a_measure(solved, equations, start, measure, cause):
    task, found = solved(simulation(equations, start, [0, 8], measure={"it": measure}))
    result = found.explained_measures(task)[0]["it"]
    assert (result.value, getattr(result, "cause", None)) == (None, cause)
    assert bool(found.unanswered(task)) == (cause is None)


def test_a_key_words_an_extinction_and_a_resonance(key):
    text = key("""
title: T
models:
  fish: {equations: {x: -2}, populations: true}
tasks:
  a: {kind: simulate, model: fish, starts: [6], span: [0, 5], measure: {it: {amplitude: x}}}
  b: {kind: simulate, equations: y'' + y = cos(t), starts: [[0, 0]], span: [0, 9], measure: {it: {amplitude: y}}}
""")
    assert "x has no steady oscillation, because the population dies out at t=3" in text
    assert "Says that y has no steady oscillation, because its swings grow without bound." in text


def test_one_unanswered_run_leaves_the_criterion_of_the_others(key):
    task = "simulate, starts: [1], span: [0, 2], vary: {r: [1, -1]}, measure: {it: {max: sqrt(x)}}"
    text = key(yaml_for("x: r", task, r=1))
    assert "Finds the greatest value of" in text
    assert "This key does not settle it for r=−1" in text


def test_an_integral_has_the_unit_of_its_subject_times_that_of_the_time(key):
    text = key("""
title: T
time: {unit: seconds}
models:
  m: {equations: {v: 2}, variables: {v: {unit: m/s}}}
tasks:
  a: {kind: simulate, starts: [0], span: [0, 3], measure: {it: {integral: v}}}
""")
    assert re.search(r"is 9 m(eters)?\.", text)


def test_an_oscillator_leaves_the_letters_of_its_model_alone(key):
    text = key("""
title: T
tasks:
  a: {kind: oscillator, equations: q'' + R*q' + 5q = A*sin(t), parameters: {R: 2, A: 1}, start: [0, 0]}
""")
    size = re.search(r"with one cosine, put (\w)", text)[1]
    assert size not in "RA"


def test_a_classification_reads_as_prose(page):
    html = page("""
title: T
tasks:
  a: {kind: classify, equations: {v: 1 - v^2}}
  b: {kind: classify, equations: {y: v, v: 1 - v^2}}
""")
    assert "It is also separable." in html
    assert not re.search(r"<p[^>]*>It is also separable", html)
    assert "The system is not linear, so the methods for linear systems do not apply." in visible(html)


def test_an_old_template_gives_way_only_for_tasks_that_it_cannot_word(key):
    old = (OLD_TEMPLATES / "tasks/simulate.md").read_text("utf-8").replace("Solve numerically", "Integrate")
    yaml = """
title: T
tasks:
  a: {kind: simulate, equations: {x: -k*x}, parameters: {k: 1}, starts: [1], span: [0, 1]}
  b: {like: a, vary: {k: [2, 3]}}
"""
    text = key(yaml, files={"templates/tasks/simulate.md": old})
    assert (text.count("Integrate"), text.count("Solve numerically")) == (1, 1)
    assert "for k=2 and 3" in text
