"""Checks of the rates of quantities, and of the verdicts on them."""

from collections.abc import Iterable

from report_builder.evidence.quantities import Along, with_other_values
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.quantities.findings import QuantityRate
from report_builder.model.system import Model

QUANTITY_RATE = Method(
    name="quantity rate",
    topic=Topic.ALGEBRA,
    rank=6,
    description="each quantity’s rate, and its sign, against differences along the field",
)

# The signs that a verdict allows the rate, each of which needs a witness.
_SIGNS = {"conserved": set(), "falling": {-1}, "rising": {1}, "neither": {-1, 1}, "undetermined": set[int]()}


def verify_rates(model: Model, names: Iterable[str], rates: list[QuantityRate]) -> list[Check]:
    """`names` are those that `rates_of` was given."""
    if [found.name for found in rates] != model.quantities_among(names):
        return [QUANTITY_RATE.gave(False)]
    return [QUANTITY_RATE.gave(_holds(model, found)) for found in rates]


def _holds(model: Model, found: QuantityRate) -> bool:
    formula = model.formula_of(found.name)
    along = Along(model, formula)
    if found.between_impulses != model.is_kicked(formula) or not _has_verdict(along, found):
        return False
    if found.derivation is None:
        return found.verdict == "undetermined"
    in_symbols = [found.derivation.terms, found.derivation.rate]
    elsewhere = Along(with_other_values(model), formula)
    return along.has_rates([*in_symbols, found.derivation.rate_in_numbers]) and elsewhere.has_rates(in_symbols)


def _has_verdict(along: Along, found: QuantityRate) -> bool:
    witnesses = {sign: witness for sign, witness in ((1, found.rises), (-1, found.falls)) if witness}
    if set(witnesses) != _SIGNS[found.verdict]:
        return False
    if not all(sign * witness.rate > 0 and along.bears_out(witness) for sign, witness in witnesses.items()):
        return False
    return found.verdict == "undetermined" or along.signs() <= _SIGNS[found.verdict]
