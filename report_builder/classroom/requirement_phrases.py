"""Requirements in words, such as 'three positive equilibria' or 'a stable spiral'."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import get_args

from report_builder.core import numbers
from report_builder.mathematics.stability.findings import Equilibrium, PointType, Stability

_PHRASE = re.compile(
    r"(?:exactly )?(?P<count>\w+) (?P<adjectives>(?:(?:positive|stable|unstable|semi-stable|neutral) )*)"
    r"(?:equilibri(?:um|a)|(?P<type>node|spiral|saddle|center|centre)s?)"
)
_TYPES: dict[str, PointType] = {
    "node": "node",
    "spiral": "spiral",
    "saddle": "saddle",
    "center": "center",
    "centre": "center",
}


@dataclass(frozen=True)
class Phrase:
    """How many equilibria of some description there must be. 'A saddle' allows more; 'one saddle' does not."""

    count: int
    allows_more: bool
    positive: bool
    stabilities: frozenset[Stability]
    type: PointType | None

    def describes(self, point: Equilibrium) -> bool:
        if self.positive and not point.positive:
            return False
        if self.type is not None and point.type != self.type:
            return False
        return all(point.stability == stability for stability in self.stabilities)

    def holds(self, points: Iterable[Equilibrium]) -> bool:
        described = [point for point in points if self.describes(point)]
        if self.allows_more:
            return len(described) >= self.count
        return len(described) == self.count


def looks_like_phrase(text: str) -> bool:
    return _PHRASE.fullmatch(text.lower()) is not None


def parse_phrase(text: str) -> Phrase | None:
    """`text` is in lower case, with single spaces."""
    match = _PHRASE.fullmatch(text)
    if match is None:
        return None
    count = numbers.from_word(match["count"])
    if count is None:
        return None
    adjectives = match["adjectives"].split()
    return Phrase(
        count=count,
        allows_more=match["count"] in ("a", "an"),
        positive="positive" in adjectives,
        stabilities=frozenset(stability for stability in get_args(Stability) if stability in adjectives),
        type=_TYPES.get(match["type"]),
    )
