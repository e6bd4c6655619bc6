"""Expressions in an oscillator's parameters, written as its findings."""

import sympy as sp

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.mathematics import precise
from report_builder.mathematics.oscillator.findings import Formula, Problem, Quantity, Statement
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.mathematics.textbook.book_form import BookForm
from report_builder.mathematics.textbook.findings import Equality
from report_builder.model.expressions.tree import ONE, ZERO, Node, factors_of, product

# A term of a sum: its coefficient in the parameters, and what that multiplies.
Term = tuple[Expr, Expr]

# Constants with more operations than this are printed as decimals in any case, so tidying them is wasted work.
_WORTH_TIDYING = 25
_LONG_RADICAND = 100


class Pen:
    """`system` is the model in symbols of known sign. A parameter that is zero has been put in."""

    def __init__(self, problem: Problem) -> None:
        model = problem.model
        self.system = Algebra(model, symbolic=True)
        self.t = self.system.time
        self.letters = problem.reading.letters
        self._values = {
            self.system.names[key]: to_sympy(node, {}) for key, node in model.parameters if model.values[key]
        }
        names = (self.letters.first_constant, self.letters.second_constant)
        self.constants = [sp.Symbol(letter, real=True) for letter in names]
        typed = [*model.rates, *dict(model.parameters).values(), *problem.start.values()]
        has_decimals = any(part.op == "number" and "." in part.text for tree in typed for part in tree.walk())
        self._book = BookForm(self.t, self.system.variables, self.constants, has_decimals, model.symbols)
        self._tidy = Tidy(self.system.constants, [self.t], self.system.tidy.decimals)

    def in_numbers(self, expr: Expr, spared: Expr | None = None) -> Expr:
        return sp.S(expr).xreplace({symbol: value for symbol, value in self._values.items() if symbol != spared})

    def sign(self, expr: Expr) -> int:
        """At the parameters' values. It is zero only where the terms cancel exactly."""
        return precise.sign(precise.value(self.in_numbers(expr), {}))

    def number(self, expr: Expr) -> Expr:
        """The neatest form of its exact value."""
        value = self.in_numbers(expr)
        if not self.sign(value):
            return sp.S.Zero
        if value.is_Rational or value.has(sp.Function) or sp.count_ops(value) > _WORTH_TIDYING:
            return value
        return min(value, sp.expand(value), sp.radsimp(value), sp.factor(sp.expand(value)), key=sp.count_ops)

    def quantity(self, expr: Expr, in_symbols: Node | None = None) -> Quantity:
        exact = self.number(expr)
        value = precise.value(exact, {})
        if value and not limits.MAGNITUDE**-3 < abs(value) < limits.MAGNITUDE**3:
            raise InputError("A constant of this motion is too large or small to print.", "Begin the span nearer 0.")
        written = self._over_a_root(exact) or self._book(exact)
        if in_symbols is None:
            in_symbols = self.symbols(expr) if sp.S(expr).free_symbols else written
        return Quantity(in_symbols=in_symbols, in_numbers=written, value=float(value))

    def _over_a_root(self, exact: Expr) -> Node | None:
        """4/sqrt(3205), where clearing the root from below would only print a long number twice."""
        size, root = exact.as_coeff_Mul()
        radicand = root**2
        if size <= 0 or not radicand.is_Integer or radicand < _LONG_RADICAND or size.q % radicand:
            return None
        return Node("div", (self._book(sp.S(size.p)), self._book(size.q / radicand * root)))

    def symbols(self, expr: Expr) -> Node:
        """With its roots under one sign: sqrt(k/m), which SymPy holds as a quotient of two roots."""
        coefficient, rest = sp.S(expr).as_coeff_Mul()
        outside, inside = coefficient, sp.S.One
        for factor in sp.Mul.make_args(rest):
            base, exponent = factor.as_base_exp()
            if abs(exponent) == sp.S.Half:
                inside *= base ** (2 * exponent)
            else:
                outside *= factor
        if inside == 1:
            return self._tidy(expr)
        is_below, radicand = _radicand(inside)
        root = Node("call", (self._tidy(radicand),), "sqrt")
        above, below = (factors_of(self._tidy(part)) for part in sp.fraction(abs(coefficient) * outside / coefficient))
        (below if is_below else above).append(root)
        top, bottom = (product([factor for factor in part if factor != ONE]) for part in (above, below))
        whole = top if bottom == ONE else Node("div", (top, bottom))
        return Node("neg", (whole,)) if coefficient < 0 else whole

    def formula(self, expr: Expr) -> Formula:
        return Formula(exact=self._book(expr))

    def rising(self, expr: Expr) -> Node:
        """In numbers, and in rising powers: 16 - w^2."""
        return self._book.rising(expr)

    def sum_of(self, *parts: Expr | Node) -> Formula:
        """In the order given, and without the parts that are zero."""
        trees = [part if isinstance(part, Node) else self._book(sp.S(part)) for part in parts]
        return Formula(exact=_sum(trees))

    def statement(self, left: list[Term], right: list[Term]) -> Statement:
        return Statement(
            in_symbols=Equality(left=self._side_in_symbols(left), right=self._side_in_symbols(right)),
            left=self._side_in_numbers(left),
            right=self._side_in_numbers(right),
        )

    def _side_in_symbols(self, terms: list[Term]) -> Node:
        kept = [(coefficient, factor) for coefficient, factor in terms if coefficient != 0]
        return _sum([times(self._tidy(coefficient), self._tidy(factor)) for coefficient, factor in kept])

    def _side_in_numbers(self, terms: list[Term]) -> Formula:
        kept = [(self.number(coefficient), self.in_numbers(factor)) for coefficient, factor in terms]
        return self.sum_of(*(times(self._book(size), self._book(factor)) for size, factor in kept if size != 0))

    def wave(self, size: Expr, frequency: Expr, phase: Expr, decay: Expr = sp.S.Zero) -> Node:
        """size e^(-decay t) cos(frequency t - phase), which SymPy would rewrite."""
        angle = self.sum_of(frequency * self.t, Node("neg", (self._book(phase),)) if phase != 0 else 0).exact
        fading = times(self._book(size), self._book(sp.exp(-decay * self.t)))
        return times(fading, Node("call", (angle,), "cos"))


