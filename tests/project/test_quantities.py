"""Reading a model's quantities."""

import pytest

from report_builder.kinds.shared.settings import expression
from report_builder.model.expressions.evaluate import evaluate
from report_builder.plotting import labels
from report_builder.project.fields import Invalid
from report_builder.project.layers import overlay
from report_builder.project.model_reader import read_model
from report_builder.project.schema import ModelSection, Time

STATE = {"y": 3, "y'": 5, "m": 2, "c": 1, "k": 4}


def spring(quantities, **more):
    section = {"equations": "m*y'' + c*y' + k*y = 0", "parameters": {"m": "2", "c": "1", "k": "4"}}
    return read_model("spring", ModelSection(**section | more, quantities=quantities), Time())


def test_a_quantity_prints_as_its_name_and_has_the_value_of_its_formula():
    described = spring({"E": "K + k*y^2/2", "K": "m*y'^2/2"})
    twice = expression("2E(t)", described, "plot")
    assert described.model.tex(twice).replace(" ", "") == "2E"
    assert evaluate(twice, STATE) == 86
    assert evaluate(described.model.in_numbers().formula_of("E"), {"y": 3, "y'": 5}) == 43


def test_the_highest_derivative_is_the_rate_and_follows_its_unknown_in_print():
    described = spring({}, symbols={"y": "theta"})
    acceleration = expression("y''", described, "plot")
    assert described.model.tex(acceleration) == r"\theta''"
    assert evaluate(acceleration, STATE) == -8.5


def test_a_quantity_is_labelled_like_a_variable():
    entries = {"E": {"formula": "y^2", "label": "energy", "unit": "joules"}, "F": "-k*y"}
    described = spring(entries, variables={"F": {"unit": "newtons"}})
    assert labels.axis(described, "E") == "energy $E$ (joules)"
    assert labels.axis(described, "F") == "$F$ (newtons)"


def test_a_new_formula_keeps_the_inherited_label():
    base = {"quantities": {"E": {"formula": "y", "label": "energy"}}}
    assert overlay(base, {"quantities": {"E": "y^2"}}) == {"quantities": {"E": {"formula": "y^2", "label": "energy"}}}


@pytest.mark.parametrize(
    ("quantities", "cause"),
    [
        ({"k": "y"}, "'k' is already declared under parameters"),
        ({"y": "1"}, "'y' is already declared under equations"),
        ({"t": "y"}, "'t' is already the independent variable"),
        ({"E": "E + 1"}, "E uses E"),
        ({"A": "B", "B": "C", "C": "A"}, "A uses B uses C uses A"),
        ({"E": "z"}, "Unknown symbol 'z'"),
        ({"E": "delta(t - 1)"}, "impulse"),
        ({"E": "y/(c - 1)"}, "zero"),
    ],
)
def test_a_faulty_quantity_is_refused_at_its_key(quantities, cause):
    with pytest.raises(Invalid, match=cause) as caught:
        spring(quantities)
    assert caught.value.path == ("quantities", next(iter(quantities)))


def test_an_equation_that_uses_a_quantity_is_sent_to_definitions():
    with pytest.raises(Invalid) as caught:
        spring({"F": "-k*y"}, equations="m*y'' = F")
    assert caught.value.remedy == "Move F to definitions."
