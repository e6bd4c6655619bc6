"""Which methods apply to a first-order equation, and which of them a teacher reaches for."""

from collections.abc import Callable
from typing import NamedTuple

from report_builder.mathematics.textbook.first_order import exact, integrating_factor, separation, substitutions
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.family import Derivation
from report_builder.mathematics.textbook.first_order.findings import Steps
from report_builder.mathematics.textbook.names import MethodName


class Kind(NamedTuple):
    """The method of this `name` `applies`, or else there is an `objection`, in which {t} and {y} are to be filled in.

    It is tried before the others if the way the equation is typed `invites` it. A model's bare rate invites none.
    """

    name: MethodName
    applies: Callable[[Desk], object]
    objection: str
    derive: Callable[[Desk], Derivation[Steps]]
    invites: Callable[[Desk], bool] = lambda desk: False


def _is_direct(desk: Desk) -> bool:
    return not desk.rate.has(desk.y)


def _has_unknown_on_left(desk: Desk) -> bool:
    m, n = desk.form
    return desk.y.name in desk.model.equations[0].left.names() and not n.has(desk.y) and m.has(desk.y)


def _invites_exactness(desk: Desk) -> bool:
    has_differentials = desk.model.equations[0].written is not None
    plan = None if desk.model.is_given_by_rates else exact.plan_for(desk)
    if plan is None or plan.variable is not None:
        return False
    is_otherwise_plain = integrating_factor.as_linear(desk) or separation.factors_of_rate(desk)
    return has_differentials or not is_otherwise_plain


def _invites_factor(desk: Desk) -> bool:
    standard = None if desk.model.is_given_by_rates else integrating_factor.as_linear(desk)
    if standard is None or _invites_exactness(desk):
        return False
    if desk.model.equations[0].written is not None:
        return False
    if _has_unknown_on_left(desk):
        return True
    is_typed_as_product = desk.model.rates[0].op != "add" and separation.factors_of_rate(desk) is not None
    return bool(standard.coefficient.has(desk.t) and standard.forcing != 0) and not is_typed_as_product


def _invites_ratio(desk: Desk) -> bool:
    """Not one that is laid out as a Bernoulli equation, nor one that a plainer method solves."""
    if desk.model.is_given_by_rates or integrating_factor.as_linear(desk) or separation.factors_of_rate(desk):
        return False
    is_bernoulli = _has_unknown_on_left(desk) and not exact.is_typed_as_form(desk)
    return not is_bernoulli and not _invites_exactness(desk)


KINDS = (
    Kind("direct_integration", _is_direct, "{y}' depends on {y}", separation.by_separation, _is_direct),
    Kind(
        "separation",
        separation.factors_of_rate,
        "{y}' does not factor into a function of {t} and a function of {y}",
        separation.by_separation,
    ),
    Kind(
        "integrating_factor",
        integrating_factor.as_linear,
        "the equation is not linear",
        integrating_factor.by_integrating_factor,
        _invites_factor,
    ),
    Kind(
        "bernoulli",
        integrating_factor.as_bernoulli,
        "the equation is not of the form {y}' + p({t}) {y} = q({t}) {y}^n with n other than 0 and 1",
        integrating_factor.by_bernoulli,
    ),
    Kind(
        "homogeneous",
        substitutions.is_homogeneous,
        "{y}' is not a function of {y}/{t} alone",
        substitutions.by_ratio,
        _invites_ratio,
    ),
    Kind(
        "exact",
        exact.plan_for,
        "the equation is not exact, and no factor in {t} alone or in {y} alone makes it so",
        exact.by_exactness,
        _invites_exactness,
    ),
    Kind(
        "linear_substitution",
        substitutions.linear_combination,
        "{y}' is not written as a function of one combination a {t} + b {y}",
        substitutions.by_linear_substitution,
    ),
)
