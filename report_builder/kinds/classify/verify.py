import math
from fractions import Fraction

from report_builder.evidence.probe import Probe
from report_builder.kinds.classify.findings import Findings
from report_builder.kinds.classify.settings import ClassifyTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.model.expressions.evaluate import evaluate

CLASS = Method(
    name="class", topic=Topic.CLASSES, rank=1, description="numerical trials of superposition and of shifts in time"
)
UNITS = Method(name="units", topic=Topic.CLASSES, rank=2, description="a change of every unit")


def verify(task: ClassifyTask, result: Findings) -> list[Check]:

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
    checks = [CLASS.gave(agrees)]
    if result.units and None not in result.units.values() and not result.numbers_have_units:
        checks.append(UNITS.gave(_survives_rescaling(task, result)))
    return checks


def _survives_rescaling(task: ClassifyTask, result: Findings) -> bool:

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
