"""The numbers that a quiz asks for, where a task has conditions and no run."""

from math import cos, sin

import pytest

import report_builder as rb
from report_builder.kinds.runner import solve_and_check
from report_builder.pipeline.cache import Cache


def test_the_value_is_asked_for_after_the_impulse_has_acted(folder):
    yaml = "tasks: {a: {kind: closed_form, equations: y'' + y = delta(t - pi), conditions: [y(0) = 1, y'(0) = 0]}}"
    task = rb.load(folder(yaml)).tasks["a"]
    (answer,) = solve_and_check(task, Cache().memo).answers(task)
    assert r"\(y(4)\)" in answer.ask
    assert answer.value == pytest.approx(cos(4) - sin(4))
