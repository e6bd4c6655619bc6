"""The solution of a first-order equation through one point."""

from collections.abc import Iterator
from functools import partial

from report_builder.evidence.textbook.first_order.curves import Followed, is_separated_polynomial
from report_builder.evidence.textbook.first_order.intervals import formula_lasts
from report_builder.evidence.textbook.first_order.meetings import meetings_hold
from report_builder.evidence.textbook.first_order.outlasting import StateAt, outlasts_rightly
from report_builder.evidence.textbook.first_order.reading import Reading, agree
from report_builder.evidence.textbook.first_order.real_roots import real_root_ends_hold
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Particular, Validity
from report_builder.mathematics.textbook.first_order.findings import Fit, OnAside
from report_builder.mathematics.textbook.problem import Conditions
from report_builder.model.expressions.tree import Node

# Formulas are compared this far from a start, as a share of its size, where no root or bar has yet changed its sign.
_NUDGE = mp.mpf(10) ** -12
# A second solution is tried this long before or after the start.
_SOON = mp.mpf(10) ** -4


def particular_holds(
    read: Reading, lost: list[Node], conditions: Conditions, start: Fit | OnAside, particular: Particular
) -> bool:
    return (
        not particular.free
        and particular.fitting is None
        and all(_Start(read, lost, conditions).claims(start, particular))
    )


class _Start:
    def __init__(self, read: Reading, lost: list[Node], conditions: Conditions) -> None:
        self.read = read
        self.lost = [read.value(solution) for solution in lost]
        (condition,) = conditions
        (term,) = condition.terms
        self.time: Real = maybe(read.value(term.at), {})
        self.state: Real = maybe(read.value(condition.value) / read.value(term.coefficient), {})
        self.point: dict[Expr, Real] = {read.t: self.time, read.y: self.state}

    def claims(self, start: Fit | OnAside, particular: Particular) -> Iterator[bool]:
        read, validity = self.read, particular.validity
        if isinstance(start, Fit):
            yield real_root_ends_hold(read, start, particular.formulas.get(read.y.name), self.time, validity)
        if particular.implicit:
            yield (
                not particular.formulas and isinstance(start, Fit) and start.rest is None and particular.count == "one"
            )
            if isinstance(start, Fit):
                yield from self._fit(start)
                yield from self._implicit(start, *read.sides(particular.implicit), validity)
            return
        yield list(particular.formulas) == [read.y.name]
        formula = read.value(particular.formulas[read.y.name])
        yield self._passes(formula) and validity is not None and formula_lasts(read, formula, validity, self.time)
        if isinstance(start, OnAside):
            yield particular.count == ("many" if start.other else "one")
            yield (
                self._is_second(read.value(start.other), start.other_is_later, formula)
                if start.other
                else not start.other_is_later
            )
            yield self._has_constant(start.value) if start.other else start.value is None
        elif validity is not None:
            yield particular.count == "one" and start.extent is None
            yield from self._fit(start)
            yield self._rests_rightly(start, formula, validity)
            yield self._outlasts_rightly(start, partial(read.at, formula), validity)
            yield meetings_hold(read, start, formula - read.y, self.time, validity, self.lost)

    def _passes(self, formula: Expr) -> bool:
        return bool(maybe(formula - self.read.y, self.point) == 0)

    def _has_constant(self, value: Node | None) -> bool:
        read = self.read
        constant = None if value is None else maybe(read.value(value), {})
        return constant is not None and maybe(read.left - read.right, self.point | {read.constant: constant}) == 0

    def _fit(self, fit: Fit) -> Iterator[bool]:
        read = self.read
        yield self._has_constant(fit.value)
        left, right = read.sides(fit.equation) if fit.equation else (read.value(fit.value), read.constant)
        yield not left.free_symbols and right.free_symbols == {read.constant}
        yield maybe(left - read.left, self.point) == 0
        yield all(maybe(right - read.right, self.point | {read.constant: mp.mpf(trial)}) == 0 for trial in (1, 2))

    def _implicit(self, fit: Fit, left: Expr, right: Expr, validity: Validity | None) -> Iterator[bool]:
        read = self.read
        nearby = {symbol: value + _NUDGE * (abs(value) or 1) for symbol, value in self.point.items()}
        nearby[read.constant] = maybe(read.value(fit.value), {})
        yield not (left - right).has(read.constant)
        yield maybe(left - read.left, nearby) == 0 and maybe(right - read.right, nearby) == 0
        curve = Followed(read, left - right, self.time, self.state)
        if fit.extent is None:
            yield validity is not None and curve.lasts(validity)
        else:
            yield validity is None and not is_separated_polynomial(read, left - right)
            yield curve.lasts(fit.extent.known, fit.extent.undetermined)
        if known := (fit.extent.known if fit.extent else validity):
            yield self._outlasts_rightly(fit, curve.state_at, known)
            yield meetings_hold(read, fit, left - right, self.time, known, self.lost)

    def _outlasts_rightly(self, fit: Fit, state_at: StateAt, validity: Validity) -> bool:
        return outlasts_rightly(self.read, state_at, (self.time, self.state), validity, fit.outlasted, self.lost)

    def _is_second(self, other: Expr, is_later: bool, formula: Expr) -> bool:
        read = self.read
        time = self.time + (_SOON if is_later else -_SOON)
        is_solution = bool(read.is_solved_at(other, other.diff(read.t), time))
        return self._passes(other) and is_solution and not agree(read.at(other, time), read.at(formula, time))

    def _rests_rightly(self, fit: Fit, formula: Expr, validity: Validity) -> bool:
        read = self.read
        end = maybe(read.value(validity.high), {}) if validity.high and read.model.autonomous else None
        last = None if end is None else read.at(formula, end)
        arrives = last is not None and read.at_point(read.rate, end, last) == 0
        return not arrives if fit.rest is None else arrives and agree(maybe(read.value(fit.rest), {}), last, self.state)
