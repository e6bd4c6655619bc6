"""A dose at the very start, a value at a dose, and a system in which everything dies away."""

import math

import pytest
from support import visible

DOSED = """
tasks:
  run:
    kind: simulate
    equations: y' = -y + 10 delta(t) + delta(t - 3)
    starts: [0]
    span: [0, 4]
    measure: {up: {first: y = 5}, above: {duration: y > 5}, trough: {value: y, at: 3}}
"""


def test_a_dose_at_the_start_crosses_a_level(computed):
    measures = computed(DOSED)["run"]["runs"][0]["measures"]
    assert measures["above"]["value"] == pytest.approx(math.log(2))
    assert measures["up"]["value"] == 0
    assert measures["trough"]["value"] == pytest.approx(10 * math.exp(-3))


def test_the_question_says_on_which_side_of_a_dose_a_value_is_taken(page):
    assert "y(3) just before the impulse" in visible(page(DOSED, edition="handout"))


def test_an_epidemic_with_vaccination_tends_to_zero(computed):
    equations = "{S: -0.5*S*I/1000 - 0.05*S, I: 0.5*S*I/1000 - 0.2*I}"
    project = f"tasks: {{run: {{kind: simulate, equations: {equations}, starts: [[990, 10]], span: [0, 40]}}}}"
    assert computed(project)["run"]["runs"][0]["limit"] == {"S": 0, "I": 0}
