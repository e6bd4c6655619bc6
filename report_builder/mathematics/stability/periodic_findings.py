"""Equilibria that repeat without end, as plain records that load without a numerical library."""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction

from report_builder.core import numbers
from report_builder.core.records import Record, Region, State
from report_builder.core.tolerances import DOUBLE_ROUNDING
from report_builder.mathematics.stability.point_findings import Equilibrium
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node, name, product, rational

_PI = Node("constant", text="pi")
_LETTERS = "nmkjlpqrsi"
# Periods and exact coordinates are fractions, or fractions of pi, whose denominators are well below this.
_LARGEST_DENOMINATOR = 10**6
# Shares of a period that differ by less than this differ only by rounding.
_SAME_SHARE = 1e-12


class Family(Record):
    """Evenly spaced equilibria: their formula in an integer, and the members at which that is 0 and 1."""

    tex: str
    even: Equilibrium
    odd: Equilibrium

    @property
    def alternates(self) -> bool:
        return self.even.verdict != self.odd.verdict


class Periodic(Record):
    """The equilibria of rates that are periodic in some variables: those of `cell`, moved by whole periods."""

    # Each is a fraction, or a fraction of pi.
    periods: dict[str, Node]
    # The equilibria at which each of those variables is at least zero and less than its period.
    cell: list[Equilibrium]

    @property
    def lengths(self) -> dict[str, float]:
        return {variable: evaluate(period) for variable, period in self.periods.items()}

    def member(self, point: Equilibrium, turns: dict[str, int]) -> Equilibrium:
        """`point` of the cell, moved by so many periods of each variable."""
        state = dict(point.state)
        formulas = dict(zip(state, point.formulas, strict=False))
        for variable, count in turns.items():
            state[variable] += count * self.lengths[variable]
            if formulas and count:
                formulas[variable] = _moved(formulas[variable], self.periods[variable], count)
        return point.model_copy(update={"state": state, "formulas": list(formulas.values())})

    def members_beside(self, state: State) -> list[Equilibrium]:
        """For each point of the cell, its copy that lies nearest to `state`."""
        members = []
        for point in self.cell:
            turns = {key: round((state[key] - point.state[key]) / length) for key, length in self.lengths.items()}
            members.append(self.member(point, turns))
        return members

    def members_in(self, region: Region) -> list[Equilibrium]:
        """In increasing order. `region` must bound each periodic variable, and the others are left free."""
        members = []
        for point in self.cell:
            ranges = []
            for variable, length in self.lengths.items():
                first, last = ((bound - point.state[variable]) / length for bound in region[variable])
                ranges.append(range(math.ceil(first - _SAME_SHARE), math.floor(last + _SAME_SHARE) + 1))
            for counts in itertools.product(*ranges):
                members.append(self.member(point, dict(zip(self.periods, counts, strict=True))))
        return sorted(members, key=lambda member: member.values)

    def letters(self, taken: Sequence[str] = ()) -> list[str]:
        """A name for the integer that counts the periods of each variable."""
        free = [letter for letter in _LETTERS if letter not in taken]
        spares = [f"n_{index}" for index in range(len(self.periods))]
        return [*free, *spares][: len(self.periods)]

    def families(self, taken: Sequence[str] = (), places: int = 4) -> list[Family]:
        """As few as a reader can follow: 0 + 2n pi and pi + 2n pi are given as n pi."""
        letters = dict(zip(self.periods, self.letters(taken), strict=True))
        families = []
        for row in self._rows():
            groups = [row] if self._is_one_family(row) else [[point] for point in row]
            for group in groups:
                tex = self._tex(group[0], len(group), letters, places)
                families.append(Family(tex=tex, even=group[0], odd=group[1 % len(group)]))
        return families

    def _rows(self) -> list[list[Equilibrium]]:
        """The points of the cell that differ only in the periodic variable, if there is just one."""
        if len(self.periods) > 1:
            return [[point] for point in self.cell]
        rows: dict[tuple[float, ...], list[Equilibrium]] = {}
        for point in self.cell:
            others = tuple(value for variable, value in point.state.items() if variable not in self.periods)
            rows.setdefault(others, []).append(point)
        return list(rows.values())

    def _is_one_family(self, row: list[Equilibrium]) -> bool:
        """Whether the points are evenly spaced, with verdicts that are alike or that alternate."""
        variable, length = next(iter(self.lengths.items()))
        for index, point in enumerate(row):
            share = (point.state[variable] - row[0].state[variable]) / length
            if abs(share - index / len(row)) > _SAME_SHARE or point.verdict != row[(index + 2) % len(row)].verdict:
                return False
        return True

    def _tex(self, first: Equilibrium, per_period: int, letters: dict[str, str], places: int) -> str:
        decimals = [numbers.to_tex(numbers.decimals(value, places)) for value in first.values]
        coordinates = dict(zip(first.state, first.exact or decimals, strict=True))
        for variable, period in self.periods.items():
            share, unit = _as_multiple(period)
            steps = latex(_multiple(share / per_period, [name(letters[variable]), *unit]), inline=True)
            coordinates[variable] = f"{coordinates[variable]} + {steps}" if first.state[variable] else steps
        joined = ", ".join(coordinates.values())
        return f"({joined})" if len(coordinates) > 1 else joined


def _as_multiple(formula: Node) -> tuple[Fraction, list[Node]]:
    """A fraction, or a fraction of pi, as that fraction and its other factors."""
    unit = [_PI] if _PI in formula.walk() else []
    share = evaluate(formula) / evaluate(product(unit))
    return Fraction(share).limit_denominator(_LARGEST_DENOMINATOR), unit


def _multiple(share: Fraction, factors: list[Node]) -> Node:
    if not (share and factors):
        return rational(share)
    size = abs(share.numerator)
    node = product(factors if size == 1 else [rational(Fraction(size)), *factors])
    if share.denominator > 1:
        node = Node("div", (node, rational(Fraction(share.denominator))))
    return Node("neg", (node,)) if share < 0 else node


def _moved(formula: Node, period: Node, turns: int) -> Node:
    """`formula` plus so many periods, as one term where the two are alike."""
    step, unit = _as_multiple(period)
    start, own_unit = _as_multiple(formula)
    is_alike = not start or own_unit == unit
    if is_alike and math.isclose(evaluate(_multiple(start, own_unit)), evaluate(formula), rel_tol=DOUBLE_ROUNDING):
        return _multiple(start + turns * step, unit)
    return Node("add", (formula, _multiple(turns * step, unit)))
