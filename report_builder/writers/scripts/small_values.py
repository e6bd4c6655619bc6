"""An absolute tolerance that lets a script follow a solution far below the size at which it starts."""

from collections.abc import Sequence

from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.field import Field
from report_builder.model.system import Model
from report_builder.writers.scripts.pulses import may_have_pulses

# The tolerance, as a share of the smallest final value.
_TOLERANCE_SHARE = 1e-12
# The usual tolerance will do for a final value that is this many times as large.
_AMPLE = 1e7
# Each power of ten costs steps, so a script follows a solution no further down than this.
_SMALLEST_FOLLOWED = 1e-60


def finer_tolerance(model: Model, runs: Sequence[Run], usual: float) -> float | None:
    """None if the usual one will do, or if a finer one could stall the solver, as where a variable passes zero."""
    sizes = [abs(value) for run in runs for value in run.final.values() if abs(value) > _SMALLEST_FOLLOWED]
    if not sizes or min(sizes) > _AMPLE * usual or any(run.stiff for run in runs):
        return None
    if all(_keeps_signs(model.with_values(run.parameters).without_impulses()) for run in runs):
        return _TOLERANCE_SHARE * min(sizes)
    return None


def _keeps_signs(model: Model) -> bool:
    field = Field(model)
    runs_out = any(map(field.can_run_out, range(field.size)))
    return bool(field.proportional.all()) and not runs_out and not may_have_pulses(model)
