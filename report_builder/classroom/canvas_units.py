"""Small answers restated in a smaller unit, since Canvas keeps only four decimals of an entry."""

from decimal import Decimal

from report_builder.classroom.quiz import Item, Pool

# Rounding to four decimals moves an entry by up to 0.00005, which is to be at most a tenth of the margin.
_LEAST_MARGIN = Decimal("0.0005")
# However loose the tolerance, an answer keeps three digits.
_LEAST_ANSWER = Decimal("0.01")
# A question gives up its pool's unit rather than ask for a number as large as this.
_LARGEST_ENTRY = Decimal("1e5")
# Units go in thousands, as metric prefixes do.
_POWER_STEP = 3


def in_gradable_units(pool: Pool) -> Pool:
    """With one unit for the whole pool, except where that would make an entry unwieldy."""
    common = max(map(_power_needed, pool.items), default=0)
    items = []
    for item in pool.items:
        is_handy = (abs(item.value) or item.tolerance).scaleb(common) < _LARGEST_ENTRY
        items.append(_rescaled(item, common if is_handy else _power_needed(item)))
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
    unit = rf"<strong>Give your answer in units of 1e-{power}</strong>: multiply it by \(10^{{{power}}}\)"
    return Item(f"{item.html}<p>{unit} before you enter it.</p>", item.value.scaleb(power), margin)
