"""The keys of a mapping of rates: x, x', x'(t), dx/dt, ẋ, y'' and d^2y/dt^2."""

import re

from report_builder.model.expressions.names import canonical, plain_primes

_DOTTED_LETTERS = str.maketrans({"ẋ": "x'", "ẏ": "y'", "ż": "z'", "ẍ": "x''", "ÿ": "y''"})
_QUOTIENT = re.compile(r"d(?:\^?\(?\d+\)?)?(?P<unknown>\w+)/d.+")
_BEFORE_PRIMES = re.compile(r"[^'(^]*")


def plain_key(key: str) -> str:
    return plain_primes(key).replace(" ", "").translate(_DOTTED_LETTERS)


def subject_of(key: str) -> str:
    """The same text for every key that is about one name: x for x' and dx/dt, and H for H(x)."""
    text = canonical(plain_key(key))
    if quotient := _QUOTIENT.fullmatch(text):
        return quotient["unknown"]
    return _BEFORE_PRIMES.findall(text)[0] or text
