"""What an oscillator task may set."""

from collections.abc import Mapping
from typing import ClassVar, Literal, get_args

from report_builder.kinds.shared.settings import Start
from report_builder.mathematics.oscillator.findings import Problem, Reading
from report_builder.mathematics.oscillator.reading import read
from report_builder.model.expressions.tree import ZERO
from report_builder.project.fields import Invalid, Several, Span, about, invalid_at
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

Part = Literal["frequency", "damping", "forced_part", "response", "motion"]

# What a later task calls a result that it takes as a parameter.
_RESULT_WORDS = {
    "natural_frequency": "the natural frequency",
    "quasi_frequency": "the quasi-frequency",
    "period": "the natural period",
    "critical_value": "the critical value",
    "critical_damping": "the critical coefficient",
    "resonance.frequency": "the resonant frequency",
}


class Settings(TaskSettings):
    start: Start = about("The state from which the motion starts.", {})
    span: Span = about(
        "The interval to draw; the start applies at its beginning. By default it suits the motion.", (0, 10)
    )
    ask: Several[Part] = about("The parts that the question asks for. By default, all that apply.", [])

    verdict_phrases: ClassVar[Mapping[str, tuple[str, str]]] = {
        "undamped": ("damping", "undamped"),
        "underdamped": ("damping", "underdamped"),
        "critically damped": ("damping", "critical"),
        "overdamped": ("damping", "overdamped"),
        "resonance": ("behaviour", "resonance"),
        "beats": ("behaviour", "beats"),
        "a peak": ("response curve", "peak"),
    }

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> Reading:
        (described,) = described_models
        if len(described.model.variables) != 2:
            raise Invalid(
                f"An oscillator is one equation of second order, and the model '{described.name}' is not.",
                "Use kind: closed_form for a formula, or simulate to follow a solution.",
                "kind",
            )
        with invalid_at("kind"):
            reading = read(described.model)
        self._require_parts(reading)
        return reading

    def words_for(self, path: tuple[str, ...]) -> str:
        return _RESULT_WORDS.get(".".join(path)) or super().words_for(path)

    @property
    def parts(self) -> list[Part]:
        """Those that are asked for, wherever they apply."""
        return self.ask or list(get_args(Part))

    def _require_parts(self, reading: Reading) -> None:
        starts_from_rest = reading.is_forced and not reading.is_damped
        needs: dict[Part, tuple[bool, str]] = {
            "damping": (reading.asks_damping, "damping"),
            "forced_part": (reading.is_forced, "forcing"),
            "response": (reading.is_forced, "forcing"),
            "motion": (bool(self.start) or starts_from_rest, "start"),
        }
        for part, (is_met, need) in needs.items():
            if part in self.ask and not is_met:
                cause = f"This oscillator has no {need}, so '{part}' cannot be asked for."
                raise Invalid(cause, f"Remove it from ask, or add the {need}.", "ask")


OscillatorTask = Task[Settings, Reading]


def problem_of(task: OscillatorTask) -> Problem:
    start = task.exact.starts[0] if task.exact.starts else {}
    return Problem(task.model, task.prepared, start, task.exact.span[0] if task.exact.span else ZERO)
