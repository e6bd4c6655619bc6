"""How a function of one positive variable behaves near zero and at infinity."""

from collections.abc import Callable
from typing import TypeVar

import sympy as sp

from report_builder.mathematics.derivations.asymptotic_findings import Asymptotics, Trend
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.model.expressions.tree import ZERO, Node
from report_builder.model.system import Model

T = TypeVar("T")


def asymptotics(model: Model, function: Node, variable: str, symbolic: bool = True) -> Asymptotics:
    system = Algebra(model, symbolic=symbolic, free=variable)
    original = system.names[variable]
    x = sp.Symbol(variable, positive=True)
    expr = system.convert(function).subs(original, x)

    def tree(found: Expr | None) -> Node | None:
        return None if found is None else _tried(lambda: system.tidy(found.subs(x, original)))

    small, at_zero = _tried(lambda: _trend(expr, x)) or (None, None)
    near_zero = None
    if at_zero is not None and at_zero != 0:
        near_zero = tree(at_zero)
    elif small in ("finite", "infinity", "minus infinity"):
        near_zero = tree(_tried(lambda: _leading_term(expr, x))) or tree(at_zero)
    large, at_infinity = _tried(lambda: _trend(expr.subs(x, 1 / x), x)) or (None, None)
    limit = tree(at_infinity)
    halfway = None
    if limit and at_infinity and not expr.has(Switch, Floor):
        halfway = tree(_tried(lambda: _only_positive_root(expr - at_infinity / 2, x)))
    return Asymptotics(
        small=None if small == "finite" and not near_zero else small,
        near_zero=near_zero,
        large=None if large == "finite" and not limit else large,
        limit=limit,
        halfway=halfway,
    )


def without_vanishing_sums(function: Node, models: list[Model], variable: str) -> Node:
    """With 0 for each sum of parameters that is exactly zero in all the `models`, as k - w^2 is at resonance."""
    parameters = set(models[0].values) - {variable}

    def vanishes(node: Node) -> bool:
        if node.op != "add" or not set(node.names()) <= parameters:
            return False
        return all(Algebra(model, symbolic=False, free=variable).convert(node) == 0 for model in models)

    def cleared(node: Node) -> Node:
        return ZERO if vanishes(node) else Node(node.op, tuple(map(cleared, node.args)), node.text)

    return cleared(function.expanded())


def _tried(work: Callable[[], T]) -> T | None:
    """SymPy's series and limits have more ways of giving up than the rest of its algebra."""

    def guarded() -> T | None:
        try:
            return work()
        except (sp.PoleError, ValueError, TypeError):
            return None

    return bounded(guarded)


def _trend(expr: Expr, x: Expr) -> tuple[Trend | None, Expr | None]:
    """What `expr` does as x falls to zero, and its limit if that is finite."""
    piece = _piece_near_zero(expr, x)
    if not _is_real_near_zero(piece, x):
        return "undefined", None
    limit = _limit_at_zero(piece, x)
    if limit.has(sp.AccumBounds):
        # Bounds are found term by term, so sin^2 + cos^2 seems to oscillate until it is simplified.
        limit = _limit_at_zero(sp.simplify(piece), x)
    if isinstance(limit, sp.AccumBounds) or _swings_without_bound(limit):
        return "oscillates", None
    if limit in (sp.oo, -sp.oo):
        return "infinity" if limit > 0 else "minus infinity", None
    if limit.has(sp.AccumBounds, sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Limit, sp.I):
        return None, None
    return "finite", limit


def _swings_without_bound(limit: Expr) -> bool:
    """SymPy gives the limit of x sin x as infinity times the sign of the numbers from -1 to 1."""
    sizes = [sign.args[0] for sign in limit.atoms(sp.sign)]
    return any(isinstance(size, sp.AccumBounds) and size.min < 0 < size.max for size in sizes)


def _limit_at_zero(expr: Expr, x: Expr) -> Expr:
    return sp.limit(expr.subs(x, 1 / x), x, sp.oo)


def _leading_term(expr: Expr, x: Expr) -> Expr | None:
    def without_bars(inside: Expr) -> Expr:
        """SymPy leaves an absolute value whole, instead of taking its leading term."""
        sign = _tried(lambda: _sign_near_zero(inside, x))
        return sp.Abs(inside) if sign is None else sign * inside

    term = _piece_near_zero(expr, x).replace(sp.Abs, without_bars).as_leading_term(x)
    return None if term.has(sp.AccumBounds, sp.oo, -sp.oo, sp.zoo, sp.nan, sp.I) else _with_leading_logarithm(term, x)


def _with_leading_logarithm(term: Expr, x: Expr) -> Expr:
    """SymPy treats ln x as a constant, and so keeps the ln K of ln K - ln x, which ln x outgrows."""
    logarithm = sp.Dummy()
    split = sp.expand_log(term).subs(sp.log(x), logarithm)
    if not (split.has(logarithm) and split.is_rational_function(logarithm)):
        return term
    above, below = (sp.LT(part, logarithm) for part in split.as_numer_denom())
    return (above / below).subs(logarithm, sp.log(x))


def _piece_near_zero(expr: Expr, x: Expr) -> Expr:
    """The formula that a piecewise `expr` has for every small enough x."""

    def piece(test: Expr, above: Expr, at: Expr, below: Expr) -> Expr:
        return {1: above, 0: at, -1: below}[_sign_near_zero(test, x)]

    if expr.has(Floor):
        raise NotImplementedError
    return expr.replace(Switch, piece)


def _sign_near_zero(expr: Expr, x: Expr) -> int:
    if expr.is_zero:
        return 0
    if expr.is_nonnegative:
        return 1
    limit = _limit_at_zero(expr, x)
    telling = expr.as_leading_term(x) if limit == 0 else limit
    if isinstance(telling, sp.AccumBounds) and (telling.min > 0 or telling.max < 0):
        telling = telling.min
    if isinstance(telling, sp.AccumBounds) or not (telling.is_extended_positive or telling.is_extended_negative):
        raise NotImplementedError
    return 1 if telling.is_extended_positive else -1


def _is_real_near_zero(expr: Expr, x: Expr) -> bool:
    """SymPy takes limits through complex values, so the roots, logarithms and arcsines are looked at one by one."""
    for part in sp.postorder_traversal(expr):
        is_root = part.is_Pow and not part.exp.is_integer
        if (is_root or isinstance(part, sp.log)) and _sign_near_zero(part.args[0], x) < 0:
            return False
        if isinstance(part, sp.asin | sp.acos) and _sign_near_zero(1 - part.args[0] ** 2, x) < 0:
            return False
    return True


def _plain_root(expr: Expr, x: Expr) -> list[Expr]:
    """The positive root where the numerator is a x + b or a x^2 + b, as in the usual saturating laws.

    `solve` takes fifty times as long, for it simplifies what is here a single term already.
    """
    if not expr.is_rational_function(x) or expr.has(sp.Float):
        return []
    above, below = expr.as_numer_denom()
    match sp.Poly(above, x).terms():
        case [((1 | 2 as degree,), lead), ((0,), constant)]:
            root = (-constant / lead) ** sp.Rational(1, degree)
            if root.is_positive and not root.has(sp.Add, sp.Function) and below.xreplace({x: root}).is_nonzero:
                return [root]
    return []


def _only_positive_root(expr: Expr, x: Expr) -> Expr | None:
    if expr.has(sp.sin, sp.cos, sp.tan):
        # Only the roots of one period would be found.
        return None
    roots = _plain_root(expr, x) or sp.solve(expr, x)
    if len(roots) == 1 and roots[0].is_positive:
        return roots[0]
    return None
