"""A fit as a quiz states it, for a student who has neither the handout nor the file."""

from report_builder.core import numbers
from report_builder.kinds.fit.settings import FitTask
from report_builder.kinds.shared.findings import QuizData


def observations(task: FitTask) -> QuizData:
    data = task.prepared
    letters = [task.model.time, *data.columns]
    headings = [rf"\({task.model.symbols[letter]}\)" for letter in letters]
    if data.counting:
        headings[0] += f" ({data.counting.label})"
    rows = [["–" if value is None else _plain(value) for value in row] for row in data.printed_numbers()]
    return QuizData(lead=" ".join(_instructions(task)), headings=headings, rows=rows)


def _instructions(task: FitTask) -> list[str]:
    data = task.prepared
    parameters = [rf"\({task.model.symbols[name]}\)" for name in data.names]
    starts = [rf"\({_start(task, variable)}\)" for variable in data.free_starts]
    guesses = "value of {} is only a first guess" if len(parameters) == 1 else "values of {} are only first guesses"
    compared = (
        "the logarithms of the data and of the model" if task.settings.loss == "log" else "the data and the model"
    )
    sentences = [
        f"The given {guesses.format(_listed(parameters))}.",
        f"Fit {_listed([*parameters, *starts])} to the observations below,",
        f"by minimising the sum of the squared differences between {compared}.",
    ]
    if held := [_held(task, variable) for variable in data.fixed_starts]:
        sentences.append(f"Hold {_listed(held)} fixed.")
    if task.model.jumps:
        sentences.append("An observation that coincides with an impulse is the value before the jump.")
    return sentences


def _start(task: FitTask, variable: str) -> str:
    first = task.prepared.printed_time(task.prepared.times[0])
    return f"{task.model.symbols[variable]}({numbers.to_tex(_plain(first))})"


def _held(task: FitTask, variable: str) -> str:
    value = task.prepared.printed_value(variable, task.prepared.fixed_starts[variable])
    return rf"\({_start(task, variable)} = {numbers.to_tex(_plain(value))}\)"


def _plain(value: float) -> str:
    """As a spreadsheet or a program reads it, so that the table can be pasted."""
    return f"{value:.15g}"


def _listed(items: list[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
