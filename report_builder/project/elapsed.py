"""Dates and clock times as the time since the first of them, in the unit of the model."""

import calendar
import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from report_builder.core.errors import InputError, Place
from report_builder.model.unit_names import identity
from report_builder.project.dates import Moments, day_in_words
from report_builder.project.stamps import MONTHS

# The Julian year, as in astronomy and in half-lives.
_YEAR = timedelta(days=365.25)
_MONTH = _YEAR / 12
_LENGTHS = {
    "milliseconds": timedelta(milliseconds=1),
    "seconds": timedelta(seconds=1),
    "minutes": timedelta(minutes=1),
    "hours": timedelta(hours=1),
    "days": timedelta(days=1),
    "weeks": timedelta(weeks=1),
    "fortnights": timedelta(weeks=2),
    "months": _MONTH,
    "quarters": 3 * _MONTH,
    "years": _YEAR,
    "decades": 10 * _YEAR,
    "centuries": 100 * _YEAR,
}
_SPELLINGS = {identity(unit): unit for unit in _LENGTHS} | {"wk": "weeks", "mo": "months", "y": "years"}
# For a model that names no unit.
_PLAIN_UNITS = {"dates": "days", "months": "months", "month names": "months", "clock": "hours", "stopwatch": "seconds"}
# Where a heading may hold its unit. Without brackets the rest must plainly mean time, unlike that of "degree days".
_UNITS_IN_HEADINGS = (
    r".*[(\[](?:in )?([^()\[\]]+)[)\]]",
    r".+(?:,| in) (.+)",
    r"(?:t|time|(?:time[ _])?elapsed(?:[ _]time)?|age|duration|when|zeit|temps|tiempo)[ _/-]+(.+)",
    # A lone h, s or y is more likely the name of a variable.
    r"(\w{3,}(?: (?:since|after|from) .+)?)(?: elapsed| number| no\.?)?",
)


@dataclass(frozen=True)
class Elapsed:
    times: list[float]
    unit: str
    # The moment that is zero, in words. It is empty for numbers that were only changed to another unit.
    origin: str = ""
    # The days in the unit, where a month or year had to be given its mean length.
    mean_days: float | None = None


def time_unit(text: str) -> str | None:
    """The plural that is printed, for 'h', '(min)' or 'days since the outbreak'. None if it is no unit of time."""
    name = re.split(r" (?:since|after|from) ", text.lower().strip("()[]. "))[0]
    return _SPELLINGS.get(identity(name))


def unit_in_heading(heading: str) -> str | None:
    """The unit of time that 'When (min)', 't/s' or 'Days' names."""
    # It names calendar years, and released projects fit such a column in years whatever their other models use.
    if heading.strip().lower() == "year":
        return None
    matches = (re.fullmatch(pattern, heading.lower()) for pattern in _UNITS_IN_HEADINGS)
    return next(filter(None, (time_unit(match[1]) for match in matches if match)), None)


def converted(times: list[float], given: str, wanted: str) -> Elapsed:
    values = [time * _LENGTHS[given].total_seconds() / _LENGTHS[wanted].total_seconds() for time in times]
    return Elapsed(values, wanted)


def elapsed(moments: Moments, model_unit: str, place: Place) -> Elapsed:
    unit = time_unit(model_unit) if model_unit else _PLAIN_UNITS[moments.kind]
    if unit is None:
        cause = f"The time column holds dates or clock times, which cannot be counted in '{model_unit}'."
        remedy = "Give the model a unit of time, as in time: {unit: days}, or put numbers in the column."
        raise InputError(cause, remedy, place)
    length = _LENGTHS[unit]
    first = min(moments.values)
    origin = _in_words(first, moments)
    if length >= _MONTH and _are_whole_months_apart(moments.values):
        months = [12 * (moment.year - first.year) + moment.month - first.month for moment in moments.values]
        return Elapsed([count / (length / _MONTH) for count in months], unit, origin)
    mean_days = length / _LENGTHS["days"] if length >= _MONTH else None
    return Elapsed([(moment - first) / length for moment in moments.values], unit, origin, mean_days)


def _are_whole_months_apart(moments: list[datetime]) -> bool:
    """Whether all are on one day of the month, or on the last day of a month that is too short for it."""
    day = max(moment.day for moment in moments)
    if len({moment.time() for moment in moments}) > 1:
        return False
    return all(moment.day == min(day, calendar.monthrange(moment.year, moment.month)[1]) for moment in moments)


def _in_words(first: datetime, moments: Moments) -> str:
    month = MONTHS[first.month - 1]
    if moments.kind == "month names":
        return f"the first {month}" if len({moment.year for moment in moments.values}) > 1 else month
    if moments.kind == "months":
        return f"{month} {first.year}"
    if moments.kind == "stopwatch":
        return f"{60 * first.hour + first.minute}:{_seconds(first)}"
    clock = _clock(first, moments.has_am_pm)
    if moments.kind == "clock":
        return clock if first.day == 1 else "the first row"
    has_clock = first.tzinfo or any(moment.time() != datetime.min.time() for moment in moments.values)
    return f"{clock} on {day_in_words(first)}" if has_clock else day_in_words(first)


def _clock(moment: datetime, with_am_pm: bool) -> str:
    clock = f"{moment.hour % 12 or 12}:{moment:%M}" if with_am_pm else f"{moment:%H:%M}"
    if moment.second or moment.microsecond:
        clock += f":{_seconds(moment)}"
    if with_am_pm:
        clock += " AM" if moment.hour < 12 else " PM"
    return f"{clock} {moment.tzname()}" if moment.tzinfo else clock


def _seconds(moment: datetime) -> str:
    return f"{moment:%S.%f}".rstrip("0").removesuffix(".") if moment.microsecond else f"{moment:%S}"
