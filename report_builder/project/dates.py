"""A column of dates or clock times, as people and spreadsheets write them."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from itertools import pairwise
from typing import Literal, NamedTuple

from report_builder.core.errors import InputError, Place

TimeFormat = Literal["day_first", "month_first", "year_first", "minutes_seconds", "number"]

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
# In German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_FOREIGN_MONTHS = (
    "januar janner janvier enero gennaio janeiro januari",
    "februar fevrier febrero febbraio fevereiro februari",
    "marz mrz mars marzo marco maart mrt",
    "avril abril aprile",
    "mai mayo maggio maio mei",
    "juni juin junio giugno junho",
    "juli juillet julio luglio julho",
    "aout agosto augustus",
    "septembre septiembre settembre setembro",
    "oktober octobre octubre ottobre outubro",
    "novembre noviembre novembro",
    "dezember decembre diciembre dicembre dezembro",
)
_MONTH_NAMES = [f"{english.lower()} {others}".split() for english, others in zip(MONTHS, _FOREIGN_MONTHS, strict=True)]

_CLOCK = re.compile(
    r"(?:^|,? at |,? |(?<=\d)t)(?P<hour>\d{1,5})(?=:| ?[ap]\.?m)"
    r"(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?(?P<fraction>[.,]\d+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|gmt)?(?P<offset>[-+][01]\d(?::?[0-5]\d)?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[.,]* *")
_FILLER = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b|\b(of|de)\b")
_DATE_CHARACTERS = re.compile(r"[a-z\d ,./-]*")
_YEAR_MONTH = r"((?:18|19|20|21)\d\d)(0[1-9]|1[0-2])"
_COMPACT_MONTH = re.compile(_YEAR_MONTH)
_COMPACT_DATE = re.compile(_YEAR_MONTH + r"(0[1-9]|[12]\d|3[01])(?:t?([01]\d|2[0-3])([0-5]\d)([0-5]\d)?(z?))?")
_DOTTED_MONTH = re.compile(r"(0[1-9]|1[0-2])\.(19|20)\d\d")

# The orders in which a date's parts may stand, by their shape: Y has four digits, n one or two, and M is a name.
_ORDERS = {
    "Ynn": ["ymd"],
    "YMn": ["ymd"],
    "nnY": ["dmy", "mdy"],
    "nnn": ["dmy", "mdy", "ymd"],
    "nMY": ["dmy"],
    "nMn": ["dmy"],
    "MnY": ["mdy"],
    "Mnn": ["mdy"],
    "Yn": ["ym"],
    "YM": ["ym"],
    "nY": ["my"],
    "MY": ["my"],
    "Mn": ["my"],
    "M": ["m"],
}
_ORDER_SETTINGS = {"dmy": "day_first", "mdy": "month_first", "ymd": "year_first"}
# Where years of two digits begin their hundred: as in POSIX, unless that would tear the series in two.
_CENTURY_STARTS = (1969, 1930, 1900)
# For clock times and months that come without a year. It is no leap year.
_ANY_DAY = datetime(2001, 1, 1)
_DAY = timedelta(days=1)
# A clock that goes back by less than this may have missed an AM or PM, or have its rows out of order.
_LONGEST_NIGHT = timedelta(hours=12)


class Cell(NamedTuple):
    text: str
    place: Place


@dataclass(frozen=True)
class Moments:
    """`kind` tells which of their parts the table gave."""

    values: list[datetime]
    kind: Literal["dates", "months", "month names", "clock", "stopwatch"]
    has_am_pm: bool = False


class _Stamp(NamedTuple):
    """A cell in parts, before it is known which is the day and which the month."""

    cell: Cell
    shape: str
    numbers: list[int]
    clock: timedelta | None
    zone: timezone | None


def is_stamp(text: str) -> bool:
    """Whether a cell has the form of a date or a clock time."""
    return _stamp(Cell(text, Place("")), None) is not None


def are_dates_in_digits(texts: list[str], heading: str) -> bool:
    """Whether cells that could be numbers are all dates: 20210328, 202103 or 03.2021."""
    if all(map(_COMPACT_DATE.fullmatch, texts)):
        return True
    if all(map(_COMPACT_MONTH.fullmatch, texts)):
        passes_new_year = any(first[4:] == "12" and second[4:] == "01" for first, second in pairwise(sorted(texts)))
        return passes_new_year or bool(re.search("month|date|yyyymm", heading.lower()))
    return all(map(_DOTTED_MONTH.fullmatch, texts)) and any(text.startswith("0") for text in texts)


def read_moments(cells: list[Cell], time_format: TimeFormat | None) -> Moments:
    stamps = [_stamp(cell, time_format) or _refuse_form(cell) for cell in cells]
    first = stamps[0]
    for stamp in stamps:
        if _parts_given(stamp) != _parts_given(first):
            cause = f"'{stamp.cell.text}' and '{first.cell.text}' do not give the same parts of a date, time and zone."
            raise InputError(cause, "Write the whole column in one way.", stamp.cell.place)
    has_am_pm = bool(re.search(r"\d ?[ap]\.?m", first.cell.text.lower()))
    if not first.shape:
        is_stopwatch = time_format == "minutes_seconds" or bool(re.fullmatch(r"\d+:\d\d[.,]\d+", first.cell.text))
        return Moments(_clock_times(stamps, is_stopwatch), "stopwatch" if is_stopwatch else "clock", has_am_pm)
    if first.shape == "M":
        return Moments(_named_months(stamps), "month names")
    _require_years(stamps)
    return Moments(_dates(stamps, time_format), "dates" if len(first.shape) == 3 else "months", has_am_pm)


def _parts_given(stamp: _Stamp) -> tuple[int, bool]:
    return len(stamp.shape), stamp.zone is None


def _refuse_form(cell: Cell) -> _Stamp:
    remedy = "Write dates with their year, as 2021-03-28, and times as 14:30 or 2:30 PM. A zone is written +01:00."
    raise InputError(f"'{cell.text}' is not a date or a clock time that can be read.", remedy, cell.place)


def _stamp(cell: Cell, time_format: TimeFormat | None) -> _Stamp | None:
    text = _plain(cell.text)
    clock = _CLOCK.search(text)
    day = text[: clock.start()] if clock else text
    parts = re.findall(r"[a-z]+|\d+", day)
    shape = "".join(map(_shape, parts))
    if not _DATE_CHARACTERS.fullmatch(day) or (shape not in _ORDERS and (day or not clock)):
        return None
    numbers = [int(part) if part.isdigit() else _month(part) for part in parts]
    if not clock:
        return _Stamp(cell, shape, numbers, None, None)
    since_midnight = _since_midnight(clock, time_format == "minutes_seconds")
    if since_midnight is None or (shape and since_midnight > _DAY):
        return None
    return _Stamp(cell, shape, numbers, since_midnight, _zone(clock))


def _plain(typed: str) -> str:
    """In lower case, without accents or the words that say nothing, and with 20210328 as 2021-03-28."""
    letters = unicodedata.normalize("NFKD", typed.lower().removeprefix("'"))
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    text = _FILLER.sub("", _WEEKDAY.sub("", text))
    if compact := _COMPACT_DATE.match(text):
        year, month, day, hour, minute, second, zone = compact.groups()
        clock = f" {hour}:{minute}:{second or '00'}{zone}" if hour else ""
        return f"{year}-{month}-{day}{clock}{text[compact.end() :]}"
    return f"{text[:4]}-{text[4:]}" if _COMPACT_MONTH.fullmatch(text) else text


def _shape(part: str) -> str:
    if part.isdigit():
        return {1: "n", 2: "n", 4: "Y"}.get(len(part), "?")
    return "M" if _month(part) else "?"


def _month(word: str) -> int:
    """From 1, or 0 unless three or more letters begin the name of just one month."""
    months = [month for month, names in enumerate(_MONTH_NAMES, 1) if any(name.startswith(word) for name in names)]
    return months[0] if len(months) == 1 and len(word) >= 3 else 0


def _since_midnight(clock: re.Match[str], is_stopwatch: bool) -> timedelta | None:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    fraction = float((clock["fraction"] or "0").replace(",", "."))
    if clock["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    elif not clock["second"] and (is_stopwatch or clock["fraction"]):
        hour, minute, second = 0, hour, minute
    return timedelta(hours=hour, minutes=minute, seconds=second + fraction)


def _zone(clock: re.Match[str]) -> timezone | None:
    if not clock["offset"]:
        return UTC if clock["zone"] else None
    digits = clock["offset"][1:].replace(":", "")
    size = timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0))
    return timezone(-size if clock["offset"].startswith("-") else size)


def _at(day: datetime, stamp: _Stamp) -> datetime:
    return day.replace(tzinfo=stamp.zone) + (stamp.clock or timedelta())


def _clock_times(stamps: list[_Stamp], is_stopwatch: bool) -> list[datetime]:
    """In the order of the rows, where a step back is a step past midnight. Hours beyond 24 are durations."""
    moments = [_at(_ANY_DAY, stamp) for stamp in stamps]
    if is_stopwatch or any(stamp.clock and stamp.clock > _DAY for stamp in stamps):
        return moments
    ordered = moments[:1]
    for (earlier, later), (before, stamp) in zip(pairwise(moments), pairwise(stamps), strict=True):
        step = later - earlier
        if step < timedelta():
            step += _DAY
            if not timedelta() <= step <= _LONGEST_NIGHT:
                cause = f"'{stamp.cell.text}' follows '{before.cell.text}', and may or may not be on the next day."
                remedy = "Sort the rows and use AM and PM or a 24-hour clock, or add the date: 2021-03-28 14:30."
                raise InputError(cause, remedy, stamp.cell.place)
        ordered.append(ordered[-1] + step)
    return ordered


def _named_months(stamps: list[_Stamp]) -> list[datetime]:
    """In the order of the rows, where a step back is a step into the next year."""
    moments = [_ANY_DAY.replace(month=stamps[0].numbers[0])]
    for stamp in stamps[1:]:
        last = moments[-1]
        month = stamp.numbers[0]
        moments.append(last.replace(year=last.year + (month < last.month), month=month))
        if month == last.month - 1:
            cause = f"'{stamp.cell.text}' follows the month after it, and may or may not be in the next year."
            raise InputError(cause, "Put the rows in order, or add the year: March 2021.", stamp.cell.place)
    return moments


def _require_years(stamps: list[_Stamp]) -> None:
    """Mar-21 is a month of 2021 in a spreadsheet, but a day among Mar-22 and Mar-23, or if written Mar 21."""
    short = [stamp for stamp in stamps if stamp.shape == "Mn"]
    if not short:
        return
    months, others = (set(column) for column in zip(*(stamp.numbers for stamp in short), strict=True))
    if len(others) >= len(months) or not all(re.search("[-/]", stamp.cell.text) for stamp in short):
        cell = short[0].cell
        remedy = "Write the year in full: 21 March 2021, or March 2021."
        raise InputError(f"In '{cell.text}' the number could be a day or a year.", remedy, cell.place)


def _dates(stamps: list[_Stamp], time_format: TimeFormat | None) -> list[datetime]:
    """By the one order of day and month that suits the whole column."""
    asked = [order for order, setting in _ORDER_SETTINGS.items() if setting == time_format]
    readings = {order: _read_in_order(stamps, order) for order in asked or _ORDER_SETTINGS}
    whole = {order: dates for order, dates in readings.items() if len(dates) == len(stamps)}
    if not whole:
        cell = stamps[max(map(len, readings.values()))].cell
        reading = f", if read as {time_format}" if asked else ""
        remedy = "Correct it, and keep day and month in one order throughout."
        raise InputError(f"'{cell.text}' is not a date in the calendar{reading}.", remedy, cell.place)
    # Nobody puts the month first with dots.
    if "dmy" in whole and all(re.search(r"\d\. ?\d+\. ?\d", stamp.cell.text) for stamp in stamps):
        whole.pop("mdy", None)
    # Any 28/03/21 could be in 2028. That is worth a question only if it draws the dates closer together.
    if "ymd" in whole and any(_span(whole[order]) <= _span(whole["ymd"]) for order in whole if order != "ymd"):
        del whole["ymd"]
    _require_agreement(stamps, whole)
    return next(iter(whole.values()))


def _require_agreement(stamps: list[_Stamp], readings: dict[str, list[datetime]]) -> None:
    for stamp, *dates in zip(stamps, *readings.values(), strict=True):
        if len(set(dates)) > 1:
            meanings = " or ".join(dict.fromkeys(map(day_in_words, dates)))
            cause = f"Day and month cannot be told apart: '{stamp.cell.text}' could be {meanings}."
            settings = " or ".join(f"time_format: {_ORDER_SETTINGS[order]}" for order in readings)
            raise InputError(cause, f"Add {settings} to the task.", stamp.cell.place)


def _read_in_order(stamps: list[_Stamp], order: str) -> list[datetime]:
    """The dates, as far as the first that does not exist in this order."""
    starts = _CENTURY_STARTS if any("Y" not in stamp.shape for stamp in stamps) else _CENTURY_STARTS[:1]
    readings = []
    for start in starts:
        dates = []
        with suppress(ValueError, OverflowError):
            for stamp in stamps:
                dates.append(_date(stamp, order, start))
        readings.append(dates)
    longest = max(map(len, readings))
    whole = [dates for dates in readings if len(dates) == longest]
    # Centuries differ by a leap day, so only whole years count.
    return min(whole, key=lambda dates: max(dates).year - min(dates).year if dates else 0)


def _date(stamp: _Stamp, order: str, century_start: int) -> datetime:
    orders = _ORDERS[stamp.shape]
    if len(orders) == 1:
        order = orders[0]
    elif order not in orders:
        raise ValueError(order)
    parts = dict(zip(order, stamp.numbers, strict=True))
    year = parts["y"] if "Y" in stamp.shape else century_start + (parts["y"] - century_start) % 100
    return _at(datetime(year, parts["m"], parts.get("d", 1)), stamp)


def _span(dates: list[datetime]) -> timedelta:
    return max(dates) - min(dates)


def day_in_words(moment: datetime) -> str:
    return f"{moment.day} {MONTHS[moment.month - 1]} {moment.year}"
