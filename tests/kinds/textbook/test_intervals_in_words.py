"""What a key says of an interval that comes from the standard form, and not from the equation as typed."""

from support import visible


def key(page, task):
    return visible(page(f"time: x\ntasks: {{a: {{kind: closed_form, {task}}}}}", edition="key"))


def test_the_longest_interval_is_said_to_be_that_of_the_solved_equation(page):
    # 2 cos x + sin x solves the equation as typed for all x.
    text = key(page, "equations: cos(x)*y' + sin(x)*y = 1, conditions: y(0) = 2")
    assert "With the equation solved for the derivative, the longest interval" in text


def test_the_interval_of_a_linear_problem_is_not_graded(page):
    assert "is not graded" in key(page, "equations: y'' + y = csc(x)")
    assert "is not graded" not in key(page, "equations: y'' + y = x")
