"""The findings about an oscillator, under the names that prose, results.json and class sets use."""

from collections.abc import Mapping
from typing import Literal, TypeVar

from report_builder.core.errors import InputError, suggest
from report_builder.core.records import Interval, Record
from report_builder.kinds.oscillator.quiz import numbers_to_grade
from report_builder.kinds.oscillator.settings import OscillatorTask, Settings
from report_builder.kinds.oscillator.window import window
from report_builder.kinds.shared.findings import Answer, TaskFindings
from report_builder.mathematics.oscillator.findings import Analysis, Formula, Quantity
from report_builder.model.expressions.formula_text import formula_text

T = TypeVar("T")

_PUBLISHED = (
    "natural_frequency",
    "period",
    "damping_ratio",
    "critical_damping",
    "critical_value",
    "quasi_frequency",
    "equilibrium",
    "amplitude",
    "phase",
    "growth_rate",
    "beat_length",
    "fast_period",
)

# Without damping, a forced motion that has neither resonance nor beats is `bounded`.
Behaviour = Literal["free", "steady", "resonance", "beats", "bounded"]


class Resonance(Record):
    """The peak of the response curve. Without damping it has no finite amplitude."""

    frequency: float
    amplitude: float | None


def _value(quantity: Quantity | None) -> float | None:
    return quantity.value if quantity else None


def _number(name: str) -> property:
    """The value of one of the `exact` quantities."""
    return property(lambda findings: _value(getattr(findings.exact, name)))


def _text(formula: Formula | None) -> str | None:
    return formula_text(formula.exact) if formula else None


def _chosen(name: str, named: Mapping[str, T | None]) -> T:
    present = {key: result for key, result in named.items() if result}
    if name not in present:
        raise InputError(f"This oscillator has no '{name}'.", suggest(str(name), present, "results"))
    return present[name]


class Findings(Analysis, TaskFindings):
    natural_frequency = _number("natural_frequency")
    period = _number("period")
    damping_ratio = _number("damping_ratio")
    critical_damping = _number("critical_damping")
    critical_value = _number("critical_value")
    decay_rate = _number("decay_rate")
    quasi_frequency = _number("quasi_frequency")
    quasi_period = _number("quasi_period")
    equilibrium = _number("equilibrium")
    forcing_frequency = _number("forcing_frequency")
    lag = _number("lag")
    growth_rate = _number("growth_rate")
    free_amplitude = _number("free_amplitude")
    free_phase = _number("free_phase")
    beat_length = _number("beat_length")
    fast_period = _number("fast_period")

    @property
    def _is_simple_harmonic(self) -> bool:
        return self.damping == "undamped" and not self.forced

    @property
    def amplitude(self) -> float | None:
        """Of the oscillation that lasts: the forced one or, with neither forcing nor damping, the free one."""
        return _value(self.exact.free_amplitude if self._is_simple_harmonic else self.exact.amplitude)

    @property
    def phase(self) -> float | None:
        return _value(self.exact.free_phase if self._is_simple_harmonic else self.exact.phase)

    @property
    def resonance(self) -> Resonance | None:
        peak = self.response.peak if self.response else None
        return Resonance(frequency=peak.frequency.value, amplitude=_value(peak.amplitude)) if peak else None

    @property
    def behaviour(self) -> Behaviour:
        if not self.forced:
            return "free"
        if self.damping != "undamped":
            return "steady"
        if self.exact.growth_rate:
            return "resonance"
        return "beats" if self.exact.beat_length else "bounded"

    def quantity(self, name: str) -> Quantity:
        """By the name that prose gives it."""
        peak = self.response.peak if self.response else None
        named = dict(self.exact)
        named |= {"resonant_frequency": peak and peak.frequency, "resonant_amplitude": peak and peak.amplitude}
        if self._is_simple_harmonic:
            named |= {"amplitude": self.exact.free_amplitude, "phase": self.exact.free_phase}
        return _chosen(name, named)

    def formula(self, name: str) -> Formula:
        """By the name that prose gives it."""
        named: dict[str, Formula | None] = {"homogeneous": self.homogeneous}
        if self.forced and self.response:
            named |= {"particular": self.forced.particular, "response": self.response.amplitude}
        if moved := self.motion:
            named |= {"solution": moved.solution, "envelope": moved.envelope, "product": moved.product}
            named["transient"] = None if self.damping == "undamped" else moved.free
        return _chosen(name, named)

    def drawn_span(self, settings: Settings) -> Interval:
        return window(settings, self)

    def published(self) -> dict[str, object]:
        return {
            "damping": self.damping,
            "behaviour": self.behaviour,
            **{name: getattr(self, name) for name in _PUBLISHED},
            "resonance": self.resonance.model_dump() if self.resonance else None,
            "particular": _text(self.forced.particular if self.forced else None),
            "solution": _text(self.motion.solution if self.motion else None),
        }

    def verdicts(self) -> dict[str, str]:
        verdicts: dict[str, str] = {"damping": self.damping, "behaviour": self.behaviour}
        if self.response:
            verdicts["response curve"] = self.response.shape
        return verdicts

    def unanswered(self, task: OscillatorTask) -> list[str]:
        is_open = self.response is not None and self.response.shape == "undetermined"
        is_asked = "response" in task.settings.parts
        return ["whether the response curve has a peak was not determined"] if is_open and is_asked else []

    def answers(self, task: OscillatorTask) -> list[Answer]:
        return numbers_to_grade(task, self)
