"""A task that takes an earlier task's result as a parameter."""

import math

import pytest

import report_builder as rb
from report_builder.pipeline.build import build

# y' = 1 - y from 0 reaches 1/2 at ln 2.
PROJECT = """
title: T
models:
  decay: {equations: "x' = -k*x", parameters: {k: 5}}
tasks:
  half: {kind: simulate, equations: "y' = 1 - y", starts: [0], span: [0, 2], reach: {y: 0.5}}
  later: {kind: simulate, model: decay, starts: [2*k], span: [0, 1], parameters: {k: tasks.half.reached.y}}
  last:
    kind: closed_form
    equations: z' + z = a
    conditions: ["z(0) = a + 1"]
    parameters: {a: "tasks.later.runs[0].final.x"}
"""


def test_a_value_passes_down_a_chain_and_into_starts(computed):
    tasks = computed(PROJECT)
    assert tasks["later"]["runs"][0]["start"]["x"] == pytest.approx(2 * math.log(2))
    assert tasks["later"]["runs"][0]["final"]["x"] == pytest.approx(math.log(2))
    assert all(check["passed"] for check in tasks["last"]["checks"])


def test_it_follows_a_changed_setting(folder):
    project = rb.override(rb.load(folder(PROJECT)), {"tasks.half.reach.y": 0.75})
    assert rb.compute(project)["tasks"]["later"]["runs"][0]["final"]["x"] == pytest.approx(math.log(2))
    assert rb.compute(project)["tasks"]["later"]["runs"][0]["start"]["x"] == pytest.approx(2 * math.log(4))


def test_the_key_shows_the_value_and_the_handout_does_not(page):
    assert "0.6931472" in page(PROJECT, edition="key")
    handout = page(PROJECT, edition="handout")
    assert "the time found above" in " ".join(handout.split())
    assert "found above, rounded to 6 digits" in " ".join(handout.split())
    assert not any(digits in handout for digits in ("0.693", "1.386", "1.693"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            ("span: [0, 2],", "span: [0, 2], parameters: {b: tasks.last.x},"),
            "circle: half needs last needs later needs half",
        ),
        (("tasks.half.reached.y", "tasks.later.end_time"), "circle: later needs later"),
        (('"tasks.later.runs[0].final.x"', "tasks.halve.value"), "no task 'halve'"),
        (("tasks.half.reached.y", "2*tasks.half.reached.y"), "more than the name"),
        (("tasks.half.reached.y", "tasks.half.reachd.y"), "no 'reachd'"),
        (("tasks.half.reached.y", "tasks.half.reached"), "not a number"),
        (("{y: 0.5}", "{y: 3}"), "has no value"),
        (("{k: 5}", "{k: tasks.half.reached.y}"), "cannot stand here"),
    ],
)
def test_a_result_that_cannot_be_used_is_an_error_at_its_line(computed, change, message):
    with pytest.raises(rb.InputError, match=message) as caught:
        computed(PROJECT.replace(*change))
    assert caught.value.place.line


def test_a_result_with_a_formula_is_passed_on_exactly(computed):
    tasks = computed("""
title: T
models:
  s: {equations: "y'' + c*y' + 2y = F*cos(w*t)", parameters: {c: 0, F: 1, w: 1}}
  fish: {equations: "x' = x(1 - x/pi) - h", parameters: {h: 0.5}}
tasks:
  ring: {kind: oscillator, model: s}
  tuned: {kind: oscillator, model: s, parameters: {w: tasks.ring.resonance.frequency}}
  critical: {kind: oscillator, model: s, parameters: {F: 0, c: tasks.ring.critical_value}}
  diagram: {kind: bifurcation, model: fish, parameter: h, range: [0, 2]}
  fold: {kind: equilibria, model: fish, parameters: {h: tasks.diagram.points.0.value}}
""")
    # At resonance y = t sin(wt)/(2w).
    assert tasks["tuned"]["growth_rate"] == pytest.approx(1 / math.sqrt(8))
    assert tasks["critical"]["damping"] == "critical"
    assert [point["stability"] for point in tasks["fold"]["points"]] == ["semi-stable"]


def test_algebra_carries_six_digits_of_a_result_without_a_formula(computed):
    assert "0.693147" in computed(PROJECT)["last"]["particular"]["z"].replace("693147/1000000", "0.693147")


SAVINGS = """
title: T
models:
  save: {equations: S' = 0.04S + d, parameters: {d: 6000}}
  other: {equations: x' = -x}
tasks:
  deposit:
    {kind: solve_for, model: save, parameter: d, range: [1000, 50000], count: 3, start: 20000, span: [0, 30],
     measure: {end: {value: S, at: 30}}, equals: 1000000}
  formula: {kind: closed_form, model: save, parameters: {d: tasks.deposit.value}, conditions: S(0) = 20000}
"""


@pytest.mark.long
def test_a_large_result_is_not_taken_for_a_fraction(computed):
    # d = 0.04 (10^6 - 20000 e^1.2)/(e^1.2 - 1) is within 3e-11 of 7355735/457.
    formula = computed(SAVINGS)["formula"]["particular"]["S"]
    assert "457" not in formula
    assert "1.2" in formula or "6/5" in formula


def test_a_handout_names_a_found_value_and_warns_if_nothing_asks_for_it(folder, tmp_path):
    project = rb.load(folder(SAVINGS, "Deposit {{ tasks.deposit.value | num }} a year."))
    (warning,) = build(project, tmp_path / "out", ["handout"], ["html"]).warnings
    assert "never asks for tasks.deposit.value" in warning
    handout = " ".join((tmp_path / "out/handout.html").read_text("utf-8").split())
    assert "the value found above" in handout
    assert "<mn>6000</mn>" not in handout


def test_a_handout_states_the_only_model_if_the_prose_leaves_it_nothing(page):
    project = "models: {m: {equations: x' = -17x}}\ntasks: {rest: {kind: equilibria}}"
    assert "<mn>17</mn>" in page(project, "Some words for the report.", edition="handout")


def test_a_comparison_keeps_every_digit(computed):
    both = """  both:
    {kind: compare, models: {a: "x' = -k*x", b: "x' = -2k*x"}, parameters: {k: tasks.half.reached.y}, start: 1,
     span: [0, 1]}
"""
    assert computed(PROJECT + both)["both"]["models"]["a"]["run"]["final"]["x"] == pytest.approx(0.5, rel=1e-9)


def test_the_place_of_a_jump_is_not_passed_on(computed):
    # The value is a up to a = 1.3, and a - 2 beyond.
    project = """
models: {m: {equations: x' = a - 2 heaviside(a - 1.3), parameters: {a: 1}}}
tasks:
  scan: {kind: sweep, parameter: a, range: [0, 2], count: 5, start: 0, span: [0, 1], measure: {end: {value: x, at: 1}}}
  best: {kind: simulate, parameters: {a: tasks.scan.highest.end.at}, starts: [0], span: [0, 1]}
"""
    with pytest.raises(rb.InputError, match=r"lies at a jump, near 1\.3"):
        computed(project)


def test_a_value_that_is_not_the_latest_of_its_sort_is_told_from_it(page):
    second = "  other_deposit: {like: deposit, equals: 900000}\n  formula:"
    handout = " ".join(page(SAVINGS.replace("  formula:", second), edition="handout").split())
    assert "in the last such question but one" in handout
