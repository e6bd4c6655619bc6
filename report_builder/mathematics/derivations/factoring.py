"""Nullclines and equilibria in symbols: factor each rate, then intersect the branches."""

from itertools import product as combinations

import sympy as sp

from report_builder.mathematics.derivations.findings import Factoring, Nullcline, SymbolicPoint
from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import factorised, is_zero
from report_builder.model.expressions.tree import Node, factors_of, name, number, product
from report_builder.model.system import Model

_LONGEST = 45


def factor_model(model: Model) -> Factoring | None:
    """For one or two variables. The result holds for all parameter values with the signs of `model`'s."""
    system = Algebra(model, symbolic=True)
    if len(model.variables) > 2 or sp.Tuple(*system.rates).has(Switch, Floor):
        return None
    return bounded(lambda: _derive(system))


def factor_rate(model: Model, rate: Node) -> Node:
    system = Algebra(model, symbolic=True)
    return bounded(lambda: _factored(system, system.without_zero_terms(rate.expanded()))) or rate


def _derive(system: Algebra) -> Factoring:
    factored = [_factored(system, system.without_zero_terms(rate.expanded())) for rate in system.model.rates]
    branches = [
        (variable, factor)
        for variable, rate in zip(system.variables, factored, strict=True)
        for factor in _vanishing_factors(system, rate)
    ]
    jacobian = [[_simplest(entry) for entry in row] for row in system.jacobian]
    proofs = [vanishes(system.convert(node) - rate) for node, rate in zip(factored, system.rates, strict=True)]
    points: dict[tuple[Expr, ...], SymbolicPoint] = {}
    disjoint, unsolved = [], []
    for choice in combinations(*([i for i, (of, _) in enumerate(branches) if of == v] for v in system.variables)):
        solutions = _intersect([system.convert(branches[index][1]) for index in choice], system.variables)
        if solutions is None:
            unsolved.append(list(choice))
            continue
        solutions = [at for at in solutions if not any(is_zero(divisor.xreplace(at)) for divisor in system.divisors)]
        if not solutions:
            disjoint.append(list(choice))
        for at in solutions:
            key = tuple(at[variable] for variable in system.variables)
            points.setdefault(key, _point(system, at, list(choice)))
            proofs += [_is_root(rate.xreplace(at)) for rate in system.rates]
    return Factoring(
        factored=factored,
        nullclines=[_nullcline(system, of, factor) for of, factor in branches],
        points=sorted(points.values(), key=lambda point: sum(not x.is_zero for x in point.coordinates)),
        disjoint=disjoint,
        unsolved=unsolved,
        jacobian=[[system.tidy(entry) for entry in row] for row in jacobian],
        verified=all(proofs),
    )


def _is_root(residual: Expr) -> bool:
    # A root may be real for only a few parameter values, which test points would miss.
    return is_zero(residual) or vanishes(residual)


def _simplest(expr: Expr) -> Expr:
    forms = [sp.expand(expr) if expr.is_polynomial() else expr, factorised(expr)]
    forms.append(sp.Add(*(factorised(term) for term in sp.Add.make_args(sp.expand_mul(expr)))))
    return min(forms, key=sp.count_ops)


def _without(node: Node, variable: str) -> Node | None:
    """`node` divided by `variable`, if every term shows it as a factor."""
    if node == name(variable):
        return number(1)
    if node.op == "add":
        terms = [_without(term, variable) for term in node.args]
        return Node("add", tuple(term for term in terms if term)) if all(terms) else None
    if node.op == "pow" and node.args[0] == name(variable) and node.args[1].text.isdigit():
        power = int(node.args[1].text) - 1
        return None if power < 1 else node.args[0] if power == 1 else Node("pow", (node.args[0], number(power)))
    if node.op in ("neg", "div") and (inner := _without(node.args[0], variable)):
        return Node(node.op, (inner, *node.args[1:]))
    if node.op == "mul":
        for index, factor in sorted(enumerate(node.args), key=lambda pair: pair[1] != name(variable)):
            if inner := _without(factor, variable):
                rest = [*node.args[:index], inner, *node.args[index + 1 :]]
                return product([part for part in rest if part != number(1)])
    return None


def _factored(system: Algebra, rate: Node) -> Node:
    """The rate as a product, in the author's form as far as that goes."""
    if rate.op in ("neg", "div"):
        return Node(rate.op, (_factored(system, rate.args[0]), *rate.args[1:]))
    if rate.op == "mul":
        return product([part for factor in rate.args for part in factors_of(_factored(system, factor))])
    if rate.op != "add":
        return rate
    for variable in system.model.variables:
        if rest := _without(rate, variable):
            return product([name(variable), *factors_of(_factored(system, rest))])
    full = factorised(system.convert(rate))
    varying = [f for f in sp.Mul.make_args(sp.numer(full)) if f.has(*system.variables)]
    return system.tidy(full) if len(varying) > 1 or (varying and varying[0].is_Pow) else rate


