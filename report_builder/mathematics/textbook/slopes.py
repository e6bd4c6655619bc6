"""Derivatives as they are found by hand, where the chain rule's result is reduced before it is used."""

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.identities import in_sines_and_cosines, multiplied_out


def differentiated(formula: Expr, time: Expr, order: int = 1) -> Expr:
    """That of ln(sec t + tan t) is sec t."""
    for _ in range(order):
        formula = _slope(formula, time)
    return formula


def _slope(formula: Expr, time: Expr) -> Expr:
    calls = [call for call in formula.atoms(sp.log, sp.atan, sp.asin) if call.args[0].diff(time).has(time)]
    if not calls:
        return formula.diff(time)
    letters = {call: sp.Dummy(real=True) for call in sorted(calls, key=sp.default_sort_key)}
    outer = formula.xreplace(letters)
    chained = [outer.diff(letter) * _reduced(call.diff(time)) for call, letter in letters.items()]
    return sp.Add(outer.diff(time), *chained).xreplace({letter: call for call, letter in letters.items()})


def _reduced(slope: Expr) -> Expr:
    """As one fraction in lowest terms, if that is shorter."""
    top, bottom = map(sp.expand_mul, sp.fraction(sp.together(in_sines_and_cosines(slope))))
    forms = [slope, sp.factor(top / bottom)]
    for wave, partner in ((sp.sin, sp.cos), (sp.cos, sp.sin)):
        squares = {each**2: 1 - partner(each.args[0]) ** 2 for each in top.atoms(wave)}
        if squares:
            forms.append(sp.factor(multiplied_out(top.xreplace(squares)) / bottom))
    return min(forms, key=sp.count_ops)
