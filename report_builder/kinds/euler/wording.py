"""Measures on steps in quizzes and warnings. templates/common/measured_steps.md has the same rules and reasons."""

from report_builder.kinds.euler.runs import StepRun
from report_builder.model.measures import Measure

_REASONS = {
    "ended": "the run breaks down before it gets that far",
    "undefined": "its expression has no finite value at some step",
    "unresolved": "the steps in its interval do not settle it",
    "unsteady": "no steady oscillation was found",
}


def measure_rule(measure: Measure, interpolates: bool, has_jumps: bool = False) -> str:
    """The end of a quiz's question."""
    sides = "counting the values on both sides of each jump" if has_jumps and measure.kind != "value" else ""
    rules = [_rule(measure), sides, "interpolating linearly between steps" if interpolates else ""]
    stated = " and ".join(filter(None, rules))
    return f", {stated}" if stated else ""


def _rule(measure: Measure) -> str:
    if measure.is_steady:
        return "going on with the same step until the range of the computed values no longer changes"
    match measure.kind:
        case "value":
            return ""
        case "first" | "last" if measure.level:
            return "joining the computed states by straight segments and taking the step at or just past the crossing"
        case "duration":
            return "adding up the steps that begin where the inequality holds"
        case "integral":
            return "using the trapezoid rule on the steps"
    return "looking only at the steps"


def unmeasured(run: StepRun, run_name: str) -> list[str]:
    return [
        f"the measure '{name}' has no value for {run_name}, because {_REASONS[found.status]}"
        for name, found in run.measures.items()
        if not found.is_answered
    ]