def _vanishing_factors(system: Algebra, node: Node) -> list[Node]:
    if node.op in ("neg", "div") or (node.op == "pow" and system.convert(node.args[1]).is_positive):
        return _vanishing_factors(system, node.args[0])
    if node.op == "mul":
        return list(dict.fromkeys(found for arg in node.args for found in _vanishing_factors(system, arg)))
    expr = system.convert(node)
    never_zero = expr.is_positive or expr.is_negative or not sp.numer(sp.together(expr)).has(*system.variables)
    return [] if never_zero and expr != 0 else [node]


def _solve_linear(expr: Expr, variable: Expr) -> tuple[Expr, Expr] | None:
    """The slope and the root of an expression whose numerator is linear in `variable`."""
    numerator = sp.numer(sp.together(expr))
    slope = sp.expand(numerator.diff(variable))
    if slope == 0 or slope.has(variable):
        return None
    return slope, factorised(-numerator.subs(variable, 0) / slope)


def _nullcline(system: Algebra, of: Expr, factor: Node) -> Nullcline:
    expr = system.convert(factor)
    order = sorted(system.variables, key=lambda variable: variable == of)
    options = [(variable, *found) for variable in order if (found := _solve_linear(expr, variable))]
    tex = f"{system.model.tex(factor, inline=True)} = 0"
    if options:
        variable, _, root = min(options, key=lambda option: option[1].has(*system.variables))
        tex = f"{system.tex(variable)} = {system.tex(root, inline=True)}"
    numerator = sp.numer(sp.together(expr))
    straight = not any(numerator.diff(variable).has(*system.variables) for variable in system.variables)
    return Nullcline(of=of.name, tex=tex, factor=factor, straight=straight)


def _intersect(equations: list[Expr], unknowns: list[Expr]) -> list[dict[Expr, Expr]] | None:
    """The common zeros in symbols, or None where that takes more than a quadratic or they are not isolated."""
    numerators = [sp.numer(sp.together(equation)) for equation in equations]
    if any(n != 0 and not n.has(*unknowns) for n in numerators):
        return []
    if len(unknowns) == 1:
        roots = _roots(numerators[0], unknowns[0])
        return None if roots is None else [{unknowns[0]: root} for root in roots]
    for this, other in (numerators, numerators[::-1]):
        for variable, remaining in (unknowns, unknowns[::-1]):
            found = _solve_linear(this, variable)
            if found and not found[0].has(remaining):
                rest = _intersect([sp.cancel(other.subs(variable, found[1]))], [remaining])
                return None if rest is None else [at | {variable: factorised(found[1].xreplace(at))} for at in rest]
    return None


def _roots(expr: Expr, unknown: Expr) -> list[Expr] | None:
    if expr == 0 or not expr.is_polynomial(unknown):
        return None
    roots = []
    for factor, _ in sp.factor_list(expr, unknown)[1]:
        if sp.degree(factor, unknown) > 2:
            return None
        roots += [root for root in _by_formula(*sp.Poly(factor, unknown).all_coeffs()) if not root.has(sp.I)]
    return None if any(sp.count_ops(root) > _LONGEST for root in roots) else sorted(roots, key=sp.default_sort_key)


def _by_formula(a: Expr, b: Expr, c: Expr = None) -> list[Expr]:
    """The roots of a line or a quadratic, the latter with its discriminant under one root sign."""
    if c is None:
        return [factorised(-b / a)]
    root = sp.sqrt(sp.expand(b**2 - 4 * a * c))
    found = [(-b + side * root) / (2 * a) for side in (-1, 1)]
    return [x if x.free_symbols else sp.expand(x) for x in found]


def _point(system: Algebra, at: dict[Expr, Expr], branches: list[int]) -> SymbolicPoint:
    matrix = sp.Matrix([[factorised(entry.xreplace(at)) for entry in row] for row in system.jacobian])
    if matrix.has(sp.zoo, sp.nan):
        raise NotImplementedError
    return SymbolicPoint(
        coordinates=[system.tidy(at[variable]) for variable in system.variables],
        branches=branches,
        jacobian=[[system.tidy(entry) for entry in row] for row in matrix.tolist()],
        eigenvalues=[system.tidy(entry) for entry in matrix.diagonal()] if matrix.is_upper or matrix.is_lower else [],
        trace=system.tidy(factorised(matrix.trace())),
        determinant=system.tidy(factorised(matrix.det(method="berkowitz"))),
    )
