"""The y^(4) of a textbook, which is a derivative where it cannot be taken for a power."""

import re
from collections.abc import Iterable

from report_builder.core.errors import InputError
from report_builder.model.expressions.names import NAME, PRIME, canonical, last_symbol
from report_builder.model.statements import split_outside_brackets

# No one writes a power in these ways.
_PLAINLY_AN_ORDER = re.compile(r"⁽(?P<raised>[¹²³⁴⁵⁶⁷⁸⁹][⁰¹²³⁴⁵⁶⁷⁸⁹]?)⁾|\^\{\((?P<braced>[1-9]\d?)\)\}|\^\(iv\)")
_PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_BRACKETED = re.compile(rf"(?P<word>{NAME.pattern})\^\((?P<order>[1-9]\d?)\)(?!\s*/\s*d)")
_PRIMED = re.compile(rf"(?P<word>{NAME.pattern}){PRIME}")
# Below this order a textbook writes primes, so y^(2) by itself is a square.
_LOWEST_RAISED = 3


def with_plain_orders(text: str) -> str:
    """With primes for y⁽⁴⁾, y^{(4)} and y^(iv)."""

    def primes(match: re.Match[str]) -> str:
        digits = match["raised"] or match["braced"] or "4"
        return PRIME * int(digits.translate(_PLAIN_DIGITS))

    return _PLAINLY_AN_ORDER.sub(primes, text)


def with_orders_of(text: str, unknowns: Iterable[str]) -> str:
    """With primes for every y^(n) of these unknowns."""
    spellings = {canonical(unknown) for unknown in unknowns}

    def primed(match: re.Match[str]) -> str:
        word = match["word"]
        is_unknown = spellings.intersection([canonical(word), canonical(last_symbol(word))])
        return word + PRIME * int(match["order"]) if is_unknown else match[0]

    return _BRACKETED.sub(primed, text)


def with_leading_order(text: str, declared: Iterable[str]) -> str:
    """y^(4) is a derivative if it opens the equation, and then so is any other y^(n). Elsewhere it is refused."""
    taken = {canonical(word) for word in (*declared, "e", "pi")}
    raised = [
        match
        for match in _BRACKETED.finditer(text)
        if int(match["order"]) >= _LOWEST_RAISED
        and taken.isdisjoint([canonical(match["word"]), canonical(last_symbol(match["word"]))])
    ]
    opening = split_outside_brackets(text.lstrip("+- "), "+-=")[0]
    if PRIME not in opening and "/d" not in opening.replace(" ", ""):
        for match in raised:
            if opening.rstrip().endswith(match[0]) or f"{match[0]}(" in opening:
                return with_orders_of(text, [last_symbol(match["word"])])
    unknowns = {last_symbol(match["word"]) for match in _PRIMED.finditer(text)}
    for match in raised:
        if (symbol := last_symbol(match["word"])) in unknowns:
            order = match["order"]
            remedy = f"Write {symbol}^{order} for the power, or {symbol}^{{({order})}} for the derivative."
            raise InputError(f"'{match[0]}' could be a power or a derivative.", remedy)
    return text
