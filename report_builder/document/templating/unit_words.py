"""Units in words: 'dozens per year'."""

import re
from collections.abc import Mapping
from fractions import Fraction

from report_builder.document.armour import armour

_POWERS = {Fraction(1): "", Fraction(2): " squared", Fraction(3): " cubed"}
# How a unit that the author left unnamed is written: [x] is the unit of x.
_UNNAMED = re.compile(r"\[(.+)\]")


def singular(unit: str) -> str:
    """'dozens of deer' to 'dozen of deer'. Short symbols such as 'ms', and words such as 'mass', keep their s."""
    head, of, rest = unit.partition(" of ")
    head = re.sub("ies$", "y", head)
    return re.sub(r"(?<=\w\w[^su])s$", "", head) + of + rest


def unit_words(powers: Mapping[str, str] | None, time_unit: str, symbols: Mapping[str, str]) -> str:
    """`powers` gives each base unit's exponent as text. The time comes last, as it does in speech."""
    if powers is None:
        return "not fixed by the equations"
    above: list[str] = []
    below: list[str] = []
    for base in sorted(powers, key=lambda base: base == time_unit):
        power = Fraction(powers[base])
        side = above if power > 0 else below
        side.append(_factor(base, power, symbols))
    if above or any("$" in factor for factor in below):
        return " per ".join([" × ".join(above), *below]).strip()
    if not below:
        return "none (a pure number)"
    return f"1/{below[0]}" if len(below) == 1 else f"1/({' × '.join(below)})"


def _factor(base: str, power: Fraction, symbols: Mapping[str, str]) -> str:
    unnamed = _UNNAMED.fullmatch(base)
    if unnamed and unnamed[1] in symbols:
        name = f"{'units' if power > 0 else 'unit'} of ${symbols[unnamed[1]]}$"
    else:
        name = armour(base if power > 0 else singular(base))
    return name + _POWERS.get(abs(power), f" to the power ${abs(power)}$")
