"""The fixed-step methods. The stepper, the settings, the printed rule and the scripts all follow from these records."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

Coefficients = Sequence[Fraction | int]


@dataclass(frozen=True)
class Blend:
    """A weighted sum of slopes over one denominator, as books write it: (k1 + 2 k2 + 2 k3 + k4)/6."""

    # The whole multiple of each slope that takes part, by the slope's number from 1.
    multiples: dict[int, int]
    denominator: int

    @classmethod
    def of(cls, coefficients: Coefficients) -> "Blend":
        denominator = math.lcm(*(coefficient.denominator for coefficient in coefficients))
        numbered = enumerate(coefficients, 1)
        multiples = {number: int(coefficient * denominator) for number, coefficient in numbered if coefficient}
        return cls(multiples, denominator)

    def numerator(self, slope: str, times: str) -> str:
        """The sum as text, bracketed unless it is one slope. `slope` is a name's stem, and `times` the product sign."""
        terms = []
        for number, multiple in self.multiples.items():
            sign = "-" if multiple < 0 else "+"
            factor = "" if abs(multiple) == 1 else f"{abs(multiple)}{times}"
            terms.append(f"{sign} {factor}{slope}{number}")
        text = " ".join(terms).removeprefix("+ ")
        return text if list(self.multiples.values()) == [1] else f"({text})"


@dataclass(frozen=True)
class Stage:
    """A slope after the first. It is taken `node` of the way through the step, where `blend` has moved the state."""

    number: int
    node: Fraction
    blend: Blend


@dataclass(frozen=True)
class FixedStepMethod:
    """An explicit Runge-Kutta method."""

    # Its name in settings, results and scripts.
    key: str
    # Its name in a legend or a table, and in a sentence.
    name: str
    title: str
    # The sentence that leads into its update rule.
    idea: str
    order: int
    # The Butcher tableau: a row for each slope after the first, and the weights. Each node is the sum of its row.
    rows: Sequence[Coefficients]
    weights: Coefficients
    aliases: Sequence[str] = ()
    # Whether `idea` says where the slopes are taken, so that the printed rule leaves their formulas out.
    slopes_in_words: bool = False

    @property
    def slope_count(self) -> int:
        return len(self.weights)

    @property
    def later_stages(self) -> list[Stage]:
        return [Stage(number, Fraction(sum(row)), Blend.of(row)) for number, row in enumerate(self.rows, 2)]

    @property
    def update(self) -> Blend:
        return Blend.of(self.weights)


EULER = FixedStepMethod(
    key="euler",
    name="Euler",
    title="Euler’s method",
    idea="Euler’s method follows the tangent at the beginning of each step",
    order=1,
    rows=[],
    weights=[1],
)

_ALL = (
    EULER,
    FixedStepMethod(
        key="improved_euler",
        aliases=["heun"],
        name="improved Euler",
        title="the improved Euler method",
        idea="The improved Euler method averages the slope there with the slope where an Euler step would land",
        order=2,
        rows=[[1]],
        weights=[Fraction(1, 2), Fraction(1, 2)],
    ),
    FixedStepMethod(
        key="rk4",
        name="RK4",
        title="the Runge–Kutta method RK4",
        idea=(
            "RK4 takes one slope at the beginning, two in the middle and one at the end, "
            "each found from the one before, and weights them"
        ),
        slopes_in_words=True,
        order=4,
        rows=[[Fraction(1, 2)], [0, Fraction(1, 2)], [0, 0, 1]],
        weights=[Fraction(1, 6), Fraction(1, 3), Fraction(1, 3), Fraction(1, 6)],
    ),
)

METHODS = {method.key: method for method in _ALL}
METHOD_NAMES = {method.key: method.name for method in _ALL}


def script_names() -> set[str]:
    """The names that the methods take in a script: one for each function, and one for each slope."""
    most = max(method.slope_count for method in METHODS.values())
    return {*METHODS, *(f"slope{number}" for number in range(1, most + 1))}
