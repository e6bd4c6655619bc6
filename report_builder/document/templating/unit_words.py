"""Units in words or in symbols: 'dozens per year', 'm/s²'."""

import re
from collections.abc import Mapping
from fractions import Fraction

from report_builder.document.armour import armour
from report_builder.model.nouns import singular_noun
from report_builder.model.unit_names import Unit, identity, measure_of, read_unit, respelt
from report_builder.project.models import GROUP_SIZES, DescribedModel

_POWERS = {Fraction(1): "", Fraction(2): " squared", Fraction(3): " cubed"}
_SUPERSCRIPTS = {Fraction(1): "", Fraction(2): "²", Fraction(3): "³"}
_SQUARE_OR_CUBE = re.compile(r"(?:\^|\*\*)([23])(?![\d.])")
# How a unit that the author left unnamed is written: [x] is the unit of x.
_UNNAMED = re.compile(r"\[(.+)\]")
# The noun that takes the plural comes before any of these: kilograms of salt, grams per liter, degrees Celsius.
_AFTER_THE_NOUN = re.compile(r"(?= of | per |/)|(?<=degrees)(?= )")


def with_raised_powers(unit: str) -> str:
    """cm³ for cm^3."""
    return _SQUARE_OR_CUBE.sub(lambda power: _SUPERSCRIPTS[Fraction(power[1])], unit)


def singular(unit: str) -> str:
    """'dozens of deer' to 'dozen deer', and 'grams per liter' to 'gram per liter'."""
    head, *rest = _AFTER_THE_NOUN.split(unit, maxsplit=1)
    before, space, plural = head.rpartition(" ")
    noun = singular_noun(plural)
    tail = "".join(rest)
    if noun in GROUP_SIZES and tail.startswith(" of "):
        counted = tail.removeprefix(" of ")
        is_group = singular_noun(counted.partition(" ")[0]) in GROUP_SIZES
        tail = f" {singular(counted) if is_group else counted}"
    return before + space + noun + tail


def with_counted(powers: Mapping[str, str] | None, described: DescribedModel) -> Mapping[str, str] | None:
    """Among several variables, 'hundreds' becomes 'hundreds of lynx' if only the lynx are counted so."""
    if powers is None or len(described.variables) == 1:
        return powers
    named = {}
    for base, power in powers.items():
        labels = [entry.label for entry in described.variables.values() if identity(entry.unit) == identity(base)]
        is_one_noun = len(labels) == 1 and labels[0] and not _AFTER_THE_NOUN.search(labels[0])
        named[f"{base} of {labels[0]}" if is_one_noun and singular_noun(base) in GROUP_SIZES else base] = power
    return named


def unit_words(powers: Mapping[str, str] | None, time_unit: str, symbols: Mapping[str, str]) -> str:
    """`powers` gives each base unit's exponent as text. The time comes last, as it does in speech."""
    if powers is None:
        return "not fixed by the equations"
    unit = _spelt_out(powers)
    bases = sorted(unit, key=lambda base: identity(base) == identity(time_unit))
    unnamed = [base for base in bases if _UNNAMED.fullmatch(base)]
    in_symbols = _in_symbols({base: unit[base] for base in bases if base not in unnamed})
    if in_symbols:
        # What has a symbol stays in one piece: m/s per unit of t.
        bases = unnamed
    above = [_factor(base, unit[base], symbols) for base in bases if unit[base] > 0]
    if in_symbols:
        above.insert(0, in_symbols)
    below = [_factor(base, unit[base], symbols) for base in bases if unit[base] < 0]
    if above or any("$" in factor for factor in below):
        return " per ".join([" × ".join(above), *below]).strip()
    if not below:
        return "none (a pure number)"
    return f"1/{below[0]}" if len(below) == 1 else f"1/({' × '.join(below)})"


def _spelt_out(powers: Mapping[str, str]) -> Unit:
    """With compounds taken apart, so that one over g/L is L/g."""
    factors = []
    for text, power in powers.items():
        factors += [(base, own * Fraction(power)) for base, own in read_unit(text).items()]
    return respelt(factors, {identity(base): base for base, _ in factors})


def _in_symbols(unit: Unit) -> str:
    """Empty, unless every base has a symbol and the author wrote one of them so."""
    measures = {base: measure for base in unit if (measure := measure_of(base))}
    typed_as_symbol = any(base == measure.symbol and f"{base}s" != measure.plural for base, measure in measures.items())
    if len(measures) < len(unit) or not typed_as_symbol:
        return ""
    above: list[str] = []
    below: list[str] = []
    for base, power in unit.items():
        side = above if power > 0 else below
        side.append(measures[base].symbol + _SUPERSCRIPTS.get(abs(power), f"$^{{{abs(power)}}}$"))
    numerator = "·".join(above) or "1"
    if len(below) > 1:
        return f"{numerator}/({'·'.join(below)})"
    return "/".join([numerator, *below])


def _factor(base: str, power: Fraction, symbols: Mapping[str, str]) -> str:
    unnamed = _UNNAMED.fullmatch(base)
    if unnamed and unnamed[1] in symbols:
        name = f"{'units' if power > 0 else 'unit'} of ${symbols[unnamed[1]]}$"
    else:
        name = armour(_plural(base) if power > 0 else singular(base))
    return name + _POWERS.get(abs(power), f" to the power ${abs(power)}$")


def _plural(base: str) -> str:
    """The liter of 'grams per liter' is liters once it stands above the line."""
    measure = measure_of(base)
    return measure.plural if measure and base == singular_noun(measure.plural) else base
