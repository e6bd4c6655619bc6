"""The letters of the working, and trees in which every bracket and delay stays where it was put."""

from collections.abc import Iterable
from functools import cache

import sympy as sp

from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.laplace.quotients import Pole, Quotient, S, coefficients_of
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import sign_of
from report_builder.model.expressions.names import GREEK, canonical
from report_builder.model.expressions.tree import ONE, ZERO, Node, factors_of, name, product, unit_step

# The formula, in the time since then, that begins at each delay after the start.
Response = dict[Expr, Expr]
# A formula that is flatter than this where it begins keeps its minus signs inside.
_MOST_DERIVATIVES = 6
# Books write sin(t - pi) as -sin t, but beside a step they drop only whole periods.
_QUARTER_TURN = sp.pi / 2
_WHOLE_TURN = 2 * sp.pi


class Notation:
    """In expressions, the page's time stands for the time since the start."""

    def __init__(self, page: Page, start: Expr) -> None:
        self.page = page
        self.start = start
        # The same formula comes back after each delay, and in each slip.
        self._simplified = cache(page.write.answer)
        model = page.model
        self._taken = {canonical(each) for each in (*model.symbols, *dict(model.printed_as).values())}
        self._taken |= {constant.name for constant in page.constants}
        self.variable = self.new_letter("s", "p", "q")
        self.clock = model.time if start == 0 else self.new_letter("tau", "xi", "w")
        self.transforms = {
            unknown: self.new_letter(*_capitals(model.printed_name(unknown))) for unknown in model.orders
        }
        self._letters = {S.name: name(self.variable), model.time: name(self.clock)}

    def is_free(self, letter: str) -> bool:
        return canonical(letter) not in self._taken

    def new_letter(self, *choices: str) -> str:
        spares = (f"{choices[-1]}_{index}" for index in range(1, len(self._taken) + 2))
        letter = next(filter(self.is_free, (*choices, *spares)))
        self._taken.add(canonical(letter))
        return letter

    def __call__(self, expr: Expr) -> Node:
        return self.lettered(self.page.write(expr))

    def lettered(self, node: Node) -> Node:
        return _with_brackets(node.replace(self._letters))

    def simplest(self, expr: Expr) -> Node:
        return self.lettered(self._simplified(expr))

    def times(self, size: Expr, *factors: Node) -> Node:
        is_negative = size.could_extract_minus_sign() and not size.is_Add
        written = self(-size if is_negative else size)
        rest = [factor for factor in (written, *factors) if factor != ONE]
        return Node("neg", (product(rest),)) if is_negative else product(rest)

    def delay(self, delay: Expr) -> Node:
        return self(sp.exp(-delay * S))

    def since(self, delay: Expr) -> Node:
        """t - a, in the page's own letter."""
        time = name(self.page.t.name)
        return sum_of_nodes([time, self.page.write(-delay)]) if delay != 0 else time

    def delayed(self, node: Node, delay: Expr) -> Node:
        return _with_brackets(node.replace({self.page.t.name: self.since(delay)}))

    def base(self, pole: Pole) -> tuple[Expr, Expr]:
        """The pole's factor in whole numbers, as 2s + 1, and what it was multiplied by."""
        if self.page.system.tidy.decimals or not all(part.is_Rational for part in (pole.real, pole.imaginary**2)):
            return pole.factor, sp.S.One
        size, whole = pole.factor.as_content_primitive()
        return whole, 1 / size

    def over_bases(self, quotient: Quotient) -> tuple[Expr, Expr]:
        """Its top and its bottom."""
        bases = [(*self.base(pole), power) for pole, power in quotient.poles.items()]
        top = quotient.top * sp.Mul(*(scale**power for _, scale, power in bases))
        return sp.expand(top), sp.Mul(*(base**power for base, _, power in bases))

    def polynomial(self, expr: Expr) -> Node:
        """In falling powers of s, whatever constants it holds. One in powers of s - a stays so."""
        if not expr.free_symbols - {S}:
            return self(sp.collect(expr, S))
        sizes = list(enumerate(coefficients_of(sp.expand(expr))))
        return sum_of_nodes(self.times(size, self(S**power)) for power, size in reversed(sizes) if size != 0)

    def fraction(self, top: Expr, bottom: Expr) -> Node:
        size, rest = sp.collect(top, S).as_content_primitive()
        if self.page.system.tidy.decimals:
            size, rest = sp.S.One, top
        if all(term.could_extract_minus_sign() for term in sp.Add.make_args(rest)):
            size, rest = -size, -rest
        below = product([self(part) for part in (sp.Integer(size.q), bottom) if part != 1])
        node = Node("div", (self.polynomial(abs(size.p) * rest), below))
        return Node("neg", (node,)) if size < 0 else node

    def answer(self, response: Response) -> Node:
        """In the problem's own time, with each delayed part written in the time since its step."""
        at_once = response.get(sp.S.Zero, sp.S.Zero)
        waves = [wave for wave in at_once.atoms(sp.sin, sp.cos) if self._lags_by(wave, self.start, _QUARTER_TURN)]
        later = {self.page.t: self.page.t - self.start}
        turned = at_once.xreplace({wave: wave.func(sp.expand_mul(wave.args[0].xreplace(later))) for wave in waves})
        terms = [self._collected(self._simplified(turned), self.start, _QUARTER_TURN)]
        for delay in sorted(response.keys() - {sp.S.Zero}, key=float):
            terms.append(self.switched(response[delay], self.start + delay, self.start + delay))
        return sum_of_nodes(terms)

    def _lags_by(self, wave: Expr, delay: Expr, turn: Expr) -> bool:
        """Whether the delay changes its phase by a whole number of such turns."""
        slope = wave.args[0].diff(self.page.t) if isinstance(wave, sp.sin | sp.cos) else sp.S.Zero
        return bool(slope != 0 and sp.expand(slope * delay / turn).is_Integer)

    def _collected(self, node: Node, delay: Expr, turn: Expr) -> Node:
        """Delayed, with each polynomial multiplied out where that is shorter: 6t + 10 for 6(t + 1) + 4.

        A wave that lags by a whole number of `turn` is left as it is.
        """
        if delay != 0 and node.text in ("sin", "cos") and self._lags_by(self._value(node), delay, turn):
            return node
        is_exponential = node.op == "call" and node.text == "exp"
        if delay == 0 or not (is_exponential or node.op in ("add", "neg", "mul", "div")):
            return self.delayed(node, delay)
        args = [self._collected(arg, delay, turn) for arg in node.args]
        places = [place for place, arg in enumerate(args) if node.op == "add" and self._is_polynomial(arg)]
        if len(places) > 1:
            apart = Node("add", tuple(args[place] for place in places))
            together = self.page.write.answer(sp.expand(self._value(apart)))
            if len(list(together.walk())) < len(list(apart.walk())):
                args[places[0]] = together
                return sum_of_nodes(arg for place, arg in enumerate(args) if place not in places[1:])
        return _with_brackets(Node(node.op, tuple(args), node.text))

    def _is_polynomial(self, node: Node) -> bool:
        return set(node.names()) <= {self.page.t.name} and bool(self._value(node).is_polynomial(self.page.t))

    def _value(self, node: Node) -> Expr:
        return to_sympy(node, {self.page.t.name: self.page.t})

    def switched(self, formula: Expr, origin: Expr, edge: Expr) -> Node:
        """formula(t - origin) u(t - edge). One that sets off downwards has its minus outside, as in h(t) - h(t - 1)."""
        sign = _first_direction(formula, self.page.t)
        node = self._collected(self._simplified(sign * formula), origin, _WHOLE_TURN)
        if node.op == "neg":
            sign, node = -sign, node.args[0]
        term = product([*(factor for factor in factors_of(node) if factor != ONE), unit_step(self.since(edge))])
        return Node("neg", (term,)) if sign < 0 else term


