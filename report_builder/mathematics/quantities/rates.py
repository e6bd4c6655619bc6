"""The rate of a quantity along solutions, by the chain rule, and whether it keeps one sign."""

import math

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.quantities.findings import ChainRule, QuantityRate, Verdict, Witness
from report_builder.mathematics.quantities.signs import signed_form
from report_builder.mathematics.quantities.trials import trial_points
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import factorised, is_zero
from report_builder.model.expressions.domain import can_jump
from report_builder.model.expressions.names import PRIME
from report_builder.model.expressions.tree import ONE, ZERO, Node, factors_of, name, product
from report_builder.model.system import Model


def quantity_rate(model: Model, quantity: str) -> QuantityRate:
    formula = model.formula_of(quantity)
    unknown = QuantityRate(name=quantity, between_impulses=model.is_kicked(formula))
    smooth = model.without_impulses()
    derivation = bounded(lambda: chain_rule(smooth, formula))
    if derivation is None:
        return unknown
    derived = unknown.model_copy(update={"derivation": derivation})
    return bounded(lambda: _judged(derived, derivation, smooth, formula)) or derived


def chain_rule(model: Model, formula: Node) -> ChainRule:
    general = Algebra(model, symbolic=True)
    particular = Algebra(model, symbolic=False)
    return ChainRule(
        terms=chain_terms(general, formula),
        rate=general.tidy(_rate(general, formula)),
        rate_in_numbers=particular.tidy(_rate(particular, formula)),
    )


def chain_terms(system: Algebra, formula: Node) -> Node:
    """Each partial derivative times the rate of its variable. The highest derivative of an unknown comes first."""
    model = system.model
    quantity = system.convert(formula)
    unknowns = list(model.orders)
    terms = []
    for variable in sorted(model.variables, key=lambda each: (unknowns.index(each.rstrip(PRIME)), -len(each))):
        slope = _shorter(_with_signs(quantity.diff(system.names[variable])))
        if slope != 0:
            terms.append(_times(system.tidy(slope), _rate_by_name(system, variable)))
    explicit = _with_signs(quantity.diff(system.time))
    if explicit != 0:
        terms.append(system.tidy(explicit))
    if len(terms) < 2:
        return terms[0] if terms else ZERO
    return Node("add", tuple(terms))


def _shorter(slope: Expr) -> Expr:
    """SymPy gives k (2x - 2y)/2 for k (x - y)."""
    return min(slope, sp.factor_terms(slope), key=sp.count_ops)


def _rate_by_name(system: Algebra, variable: str) -> Node:
    derivative = variable + PRIME
    if derivative in system.model.variables:
        return name(derivative)
    return Node("defined", (system.without_zero_terms(system.model.formula_of(derivative)),), derivative)


def _times(slope: Node, rate: Node) -> Node:
    if slope.op == "neg":
        return Node("neg", (_times(slope.args[0], rate),))
    return product([factor for factor in (*factors_of(slope), rate) if factor != ONE])


def _rate(system: Algebra, formula: Node) -> Expr:
    quantity = system.convert(formula)
    pairs = zip(system.variables, system.rates, strict=True)
    rate = quantity.diff(system.time) + sum(quantity.diff(variable) * change for variable, change in pairs)
    return _simplified(_with_signs(rate))


def _with_signs(expr: Expr) -> Expr:
    """With |x| and sgn x in place of the cases that stand for them."""

    def rewritten(test: Expr, above: Expr, at: Expr, below: Expr) -> Expr:
        if above != -below or at not in (0, above) or not test.is_real:
            return Switch(test, above, at, below)
        return sp.Abs(test) if above == test else above * sp.sign(test)

    return expr.replace(Switch, rewritten)


def _simplified(rate: Expr) -> Expr:
    if is_zero(rate):
        return sp.S.Zero
    expanded = sp.expand(rate)
    # Of two that are equally short, the earlier is taken.
    forms = [factorised(rate), rate, sp.factor_terms(rate), expanded, sp.factor_terms(expanded)]
    if rate.has(sp.sign):
        # x sgn x is |x|. Where no x cancels, this form is the longer one.
        forms.insert(0, factorised(rate.replace(sp.sign, lambda x: sp.Abs(x) / x)))
    if rate.has(*precise.PERIODIC, sp.sinh, sp.cosh):
        forms.append(sp.trigsimp(forms[-1]))
    return _with_minus_outside(min(forms, key=sp.count_ops))


def _with_minus_outside(rate: Expr) -> Expr:
    """x (-a - b) as -x (a + b)."""
    if not rate.is_Mul:
        return rate
    flipped = [part for part in rate.args if part.is_Add and all(term.as_coeff_Mul()[0] < 0 for term in part.args)]
    return sp.Mul((-1) ** len(flipped), *(-part if part in flipped else part for part in rate.args))


def _judged(found: QuantityRate, derivation: ChainRule, model: Model, formula: Node) -> QuantityRate:
    system = Algebra(model, symbolic=False)
    rate = _rate(system, formula)
    # The rate of a quantity says nothing of its jumps.
    jumps = can_jump(formula)
    if rate == 0:
        return found if jumps else found.model_copy(update={"verdict": "conserved"})

    parts = [system.convert(formula), *system.rates]
    positive = {system.time, *(system.variables if model.populations else _under_logs_and_roots(parts))}
    proof = None if jumps else signed_form(rate, positive)
    wanted = {proof[0]} if proof else {1, -1}
    witnesses = _witnesses(system, rate, parts, positive, wanted)
    if set(witnesses) != wanted:
        return found
    verdict: Verdict = "neither"
    if proof:
        sign, form = proof
        verdict = "rising" if sign > 0 else "falling"
        derivation = derivation.model_copy(update={"rate_in_numbers": system.tidy(form)})
    changes = {"derivation": derivation, "verdict": verdict, "rises": witnesses.get(1), "falls": witnesses.get(-1)}
    return found.model_copy(update=changes)


def _under_logs_and_roots(parts: list[Expr]) -> set[Expr]:
    """The symbols that cannot be negative if every part is to have a value."""
    always = [part for part in parts if not part.has(Switch)]
    logs = {call.args[0] for part in always for call in part.atoms(sp.log)}
    roots = {power.base for part in always for power in part.atoms(sp.Pow) if power.exp.is_integer is False}
    return {argument for argument in logs | roots if argument.is_Symbol}


def _witnesses(
    system: Algebra, rate: Expr, parts: list[Expr], positive: set[Expr], wanted: set[int]
) -> dict[int, Witness]:
    """By sign, a point at which the rate has that sign, and the quantity and the equations are smooth."""
    everything = [*system.variables, system.time]
    shown = [symbol for symbol in everything if rate.has(symbol)]
    # The rate may have lost a variable that decides whether the rest has a value.
    hidden = [symbol for symbol in everything if symbol not in shown and any(part.has(symbol) for part in parts)]
    corners = [switch.args[0] for part in parts for switch in part.atoms(Switch)]
    corners += [step - step.args[0] for part in parts for step in part.atoms(Floor)]
    found: dict[int, Witness] = {}
    for point in trial_points([*hidden, *shown], positive):
        value = precise.maybe(rate, point)
        if not value or precise.sign(value) not in wanted - set(found) or not 0 < abs(float(value)) < math.inf:
            continue
        is_defined = all(precise.maybe(part, point) is not None for part in parts)
        if is_defined and all(precise.maybe(corner, point) != 0 for corner in corners):
            at = {symbol.name: float(point[symbol]) for symbol in shown}
            found[precise.sign(value)] = Witness(at=at, rate=float(value))
        if set(found) == wanted:
            break
    return found
