"""What more a formula solves for a student who reads y^(1/3) as the real cube root."""

from itertools import product

from report_builder.mathematics.precise import Real, maybe, mp, value
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.desk import Desk
from report_builder.mathematics.textbook.first_order.general import times_near
from report_builder.mathematics.textbook.first_order.provisos import TRIAL_CONSTANTS
from report_builder.model.expressions.odd_roots import with_real_roots
from report_builder.model.expressions.tree import Node

# A formula is tried this far past an end, as a share of its distance from the start.
_PAST = mp.mpf(10) ** -5


class RealRoots:
    """The desk and all formulas have the values put in."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        (typed,) = desk.model.in_numbers().rates
        self.matter = with_real_roots(typed, {}) != typed
        self._typed = typed

    def lead_past(self, formula: Node, start: Expr, end: Expr | None) -> bool:
        """Whether the formula is then a solution at the `end` of its interval, and just past it."""
        if end is None or not self.matter:
            return False
        last = value(end, {})
        times = (last, last + _PAST * (last - value(start, {})))
        return all(self._verdicts(formula, [{self.desk.t: time} for time in times]))

    def lift_proviso(self, formulas: list[Node], side: str | None) -> bool:
        """Whether the general solution then holds wherever it has a value."""
        if not self.matter:
            return False
        pairs = product(times_near(self.desk, side), TRIAL_CONSTANTS)
        points = [{self.desk.t: time, self.desk.constant: mp.mpf(constant)} for time, constant in pairs]
        verdicts = [verdict for formula in formulas for verdict in self._verdicts(formula, points)]
        return True in verdicts and False not in verdicts

    def _verdicts(self, formula: Node, points: list[dict[Expr, Real]]) -> list[bool | None]:
        """None where the formula or the equation has no value."""
        solution, rate = self._read(formula), self._read(self._typed)
        excess = solution.diff(self.desk.t) - rate
        states = [maybe(solution, point) for point in points]
        excesses = [
            None if state is None else maybe(excess, point | {self.desk.y: state})
            for point, state in zip(points, states, strict=True)
        ]
        return [None if each is None else each == 0 for each in excesses]

    def _read(self, node: Node) -> Expr:
        desk = self.desk
        return to_sympy(with_real_roots(node, {}), {each.name: each for each in (desk.t, desk.y, desk.constant)})
