"""Measures as numbers to grade, as verdicts and as warnings. templates/common/measures.md has the same words."""

from collections.abc import Mapping

from report_builder.core import numbers
from report_builder.core.records import Interval
from report_builder.kinds.shared.findings import Answer
from report_builder.mathematics.measures.findings import Measured
from report_builder.model.measures import Measure
from report_builder.model.system import Model

# A question repeats what the author typed, to this many digits.
_TYPED_DIGITS = 8
_REASONS = {
    "ended": "the solution is not known that far",
    "undefined": "its expression has no finite value somewhere",
    "unresolved": "its two sides come closer than the solver can tell apart",
    "unsteady": "no steady oscillation was found",
}


def measure_answers(
    model: Model,
    measures: Mapping[str, Measure],
    found: Mapping[str, Measured],
    span: Interval,
    *,
    prefix: str = "",
    given: str = "",
) -> list[Answer]:
    """One for each measure that has a value. `prefix` begins each name, and `given` says which solution is meant."""
    return [
        Answer(name=prefix + name, ask=asked(model, measure, span, given), value=value)
        for name, measure in measures.items()
        if (value := found[name].value) is not None
    ]


def asked(model: Model, measure: Measure, span: Interval, given: str = "") -> str:
    """What completes 'Find ...'. A quiz shows only the equations, so the quantities are defined here."""
    meaning = definition(model, measure, span)
    words = f"{measure.label} ({meaning})" if measure.label else meaning
    formulas = [
        rf"\({model.symbols[name]} = {model.tex(formula, inline=True)}\)"
        for name, formula in model.quantities
        if name in measure.defined_names
    ]
    where = f", where {' and '.join(formulas)}" if formulas else ""
    return f"{words} {given}".strip() + where


def definition(model: Model, measure: Measure, span: Interval) -> str:
    what = rf"\({measure.tex(model)}\)"
    time = model.symbols[model.time]
    if measure.at and measure.subject_name:
        return rf"\({measure.tex(model)}({model.tex(measure.at, inline=True)})\)"
    if measure.at:
        return rf"the value of {what} at \({time} = {model.tex(measure.at, inline=True)}\)"
    where = _window(model, measure, span)
    is_time = model.time == "t"
    match measure.kind:
        case "max" | "min":
            return f"the {'greatest' if measure.kind == 'max' else 'least'} value of {what} on {where}"
        case "first" | "last":
            return f"the {measure.kind} {'time' if is_time else 'point'} in {where} at which {what}"
        case "duration" if is_time:
            return f"the total time in {where} during which {what}"
        case "duration":
            return f"the total length of the parts of {where} on which {what}"
        case "integral":
            return f"the integral of {what} over {where}"
    if measure.is_steady:
        return f"the amplitude (half the range) of the steady oscillation of {what}"
    return f"half the range of {what} on {where}"


def _window(model: Model, measure: Measure, span: Interval) -> str:
    low, high = (numbers.tex(end, _TYPED_DIGITS) for end in span)
    if measure.over:
        low, high = (model.tex(end, inline=True) for end in measure.over)
    relation = "<" if measure.level and measure.kind == "first" else r"\le"
    return rf"\({low} {relation} {model.symbols[model.time]} \le {high}\)"


def unmeasured(found: Mapping[str, Measured], case: str = "") -> list[str]:
    """For `unanswered`. `case` says which solution is meant: ' for c = 4'."""
    return [
        f"the measure '{name}' has no value{case}, because {_REASONS[result.status]}"
        for name, result in found.items()
        if not result.is_answered
    ]


def measure_verdicts(found: Mapping[str, Measured], prefix: str = "") -> dict[str, str]:
    """Those that have no value, with the reason. Each is named as its answer would be, and so takes that column."""
    return {prefix + name: result.status for name, result in found.items() if result.value is None}


def published_measures(found: Mapping[str, Measured]) -> dict[str, dict[str, float | None]]:
    return {name: result.published() for name, result in found.items()}
