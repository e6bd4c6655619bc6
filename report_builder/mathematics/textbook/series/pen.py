"""Writes sums of powers about a point, and sums of coefficients."""

from collections.abc import Iterable, Mapping, Sequence

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.series.findings import Letters
from report_builder.model.expressions.tree import ONE, ZERO, Node, factors_of, name, product


def added(terms: Sequence[Node]) -> Node:
    if not terms:
        return ZERO
    return terms[0] if len(terms) == 1 else Node("add", tuple(terms))


def negated(node: Node) -> Node:
    return node.args[0] if node.op == "neg" else Node("neg", (node,))


def times(first: Node, *others: Node) -> Node:
    """With the sign of the first in front, and no factor of 1."""
    if first.op == "neg":
        return negated(times(first.args[0], *others))
    return product([factor for node in (first, *others) for factor in factors_of(node) if factor != ONE])


def _letters(page: Page) -> Letters:
    """A model with an a_0 of its own leaves a to itself."""
    taken = {symbol[0] for symbol in page.model.symbols.values() if symbol[1:2] in ("", "_")}

    def chosen(*wanted: str) -> str:
        letter = next(letter for letter in (*wanted, *"pqrsuvwzfghjlABDEFGHJKLMNPQRSTUVWZ") if letter not in taken)
        taken.add(letter)
        return letter

    return Letters(solution=chosen("a", "c"), index=chosen("n", "k", "m"), forcing=chosen("b", "g"))


class Pen:
    def __init__(self, page: Page, point: Expr) -> None:
        self.page = page
        self.point = point
        self.letters = _letters(page)
        self.index = sp.Symbol(self.letters.index, real=True)
        self.base = page.write.in_order([page.t, *sp.Add.make_args(-point)]) if point else name(page.t.name)

    def powers(self, coefficients: Sequence[Expr]) -> Node:
        """In rising powers of the base."""
        t = self.page.t
        terms = [value * t**power for power, value in enumerate(coefficients) if value != 0]
        if not terms:
            return ZERO
        spread = [*sp.Add.make_args(terms[0]), *terms[1:]]
        return self.page.write.in_order(spread).replace({t.name: self.base})

    def polynomial(self, coefficients: Sequence[Expr]) -> Expr:
        return sp.Add(*(value * (self.page.t - self.point) ** power for power, value in enumerate(coefficients)))

    def combination(self, weights: Mapping[int, Expr], constant: Expr = sp.S.Zero) -> Node:
        """Of the numbered coefficients, in the order given."""
        terms = [weight * sp.Symbol(self.letters.numbered(index)) for index, weight in weights.items() if weight != 0]
        if constant != 0:
            terms += sp.Add.make_args(constant)
        return self.page.write.in_order(terms) if terms else ZERO

    def factored(self, polynomial: Expr) -> Node:
        """A polynomial in the index, as (n + 2)(n + 1) or -2n(n - 1)."""
        scale, factors = sp.Poly(polynomial, self.index).factor_list()
        factors.sort(key=lambda pair: (pair[0].degree(), -float(pair[0].TC() / pair[0].LC())))
        return times(self.page.write(sp.S(scale)), *self._raised(factors))

    def _raised(self, factors: Iterable[tuple[Expr, int]]) -> list[Node]:
        """A bare n goes before the brackets."""
        nodes = [self.page.write(factor.as_expr() ** power) for factor, power in factors]
        return sorted(nodes, key=lambda node: any(part.op == "add" for part in node.walk()))

    def general_power(self, offset: int) -> Node:
        return Node(
            "pow", (self.base, self.page.write.in_order([self.index, sp.S(offset)] if offset else [self.index]))
        )
