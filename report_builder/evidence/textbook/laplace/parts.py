"""The inversion of one fraction."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.laplace.script import Script
from report_builder.mathematics.precise import mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.laplace.findings import Part, Split


def part_holds(script: Script, part: Part) -> bool:
    return all(_steps(script, part))


def _steps(script: Script, part: Part) -> Iterator[bool]:
    sheet = script.sheet
    fraction, inverse = sheet.value(part.fraction), sheet.value(part.inverse)
    yield script.has_transform(inverse, fraction)

    # Each exponent is a root of the denominator.
    poles = [pole for pole in script.timeline.near(inverse, mp.one).exponents if mp.im(pole) >= 0]
    yield _split_holds(script, part.split, fraction) if part.split else len(poles) == 1
    yield _regrouping_holds(script, part) if len(poles) == 1 else part.regrouped is None
    yield len(part.squares) == sum(bool(mp.re(pole) and mp.im(pole)) for pole in poles)
    for square in part.squares:
        quadratic, completed = script.sides(square)
        yield sheet.same(quadratic, completed) and any(power.base == quadratic for power in fraction.atoms(sp.Pow))

    lines = [tuple(map(sheet.value, (entry.size, entry.transform, entry.inverse))) for entry in part.entries]
    yield all(script.has_transform(function, transform) for _, transform, function in lines)
    yield sheet.same(sp.Add(*(size * transform for size, transform, _ in lines)), fraction)


def _regrouping_holds(script: Script, part: Part) -> bool:
    """It is needed for several powers of a factor other than s, and both its sides are the fraction's numerator."""
    sheet = script.sheet
    belows = {sheet.value(entry.transform.args[1]) for entry in part.entries}
    if len(belows) == 1 or all(below.as_base_exp()[0] == script.s for below in belows):
        return part.regrouped is None
    if part.regrouped is None:
        return False
    left, right = script.sides(part.regrouped)
    is_negated = part.fraction.op == "neg"
    above = sheet.value((part.fraction.args[0] if is_negated else part.fraction).args[0])
    return sheet.same(left, right) and sheet.same((left / above).diff(script.s), 0)


def _split_holds(script: Script, split: Split, fraction: Expr) -> bool:
    sheet = script.sheet
    form = sheet.value(split.form)
    left, right = script.sides(split.cleared)
    values = {sheet.symbol(letter): sheet.value(value) for letter, value in split.values.items()}
    return sheet.same(form.xreplace(values), fraction) and sheet.same(right * fraction, left * form)
