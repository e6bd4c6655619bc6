"""Filters that turn values into the numbers and phrases of a sentence."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from itertools import pairwise, product
from math import ceil, dist, floor, isfinite
from typing import SupportsFloat

from report_builder.core import numbers
from report_builder.document.armour import armour
from report_builder.document.templating.printing import absent
from report_builder.document.templating.revision import Expression

Value = SupportsFloat | None
# A state, or its values in order.
Values = Mapping[str, float] | Iterable[float]

_PLURALS = {"equilibrium": "equilibria", "is": "are", "it": "they", "has": "have", "was": "were", "one": "ones"}
# A double holds no more figures than this.
_MOST_FIGURES = 17
# A typed number shows in full at 12 figures. One that then needs over 10 was a formula such as 8/3, and gets 6.
_FULL_FIGURES, _MOST_TYPED_FIGURES, _ROUNDED_FIGURES = 12, 10, 6
# The sizes at which fixed decimals show enough figures and stay short: in a cell, and for an error.
_ALIGNED_SIZES = (1e-3, 1e9)
_ERROR_SIZES = (1e-4, 100)
# The steps in which a rubric may count its points, in order of preference, and the decimals to which it is printed.
_POINT_STEPS = (0.5, 0.25, 0.1, 0.05, 0.01)
# Equal criteria get equal points if that takes no finer step than this. The search grows with each distinct weight.
_FINEST_FOR_EQUALITY = 0.25
_MOST_DISTINCT_WEIGHTS = 6
_POINT_DECIMALS = 6


def _number(value: Value) -> float:
    if value is None:
        raise absent()
    return float(value)


def _listed(values: Values) -> list[float]:
    return list(values.values() if isinstance(values, Mapping) else values)


def _limited(figures: int, least: int) -> int:
    return max(least, min(figures, _MOST_FIGURES))


def as_point(parts: Sequence[str]) -> str:
    """One coordinate alone, or several in parentheses."""
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def num(value: Value, digits: int = 4) -> str:
    return numbers.tex(_number(value), _limited(digits, 1))


def sig(value: Value, digits: int = 3) -> str:
    return numbers.to_tex(numbers.significant(_number(value), _limited(digits, 1)))


def given(value: Value) -> str:
    """A number that the author typed, in full."""
    text = numbers.plain(_number(value), _FULL_FIGURES)
    figures = text.strip("-0.").replace(".", "").partition("e")[0]
    if len(figures) > _MOST_TYPED_FIGURES:
        text = numbers.plain(_number(value), _ROUNDED_FIGURES)
    return numbers.to_tex(text)


def dec(value: Value, places: int = 4) -> str:
    return numbers.to_tex(numbers.decimals(_number(value), _limited(places, 0)))


def fixed(value: Value, places: int) -> str:
    places = _limited(places, 0)
    # Adding zero turns a negative zero into a plain one.
    return f"{numbers.rounded(_number(value), places) + 0.0:.{places}f}"


def point(values: Values, places: int = 4) -> str:
    return as_point([dec(value, places) for value in _listed(values)])


def given_point(values: Values) -> str:
    return as_point([given(value) for value in _listed(values)])


def cell(values: Values, places: int = 4) -> str:
    """A state for a table, with its dollar signs. Lone numbers keep their trailing zeros, so that columns align."""
    parts = _listed(values)
    smallest, largest = _ALIGNED_SIZES
    if len(parts) == 1 and (parts[0] == 0 or smallest <= abs(parts[0]) < largest):
        return f"${fixed(parts[0], numbers.places_that_hold(parts[0], places))}$"
    return f"${point(parts, places)}$"


def error(value: float) -> str:
    """Six decimals while they show at least three figures."""
    smallest, largest = _ERROR_SIZES
    if value < smallest:
        return num(value, 3)
    return fixed(value, 6) if value < largest else num(value, 5)


def interval(ends: Iterable[float]) -> str:
    return f"[{', '.join(map(given, ends))}]"


def rounded_interval(ends: Iterable[float]) -> str:
    """To the usual four figures, or as many more as tell its ends apart."""
    values = list(ends)
    for digits in range(4, _FULL_FIGURES + 1):
        written = [num(end, digits) for end in values]
        if len(set(written)) == len(set(values)):
            break
    return f"[{', '.join(written)}]"


def spectrum(roots: list[tuple[float, float]]) -> str:
    """Eigenvalues, with a conjugate pair written once."""
    listed = (numbers.complex_tex(real, imaginary, pair=True) for real, imaginary in roots if imaginary >= 0)
    return Expression(r",\ ".join(listed))


def thousands(value: Value) -> str:
    return f"{int(numbers.rounded(_number(value), 0)):,}"


def money(value: Value, currency: str | int = "", places: int = 2) -> str:
    """4,022.55, or $4,022.55 with a `currency`, which stays text. A number in its place counts the decimals."""
    if isinstance(currency, int):
        return money(value, "", currency)
    places = _limited(places, 0)
    amount = numbers.rounded(_number(value), places)
    if not isfinite(amount):
        raise absent()
    sign = "−" if amount < 0 else ""
    return f"{sign}{armour(currency)}{abs(amount):,.{places}f}"


def percent(share: Value, digits: int = 2) -> str:
    return numbers.plain(100 * _number(share), _limited(digits, 1)) + "%"


def plural(count: float | Sized, singular: str, several: str = "") -> str:
    """The word alone, in the form that agrees with `count`, a number or a list."""
    number = count if isinstance(count, int | float) else len(count)
    if number == 1:
        return singular
    head, space, last = singular.rpartition(" ")
    return several or head + space + _PLURALS.get(last, last + "s")


def counted(count: int | Sized, singular: str, several: str = "") -> str:
    """'no equilibria', 'one equilibrium', 'three equilibria'."""
    number = count if isinstance(count, int) else len(count)
    return f"{numbers.word(number)} {plural(number, singular, several)}"


def line(text: object) -> str:
    return " ".join(str(text).split())


def series(items: Iterable[object], conjunction: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    parts = [text for text in map(line, items) if text]
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"


def listing(text: object, conjunction: str = "and") -> str:
    """The output of a loop that ends each item with ;; as a series."""
    return series(str(text).split(";;"), conjunction)


def weighted(text: object) -> list[tuple[float, str]]:
    """Lines of the form '3: what earns it', as the items of a rubric."""
    pairs = (row.partition(":") for row in str(text).splitlines() if row.strip())
    return [(float(weight), line(words)) for weight, _, words in pairs]


def article(phrase: str) -> str:
    return f"{'an' if phrase[:1].lower() in 'aeiou' else 'a'} {phrase}"


def sentence(text: object) -> str:
    """With its first letter in capitals and the rest untouched."""
    words = str(text).strip()
    return words[:1].upper() + words[1:]


def math(tex: object) -> str:
    return f"${tex}$"


def shares(total: float, weights: list[float]) -> list[float]:
    """`total` divided in proportion to `weights`, in the largest tidy step that leaves none empty, summing exactly."""
    if not weights:
        return []
    earning = sum(weight > 0 for weight in weights)
    small_enough = [step for step in _POINT_STEPS if round(total / step, _POINT_DECIMALS) >= earning]
    dividing = [step for step in small_enough if round(total / step, _POINT_DECIMALS).is_integer()]
    step = (dividing or small_enough or _POINT_STEPS[-1:])[0]
    points = [step * count for count in _whole_shares(int(round(total / step, _POINT_DECIMALS)), weights)]
    if len(set(zip(weights, points, strict=True))) > len(set(weights)):
        for finer in (each for each in dividing if each == step or each >= _FINEST_FOR_EQUALITY):
            if counts := _even_shares(round(total / finer), weights):
                return [round(finer * count, _POINT_DECIMALS) for count in counts]
    # A total such as 10/3 is no multiple of any step.
    points[weights.index(max(weights))] += total - sum(points)
    return [round(each, _POINT_DECIMALS) for each in points]


def _even_shares(total: int, weights: list[float]) -> list[int] | None:
    """Shares that are equal for equal weights, each within two of its due. None if no such shares sum to `total`."""
    ideal = {weight: total * weight / sum(weights) for weight in sorted(set(weights))}
    if len(ideal) > _MOST_DISTINCT_WEIGHTS:
        return None
    choices = [range(max(floor(share) - 1, 1), ceil(share) + 2) if share else [0] for share in ideal.values()]
    rising = (dict(zip(ideal, counts, strict=True)) for counts in product(*choices) if list(counts) == sorted(counts))
    fitting = [[by_weight[weight] for weight in weights] for by_weight in rising]
    exact = [ideal[weight] for weight in weights]
    fitting = [counts for counts in fitting if sum(counts) == total]
    return min(fitting, key=lambda counts: dist(counts, exact), default=None)


def _whole_shares(total: int, weights: list[float]) -> list[int]:
    # It is the running totals that are rounded, so the roundings cannot add up.
    marks = [round(total * sum(weights[:count]) / sum(weights)) for count in range(len(weights) + 1)]
    counts = [after - before for before, after in pairwise(marks)]
    for place, weight in enumerate(weights):
        if weight > 0 and counts[place] == 0 and max(counts) > 1:
            counts[counts.index(max(counts))] -= 1
            counts[place] = 1
    # A heavier criterion never earns less than a lighter one.
    places = sorted(range(len(weights)), key=lambda place: (weights[place], counts[place]))
    by_place = dict(zip(places, sorted(counts), strict=True))
    return [by_place[place] for place in range(len(weights))]


_NUMBERS = (num, sig, given, dec, fixed, point, given_point, cell, error, interval, rounded_interval, spectrum)
_WORDS = (numbers.word, thousands, money, percent, plural, counted, line, series, listing, article, sentence, math)
FILTERS: dict[str, Callable[..., object]] = {each.__name__: each for each in (*_NUMBERS, *_WORDS, weighted)}
