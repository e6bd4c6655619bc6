"""What is asked about an oscillator, and what is found."""

from dataclasses import dataclass
from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.oscillator import legibility, rounding
from report_builder.mathematics.textbook.findings import Equality
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

Damping = Literal["undamped", "underdamped", "critical", "overdamped"]
# A curve is `unbounded` at the natural frequency. One that `dips` falls and then rises.
CurveShape = Literal["peak", "unbounded", "falls", "rises", "dips", "undetermined"]

# Beats can be seen when at least this many fast oscillations fit into one.
FEWEST_IN_A_BEAT = 2


class Letters(Record):
    """The names that the working brings in. None prints like one of the model's."""

    natural_frequency: str
    period: str
    quasi_frequency: str
    damping_ratio: str
    root: str
    first_constant: str
    second_constant: str
    frequency: str
    cosine_part: str
    sine_part: str
    amplitude: str
    phase: str
    free_amplitude: str
    free_phase: str


class Reading(Record):
    """What the form of the equations says. `velocity` is the variable that is a multiple of the position's rate.

    The two parameters are those that set the damping and the frequency of the forcing, and leave the rest of the
    left side alone. Each is empty if there is none.
    """

    position: str
    velocity: str
    is_damped: bool
    is_forced: bool
    damping_parameter: str
    frequency_parameter: str
    letters: Letters

    @property
    def asks_damping(self) -> bool:
        return self.is_damped or bool(self.damping_parameter)


@dataclass(frozen=True)
class Problem:
    """Without a `start`, an undamped oscillator that is forced starts from rest at its equilibrium."""

    model: Model
    reading: Reading
    start: dict[str, Node]
    begin: Node

    @property
    def is_from_rest(self) -> bool:
        return not self.start and self.reading.is_forced and not self.reading.is_damped


class Quantity(Record):
    """`in_symbols` is in the parameters where such a formula is worth giving, and otherwise repeats `in_numbers`."""

    in_symbols: Node
    in_numbers: Node
    value: float

    @property
    def has_symbols(self) -> bool:
        return bool(self.in_symbols.names())

    @property
    def is_legible_in_symbols(self) -> bool:
        return legibility.is_legible_in_symbols(self.in_symbols)

    @property
    def is_legible(self) -> bool:
        return legibility.is_legible_number(self.in_numbers)

    @property
    def is_numeral(self) -> bool:
        return legibility.is_numeral(self.in_numbers)

    @property
    def is_short(self) -> bool:
        """Whether its printed decimal is exact."""
        return rounding.is_short(self.in_numbers)


class Formula(Record):
    """A function, with the parameters' values put in."""

    exact: Node

    @property
    def is_legible(self) -> bool:
        return legibility.is_legible_function(self.exact)

    @property
    def rounded(self) -> Node:
        return rounding.rounded(self.exact)

    @property
    def is_short(self) -> bool:
        """Whether `rounded` is exact."""
        return rounding.is_short(self.exact)

    @property
    def shortest(self) -> Node:
        return self.exact if self.is_legible else self.rounded

    @property
    def is_shortest_exact(self) -> bool:
        return self.is_legible or self.is_short


class Quantities(Record):
    """Of m y'' + c y' + k y = k equilibrium + force cos(forcing_frequency t - forcing_phase). Angles are in [0, 2 pi).

    `cosine_part` and `sine_part` multiply cos and sin in the forced part, or t cos and t sin at pure resonance.
    The free part is free_amplitude e^(-decay_rate t) cos(quasi_frequency t - free_phase), where it oscillates.
    """

    mass: Quantity
    damping_coefficient: Quantity
    stiffness: Quantity
    equilibrium: Quantity
    natural_frequency: Quantity
    period: Quantity
    cycles: Quantity
    discriminant: Quantity
    damping_ratio: Quantity
    critical_damping: Quantity
    critical_value: Quantity | None = None
    decay_rate: Quantity | None = None
    quasi_frequency: Quantity | None = None
    quasi_period: Quantity | None = None
    slow_root: Quantity | None = None
    fast_root: Quantity | None = None

    force: Quantity | None = None
    forcing_frequency: Quantity | None = None
    forcing_phase: Quantity | None = None
    cosine_part: Quantity | None = None
    sine_part: Quantity | None = None
    amplitude: Quantity | None = None
    phase: Quantity | None = None
    lag: Quantity | None = None
    growth_rate: Quantity | None = None

    first_constant: Quantity | None = None
    second_constant: Quantity | None = None
    free_amplitude: Quantity | None = None
    free_phase: Quantity | None = None
    beat_length: Quantity | None = None
    fast_period: Quantity | None = None
    beat_high: Quantity | None = None
    beat_low: Quantity | None = None


class Statement(Record):
    """An equation in the parameters, and with their values."""

    in_symbols: Equality
    left: Formula
    right: Formula

    @property
    def has_symbols(self) -> bool:
        in_numbers = {*self.left.exact.names(), *self.right.exact.names()}
        return not {*self.in_symbols.left.names(), *self.in_symbols.right.names()} <= in_numbers


class Forced(Record):
    """`matching` equates the cosines and then the sines. Both formulas include the equilibrium."""

    matching: list[Statement]
    particular: Formula
    # As A cos(wt - phase); None at pure resonance.
    wave: Formula | None


class Peak(Record):
    """`setting` is the value of the frequency parameter there. Without damping the amplitude has no bound."""

    frequency: Quantity
    setting: Quantity
    amplitude: Quantity | None


class Response(Record):
    """The forced amplitude as a function of the frequency. `slope` is the derivative of its square.

    `setting` is the value of the frequency parameter that gives each frequency, or else the frequency itself.
    """

    in_symbols: Node
    amplitude: Formula
    slope: Formula | None
    setting: Node
    force_varies: bool
    shape: CurveShape
    peak: Peak | None


class Motion(Record):
    """The solution from the start. The `envelope` is measured from the equilibrium.

    `conditions` are those on the two constants, from the position and then from its rate.
    """

    conditions: list[Statement]
    free: Formula
    solution: Formula
    # The free part as one cosine.
    wave: Formula | None
    envelope: Formula | None
    # The solution as a slow wave times a fast one.
    product: Formula | None


class Analysis(Record):
    """`standard` is the equation with the unknown on the left, and `homogeneous` the free part with its constants."""

    damping: Damping
    standard: Statement
    characteristic: Formula
    homogeneous: Formula
    exact: Quantities
    forced: Forced | None
    response: Response | None
    motion: Motion | None
