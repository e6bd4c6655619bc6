"""The size against which an answer of zero is graded, since a share of zero is no margin."""

from collections.abc import Iterable
from decimal import Decimal

from report_builder.kinds.shared.findings import Answer


def zero_scales(variants: list[list[Answer]]) -> list[Decimal | None]:
    """For each variant of one task. All are None if none has an answer of zero."""
    everything = [answer for answers in variants for answer in answers]
    if all(answer.value for answer in everything):
        return [None] * len(variants)
    shared = _scale(everything) or Decimal(1)
    return [_scale(answers) or shared for answers in variants]


def _scale(answers: Iterable[Answer]) -> Decimal | None:
    """The smallest size, and at most 1. It is rounded down to a power of ten, so that it gives no answer away."""
    powers = [Decimal(repr(answer.value)).adjusted() for answer in answers if answer.value]
    return Decimal(1).scaleb(min(*powers, 0)) if powers else None
