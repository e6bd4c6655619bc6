"""Finds the critical values of the parameter, and the equilibria between them."""

from itertools import pairwise

from report_builder.core.errors import InputError
from report_builder.core.memo import Memo
from report_builder.core.records import Interval, Region
from report_builder.kinds.bifurcation.findings import Findings, Hysteresis, Regime
from report_builder.kinds.bifurcation.settings import BifurcationTask, Settings
from report_builder.mathematics.bifurcations.branches import trace_branches
from report_builder.mathematics.bifurcations.critical_points import find_bifurcations
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model

# The golden section of a range, which is unlikely to be a critical value as its middle often is.
_ORDINARY_SHARE = 0.382
# A regime is cut into this many parts, and counted at the roundest value within one part of its middle.
_SAMPLE_PARTS = 5
# With so many digits every double is itself.
_DOUBLE_DIGITS = 17


def solve(task: BifurcationTask, memo: Memo) -> Findings:
    parameter = task.prepared
    settings = task.settings
    # The diagram does not depend on the parameter's own value, which is the one most often edited.
    model = task.model.with_values({parameter: settings.range[1]})
    key = ("diagram", model, parameter, settings.range, settings.region)
    diagram = memo(key, Findings, lambda: _diagram(model, parameter, settings))
    return diagram.model_copy(update={"hysteresis": _hysteresis(task, diagram)})


def _diagram(model: Model, parameter: str, settings: Settings) -> Findings:
    _refuse_continuum(model, parameter, settings)
    low, high = settings.range
    found = find_bifurcations(model, parameter, settings.range, settings.region)
    cuts = [value for value in found.critical_values if low < value < high]
    stretches = pairwise(sorted({low, high, *cuts}))
    return Findings(
        points=found.points,
        unnamed=found.unnamed,
        complete=found.complete,
        regimes=[_regime(model, parameter, stretch, settings.region) for stretch in stretches],
        branches=trace_branches(model, parameter, settings.range, settings.region, cuts),
    )


def _refuse_continuum(model: Model, parameter: str, settings: Settings) -> None:
    low, high = settings.range
    ordinary = model.with_values({parameter: low + _ORDINARY_SHARE * (high - low)})
    if find_equilibria(ordinary, settings.region).continua:
        raise InputError(
            "This model has a continuum of equilibria, which a bifurcation diagram cannot follow.",
            "Remove a variable by using the quantity that the model conserves, or use kind: simulate.",
        )


def _regime(model: Model, parameter: str, stretch: Interval, region: Region) -> Regime:
    low, high = stretch
    sample = _round_value_between(low, high)
    points = find_equilibria(model.with_values({parameter: sample}), region).points
    return Regime(
        low=low,
        high=high,
        sample=sample,
        equilibria=len(points),
        positive=sum(point.positive for point in points),
        stable=sum(point.stability == "stable" for point in points),
    )


def _round_value_between(low: float, high: float) -> float:
    middle = (low + high) / 2
    for digits in range(1, _DOUBLE_DIGITS):
        rounded = float(f"{middle:.{digits}g}")
        if abs(rounded - middle) <= (high - low) / _SAMPLE_PARTS:
            return rounded
    return middle


def _hysteresis(task: BifurcationTask, diagram: Findings) -> Hysteresis | None:
    """The window, if the diagram has just two folds and they open toward each other."""
    folds = diagram.positive_folds if task.described.populations else diagram.folds
    if [fold.opens for fold in folds] != ["above", "below"]:
        return None
    lower, upper = folds
    # A closed loop of equilibria has two such folds as well, but no second stable state to jump to.
    inside = [regime for regime in diagram.regimes if lower.value < regime.sample < upper.value]
    if not inside or any(regime.stable < 2 for regime in inside):
        return None
    return Hysteresis(lower=lower, upper=upper, current=task.model.values[task.prepared])
