"""The varied values for which the same can be said of a quantity."""

from report_builder.core.records import Record
from report_builder.kinds.shared.quantities.findings import QuantityRate


class RateGroup(Record):
    """`members` are places among the sets of varied values, and `found` is for the first of them."""

    members: list[int]
    found: QuantityRate


def rate_groups(rates: list[QuantityRate]) -> list[RateGroup]:
    """`rates` are of one quantity. Even its formula may differ, since a term whose parameter is zero is dropped."""
    places: dict[object, list[int]] = {}
    for place, found in enumerate(rates):
        formulas = found.derivation and (found.derivation.terms, found.derivation.rate)
        places.setdefault((formulas, found.verdict, found.between_impulses), []).append(place)
    return [RateGroup(members=members, found=rates[members[0]]) for members in places.values()]
