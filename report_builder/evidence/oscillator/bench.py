"""An oscillator measured from its rates, with none of the solver's formulas."""

from collections.abc import Mapping
from functools import cached_property, lru_cache

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.oscillator.findings import Damping, Problem, Quantity
from report_builder.mathematics.precise import Complex, Real, mp
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node

Values = Mapping[str, Real]

# A finding's value is a double, which holds 16 digits.
_AGREEMENT = 1e-13
# Each parameter is moved by a different multiple of this share, to test a formula in symbols away from its own values.
_NUDGE = mp.mpf("1e-8")
# Times at which no wave is likely to vanish, in units of the oscillator's own.
_SHARES = ("0.31830989", "1.2020569", "2.6854520")


@lru_cache(maxsize=512)
def _derivative(tree: Node, by: str, order: int) -> Expr:
    expr = to_sympy(tree, {key: sp.Symbol(key, real=True) for key in tree.names()})
    return expr.diff(sp.Symbol(by, real=True), order) if order else expr


def value_of(tree: Node, values: Values, by: str = "", order: int = 0) -> Real:
    """Of the tree or of one of its derivatives. Raises `precise.Undefined` where it has none."""
    expr = _derivative(tree, by, order)
    return precise.value(expr, {symbol: values[symbol.name] for symbol in expr.free_symbols})


def agree(first: Complex, second: Complex) -> bool:
    return bool(abs(first - second) <= _AGREEMENT * max(abs(first), abs(second)))


def added(*terms: Complex) -> Complex:
    """The sum, without the real or imaginary part that is only what rounding has left."""
    total = mp.mpc(mp.fsum(terms))
    noise = precise.CANCELLED * max(map(abs, terms))
    return mp.mpc(*(part if abs(part) > noise else 0 for part in (total.real, total.imag)))


def angle(phasor: Complex) -> Real:
    """The phase in [0, 2 pi) by which Re(phasor e^(iwt)) trails cos(wt)."""
    return -mp.arg(added(phasor)) % (2 * mp.pi)


