"""Whether sums of the variables are linear, conserved and independent, and whether any is missing."""

from report_builder.evidence.probe import probe_of
from report_builder.evidence.quantities import Along, Formula, are_same, scattered_points, with_other_values
from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real
from report_builder.mathematics.quantities.findings import LinearLaw, LinearLaws
from report_builder.model.expressions.domain import is_rational
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# In 120 digits, a row that elimination leaves with less than this share of its length depended on the others.
_DEPENDENT = 1e-90
# A printed weight may be a double.
_AGREEMENT = 1e-11


def laws_hold(model: Model, found: LinearLaws) -> bool:
    if found.out_of_work:
        return not found.laws and not found.complete
    if found.complete != all(map(is_rational, model.in_numbers().rates)):
        return False
    weights = [_weights(model, law.quantity) for law in found.laws]
    if _rank(weights) != len(weights) or not all(_holds(model, law) for law in found.laws):
        return False
    return not found.complete or len(weights) + _rank(_sampled_rates(model)) == len(model.variables)


def _holds(model: Model, law: LinearLaw) -> bool:
    here = Along(model, law.quantity)
    elsewhere = Along(with_other_values(model), law.quantity)
    return (
        _is_linear(model, law.quantity)
        and are_same(model, law.quantity, law.in_numbers)
        and here.is_constant()
        and elsewhere.is_constant() == law.for_any_values
        and elsewhere.has_rates([law.terms])
    )


def _weights(model: Model, quantity: Node) -> list[Real]:
    origin = dict.fromkeys((model.time, *model.variables), 0)
    formula = Formula(model, quantity)
    return [formula(origin | {variable: 1}) for variable in model.variables]


def _is_linear(model: Model, quantity: Node) -> bool:
    weights = _weights(model, quantity)
    formula = Formula(model, quantity)
    for point in scattered_points(model):
        terms = [weight * point[variable] for weight, variable in zip(weights, model.variables, strict=True)]
        if not abs(formula(point) - sum(terms)) <= _AGREEMENT * sum(map(abs, terms)):
            return False
    return True


def _sampled_rates(model: Model) -> list[list[Real]]:
    """A row for each variable, with its rate at many points."""
    field = probe_of(model.rates, model)
    points = scattered_points(model)
    columns = [field([point[name] for name in model.variables], time=point[model.time]) for point in points]
    # Each point counts alike, however large the rates are there.
    scaled = [[rate / (precise.mp.norm(column) or 1) for rate in column] for column in columns]
    return [list(row) for row in zip(*scaled, strict=True)]


def _rank(rows: list[list[Real]]) -> int:
    """By Gram-Schmidt."""
    mp = precise.mp
    directions: list[list[Real]] = []
    for row in rows:
        rest = row
        # The second pass removes what rounding left of the first.
        for direction in directions * 2:
            overlap = mp.fdot(rest, direction)
            rest = [entry - overlap * part for entry, part in zip(rest, direction, strict=True)]
        if mp.norm(rest) > _DEPENDENT * mp.norm(row):
            length = mp.norm(rest)
            directions.append([entry / length for entry in rest])
    return len(directions)
