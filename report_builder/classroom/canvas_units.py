"""Small answers restated in a smaller unit, since Canvas keeps only four decimals of an entry."""

from decimal import Decimal

from report_builder.classroom.quiz import Item, Pool

# Rounding to four decimals moves an entry by up to 0.00005, which is to be at most a tenth of the margin.
_LEAST_MARGIN = Decimal("0.0005")
# However loose the tolerance, an answer keeps three digits.
_LEAST_ANSWER = Decimal("0.01")
# A pool gives up its common unit rather than ask for a longer number than this.
_LARGEST_ENTRY = Decimal("1e12")
# Units go in thousands, as metric prefixes do.
_POWER_STEP = 3


def in_gradable_units(pool: Pool) -> Pool:
    """With one unit for the whole pool, unless its answers lie too many powers of ten apart."""
    powers = [_power_needed(item) for item in pool.items]
    common = max(powers, default=0)
    if all(abs(item.value).scaleb(common) < _LARGEST_ENTRY for item in pool.items):
        powers = [common] * len(powers)
    items = [_rescaled(item, power) for item, power in zip(pool.items, powers, strict=True)]
    return Pool(pool.title, items)


def _power_needed(item: Item) -> int:
    power = 0
    while not _survives_rounding(item.value.scaleb(power), item.tolerance.scaleb(power)):
        power += _POWER_STEP
    return power


def _survives_rounding(value: Decimal, margin: Decimal) -> bool:
    return margin >= _LEAST_MARGIN and (value == 0 or abs(value) >= _LEAST_ANSWER)


def _rescaled(item: Item, power: int) -> Item:
    if not power:
        return item
    margin = item.tolerance.scaleb(power)
    if item.value == 0:
        # An absolute margin is meant in the question's unit. Scaled up, it would admit the other variants' answers.
        margin = max(item.tolerance, _LEAST_MARGIN)
    unit = rf"<strong>Give your answer in units of 1e-{power}</strong>: multiply it by \(10^{{{power}}}\)"
    return Item(f"{item.html}<p>{unit} before you enter it.</p>", item.value.scaleb(power), margin)
