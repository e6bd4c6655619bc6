"""The form that the back of a book would give: the shortest of a few rewritings."""

from collections import defaultdict
from collections.abc import Callable, Iterator

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.mathematics.textbook.book.identities import (
    multiplied_out,
    trigonometric_forms,
    with_merged_logarithms,
    with_one_exponential,
    without_unit_circles,
)
from report_builder.mathematics.textbook.book.order import (
    BookOrder,
    factors_in,
    is_absolute_value,
    is_negative,
    is_switched,
)
from report_builder.model.expressions.tree import Node

# A form's length is its count of nodes, with these additions.
_DIGIT = 0.01
_FRACTION_IN_FRACTION = 3
_SURD_BELOW = 6
# The form that was given, or a single fraction, must be shorter by more than this than the usual one.
_MARGIN = 1
# Digits alone do not keep like terms apart: (2t - 1)e^t has one more than 2te^t - e^t.
_MARGIN_OF_GIVEN = _MARGIN + 10 * _DIGIT
# Common factors are not sought in anything larger: it is slow, and no book has such an answer.
_MOST_OPERATIONS = 80
_HIGHEST_DEGREE = 20


class Simplifier:
    def __init__(self, order: BookOrder, write: Callable[[Expr], Node]) -> None:
        self._order = order
        self._write = write

    def __call__(self, expr: Expr) -> Expr:
        expr = sp.S(expr)
        if expr.is_Atom:
            return expr
        given = self._with_simple_parts(expr)
        if not (given.is_Add or any(_has_sum(factor) for factor in factors_in(given))):
            return min(dict.fromkeys([given, *trigonometric_forms(given)]), key=self._length)
        flat = multiplied_out(given)
        if any(is_switched(factor) for term in sp.Add.make_args(flat) for factor in factors_in(term)):
            return self._by_steps(flat)
        lengths: dict[Expr, float] = {}
        for form, margin in self._forms(given, flat):
            if form not in lengths:
                lengths[form] = self._length(form) + margin
        return min(lengths, key=lengths.__getitem__)

    def _forms(self, given: Expr, flat: Expr) -> Iterator[tuple[Expr, float]]:
        """In order of preference, each with the margin by which it must win."""
        sums = [flat, multiplied_out(given, powers=True), *trigonometric_forms(flat)]
        if len(flat.atoms(sp.log)) > 1:
            sums.append(with_merged_logarithms(flat))
        for total in dict.fromkeys(sums):
            yield self._grouped(total), 0
        is_general_solution = flat.is_Add and len(self._order.constants_in(flat)) > 1
        if not (is_general_solution or _has_term_beside_fraction(flat)):
            for fraction in self._single_fractions(flat):
                yield fraction, _MARGIN if flat.is_Add and flat.free_symbols else 0
        yield given, _MARGIN_OF_GIVEN

    def _length(self, expr: Expr) -> float:
        length = 0.0
        for node in self._write(expr).walk():
            length += 1 + _DIGIT * len(node.text) * (node.op == "number")
            if node.op == "div":
                length += _FRACTION_IN_FRACTION * sum(map(_count_fractions, node.args))
                length += _SURD_BELOW * (node.args[1].op == "add" and _is_surd(node.args[1]))
        return length

    def _with_simple_parts(self, expr: Expr) -> Expr:
        """With what is under each root, power and function in its simplest form."""
        if expr.is_Add:
            return without_unit_circles(sp.Add(*map(self._with_simple_parts, expr.args)))
        if expr.is_Mul:
            return with_one_exponential(sp.Mul(*map(self._with_simple_parts, expr.args)))
        if expr.is_Pow:
            if expr.is_number and expr.exp.is_Integer and expr.exp < 0 and _is_sum_of_surds(expr.base):
                return sp.expand(sp.radsimp(expr))
            return sp.Pow(self(expr.base), self(expr.exp))
        if is_switched(expr) or not isinstance(expr, sp.Function):
            return expr
        if isinstance(expr, Switch):
            return expr if is_absolute_value(expr) else Switch(expr.args[0], *map(self, expr.args[1:]))
        arguments = tuple(map(self._argument, expr.args))
        if arguments == expr.args:
            return expr
        return expr.func(*arguments, evaluate=not isinstance(expr, sp.Abs))

    def _argument(self, expr: Expr) -> Expr:
        """arctan((x + 1)/2), where x/2 + 1/2 would do as a whole answer."""
        simplest = self(expr)
        if not simplest.is_Add or all(term.as_coeff_Mul()[0].is_Integer for term in simplest.args):
            return simplest
        return min(simplest, sp.factor_terms(simplest), key=self._length)

    def _by_steps(self, flat: Expr) -> Expr:
        """What multiplies one step stays together."""
        groups = _collected(flat, is_switched)
        return sp.Add(*(_times(self._since_step(rest, step), step) for step, rest in groups.items()))

    def _since_step(self, expr: Expr, step: Expr) -> Expr:
        """A polynomial beside a step at a may be shorter in powers of t - a."""
        simplest = self(expr)
        time = self._order.time
        start = time - step.args[0] if is_switched(step) else time
        if not (start.is_number and expr.has(time) and expr.is_polynomial(time)):
            return simplest
        shifted = sp.expand(expr.xreplace({time: time + start})).xreplace({time: time - start})
        return min(simplest, shifted, key=self._length)

    def _grouped(self, total: Expr) -> Expr:
        """By exponentials and then by waves, with the arbitrary constants apart from the particular part."""
        if not total.is_Add or total.is_number:
            return total
        parts = sp.sift(total.args, lambda term: bool(self._order.constants_in(term)), binary=True)
        return sp.Add(*(self._by_envelopes(sp.Add(*terms)) for terms in parts))

    def _by_envelopes(self, total: Expr) -> Expr:
        # In x^2 cos(ln x), the power plays the part of the exponential.
        has_wave_of_log = any(wave.has(sp.log) for wave in total.atoms(sp.sin, sp.cos))

        def is_envelope(factor: Expr) -> bool:
            is_power_of_time = factor.as_base_exp()[0] == self._order.time
            return bool(isinstance(factor, sp.exp) and factor.free_symbols) or (has_wave_of_log and is_power_of_time)

        groups = _collected(total, is_envelope)
        return sp.Add(*(_times(self._by_waves(rest), envelope) for envelope, rest in groups.items()))

    def _by_waves(self, total: Expr) -> Expr:
        groups = _collected(total, _is_wave)
        return sp.Add(*(_times(self._by_numbers(rest), wave) for wave, rest in groups.items()))

    def _by_numbers(self, total: Expr) -> Expr:
        """(1 + sqrt 2) x, for x + sqrt(2) x."""
        if not total.is_Add:
            return total
        groups = _collected(total, lambda factor: not factor.is_number)
        return sp.Add(*(part * self(number) for part, number in groups.items()))

    def _single_fractions(self, flat: Expr) -> Iterator[Expr]:
        has_divisor = any(is_negative(power.exp) for power in flat.atoms(sp.Pow))
        if not (has_divisor or flat.is_number) or sp.count_ops(flat) > _MOST_OPERATIONS:
            return
        hidden = {part: sp.Dummy() for part in sorted(set(_opaque_parts(flat)), key=sp.default_sort_key)}
        restored = {dummy: part for part, dummy in hidden.items()}
        rational = flat.xreplace(hidden)
        if not rational.free_symbols or rational.has(sp.Float):
            return
        top, bottom = sp.fraction(sp.together(rational))
        scale, top, bottom = sp.cancel((sp.expand(top), sp.expand(bottom)))
        for below in dict.fromkeys([sp.factor_terms(bottom), sp.factor(bottom)]):
            for sign in (1, -1):
                size_above, above = self._primitive(sign * top, restored, multiply_out=True)
                size_below, divisor = self._primitive(below, restored, multiply_out=below.as_coeff_Mul()[1].is_Add)
                signed = divisor if sign > 0 else _with_minus_inside(divisor)
                if signed is None or (signed.is_number and signed.is_negative):
                    continue
                yield _scaled(scale * size_above / size_below, with_one_exponential(above / signed))

    def _primitive(self, polynomial: Expr, restored: dict[Expr, Expr], multiply_out: bool) -> tuple[Expr, Expr]:
        """Its rational factor, and the rest."""
        expr = polynomial.xreplace(restored)
        if not multiply_out:
            return tuple(expr.as_coeff_Mul())
        size, rest = multiplied_out(expr).as_content_primitive()
        if all(map(is_negative, sp.Add.make_args(rest))):
            size, rest = -size, -rest
        return size, self._grouped(rest)