class Bench:
    """y'' + damping y' + stiffness y = load + Re(force e^(i frequency t)), at some values of the parameters."""

    def __init__(self, problem: Problem, values: Values | None = None) -> None:
        self.problem = problem
        model, reading = problem.model, problem.reading
        self.values = values or {key: value_of(node, {}) for key, node in model.parameters}
        self._rates = dict(zip(model.variables, model.rates, strict=True))
        self.time = model.time
        self.scale = self._rate(reading.position, mp.zero, 0, 1)
        resting = self.acceleration(mp.zero, 0, 0)
        self.damping = precise.total([resting, -self.acceleration(mp.zero, 0, 1)])
        self.stiffness = precise.total([resting, -self.acceleration(mp.zero, 1, 0)])

    def with_value(self, parameter: str, value: Real) -> "Bench":
        return Bench(self.problem, {**self.values, parameter: value})

    def nudged(self) -> "Bench":
        """At nearby values, unless those switch on a term that cancels at its own, as (a - b) y' may."""
        moves = enumerate(self.values.items(), 2)
        nearby = Bench(self.problem, {key: value * (1 + _NUDGE * mp.log(index)) for index, (key, value) in moves})
        gains_a_term = (nearby.damping and not self.damping) or (nearby.frequency and not self.frequency)
        return self if gains_a_term or not nearby.is_sinusoidal else nearby

    def _rate(self, variable: str, time: Real, position: Real, velocity: Real, order: int = 0) -> Real:
        reading = self.problem.reading
        state = {self.time: time, reading.position: mp.mpf(position), reading.velocity: mp.mpf(velocity)}
        return value_of(self._rates[variable], {**self.values, **state}, self.time, order)

    def acceleration(self, time: Real, position: Real, rate: Real, order: int = 0) -> Real:
        """y'' from y and y', or its partial derivative of that `order` in time."""
        return self.scale * self._rate(self.problem.reading.velocity, time, position, rate / self.scale, order)

    @cached_property
    def times(self) -> list[Real]:
        unit = 1 / (self.damping + mp.sqrt(self.stiffness))
        return [value_of(self.problem.begin, {}) + mp.mpf(share) * unit for share in _SHARES]

    @cached_property
    def roots(self) -> tuple[Complex, Complex]:
        """The eigenvalues: the upper or the slower one first."""
        half = self.damping / 2
        spread = mp.sqrt(mp.mpc(precise.total([half**2, -self.stiffness])))
        return -half + spread, -half - spread

    @property
    def kind(self) -> Damping:
        first, second = self.roots
        if first == second:
            return "critical"
        if not first.imag:
            return "overdamped"
        return "underdamped" if first.real else "undamped"

    @cached_property
    def _pushes(self) -> list[Real]:
        """The right side and its first three derivatives, at the first of the `times`."""
        return [self.acceleration(self.times[0], 0, 0, order) for order in range(4)]

    @cached_property
    def frequency(self) -> Real:
        """Zero if there is no forcing."""
        _, first, _, third = self._pushes
        return mp.sqrt(-third / first) if first else mp.zero

    @cached_property
    def load(self) -> Real:
        push, _, second, _ = self._pushes
        return precise.total([push, second / self.frequency**2]) if self.frequency else push

    @cached_property
    def force(self) -> Complex:
        _, first, second, _ = self._pushes
        w = self.frequency
        return added(-mp.mpc(second / w**2, first / w) * mp.expj(-w * self.times[0]))

    @property
    def is_sinusoidal(self) -> bool:
        time = self.times[-1]
        wave = (self.force * mp.expj(self.frequency * time)).real if self.frequency else mp.zero
        return not precise.total([self.load, wave, -self.acceleration(time, 0, 0)])

    def impedance(self, frequency: Real) -> Complex:
        """The characteristic polynomial at i times the frequency."""
        return added(-(frequency**2), mp.j * self.damping * frequency, self.stiffness)

    @property
    def is_resonant(self) -> bool:
        return bool(self.frequency and not self.impedance(self.frequency))

    @cached_property
    def phasor(self) -> Complex:
        """The forced part is Re(phasor e^(iwt)), times t at pure resonance."""
        if not self.frequency:
            return mp.mpc(0)
        return added(self.force / (self.impedance(self.frequency) or 2 * mp.j * self.frequency))

    def forced(self, time: Real) -> tuple[Real, Real]:
        """The equilibrium and the forced part together, and their rate."""
        wave = self.phasor * mp.expj(self.frequency * time)
        rate = mp.j * self.frequency * wave
        if self.is_resonant:
            wave, rate = time * wave, wave + time * rate
        return added(self.load / self.stiffness, wave).real, added(rate).real

    @cached_property
    def start(self) -> tuple[Real, Real]:
        """The position and its rate."""
        start, reading = self.problem.start, self.problem.reading
        if self.problem.is_from_rest:
            return self.load / self.stiffness, mp.zero
        return value_of(start[reading.position], {}), self.scale * value_of(start[reading.velocity], {})

    @cached_property
    def constants(self) -> tuple[Real, Real]:
        """Of the two real solutions, from the size of each mode at the start."""
        begin = value_of(self.problem.begin, {})
        offset, rate = (
            precise.total([given, -forced]) for given, forced in zip(self.start, self.forced(begin), strict=True)
        )
        first, second = self.roots
        if first == second:
            slope = added(rate, -first * offset)
            shrink = mp.exp(-first * begin)
            return (added(offset, -slope * begin) * shrink).real, (slope * shrink).real
        modes = [
            added(added(rate, -other * offset) / (root - other) * mp.exp(-root * begin))
            for root, other in ((first, second), (second, first))
        ]
        return (2 * modes[0].real, -2 * modes[0].imag) if first.imag else (modes[0].real, modes[1].real)


def is_quantity(quantity: Quantity, expected: Real, bench: Bench) -> bool:
    """Whether all three of its forms have the expected value."""
    forms = [value_of(quantity.in_symbols, bench.values), value_of(quantity.in_numbers, {}), quantity.value]
    return all(agree(form, expected) for form in forms)
