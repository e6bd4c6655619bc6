"""The steps from an equation to the coefficients, each tested with arbitrary values for those coefficients."""

from collections.abc import Iterator, Sequence

import sympy as sp

from report_builder.evidence.textbook.series.lens import Lens
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.series.findings import (
    Balance,
    Differentiation,
    Forcing,
    Matching,
    Recurrence,
    Sum,
)
from report_builder.model.expressions.tree import Node

# The weights of a recurrence are polynomials of at most the equation's order. So many more values confirm them.
_SPARE_VALUES = 3
# A formula for the forcing's coefficients is tested this far: past two turns of a sine.
_FORCING_POWERS = 10


def recurrence_holds(lens: Lens, equation: Equality, found: Recurrence) -> Iterator[bool]:
    sheet = lens.sheet
    values = lens.arbitrary(found.first + 2 * lens.order + _SPARE_VALUES)
    formula = lens.polynomial(values)
    left, right = lens.put(lens.read(equation.left), formula), lens.read(equation.right)
    yield len(found.assumed) == lens.order + 1
    for derivative, assumed in zip(lens.derivatives, found.assumed, strict=False):
        yield _sums_to(lens, [assumed], values, lens.put(derivative, formula))
    yield _sums_to(lens, found.substituted, values, left) and _sums_to(lens, found.shifted, values, left)
    yield all(_has_plain_power(lens, each.term) for each in found.shifted)

    yield _balances_hold(lens, equation, found.special, found.first)
    general = [lens.filled(lens.read(found.general.left), values, power) for power in range(found.first, len(values))]
    special = [lens.filled(lens.read(each.equation.left), values) for each in found.special]
    yield lens.agrees_below(left - lens.polynomial([*special, *general]), len(values))
    if found.forcing:
        yield lens.read(found.general.right) == sheet.symbol(lens.letters.of_forcing)
        yield _forcing_holds(lens, right, found.forcing)
    else:
        yield found.general.right.is_zero and len(lens.coefficients_in(equation.right)) <= found.first

    latest = sheet.symbol(lens.letters.shifted(lens.order))
    yield lens.read(found.solved.left) == latest and not lens.read(found.solved.right).has(latest)
    yield sheet.same(lens.gap(found.general).xreplace({latest: lens.read(found.solved.right)}), 0)


def _sums_to(lens: Lens, sums: Sequence[Sum], values: list[Expr], expected: Expr) -> bool:
    """Coefficients past the `values` are zero, so each sum ends."""
    terms = []
    for each in sums:
        term = lens.read(each.term)
        terms += [lens.filled(term, values, index) for index in range(each.start, each.start + len(values))]
    return lens.sheet.same(sp.Add(*terms), expected)


def _has_plain_power(lens: Lens, term: Node) -> bool:
    exponents = [part.args[1] for part in term.walk() if part.op == "pow" and lens.sheet.model.time in part.names()]
    return list(map(lens.read, exponents)) == [lens.sheet.symbol(lens.letters.index)]


def _forcing_holds(lens: Lens, right: Expr, forcing: Forcing) -> bool:
    function = lens.read(forcing.expansion.function)
    if not (lens.sheet.same(function, right) and lens.is_series_of(function, forcing.expansion.series)):
        return False
    if forcing.coefficient is None:
        return not _is_simple(function, lens.sheet.t)
    values = [lens.filled(lens.read(forcing.coefficient), [], power) for power in range(_FORCING_POWERS)]
    return lens.agrees_below(function - lens.polynomial(values), _FORCING_POWERS)


def _is_simple(function: Expr, time: Expr) -> bool:
    return function in (sp.exp(time), sp.sin(time), sp.cos(time))


def _balances_hold(lens: Lens, equation: Equality, balances: list[Balance], count: int) -> bool:
    """Whether they are those of the first `count` powers."""
    if [balance.power for balance in balances] != list(range(count)):
        return False
    values = lens.arbitrary(count + lens.order)
    lefts = [lens.filled(lens.read(balance.equation.left), values) for balance in balances]
    rights = [lens.read(balance.equation.right) for balance in balances]
    left = lens.put(lens.read(equation.left), lens.polynomial(values)) - lens.polynomial(lefts)
    right = lens.read(equation.right) - lens.polynomial(rights)
    return not balances or (lens.agrees_below(left, count) and lens.agrees_below(right, count))


def linear_matching_holds(lens: Lens, equation: Equality, found: Matching, coefficients: int) -> Iterator[bool]:
    left = lens.read(equation.left)
    parts = [*(left.diff(derivative) for derivative in lens.derivatives), lens.read(equation.right)]
    functions = [lens.read(expansion.function) for expansion in found.expansions]
    for part in parts:
        yield part.is_polynomial(lens.sheet.t) or any(lens.sheet.same(part, function) for function in functions)
    for function, expansion in zip(functions, found.expansions, strict=True):
        yield lens.is_series_of(function, expansion.series)
    yield _balances_hold(lens, equation, found.balances, coefficients - lens.order)


def nonlinear_matching_holds(lens: Lens, found: Matching, values: list[Expr], omitted: int | None) -> Iterator[bool]:
    """`values` are the solution's coefficients, and `omitted` its next power, which have been tested."""
    (expansion,) = found.expansions
    highest = lens.put(lens.derivatives[-1], lens.polynomial(values))
    yield lens.sheet.same(lens.read(expansion.function), lens.rate)
    yield lens.sheet.same(lens.read(expansion.series.terms), highest)
    yield expansion.series.omitted == (None if omitted is None else omitted - lens.order)
    rights = [lens.read(balance.equation.right) * lens.base**balance.power for balance in found.balances]
    yield lens.sheet.same(sp.Add(*rights), highest)
    for balance in found.balances:
        latest = lens.sheet.symbol(lens.letters.numbered(balance.power + lens.order))
        gap = lens.gap(balance.equation)
        yield gap.free_symbols == {latest} and lens.sheet.same(lens.filled(gap, values), 0)


def differentiation_holds(lens: Lens, found: Differentiation, values: list[Expr]) -> Iterator[bool]:
    sheet = lens.sheet
    symbols = [lens.derivative(order) for order in range(len(values) + 1)]
    yield [sheet.symbol(each.name) for each in found.derivatives] == symbols[lens.order : -1]
    expected = lens.rate
    for order, each in enumerate(found.derivatives, lens.order):
        formula = lens.read(each.formula)
        yield sheet.same(formula, expected)
        yield sheet.same(lens.read(each.value), sp.factorial(order) * values[order])
        expected = formula.diff(sheet.t) + sp.Add(*(formula.diff(symbols[k]) * symbols[k + 1] for k in range(order)))
