"""Numbers as a textbook prints them."""

import math
from decimal import Decimal

_WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"]

# The powers of ten that are written out: from 0.00001 to just under a billion. Beyond them zeros are hard to count.
_LOWEST_POWER = -5
_FIRST_SCIENTIFIC_POWER = 9
# Small values keep at least this many figures.
_LEAST_FIGURES = 2
# A value this near a short decimal is that decimal, apart from the rounding of a few operations: 0.1 + 0.2.
_SAME_DECIMAL = 1e-13
# A computed value is good to about nine figures, so a large one gives up decimals to stay within eight. Whoever asks
# for more decimals than usual gets as many more figures.
_MOST_FIGURES = 8
_USUAL_PLACES = 4
# A double holds no more decimal digits than this.
_MOST_PLACES = 15
# A longer decimal that ends in 5 may do so only because it was itself rounded.
_LONGEST_TIE = 12
# Beyond this, rounding up may pass the largest double.
_NEAR_OVERFLOW = 1e308
# The leading digits that look natural at the end of an axis.
_TIDY_LIMITS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10)
# Lets a limit that rounding left just short, such as 3 * 0.1, still count as reaching its value.
_LIMIT_ROUNDING = 1e-12


def rounded(value: float, places: int) -> float:
    """As `round`, but a tie goes away from zero, as it does by hand. 2.675 is one, though its double is just short."""
    if not math.isfinite(value):
        return value
    decimal = Decimal(f"{value:.{_MOST_PLACES}g}").normalize()
    _, digits, exponent = decimal.as_tuple()
    is_tie = digits[-1] == 5 and exponent == -places - 1
    if is_tie and (len(digits) <= _LONGEST_TIE or decimal == Decimal(float(value))):
        return float(decimal + Decimal(5).scaleb(-places - 1).copy_sign(decimal))
    return round(float(value), places) if places >= 0 or abs(value) < _NEAR_OVERFLOW else value


def to_figures(value: float, digits: int) -> float:
    """`value`, rounded to `digits` significant figures."""
    return rounded(value, digits - 1 - Decimal(float(value)).adjusted())


def plain(value: float, digits: int = 4) -> str:
    """`digits` significant figures without trailing zeros; whole numbers are never rounded to tens."""
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return str(value)
    # The power is read after rounding, so that 9.99996 counts as 10.
    mantissa, exponent = f"{to_figures(value, digits):.{digits - 1}e}".split("e")
    power = int(exponent)
    if not _LOWEST_POWER <= power < _FIRST_SCIENTIFIC_POWER:
        return f"{_trimmed(mantissa)}e{power}"
    places = max(digits - 1 - power, 0)
    return _trimmed(f"{rounded(value, places):.{places}f}")


def significant(value: float, digits: int) -> str:
    """Exactly `digits` significant figures, with any trailing zeros: 2.50, 1200, 3.0e-7."""
    if value == 0 or not math.isfinite(value):
        return plain(value)
    short = to_figures(value, digits)
    mantissa, exponent = f"{short:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not _LOWEST_POWER <= power < _FIRST_SCIENTIFIC_POWER:
        return f"{mantissa}e{power}"
    return f"{short:.{max(digits - 1 - power, 0)}f}"


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def decimals(value: float, places: int = 4) -> str:
    """`places` decimals. Short exact values stay short, and small ones keep their leading figures."""
    smallest = 10.0 ** min(_LEAST_FIGURES - places, -1)
    if not smallest <= abs(value) < 10.0**_FIRST_SCIENTIFIC_POWER:
        return plain(value, max(places, _LEAST_FIGURES))
    places = places_that_hold(value, places)
    text = f"{rounded(value, places):.{places}f}"
    is_exact = math.isclose(float(text), value, rel_tol=_SAME_DECIMAL)
    return _trimmed(text) if is_exact else text


def as_printed(value: float) -> float:
    """A number and not its text, since 80.5 and 80.5000 do not differ to a reader."""
    return float(decimals(value))


def places_that_hold(value: float, places: int) -> int:
    """`places`, or fewer where the whole part of a computed value uses up its true figures."""
    figures = _MOST_FIGURES + max(places - _USUAL_PLACES, 0)
    whole_digits = len(f"{abs(value):.0f}")
    return max(0, min(places, figures - whole_digits))


def to_tex(text: str) -> str:
    """LaTeX for the output of `plain` or `decimals`."""
    mantissa, _, exponent = text.lower().partition("e")
    if not exponent:
        return text.replace("inf", r"\infty").replace("nan", r"\text{undefined}")
    power = f"10^{{{int(exponent)}}}"
    if mantissa in ("1", "-1"):
        return mantissa.removesuffix("1") + power
    return rf"{mantissa} \times {power}"


def tex(value: float, digits: int = 4) -> str:
    return to_tex(plain(value, digits))


def complex_tex(real: float, imaginary: float, pair: bool = False) -> str:
    """One complex number or, with `pair`, it and its conjugate."""
    if imaginary == 0:
        return tex(real)
    size = tex(abs(imaginary))
    multiple = "i" if size == "1" else f"{size}i"
    if pair:
        sign = r"\pm "
    elif imaginary < 0:
        sign = "-"
    else:
        sign = "+"
    if not real:
        return sign.removeprefix("+") + multiple
    return f"{tex(real)} {sign}{multiple}"


def places_to_separate(values: list[float], least: int = 4) -> int:
    """The fewest decimals at which different values still look different."""
    different = len(set(values))
    for places in range(least, _MOST_PLACES):
        # As numbers, since 1 and 1.0000 do not look different to a reader.
        printed = {float(decimals(value, places)) for value in values}
        if len(printed) == different:
            return places
    return _MOST_PLACES


def word(count: int) -> str:
    """'no', 'one', ... 'twelve', and digits from there on."""
    return _WORDS[count] if 0 <= count < len(_WORDS) else f"{count:,}"


def from_word(text: str) -> int | None:
    """The count that `text` gives in digits, as a word or as an article."""
    if text.isdecimal():
        return int(text)
    if text in ("a", "an"):
        return 1
    return _WORDS.index(text) if text in _WORDS else None


def round_up(value: float) -> float:
    """The nearest tidy axis limit at or above a positive `value`."""
    power = 10.0 ** math.floor(math.log10(value))
    tidy = (leading * power for leading in _TIDY_LIMITS)
    return next(limit for limit in tidy if limit >= value * (1 - _LIMIT_ROUNDING))