def sum_of_nodes(terms: Iterable[Node]) -> Node:
    flat = [part for term in terms for part in (term.args if term.op == "add" else [term]) if not part.is_zero]
    return bracketed_sum(flat)


def bracketed_sum(terms: list[Node]) -> Node:
    """A term that is a sum keeps its brackets."""
    if not terms:
        return ZERO
    return _with_brackets(Node("add", tuple(terms))) if len(terms) > 1 else terms[0]


def _with_brackets(node: Node) -> Node:
    """A sum that opens another is printed without its brackets, unless it is the only factor of a product."""
    args = list(map(_with_brackets, node.args))
    if node.op == "add" and args[0].op == "add":
        args[0] = Node("mul", (args[0],))
    return Node(node.op, tuple(args), node.text)


def _first_direction(formula: Expr, time: Expr) -> int:
    """The sign of the first of its derivatives that is not zero at the beginning."""
    for _ in range(_MOST_DERIVATIVES):
        if direction := sign_of(formula.xreplace({time: sp.S.Zero})):
            return direction
        formula = formula.diff(time)
    return 1


def applied(function: str, argument: Node) -> Node:
    """H(s) or h(t - 1)."""
    return Node("defined", (name(function), argument), function)


def _capitals(unknown: str) -> list[str]:
    capital = unknown[0].upper() + unknown[1:]
    is_printable = unknown not in GREEK.values() or capital in GREEK.values()
    return [capital] * is_printable + ["Y", "Z", "W"]
