"""Points at which to try an expression, the roundest first."""

import random
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, product

from report_builder.mathematics import precise
from report_builder.mathematics.symbolic.functions import Expr

_ROUND_SIZES = (1, 2, 0.5, 3, 10, 0.1, 100, 0.01, 1000)
_ROUND_TRIALS = 400
_SCATTERED_TRIALS = 600
# The scattered sizes lie between ten to the minus this and ten to the this.
_WIDEST_DECADES = 12


def trial_points(symbols: Sequence[Expr], positive: Collection[Expr]) -> Iterator[precise.Point]:
    choices = [_round_values(symbol in positive) for symbol in symbols]
    chance = random.Random(0)
    scattered = (
        [_scattered(chance, trial, symbol in positive) for symbol in symbols] for trial in range(_SCATTERED_TRIALS)
    )
    for source in (islice(_nearest_first(choices), _ROUND_TRIALS), scattered):
        for values in source:
            yield {symbol: precise.mp.mpf(repr(value)) for symbol, value in zip(symbols, values, strict=True)}


def _round_values(is_positive: bool) -> list[float]:
    signs = (1,) if is_positive else (1, -1)
    return [sign * size for size in _ROUND_SIZES for sign in signs]


def _nearest_first(choices: list[list[float]]) -> Iterator[tuple[float, ...]]:
    """Every combination of the first two values of each, then of the first three, and so on."""
    seen = set()
    for depth in range(1, 2 * len(_ROUND_SIZES) + 1):
        for values in product(*(options[:depth] for options in choices)):
            if values not in seen:
                seen.add(values)
                yield values


def _scattered(chance: random.Random, trial: int, is_positive: bool) -> float:
    """Of two figures, over a range that widens with each trial."""
    decades = 1 + (_WIDEST_DECADES - 1) * trial / _SCATTERED_TRIALS
    size = float(f"{10 ** chance.uniform(-decades, decades):.2g}")
    return size if is_positive else chance.choice((size, -size))
