"""Equations such as M dx + N dy = 0 and dy = f dx."""

import re
from collections.abc import Callable, Iterable

from report_builder.core.errors import InputError
from report_builder.model.equations import Equation, Written
from report_builder.model.expressions.names import PRIME, SYMBOL, canonical, derivative_name
from report_builder.model.expressions.tree import ONE, Node, name
from report_builder.model.linear_terms import NotLinear, collect, difference
from report_builder.model.statements import as_factor

_DIFFERENTIAL = re.compile(rf"(?P<before>\w*?)d(?P<of>{SYMBOL})(?!\w)")
# Where an equation has the differential of one of these, the first is its independent variable.
_USUAL_TIMES = ("t", "x", "theta", "s")


def _matches(text: str, declared: Iterable[str]) -> list[re.Match[str]]:
    """None in a text with derivatives, where dx is the product of d and x."""
    if PRIME in text:
        return []
    taken = {canonical(word) for word in declared}
    return [match for match in _DIFFERENTIAL.finditer(text) if canonical(match[0].lstrip("0123456789")) not in taken]


def differentiated(text: str, declared: Iterable[str] = ()) -> list[str]:
    """x and y for a text with dx and dy, and nothing unless there are two or more."""
    found = {canonical(match["of"]): match["of"] for match in _matches(text, declared)}
    return list(found.values()) if len(found) > 1 else []


def time_of_differentials(text: str) -> str | None:
    found = {canonical(symbol): symbol for symbol in differentiated(text)}
    return next((found[usual] for usual in _USUAL_TIMES if usual in found), None)


def unknown_of(text: str, declared: Iterable[str], time: str) -> str:
    symbols = differentiated(text, declared)
    others = [symbol for symbol in symbols if canonical(symbol) != canonical(time)]
    if len(others) == len(symbols):
        cause = f"'{text}' has no d{time}, and the independent variable is {time}."
        raise InputError(cause, f"Say which it is here, as in time: {symbols[0]}.")
    if len(others) > 1:
        raise InputError(f"'{text}' has more than two differentials.", "Write an equation for each unknown.")
    return others[0]


def with_differentials_apart(text: str, declared: Iterable[str]) -> str:
    """With a * before each, since the dx of e^x dx or cos x dx is plainly no part of what precedes it."""
    for match in reversed(_matches(text, declared)):
        text = as_factor(text[: match.end("before")], text[match.end("before") :])
    return text


def differential_equation(read: Callable[[list[str]], tuple[Node, Node]], unknown: str, time: str) -> Equation:
    """`read` gives the two sides, once it is told the names of the differentials."""
    of_time, of_unknown = f"d{time}", f"d{unknown}"
    left, right = read([of_time, of_unknown])
    if not all(_is_a_form(side, [of_time, of_unknown]) for side in (left, right)):
        cause = f"Each term must have just one factor {of_time} or {of_unknown}."
        raise InputError(cause, f"Write M {of_time} + N {of_unknown} = 0, with brackets around M and N.")
    divided = {of_time: ONE, of_unknown: name(derivative_name(unknown, 1))}
    written = Written(left, right, differentials=(of_time, of_unknown))
    return Equation(left.replace(divided), right.replace(divided), written=written)


def _is_a_form(side: Node, differentials: list[str]) -> bool:
    for differential in differentials:
        try:
            linear = collect(side, differential)
        except NotLinear:
            return False
        if any(set(differentials).intersection(factor.names()) for factor in linear.coefficients):
            return False
        side = difference(linear.others, [])
    return side.is_zero
