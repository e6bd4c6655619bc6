"""Numbers as a textbook prints them."""

import math

_WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"]


def plain(value: float, digits: int = 4) -> str:
    """`digits` significant figures without trailing zeros; whole numbers are never rounded to tens."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else str(value)
    exponent = int(f"{value:.{digits - 1}e}".split("e")[1])
    if not -5 <= exponent < 9:
        return f"{_trimmed(f'{value:.{digits - 1}e}'.split('e')[0])}e{exponent}"
    return _trimmed(f"{value:.{max(digits - 1 - exponent, 0)}f}")


def _trimmed(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text


def decimals(value: float, places: int = 4) -> str:
    """`places` decimals. Short exact values stay short, and small ones keep their leading figures."""
    if not math.isfinite(value) or abs(value) >= 1e9 or abs(value) < 10.0 ** min(2 - places, -1):
        return plain(value, max(places, 2))
    text = f"{value:.{places}f}"
    return _trimmed(text) if math.isclose(float(text), value, rel_tol=1e-13) else text


def to_tex(text: str) -> str:
    """LaTeX for the output of `plain` or `decimals`."""
    mantissa, _, exponent = text.lower().partition("e")
    if not exponent:
        return text.replace("inf", r"\infty").replace("nan", r"\text{undefined}")
    power = f"10^{{{int(exponent)}}}"
    return mantissa[:-1] + power if mantissa in ("1", "-1") else rf"{mantissa} \times {power}"


def tex(value: float, digits: int = 4) -> str:
    return to_tex(plain(value, digits))


def complex_tex(real: float, imaginary: float, pair: bool = False) -> str:
    """One complex number or, with `pair`, it and its conjugate."""
    if imaginary == 0:
        return tex(real)
    size = tex(abs(imaginary))
    sign = r"\pm " if pair else "-" if imaginary < 0 else "+" if real else ""
    return f"{tex(real) if real else ''} {sign}{'' if size == '1' else size}i".strip()


def places_to_separate(values: list[float], least: int = 4) -> int:
    """The fewest decimals at which different values still look different."""
    return next((n for n in range(least, 15) if len({decimals(v, n) for v in values}) == len(set(values))), 15)


def word(count: int) -> str:
    return _WORDS[count] if 0 <= count < len(_WORDS) else f"{count:,}"


def from_word(text: str) -> int | None:
    if text.isdecimal():
        return int(text)
    return _WORDS.index(text) if text in _WORDS else {"a": 1, "an": 1}.get(text)


def round_up(value: float) -> float:
    """The nearest tidy axis limit at or above a positive `value`."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(m * power for m in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10) if m * power >= value * (1 - 1e-12))
