"""Every printed expression of a derivation is tested: spoil any one, and the derivation fails."""

import pytest
import sympy as sp
from support import LOTKA_VOLTERRA, model

from report_builder.core.records import Record
from report_builder.evidence.derivations import steps_hold
from report_builder.evidence.factoring import factoring_holds
from report_builder.evidence.identities import is_identity
from report_builder.mathematics.derivations.conserved import eliminate_time
from report_builder.mathematics.derivations.factoring import factor_model
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.particular import derive
from report_builder.mathematics.symbolic.terms import equation
from report_builder.model.expressions.parser import parse
from report_builder.model.expressions.tree import Node, number

EQUATIONS = [
    "x: 2x(1 - x/5)",
    "x: t/x^2",
    "x: x^2(1 - x)",
    "x: t - x",
    "x: x - t x^2",
    "x: x + y; y: 4x + y",
    "x: y; y: 4 - 4x - 2y",
    "x: x + y; y: y",
    "x: 2x; y: 2y",
]
ERROR = parse("x t^2 + 1/7", "xt")


def spoilt(value):
    """Each copy of `value` that has an error added to one of its trees."""
    if isinstance(value, Node):
        yield Node("add", (value, ERROR))
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            for wrong in spoilt(item):
                yield [*value[:index], wrong, *value[index + 1 :]]
    elif isinstance(value, Record):
        for field, item in value:
            for wrong in spoilt(item):
                yield value.model_copy(update={field: wrong})


@pytest.mark.long
@pytest.mark.parametrize("equations", EQUATIONS)
def test_an_error_in_any_expression_of_a_solution_is_caught(equations):
    system = model(equations)
    solution = Solution.model_validate_json(derive(system, number(1)).model_dump_json())
    assert len(solution.steps) >= 3
    assert steps_hold(system, solution.steps, solution.relation)
    for steps in spoilt(solution.steps):
        assert not steps_hold(system, steps), [step.tex for step in steps]
    for relation in spoilt(solution.relation):
        assert not steps_hold(system, solution.steps, relation), relation.tex


@pytest.mark.parametrize("equations", EQUATIONS)
def test_any_step_that_reads_one_equals_two_is_caught(equations):
    system = model(equations)
    steps = derive(system, number(0)).steps
    for index, step in enumerate(steps):
        absurd = step.model_copy(update={"equations": [equation(number(1), number(2))]})
        assert not steps_hold(system, [*steps[:index], absurd])


@pytest.mark.parametrize("equations", [LOTKA_VOLTERRA, "x: x + y^2; y: x^2 - y"])
def test_an_error_in_eliminating_time_is_caught(equations):
    system = model(equations)
    steps = eliminate_time(system).steps
    assert steps[-1].rule.name == "conserve"
    assert steps_hold(system, steps)
    assert not any(steps_hold(system, wrong) for wrong in spoilt(steps))


@pytest.mark.parametrize("field", ["factored", "nullclines", "jacobian"])
def test_an_error_in_a_factoring_is_caught(field):
    system = model(LOTKA_VOLTERRA)
    factoring = factor_model(system)
    assert factoring_holds(system, factoring)
    for wrong in spoilt(getattr(factoring, field)):
        assert not factoring_holds(system, factoring.model_copy(update={field: wrong}))


def test_a_constant_is_not_fixed_at_a_singular_point():
    system = model("x: 1 - x/t")
    assert not steps_hold(system, derive(system, number(0)).steps)
    assert steps_hold(system, derive(system, number(1)).steps)


def test_numbers_that_print_rounded_pass():
    system = model("x: x^(1/10007)")
    solution = derive(system, number(0))
    assert "0.99990006995" in solution.steps[1].tex
    assert steps_hold(system, solution.steps, solution.relation)


def test_identities_are_tested_far_beyond_a_double_and_wherever_they_are_real():
    x = sp.Symbol("x", real=True)
    pythagoras = sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1
    assert is_identity(pythagoras)
    assert not is_identity(pythagoras + sp.Rational(1, 10**40))
    for root in (sp.sqrt(-x), sp.sqrt(x - 500), sp.sqrt(-1 - x**2)):
        assert is_identity((root + 1) ** 2 - root**2 - 2 * root - 1)
        assert not is_identity((root + 1) ** 2 - root**2 - 1)
