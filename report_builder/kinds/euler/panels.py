"""The lines and the phase-plane panel that the figures of fixed-step methods share."""

from report_builder.core import numbers
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.settings import EulerTask
from report_builder.kinds.euler.study import Study
from report_builder.kinds.shared import sketches
from report_builder.mathematics.solutions.methods import METHOD_NAMES
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marks, Panel

# Line widths in points: for a curve that others are set against, and for one in the background.
THIN = 0.8
FAINT = 0.7


def run_line(task: EulerTask, study: Study, run: StepRun, x: list[float], y: list[float]) -> Line:
    """A run has the same colour and dash in every figure."""
    settings = task.settings
    label = f"{METHOD_NAMES[run.method]}, ${task.model.step_symbol} = {numbers.tex(run.step)}$"
    several_methods = len(settings.methods) > 1
    colour = settings.methods.index(run.method) if several_methods else settings.steps.index(run.step)
    position = next(index for index, other in enumerate(study.runs) if other is run)
    # Among several runs, the solid line is left for the true solution.
    dash = position + 1 if len(study.runs) > 1 else 0
    return Line(x=x, y=y, label=label, colour=colour, dash=dash)


def true_line(study: Study, x: list[float], y: list[float], arrows: int = 0, dash: int = 0) -> Line:
    label = "exact" if study.has_formula else "adaptive solver"
    return Line(x=x, y=y, label=label, colour="black", width=THIN, arrows=arrows, dash=dash)


def models_of(task: EulerTask, studies: list[Study]) -> sketches.Models:
    return sketches.varied(task.model, task.prepared.variation, [study.parameters for study in studies])


def plane_panel(task: EulerTask, study: Study, lines: list[Line]) -> Panel:
    x, y = task.model.variables[:2]
    start = Marks(x=[study.start[x]], y=[study.start[y]], marker="start", label="start", colour="black")
    return Panel(
        x_label=labels.axis(task.described, x),
        y_label=labels.axis(task.described, y),
        lines=lines,
        marks=[start],
        sketch=sketches.in_plane(models_of(task, [study])),
    )