def _with_minus_inside(divisor: Expr) -> Expr | None:
    """Its negative: x(3 - x) for x(x - 3). None if no factor is a difference that can be turned round."""
    if divisor.is_Add:
        return -divisor
    factors = list(sp.Mul.make_args(divisor))
    for place, factor in enumerate(factors):
        if factor.is_Add and factor.free_symbols and sorted(map(is_negative, factor.args)) == [False, True]:
            return sp.Mul(*factors[:place], -factor, *factors[place + 1 :])
    return None


def _is_wave(factor: Expr) -> bool:
    base, _ = factor.as_base_exp()
    return isinstance(base, sp.sin | sp.cos) and bool(base.free_symbols)


def _has_term_beside_fraction(total: Expr) -> bool:
    """As 2x + sin(x)/(e - 1) has. In one fraction, 2x would be multiplied by that sum of numbers."""
    terms = [term for term in sp.Add.make_args(total) if term.free_symbols]
    divisors = [sp.denom(term) for term in terms]
    is_over_sum = [any(map(_has_sum, factors_in(divisor))) for divisor in divisors]
    return all(divisor.is_number for divisor in divisors) and any(is_over_sum) and not all(is_over_sum)


def _has_sum(factor: Expr) -> bool:
    return bool(factor.is_Add or (factor.is_Pow and factor.base.is_Add and factor.exp.is_Integer))


