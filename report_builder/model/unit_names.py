"""Units as people write them: m/s^2, g/L, square feet, meters per second."""

import re
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from report_builder.model.nouns import singular_noun

# The power of each base unit, by its name.
Unit = dict[str, Fraction]


class Measure(NamedTuple):
    """A unit that has a symbol. The first of its `words` is the plural that is printed."""

    symbol: str
    words: str

    @property
    def plural(self) -> str:
        return self.words.split()[0]


_MEASURES = (
    Measure("ms", "milliseconds msec"),
    Measure("s", "seconds sec"),
    Measure("min", "minutes"),
    Measure("h", "hours hr hrs"),
    Measure("day", "days d"),
    Measure("yr", "years yrs"),
    Measure("mm", "millimeters millimetres"),
    Measure("cm", "centimeters centimetres"),
    Measure("m", "meters metres"),
    Measure("km", "kilometers kilometres"),
    Measure("in", "inches"),
    Measure("ft", "feet"),
    Measure("mi", "miles"),
    Measure("mg", "milligrams"),
    Measure("g", "grams"),
    Measure("kg", "kilograms"),
    Measure("lb", "pounds lbs"),
    Measure("mL", "milliliters millilitres ml"),
    Measure("L", "liters litres l"),
    Measure("gal", "gallons"),
    Measure("mol", "moles"),
)
_BY_SYMBOL = {measure.symbol: measure for measure in _MEASURES}
_BY_WORD = {singular_noun(word): measure for measure in _MEASURES for word in measure.words.split()}
_ABBREVIATIONS = {"mph": "mi/h", "kph": "km/h"}
_PURE_NUMBERS = ("1", "", "rad", "radian", "dimensionless")

_DIVIDED = re.compile(r"/(?![^()]*\))|\bper\b")
_MULTIPLIED = re.compile(r"[*·⋅×]")
_SUPERSCRIPTS = str.maketrans("⁻¹²³⁴", "-1234")
# The ways to write a power, each with the same power after a caret.
_POWERS_IN_WORDS = (
    (r"\*\*", "^"),
    (r"\bsquare (\w+)", r"\1^2"),
    (r"\bcubic (\w+)", r"\1^3"),
    (r" squared\b", "^2"),
    (r" cubed\b", "^3"),
    (r"([⁻¹²³⁴]+)", r"^\1"),
)
_FACTOR = re.compile(r"(?P<name>[^^]+?)\s*\^\s*[({]?(?P<power>-?\d+(?:/[1-9]\d*|\.\d+)?)[)}]?")


def measure_of(name: str) -> Measure | None:
    return _BY_SYMBOL.get(name) or _BY_WORD.get(singular_noun(name))


def identity(name: str) -> str:
    """The same for all the spellings of one base unit: s, sec, second and seconds."""
    measure = measure_of(name)
    return measure.symbol if measure else singular_noun(name)


def read_unit(text: str) -> Unit:
    """The base units that make up `text`, as it spells them. A text that is no compound is its own base."""
    text = _ABBREVIATIONS.get(text, text)
    for pattern, with_caret in _POWERS_IN_WORDS:
        text = re.sub(pattern, with_caret, text)
    unit: Unit = {}
    for position, part in enumerate(_DIVIDED.split(text.translate(_SUPERSCRIPTS))):
        for name, power in map(_name_and_power, _factors(part)):
            if singular_noun(name) not in _PURE_NUMBERS:
                unit[name] = unit.get(name, Fraction()) + (-power if position else power)
    return {name: power for name, power in unit.items() if power}


def _factors(product: str) -> list[str]:
    """A space multiplies only units that are known: kg m, but not degrees Celsius."""
    product = product.strip()
    if product.startswith("(") and product.endswith(")"):
        product = product[1:-1]
    factors: list[str] = []
    for factor in _MULTIPLIED.split(product):
        words = factor.split()
        all_known = all(measure_of(_name_and_power(word)[0]) for word in words)
        factors += words if all_known else [factor.strip()]
    return factors


def _name_and_power(factor: str) -> tuple[str, Fraction]:
    found = _FACTOR.fullmatch(factor)
    return (found["name"], Fraction(found["power"])) if found else (factor, Fraction(1))


def in_common_terms(texts: list[str]) -> dict[str, Unit]:
    """Each text in base units, each spelt one way. A compound that shares none with the rest stays whole."""
    units = {text: read_unit(text) for text in texts}
    uses = Counter(identity(name) for unit in units.values() for name in unit)
    spellings: dict[str, str] = {}
    # A unit that stands alone gives its spelling to the compounds.
    for unit in sorted(units.values(), key=len):
        for name in unit:
            spellings.setdefault(identity(name), name)

    common = {}
    for text, unit in units.items():
        stands_apart = bool(unit) and all(uses[identity(name)] == 1 for name in unit)
        common[text] = {text: Fraction(1)} if stands_apart else respelt(list(unit.items()), spellings)
    return common


def respelt(factors: list[tuple[str, Fraction]], spellings: dict[str, str]) -> Unit:
    """The product of `factors`, each under the spelling that its identity has."""
    unit: Unit = {}
    for name, power in factors:
        spelling = spellings[identity(name)]
        unit[spelling] = unit.get(spelling, Fraction()) + power
    return {name: power for name, power in unit.items() if power}
