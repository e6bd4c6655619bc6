"""Powers such as y^(2/3), which have no value for y < 0 here, and a real one in many books."""

import json

import pytest
from support import visible

import report_builder as rb

CONTINUES = "a student may rightly continue it"
UNCHECKED = "if it solves the equation when read so"


def project(equation, *conditions, **settings):
    task = {"kind": "closed_form", "equations": equation, "conditions": conditions} | settings
    return json.dumps({"tasks": {"a": task}})


@pytest.fixture
def key(page):
    return lambda *problem: visible(page(project(*problem), edition="key"))


@pytest.mark.parametrize(
    ("equation", "settings", "restriction"),
    [
        ("y' = 3y^(2/3)", {}, "y≥0"),
        ("y' = 3y^(2/3)", {"title": "In a section"}, "y≥0"),
        ("y' = 3y^(2/3)", {"title": "In a section", "method": "separation"}, "y≥0"),
        ("y' = -y^0.8", {"starts": [1, 2]}, "y≥0"),
        ("y' = t (y - a)^n", {"parameters": {"a": 2, "n": "1/3"}}, "y−2≥0"),
        ("y' = t^(1/3)/y^(2/3)", {}, "t≥0 and y>0"),
        ("y' = y^(-1/3)", {}, "y>0"),
        ("y' = (1 + y^2)^(1/3)", {}, None),
        ("y' = abs(y)^(2/3)", {}, None),
        ("y' = 2^(1/3) y^(3/2)", {}, None),
    ],
)
def test_the_handout_states_the_restriction(page, equation, settings, restriction):
    text = visible(page(project(equation, **settings), edition="handout"))
    assert (f"Take the equation only for {restriction}." in text) if restriction else ("only for" not in text)


@pytest.mark.parametrize(
    ("equation", "condition", "end"),
    [
        # (t + 1)^3, (2 - t)^3, 1 + (t^2 - 4)^3 and 3 (t^(4/3) - 1)/4.
        ("y' = 3y^(2/3)", "y(0) = 1", "t=−1"),
        ("y' = -3y^(2/3)", "y(0) = 8", "t=2"),
        ("y' = 6t (y - 1)^(2/3)", "y(3) = 126", "t=2"),
        ("y' = t^(1/3)", "y(1) = 0", "t=0"),
    ],
)
def test_a_formula_that_the_real_root_continues_is_accepted(key, equation, condition, end):
    assert f"still a solution past {end}, and {CONTINUES}" in key(equation, condition)


# (2t/3 + 1)^(3/2) has no value further back, and (5t/3 + 1)^(3/5) is upright at its end.
@pytest.mark.parametrize("equation", ["y' = y^(1/3)", "y' = y^(-2/3)"])
def test_no_continuation_is_claimed_where_there_is_none(key, equation):
    text = key(equation, "y(0) = 1")
    assert UNCHECKED in text
    assert CONTINUES not in text
    assert "since we require" not in text


@pytest.mark.parametrize(("equation", "base"), [("y' = 3y^(2/3)", "y"), ("y' = 3(y - 1)^(2/3)", "y−1")])
def test_the_condition_on_a_general_solution_has_its_reason(key, equation, base):
    text = key(equation)
    assert f"Since we require {base}≥0, that step is valid only where t+C1>0." in text
    assert "whatever the sign of t+C1, and a student may rightly leave out that condition" in text


def test_a_condition_that_squaring_brings_stays(key):
    text = key("y' = t^(1/3) sqrt(y)")
    assert "That step is valid only where" in text
    assert "leave out that condition" not in text


@pytest.mark.parametrize("root", ["abs(y)^(2/3)", "sign(y)*abs(y)^(1/3)"])
def test_the_real_root_for_all_values_is_declined_with_the_reason(key, root):
    text = key(f"y' = {root}", "y(0) = -1")
    assert "No closed form was found. The equation is defined piecewise" in text
    assert "None of the methods" not in text


def test_a_negative_start_is_sent_to_the_spelling_that_is_solved(folder, key):
    with pytest.raises(rb.InputError, match=r"or \(-y\)\^\(2/3\) for .* Only the second can get a worked solution"):
        rb.load(folder(project("y' = 3y^(2/3)", "y(0) = -1")))
    assert "y(t)=−(1−t)3 until t=1" in key("y' = 3(-y)^(2/3)", "y(0) = -1")


def test_a_second_solution_has_its_constant_and_is_no_slip(key):
    # y^(1/3) = t + C at (2, 0).
    text = key("y' = 3y^(2/3)", "y(2) = 0")
    assert "the condition gives C1=−2, and solving for y then gives y=(t−2)3," in text
    assert "Either solution. Accept y=(t−2)3, to which the method leads, as fully as y=0" in text
    assert "Dividing by zero" not in text