def _is_sum_of_surds(expr: Expr) -> bool:
    return bool(expr.is_Add) and all((term**2).is_Rational for term in expr.args)


def _is_surd(node: Node) -> bool:
    return not node.names() and any(part.text == "sqrt" for part in node.walk())


def _count_fractions(node: Node) -> int:
    """Those in exponents and arguments do no harm."""
    if node.op in ("add", "neg", "mul"):
        return sum(map(_count_fractions, node.args))
    return int(node.op == "div")


def _opaque_parts(expr: Expr) -> Iterator[Expr]:
    """What is left when sums, products and modest whole powers are taken apart."""
    if expr.is_Add or expr.is_Mul:
        for arg in expr.args:
            yield from _opaque_parts(arg)
    elif expr.is_Pow and expr.exp.is_Integer and abs(expr.exp) <= _HIGHEST_DEGREE:
        yield from _opaque_parts(expr.base)
    elif not (expr.is_Number or expr.is_Symbol):
        yield expr


def _collected(total: Expr, is_common: Callable[[Expr], bool]) -> dict[Expr, Expr]:
    """Each product of the factors that `is_common` picks, with the sum of what multiplies it."""
    groups = defaultdict(list)
    for term in sp.Add.make_args(total):
        common, others = sp.sift(factors_in(term), is_common, binary=True)
        groups[sp.Mul(*common)].append(sp.Mul(*others))
    return {common: sp.Add(*terms) for common, terms in groups.items()}


def _times(total: Expr, factor: Expr) -> Expr:
    """With a size, a denominator or a minus that all the terms share taken outside."""
    if factor == 1 or not total.is_Add:
        return total * factor
    sizes = {abs(term.as_coeff_Mul()[0]) for term in total.args}
    size = _shared(sizes)
    if all(map(is_negative, total.args)):
        size = -size
    return sp.Mul(size, sp.Add(*(term / size for term in total.args)), factor)


def _shared(sizes: set[Expr]) -> Expr:
    if len(sizes) == 1:
        return next(iter(sizes))
    if not all(size.is_Rational and size.q > 1 for size in sizes):
        return sp.S.One
    common = sp.gcd_list(list(sizes))
    return common if common.q == max(size.q for size in sizes) else sp.S.One


def _scaled(size: Expr, expr: Expr) -> Expr:
    """SymPy would multiply a number into a sum."""
    return sp.Mul(size, expr, evaluate=False) if expr.is_Add and size != 1 else size * expr
