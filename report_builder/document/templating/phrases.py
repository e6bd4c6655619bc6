"""Filters that turn values into the numbers and phrases of a sentence."""

from collections.abc import Callable, Iterable
from typing import Any

from report_builder.core import numbers
from report_builder.core.errors import InputError

_PLURALS = {"equilibrium": "equilibria", "is": "are", "it": "they", "has": "have", "was": "were", "one": "ones"}


def _number(value: Any) -> float:
    if value is None:
        raise InputError("This value does not exist for the present results.", "Guard the sentence with {% if %}.")
    return float(value)


def num(value: Any, digits: int = 4) -> str:
    return numbers.tex(_number(value), max(1, min(digits, 17)))


def given(value: Any) -> str:
    """A number that the author typed, in full."""
    text = numbers.plain(_number(value), 12)
    return numbers.to_tex(
        text if len(text.strip("-0.").replace(".", "").partition("e")[0]) <= 10 else numbers.plain(value, 6)
    )


def dec(value: Any, places: int = 4) -> str:
    return numbers.to_tex(numbers.decimals(_number(value), max(0, min(places, 17))))


def point(values: Any, places: int = 4) -> str:
    parts = [dec(value, places) for value in (values.values() if isinstance(values, dict) else values)]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def cell(values: Any, places: int = 4) -> str:
    """A state for a table, with its dollar signs. Lone numbers keep their trailing zeros, so that columns align."""
    parts = list(values.values() if isinstance(values, dict) else values)
    aligned = len(parts) == 1 and (parts[0] == 0 or 1e-3 <= abs(parts[0]) < 1e9)
    return f"${fixed(parts[0], places) if aligned else point(parts, places)}$"


def fixed(value: Any, places: int) -> str:
    places = max(0, min(places, 17))
    return f"{round(_number(value), places) + 0.0:.{places}f}"


def error(value: float) -> str:
    """Six decimals while they show at least three figures."""
    return fixed(value, 6) if 1e-4 <= value < 100 else num(value, 3 if value < 1 else 5)


def given_point(values: Any) -> str:
    parts = [given(value) for value in (values.values() if isinstance(values, dict) else values)]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def interval(ends: Iterable[float]) -> str:
    return f"[{', '.join(map(given, ends))}]"


def spectrum(roots: list[tuple[float, float]]) -> str:
    """Eigenvalues, with a conjugate pair written once."""
    return r",\ ".join(numbers.complex_tex(real, imaginary, pair=True) for real, imaginary in roots if imaginary >= 0)


def plural(count: Any, singular: str, several: str = "") -> str:
    """The word alone, in the form that agrees with `count`, a number or a list."""
    if (count if isinstance(count, int | float) else len(count)) == 1:
        return singular
    head, space, last = singular.rpartition(" ")
    return several or head + space + _PLURALS.get(last, last + "s")


def counted(count: Any, singular: str, several: str = "") -> str:
    """'no equilibria', 'one equilibrium', 'three equilibria'."""
    return f"{numbers.word(count if isinstance(count, int) else len(count))} {plural(count, singular, several)}"


def series(items: Iterable[Any], conjunction: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    parts = [text for item in items if (text := " ".join(str(item).split()))]
    return f" {conjunction} ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def article(phrase: str) -> str:
    return f"{'an' if phrase[:1].lower() in 'aeiou' else 'a'} {phrase}"


def sentence(text: str) -> str:
    """With its first letter in capitals and the rest untouched."""
    text = str(text).strip()
    return text[:1].upper() + text[1:]


FILTERS: dict[str, Callable[..., Any]] = {
    **{
        f.__name__: f
        for f in (
            num,
            given,
            dec,
            fixed,
            error,
            cell,
            point,
            given_point,
            interval,
            spectrum,
            plural,
            counted,
            series,
            article,
            sentence,
        )
    },
    "rounded_interval": lambda ends: f"[{', '.join(map(num, ends))}]",
    "word": numbers.word,
    "math": lambda tex: f"${tex}$",
    "thousands": lambda value: f"{round(_number(value)):,}",
    "percent": lambda share, digits=2: numbers.plain(100 * _number(share), max(1, min(digits, 17))) + "%",
    "line": lambda text: " ".join(str(text).split()),
    # Turns the output of a loop that ends each item with ;; into a series.
    "listing": lambda text, conjunction="and": series(str(text).split(";;"), conjunction),
}