def _radicand(inside: Expr) -> tuple[bool, Expr]:
    """Whether the root goes below the line, and what stands under its sign: a sum is not left in a fraction."""
    above, below = sp.fraction(inside)
    has_sum_above, has_sum_below = above.has(sp.Add), below.has(sp.Add)
    is_below = abs(above) == 1 or (has_sum_below and not has_sum_above)
    radicand = 1 / inside if is_below else inside
    return is_below, sp.expand(radicand) if has_sum_above != has_sum_below else radicand


def times(first: Node, second: Node) -> Node:
    """With a leading minus in front of the whole."""
    if first.op == "neg":
        return Node("neg", (times(first.args[0], second),))
    return product([factor for factor in (*factors_of(first), *factors_of(second)) if factor != ONE])


def _sum(trees: list[Node]) -> Node:
    terms = [term for tree in trees if not tree.is_zero for term in (tree.args if tree.op == "add" else [tree])]
    if not terms:
        return ZERO
    return terms[0] if len(terms) == 1 else Node("add", tuple(terms))


def angle_of(pen: Pen, cosine: Expr, sine: Expr) -> Expr:
    """The angle in [0, 2 pi) of the point (cosine, sine), as an acute angle added to or taken from a multiple of pi."""
    across, up = pen.sign(cosine), pen.sign(sine)
    if not across:
        return sp.pi / 2 if up > 0 else 3 * sp.pi / 2
    acute = sp.atan(pen.number(across * up * sine / cosine))
    if across < 0:
        return sp.pi - up * acute
    return acute if up >= 0 else 2 * sp.pi - acute


def root_of(expr: Expr) -> Expr:
    """The square root, with the factors that are squares taken outside."""
    coefficient, factored = sp.factor(expr).as_coeff_Mul()
    (outside_above, above), (outside_below, below) = map(_squares_and_rest, sp.fraction(factored))
    if coefficient < 0:
        above, below = (above, -below) if below.is_Add and not above.is_Add else (-above, below)
    return sp.sqrt(abs(coefficient)) * sp.sqrt(outside_above / outside_below * above / below)


def _squares_and_rest(factored: Expr) -> tuple[Expr, Expr]:
    """The rest is multiplied out again, since 16 - c^2 reads better than (4 - c)(4 + c)."""
    squares, rest = sp.sift(sp.Mul.make_args(factored), lambda factor: factor.as_base_exp()[1] != 1, binary=True)
    return sp.Mul(*squares), sp.expand(sp.Mul(*rest))
