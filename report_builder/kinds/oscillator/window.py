"""The interval over which an oscillator's motion is drawn."""

import math

from report_builder.core.records import Interval
from report_builder.kinds.oscillator.settings import Settings
from report_builder.mathematics.oscillator.findings import Analysis

# More oscillations than this are one block of ink.
_MOST_PERIODS = 600

# A damped motion is drawn until e^-5 of its free part is left. The factor t of critical damping delays that.
_DECAYS = 5
_DECAYS_IF_CRITICAL = 7
_PERIODS_OF_DECAY = 40
_PERIODS_SETTLED = 2
_PERIODS_UNDAMPED = 4
_PERIODS_OF_GROWTH = 12
_BEATS = 2


def window(settings: Settings, found: Analysis) -> Interval:
    begin, end = settings.span
    length = end - begin if "span" in settings.model_fields_set else _suitable_length(found)
    return begin, begin + min(length, _MOST_PERIODS * shortest_period(found))


def shortest_period(found: Analysis) -> float:
    """Infinite if nothing oscillates."""
    exact = found.exact
    own = exact.natural_frequency if found.damping == "undamped" else exact.quasi_frequency
    return min((math.tau / each.value for each in (own, exact.forcing_frequency) if each), default=math.inf)


def _suitable_length(found: Analysis) -> float:
    exact = found.exact
    forcing_period = math.tau / exact.forcing_frequency.value if exact.forcing_frequency else 0
    if exact.beat_length:
        return _BEATS * exact.beat_length.value
    if exact.growth_rate:
        return _PERIODS_OF_GROWTH * forcing_period
    rate = exact.slow_root or exact.decay_rate
    if not rate:
        return _PERIODS_UNDAMPED * max(exact.period.value, forcing_period)
    decays = _DECAYS_IF_CRITICAL if found.damping == "critical" else _DECAYS
    fading = min(decays / abs(rate.value), _PERIODS_OF_DECAY * shortest_period(found))
    return fading + _PERIODS_SETTLED * forcing_period
