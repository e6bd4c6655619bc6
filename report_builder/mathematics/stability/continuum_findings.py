"""Equilibria that are not isolated, as plain records that load without a numerical library."""

from collections.abc import Callable
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Interval, Record, State
from report_builder.mathematics.roots.findings import WIDE
from report_builder.mathematics.stability.point_findings import is_rounded, says_more
from report_builder.mathematics.stability.projection import projected, scattered_states
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node

Shape = Literal["everything", "interval", "line", "curve", "plane", "set"]
# What a continuum does to the solutions beside it. A neutral one has only other equilibria beside it, and one that
# varies attracts where its `growth` is negative and repels where that is positive.
Behaviour = Literal["attracts", "repels", "neutral", "varies", "undetermined"]


class Threshold(Record):
    """A value of one variable at which the behaviour of a continuum may change."""

    value: float
    # In the parameters where that is possible, or else in numbers.
    formula: Node

    @property
    def needs_value(self) -> bool:
        """Whether a reader wants the decimal as well as the formula."""
        return bool(self.formula.names()) or says_more(self.formula, self.value)

    @property
    def is_decimal(self) -> bool:
        """Whether the formula is no more than the decimal, which is then printed to the usual places."""
        return all(node.op in ("number", "neg") for node in self.formula.walk())

    @property
    def rounded(self) -> bool:
        return is_rounded(self.value)


class Stretch(Record):
    """The part of a continuum between two thresholds. None stands for no end."""

    behaviour: Behaviour
    low: Threshold | None
    high: Threshold | None

    @property
    def negative(self) -> bool:
        return self.high is not None and self.high.value <= 0


class Linearised(Record):
    """The Jacobian on a continuum, and its eigenvalues other than the zeros along the continuum."""

    jacobian: list[list[Node]]
    eigenvalues: list[Node]
    # Any others are the roots of z^k + a1 z^(k-1) + ... + ak, of which these are a1, ..., ak.
    coefficients: list[Node]


class Continuum(Record):
    """Equilibria that are not isolated: an interval of one variable, or the states that satisfy some equations."""

    # The two sides of each equation. With neither these nor an interval, every state is an equilibrium.
    equations: list[tuple[Node, Node]] = []
    interval: Interval | None = None
    # Whether an end of the interval is no equilibrium itself.
    open_low: bool = False
    open_high: bool = False
    # The LaTeX of the variables, in their order.
    symbols: dict[str, str] = {}
    straight: bool = False
    dimension: int = 1
    # Where one equation describes it: the eigenvalue across it. All the others are zero.
    growth: Node | None = None
    # Values of the variable `along`, in increasing order, and the behaviour before, between and after them.
    along: str = ""
    thresholds: list[Threshold] = []
    behaviours: list[Behaviour] = ["undetermined"]

    @property
    def shape(self) -> Shape:
        if self.interval:
            return "interval"
        if not self.equations:
            return "everything"
        if self.dimension == 1:
            return "line" if self.straight else "curve"
        return "plane" if self.straight and self.dimension == 2 else "set"

    @property
    def stretches(self) -> list[Stretch]:
        ends = [None, *self.thresholds, None]
        parts = zip(self.behaviours, ends[:-1], ends[1:], strict=True)
        return [Stretch(behaviour=behaviour, low=low, high=high) for behaviour, low, high in parts]

    @property
    def behaviour(self) -> Behaviour | None:
        """The behaviour of the whole, if no threshold divides it."""
        return None if self.thresholds else self.behaviours[0]

    @property
    def undetermined(self) -> bool:
        return "undetermined" in self.behaviours

    @property
    def transverse(self) -> int:
        """-1 if it attracts all along, 1 if it repels all along, and 0 otherwise."""
        return int(self.behaviour == "repels") - int(self.behaviour == "attracts")

    @property
    def nearby(self) -> Literal["approach", "leave"] | None:
        """What the solutions beside it do, if that is known and the same all along it."""
        if not self.transverse:
            return None
        return "approach" if self.transverse < 0 else "leave"

    @property
    def samples(self) -> list[list[float]]:
        """A few of its points."""
        return self.samples_with({})

    def samples_with(self, fixed: State) -> list[list[float]]:
        """A few of its points, at which variables that the equations leave free have the `fixed` values."""
        if self.interval:
            return [[sum(self.interval) / 2]]
        states = [projected(self.equations, start | fixed) for start in scattered_states(list(self.symbols))]
        return [list(state.values()) for state in states if state]

    @property
    def text(self) -> str:
        if self.interval:
            (variable,) = self.symbols
            return self._inequality(self.interval, variable, "{:.12g}".format, ("<=", ">=")) or "every state"
        if not self.equations:
            return "every state"
        return ", ".join(f"{plain(left)} = {plain(right)}" for left, right in self.equations)

    @property
    def tex(self) -> str:
        if self.interval:
            (symbol,) = self.symbols.values()
            bounded = self._inequality(self.interval, symbol, lambda end: numbers.tex(end, 6), (r"\le", r"\ge"))
            return bounded or rf"-\infty < {symbol} < \infty"
        if not self.equations:
            return r"\text{every state}"
        return r",\ ".join(f"{self._tex(left)} = {self._tex(right)}" for left, right in self.equations)

    def _inequality(self, ends: Interval, variable: str, written: Callable[[float], str], weak: tuple[str, str]) -> str:
        """Without an end that is only where an unbounded search stops, and so empty if both are."""
        low, high = ends
        at_most, at_least = weak
        upper = f"{variable} {'<' if self.open_high else at_most} {written(high)}"
        if low in WIDE:
            return "" if high in WIDE else upper
        if high in WIDE:
            return f"{variable} {'>' if self.open_low else at_least} {written(low)}"
        return f"{written(low)} {'<' if self.open_low else at_most} {upper}"

    def _tex(self, side: Node) -> str:
        return latex(side, self.symbols, inline=True)
