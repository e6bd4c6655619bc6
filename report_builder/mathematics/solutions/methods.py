"""The fixed-step methods. The stepper, the settings, the printed rule and the scripts all follow from these records."""

import math
from fractions import Fraction

from report_builder.core.records import Record


def _fractions(text: str) -> list[Fraction]:
    return [Fraction(entry) for entry in text.split()]


def _multiple(count: int, name: str, times: str) -> str:
    return name if count == 1 else f"{count}{times}{name}"


def _divisor(denominator: int, over: str) -> str:
    return "" if denominator == 1 else f"{over}{denominator}"


class Blend(Record):
    """A weighted sum of slopes over one denominator, as books write it: (k1 + 2 k2 + 2 k3 + k4)/6.

    Its methods print it in any notation: `times` and `over` are the signs of a product and of a quotient.
    """

    # The whole multiple of each slope that takes part, by the slope's number from 1.
    multiples: dict[int, int]
    denominator: int

    @classmethod
    def of(cls, coefficients: list[Fraction]) -> "Blend":
        denominator = math.lcm(*(coefficient.denominator for coefficient in coefficients))
        numbered = enumerate(coefficients, 1)
        multiples = {number: int(coefficient * denominator) for number, coefficient in numbered if coefficient}
        return cls(multiples=multiples, denominator=denominator)

    @property
    def is_whole(self) -> bool:
        return self.denominator == 1

    def numerator(self, stem: str, times: str) -> str:
        """The sum of the slopes, each named by `stem` and its number. It is bracketed unless it is a lone slope."""
        terms = []
        for number, count in self.multiples.items():
            sign = "-" if count < 0 else "+"
            terms.append(f"{sign} {_multiple(abs(count), f'{stem}{number}', times)}")
        text = " ".join(terms).removeprefix("+ ")
        return text if list(self.multiples.values()) == [1] else f"({text})"

    def divisor(self, over: str) -> str:
        return _divisor(self.denominator, over)


class Stage(Record):
    """A slope after the first. It is taken where `blend` of the earlier slopes has moved the state."""

    number: int
    blend: Blend

    def delay(self, step: str, times: str, over: str) -> str:
        """How long after the beginning of the step it is taken: h/2."""
        node = Fraction(sum(self.blend.multiples.values()), self.blend.denominator)
        return _multiple(node.numerator, step, times) + _divisor(node.denominator, over)


class FixedStepMethod(Record):
    """An explicit Runge-Kutta method."""

    # Its name in settings, results and scripts, and the others that settings accept.
    key: str
    aliases: list[str] = []
    # Its name in a legend or a table, and in a sentence.
    name: str
    title: str
    # The sentence that leads into its update rule.
    idea: str
    order: int
    # The Butcher tableau: a row for each slope after the first, and the weights. Each node is the sum of its row.
    rows: list[str]
    weights: str

    @property
    def exact_rows(self) -> list[list[Fraction]]:
        """A row for every slope. That of the first is empty."""
        return [[], *map(_fractions, self.rows)]

    @property
    def exact_weights(self) -> list[Fraction]:
        return _fractions(self.weights)

    @property
    def slope_count(self) -> int:
        return len(self.rows) + 1

    @property
    def follows_tangent(self) -> bool:
        """Whether it takes one slope only, which makes it Euler's method."""
        return not self.rows

    @property
    def later_stages(self) -> list[Stage]:
        return [Stage(number=number, blend=Blend.of(row)) for number, row in enumerate(self.exact_rows, 1) if row]

    @property
    def update(self) -> Blend:
        return Blend.of(self.exact_weights)


METHODS: dict[str, FixedStepMethod] = {}
METHOD_NAMES: dict[str, str] = {}


def offer(method: FixedStepMethod) -> None:
    METHODS[method.key] = method
    METHOD_NAMES[method.key] = method.name


def script_names() -> set[str]:
    """The names that the methods take in a script: one for each function, and one for each slope."""
    most = max(method.slope_count for method in METHODS.values())
    return {*METHODS, *(f"slope{number}" for number in range(1, most + 1))}


EULER = FixedStepMethod(
    key="euler",
    name="Euler",
    title="Euler’s method",
    idea="Euler’s method follows the tangent at the beginning of each step",
    order=1,
    rows=[],
    weights="1",
)
offer(EULER)
offer(
    FixedStepMethod(
        key="improved_euler",
        aliases=["heun"],
        name="improved Euler",
        title="the improved Euler method",
        idea="The improved Euler method averages the first slope with the slope where an Euler step would land",
        order=2,
        rows=["1"],
        weights="1/2 1/2",
    )
)
offer(
    FixedStepMethod(
        key="rk4",
        name="RK4",
        title="the Runge–Kutta method RK4",
        idea=(
            "RK4 takes one slope at the beginning, two in the middle and one at the end, "
            "each found from the one before, and weights them"
        ),
        order=4,
        rows=["1/2", "0 1/2", "0 0 1"],
        weights="1/6 1/3 1/3 1/6",
    )
)
