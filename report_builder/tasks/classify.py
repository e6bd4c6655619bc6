"""Order, linearity, autonomy, and the units of the parameters."""

import math
from fractions import Fraction
from typing import Any

from ..expressions.tree import Node
from ..project.models import Subject
from .base import Kind, Memo, Result, Task, TaskSettings
from .checks import Check


class Settings(TaskSettings):
    pass


class Classification(Result):
    linear: bool
    autonomous: bool
    separable: bool
    nonlinear_terms: list[Node]
    # Each parameter's power of each base unit, as a fraction in text; None if the equations leave it open.
    units: dict[str, dict[str, str] | None]
    base_units: dict[str, str]
    numbers_have_units: bool

    def published(self) -> dict[str, Any]:
        return {"order": 1} | self.model_dump(include={"linear", "autonomous", "units"})

    def verdicts(self) -> dict[str, str]:
        return {"class": f"{'' if self.linear else 'non'}linear, {'' if self.autonomous else 'non'}autonomous"}


def base_units(subject: Subject, shared: bool) -> dict[str, str]:
    """The unit of the time and of each variable. One that is not named is written [x], and may be `shared`."""
    time = subject.model.time
    unnamed = [key for key, entry in subject.variables.items() if not entry.unit]
    units = {key: entry.unit or f"[{unnamed[0] if shared else key}]" for key, entry in subject.variables.items()}
    return {time: subject.time_unit or f"[{time}]"} | units


def solve(task: Task[Settings], memo: Memo) -> Classification:
    import sympy as sp

    from ..dynamics.centers import separated
    from ..dynamics.symbolic import Expr, Floor, Switch, bounded, exact, is_zero
    from ..dynamics.units import parameter_units

    model, system = task.model, exact(task.model)

    def is_linear(expr: Expr) -> bool:
        if any(part.args[0].has(*system.variables) for part in expr.atoms(Switch, Floor)):
            return False
        slopes = (expr.diff(variable) for variable in system.variables)
        return all(bounded(lambda: is_zero(slope.diff(v))) for slope in slopes for v in system.variables)  # noqa: B023

    terms = [term for rate in model.rates for term in (rate.args if rate.op == "add" else [rate])]
    unsigned = dict.fromkeys(term.args[0] if term.op == "neg" else term for term in terms)
    linear = all(map(is_linear, system.rates))
    # Unnamed units are taken to differ unless the equations need them alike, as when S, I and R exchange people.
    bases = [base_units(task.subject, shared) for shared in (False, True)]
    base, (units, numbers_have_units) = min(
        ((base, parameter_units(model, base)) for base in bases),
        key=lambda found: (found[1][1], list(found[1][0].values()).count(None)),
    )
    single = len(model.variables) == 1
    return Classification(
        linear=linear,
        autonomous=not sp.Tuple(*system.rates).has(system.time),
        separable=bool(single and bounded(lambda: separated(system.rates[0], system.variables[0], system.time))),
        nonlinear_terms=[] if linear else [term for term in unsigned if not is_linear(system.convert(term))],
        units={
            key: None if unit is None else {name: str(power) for name, power in unit.items()}
            for key, unit in units.items()
        },
        base_units=base,
        numbers_have_units=numbers_have_units,
    )


def verify(task: Task[Settings], result: Classification) -> list[Check]:
    from ..dynamics.evidence import Probe

    model, probe, count = task.model, Probe(task.model), len(task.model.variables)
    bends = drifts = False
    for size in (sign * 2.0**power for sign in (1, -1) for power in (-20, -1, 2, 12, 40)):
        # Exact in binary, so that the middle state really is halfway.
        a, b = (
            [size * (shift + slope * index**2) for index in range(count)]
            for shift, slope in ((0.375, 0.140625), (1.875, 1.2890625))
        )
        states = a, b, [(x + y) / 2 for x, y in zip(a, b, strict=True)]
        first, *later = ([probe(state, time=time) for state in states] for time in (0.013, 1.7, 430.0))
        rows = (row for rates in (first, *later) for row in zip(*rates, strict=True))
        bends |= any(abs(x + y - 2 * middle) > 1e-60 * (abs(x) + abs(y)) + 1e-100 for x, y, middle in rows)
        pairs = (pair for rates in later for pair in zip(first[0], rates[0], strict=True))
        drifts |= any(abs(x - y) > 1e-60 * abs(x) + 1e-100 for x, y in pairs)
    # Test points can miss a short pulse or a distant corner, so for piecewise terms they can only refute.
    smooth = not any(node.op in ("cases", "call") for rate in model.rates for node in rate.walk())
    agrees = not (bends and result.linear) and not (drifts and result.autonomous)
    agrees &= not smooth or (bends != result.linear and drifts != result.autonomous)
    checks = [Check(name="class", passed=agrees)]
    if result.units and None not in result.units.values() and not result.numbers_have_units:
        checks.append(Check(name="units", passed=_survives_rescaling(task, result)))
    return checks


def _survives_rescaling(task: Task[Settings], result: Classification) -> bool:
    from ..expressions.evaluate import evaluate

    model, units = task.model, result.base_units
    factors = {unit: 1.7 + 0.6 * index for index, unit in enumerate(dict.fromkeys(units.values()))}
    before = {key: 0.43 + 0.17 * index for index, key in enumerate((*units, *model.values))}
    exponents = {key for rate in model.rates for n in rate.walk() if n.op == "pow" for key in n.args[1].names()}
    before |= {key: value for key, value in model.values.items() if key in exponents}
    after = {key: before[key] * factors[unit] for key, unit in units.items()}
    for key, powers in result.units.items():
        after[key] = before[key] * math.prod(factors[base] ** float(Fraction(p)) for base, p in (powers or {}).items())
    pairs = (
        (evaluate(rate, before) * factors[units[variable]] / factors[units[model.time]], evaluate(rate, after))
        for variable, rate in zip(model.variables, model.rates, strict=True)
    )
    return all(math.isnan(old) or math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-12) for old, new in pairs)


KIND = Kind(Settings, Classification, solve, verify)
