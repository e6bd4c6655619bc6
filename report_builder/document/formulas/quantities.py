"""siunitx's numbers and units, as plain LaTeX."""

import re

from report_builder.core.errors import suggest
from report_builder.document.formulas.tokens import Expander, Stream, filled, joined


def _commands(pairs: str) -> dict[str, str]:
    words = pairs.split()
    return {f"\\{name}": symbol for name, symbol in zip(words[::2], words[1::2], strict=True)}


_PREFIXES = _commands(
    r"femto f pico p nano n micro \mu milli m centi c deci d deca da hecto h kilo k mega M giga G tera T"
)
_UNITS = _commands(
    r"""meter m metre m second s gram g kilogram kg ampere A kelvin K mole mol candela cd hertz Hz newton N pascal Pa
    joule J watt W coulomb C volt V farad F ohm \Omega siemens S weber Wb tesla T henry H radian rad steradian sr
    lumen lm lux lx becquerel Bq gray Gy sievert Sv liter L litre L minute min hour h day d year yr tonne t hectare ha
    bar bar decibel dB electronvolt eV dalton Da percent \% degree {^\circ} celsius {^\circ}C degreeCelsius {^\circ}C
    m m s s g g kg kg mg mg km km cm cm mm mm um \mu{}m nm nm ms ms mol mol mmol mmol L L l l mL mL ml ml A A mA mA V V
    mV mV kV kV N N kN kN J J kJ kJ W W kW kW K K Hz Hz kHz kHz Pa Pa kPa kPa F F uF \mu{}F H H mH mH"""
)
_POWERS_BEFORE = {r"\square": "2", r"\cubic": "3"}
_POWERS_AFTER = {r"\squared": "2", r"\cubed": "3"}
_NUMBER = re.compile(r"(?P<sign>[-+]?)(?P<whole>\d*)(?:[.,](?P<decimals>\d*))?(?:[eEdD]\+?(?P<exponent>-?\d+))?")
# Shorter runs of digits are not grouped in threes.
_GROUPED_FROM = 5
_PER_MODES = {"per-mode=symbol": "/", "per-mode=fraction": "/", "per-mode=power": "", "per-mode=reciprocal": ""}


def _per_sign(stream: Stream) -> str:
    """Reads the options, of which only the way to write 'per' is known."""
    option = joined(stream.optional() or []).replace(" ", "")
    if option and option not in _PER_MODES:
        raise stream.error(
            f"The option '{option}' is not supported.", "Remove it, and type the value as it should print."
        )
    return _PER_MODES.get(option, "")


def _grouped(digits: str) -> list[str]:
    return re.findall(r"\d{1,3}", digits) if len(digits) >= _GROUPED_FROM else [digits]


def _number(tokens: list[str]) -> list[str]:
    text = "".join(tokens).replace(" ", "")
    if text.count("+-") == 1 and "e" not in text:
        value, error = text.split("+-")
        return filled(r"(#1\pm#2)", _number(list(value)), _number(list(error)))
    parts = _NUMBER.fullmatch(text)
    if not parts or not text:
        return tokens
    digits = r"\,".join(group[::-1] for group in reversed(_grouped(parts["whole"][::-1])))
    if parts["decimals"]:
        digits = (digits or "0") + "." + r"\,".join(_grouped(parts["decimals"]))
    power = [f"10^{{{int(parts['exponent'])}}}"] if parts["exponent"] else []
    return filled(parts["sign"] + r"\times ".join(filter(None, [digits, *power])))


def _unit(stream: Stream, tokens: list[str], per_sign: str) -> list[str]:
    known = _UNITS | _PREFIXES
    if not any(token in known or token == r"\per" for token in tokens):
        return filled(r"\mathrm{#1}", [r"\," if token in (".", "~") else token for token in tokens])
    text = ""
    factors = _factors(stream, tokens)
    divides = bool(per_sign) and sum(power.startswith("-") for _, power in factors) == 1 and len(factors) > 1
    for symbol, power in factors:
        separator = r"\," if text and not text.endswith("/") and symbol != "/" else ""
        if divides and power.startswith("-") and (symbol, power) == factors[-1]:
            separator, power = per_sign, power[1:]
        text += separator + symbol + ("" if power == "1" else f"^{{{power}}}")
    return filled(rf"\mathrm{{{text}}}")


def _factors(stream: Stream, tokens: list[str]) -> list[tuple[str, str]]:
    """Each unit's symbol and its power."""
    units = Stream(tokens, stream.macros)
    units.offset = stream.offset
    factors: list[tuple[str, str]] = []
    prefix, sign, power = "", "", "1"
    while token := units.peek({}):
        units.drop()
        if token == r"\per":
            sign = "-"
        elif token in _POWERS_BEFORE:
            power = _POWERS_BEFORE[token]
        elif factors and token in (*_POWERS_AFTER, r"\tothe", "^"):
            symbol, earlier = factors.pop()
            later = _POWERS_AFTER.get(token) or units.word()
            factors.append((symbol, f"-{later}".removeprefix("--") if earlier.startswith("-") else later))
        elif token in _PREFIXES:
            prefix = _PREFIXES[token] + " " * (token == r"\micro")
        elif token in _UNITS or token.isalpha() or token == "/":
            while token.isalpha() and units.upcoming.isalpha():
                token += units.drop()
            factors.append((prefix + _UNITS.get(token, token), sign + power))
            prefix, sign, power = "", "", "1"
        elif token not in (".", "~", r"\,", r"\cdot"):
            raise units.error(f"Unknown unit {token}.", suggest(token, _UNITS, "units"))
    if prefix or sign or power != "1":
        raise units.error("The unit is incomplete.", r"Name a unit after \per, \square or a prefix.")
    return factors


def _with_unit(number: list[str], unit: list[str]) -> list[str]:
    is_angle = joined(unit) == r"\mathrm{{^\circ}}"
    return filled("#1#2" if is_angle else r"#1\,#2", _number(number), unit)


def quantity(stream: Stream) -> list[str]:
    per_sign = _per_sign(stream)
    number = stream.argument()
    return _with_unit(number, _unit(stream, stream.argument(), per_sign))


def _range(stream: Stream) -> list[str]:
    per_sign = _per_sign(stream)
    low, high = stream.argument(), stream.argument()
    unit = _unit(stream, stream.argument(), per_sign)
    return filled(r"#1\text{ to }#2", _with_unit(low, unit), _with_unit(high, unit))


def _unit_alone(stream: Stream) -> list[str]:
    per_sign = _per_sign(stream)
    return _unit(stream, stream.argument(), per_sign)


def _number_alone(stream: Stream) -> list[str]:
    _per_sign(stream)
    return ["{", *_number(stream.argument()), "}"]


SHORTHANDS: dict[str, Expander] = {
    r"\SI": quantity,
    r"\SIrange": _range,
    r"\qtyrange": _range,
    r"\si": _unit_alone,
    r"\unit": _unit_alone,
    r"\num": _number_alone,
    r"\ang": lambda stream: filled(r"#1^\circ", _number(stream.argument())),
}
