"""The rates of quantities, kept between builds."""

from collections.abc import Iterable
from functools import partial

from report_builder.core.memo import Memo
from report_builder.mathematics.quantities.findings import QuantityRate
from report_builder.mathematics.quantities.rates import quantity_rate
from report_builder.model.system import Model


def rates_of(model: Model, names: Iterable[str], memo: Memo) -> list[QuantityRate]:
    """One for each of `names` that is a quantity of the model. Other names are passed over."""
    return [
        memo(("quantity rate", model, name), QuantityRate, partial(quantity_rate, model, name))
        for name in model.quantities_among(names)
    ]
