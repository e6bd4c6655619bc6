"""Whether a step looks as its rule says. A true equation under the wrong sentence would still mislead."""

import re

from report_builder.mathematics.derivations import findings as rules
from report_builder.mathematics.derivations.findings import Solution, Step
from report_builder.mathematics.symbolic.terms import (
    Bracketed,
    Derivative,
    Differential,
    Equation,
    Label,
    Matrix,
    Sum,
    Term,
)
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model

# What a derivation may call a function of its own.
_FUNCTION_LETTER = re.compile(r"[A-Z](_[a-z])?")
# The rule with which each method opens.
_OPENINGS = {"separable": "separate", "linear": "standard", "bernoulli": "substitute", "eigenvalues": "matrix"}


def has_outline(solution: Solution, model: Model, start_time: Node) -> bool:
    """Whether the steps are those of the method named, and lead to the constants for a start at `start_time`."""
    if solution.method == "none":
        return solution == Solution(method="none", out_of_work=solution.out_of_work)
    start = rules.InitialCondition(time=start_time, state=list(map(name, model.initial_names)))
    relation = solution.relation
    return (
        not solution.out_of_work
        and solution.initial == model.initial_names
        and solution.steps[0].rule.name == _OPENINGS[solution.method]
        and solution.steps[-1].rule == start
        and (relation is not None) == (solution.method == "separable")
        and (relation is None or (relation.start, relation.symbols) == (start, model.symbols))
    )


def has_form(step: Step, model: Model) -> bool:
    if step.symbols != model.symbols or not step.equations:
        return False
    first = step.equations[0]
    rule = step.rule
    if isinstance(rule, rules.Elimination):
        slope = Derivative(of=name(model.variables[1]), by=model.variables[0])
        return first.left == slope and len(first.sides) == (3 if rule.factored else 2)
    if any(len(equation.sides) != 2 for equation in step.equations):
        return False
    match rule.name:
        case "separate":
            return all(_holds_own_variable_only(side, model) for side in first.sides)
        case "standard":
            return isinstance(first.left, Sum) and _is_derivative(first.left.terms[0], Node)
        case "matrix":
            return _is_derivative(first.left, Matrix)
        case "integrate":
            return isinstance(first.right, Sum)
        case "exponentiate":
            return isinstance(first.right, Node)
        case "vectors":
            return _labels(step.equations) == [_vector("v", index + 1) for index in range(len(model.variables))]
        case "complex":
            return _labels(step.equations) == [_vector("v")]
        case "repeated":
            return _labels(step.equations) == [_vector("v"), _vector("w")]
        case "conserve":
            return _names_function_of_state(first.left, model)
    return True


def _is_derivative(term: Term, of: type) -> bool:
    return isinstance(term, Derivative) and isinstance(term.of, of)


def _holds_own_variable_only(side: Term, model: Model) -> bool:
    if not isinstance(side, Differential):
        return False
    others = {model.time, *model.variables} - {side.variable}
    factor = side.factor.inside if isinstance(side.factor, Bracketed) else side.factor
    trees = [part for part in (factor, side.divisor) if isinstance(part, Node)]
    return not any(others.intersection(tree.names()) for tree in trees)


def _labels(equations: list[Equation]) -> list[Term]:
    return [equation.left for equation in equations]


def _vector(letter: str, index: int | None = None) -> Label:
    return Label(letter=letter, is_vector=True, index=index)


def _names_function_of_state(label: Term, model: Model) -> bool:
    if not isinstance(label, Label) or label.letter in model.symbols or not _FUNCTION_LETTER.fullmatch(label.letter):
        return False
    return label == Label(letter=label.letter, arguments=list(model.variables))
