"""What an oscillator task may set."""

from collections.abc import Mapping
from typing import ClassVar

from report_builder.kinds.shared.settings import Start
from report_builder.mathematics.oscillator.findings import Problem, Reading
from report_builder.mathematics.oscillator.reading import read
from report_builder.model.expressions.tree import ZERO
from report_builder.project.fields import Invalid, Span, about, invalid_at
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    start: Start = about("The state from which the motion starts.", {})
    span: Span = about(
        "The interval to draw; the start applies at its beginning. By default it suits the motion.", (0, 10)
    )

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
            return read(described.model)


OscillatorTask = Task[Settings, Reading]


def problem_of(task: OscillatorTask) -> Problem:
    start = task.exact.starts[0] if task.exact.starts else {}
    return Problem(task.model, task.prepared, start, task.exact.span[0] if task.exact.span else ZERO)
