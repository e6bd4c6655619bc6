"""A solution that arrives at a constant one, where the rate depends on the independent variable too."""

import math

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.closed_form.findings import Rest
from report_builder.kinds.closed_form.verify import verify
from report_builder.kinds.runner import solve_and_check
from report_builder.pipeline.cache import Cache


@pytest.fixture
def checked(folder):
    def run(rate, settings):
        task = rb.load(folder(yaml_for(f"y: {rate}", settings))).tasks["a"]
        return task, solve_and_check(task, Cache().memo)

    return run


@pytest.mark.long
@pytest.mark.parametrize(
    ("rate", "start", "span", "arrival", "level"),
    [
        ("-t*sqrt(y)", 1, [0, 10], 2, 0),
        ("-t*sqrt(y)", 1, [0, 2], 2, 0),
        ("-t*sqrt(y)", 1, [0, 1], 2, 0),
        ("t*sqrt(y)", 1, [-3, 4], -math.sqrt(5), 0),
        ("-t*y^(1/3)", 1, [0, 5], math.sqrt(3), 0),
        ("t*sqrt(1 - y^2)", 0, [0, 5], math.sqrt(math.pi), 1),
        ("(t - 1)*sqrt(y)", 0.0625, [0, 3], 1, 0),
        # The root of 2 + t = e^(t/2).
        ("y - t*sqrt(y)", 1, [0, 10], 3.35669398003332, 0),
    ],
)
def test_the_formula_ends_at_the_arrival(checked, rate, start, span, arrival, level):
    task, found = checked(rate, f"closed_form, starts: [{start}], span: {span}")
    (formula,) = found.formulas
    assert (formula.rest.time, formula.rest.value) == pytest.approx((arrival, level), rel=1e-9)
    assert found.unanswered(task) == []


def test_a_value_that_is_only_passed_is_no_rest(checked):
    # (1 - t^2/4)^2 is 9/16 at t = 1, and the rate vanishes there only at t = 0.
    task, found = checked("-t*sqrt(y)", "closed_form, starts: [1], span: [0, 1]")
    wrong = found.formulas[0].model_copy(update={"rest": Rest(time=1, value=9 / 16)})
    assert not all(check.passed for check in verify(task, found.model_copy(update={"formulas": [wrong]})))


def test_euler_is_not_compared_with_the_formula_past_the_arrival(checked):
    (study,) = checked("-t*sqrt(y)", "euler, starts: [1], span: [0, 4], steps: [0.25]")[1].studies
    assert study.true_final == {"y": 0}


def test_the_key_tells_of_the_arrival_and_of_the_way_on(page):
    yaml = yaml_for("y: t*sqrt(y)", "closed_form, starts: [1], span: [-3, 4]")
    assert "Accept an answer that follows y=0 on the side of" in visible(page(yaml, edition="key"))
    text = visible(page(yaml, "{{ show.particular(tasks.a) }}", edition="key"))
    assert "It can stay there, or leave again" in text
    assert "There it stays" not in text
