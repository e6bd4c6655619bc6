"""A column of dates or clock times, as people and spreadsheets write them."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Literal

from report_builder.core.errors import InputError
from report_builder.project.stamps import DAY, MONTHS, ORDERS, Cell, Stamp, read_stamp

TimeFormat = Literal["day_first", "month_first", "year_first", "minutes_seconds", "number"]

_ORDER_SETTINGS = {"dmy": "day_first", "mdy": "month_first", "ymd": "year_first"}
# Where years of two digits begin their hundred: as in POSIX, unless that would tear the series in two.
_CENTURY_STARTS = (1969, 1930, 1900)
# For clock times and months that come without a year. It is no leap year.
_ANY_DAY = datetime(2001, 1, 1)
# A clock that goes back by less than this may have missed an AM or PM, or have its rows out of order.
_LONGEST_NIGHT = timedelta(hours=12)


@dataclass(frozen=True)
class Moments:
    """`kind` tells which of their parts the table gave."""

    values: list[datetime]
    kind: Literal["dates", "months", "month names", "clock", "stopwatch"]
    has_am_pm: bool = False


def read_moments(cells: list[Cell], time_format: TimeFormat | None) -> Moments:
    stamps = [read_stamp(cell, time_format == "minutes_seconds") or _refuse_form(cell) for cell in cells]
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


def _parts_given(stamp: Stamp) -> tuple[int, bool]:
    return len(stamp.shape), stamp.zone is None


def _refuse_form(cell: Cell) -> Stamp:
    remedy = "Write dates with their year, as 2021-03-28, and times as 14:30 or 2:30 PM. A zone is written +01:00."
    raise InputError(f"'{cell.text}' is not a date or a clock time that can be read.", remedy, cell.place)


def _at(day: datetime, stamp: Stamp) -> datetime:
    return day.replace(tzinfo=stamp.zone) + (stamp.clock or timedelta())


def _clock_times(stamps: list[Stamp], is_stopwatch: bool) -> list[datetime]:
    """In the order of the rows, where a step back is a step past midnight. Hours beyond 24 are durations."""
    moments = [_at(_ANY_DAY, stamp) for stamp in stamps]
    if is_stopwatch or any(stamp.clock and stamp.clock > DAY for stamp in stamps):
        return moments
    ordered = moments[:1]
    for (earlier, later), (before, stamp) in zip(pairwise(moments), pairwise(stamps), strict=True):
        step = later - earlier
        if step < timedelta():
            step += DAY
            if not timedelta() <= step <= _LONGEST_NIGHT:
                cause = f"'{stamp.cell.text}' follows '{before.cell.text}', and may or may not be on the next day."
                remedy = "Sort the rows and use AM and PM or a 24-hour clock, or add the date: 2021-03-28 14:30."
                raise InputError(cause, remedy, stamp.cell.place)
        ordered.append(ordered[-1] + step)
    return ordered


def _named_months(stamps: list[Stamp]) -> list[datetime]:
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


def _require_years(stamps: list[Stamp]) -> None:
    """Mar-21 is a month of 2021 in a spreadsheet, but a day among Mar-22 and Mar-23, or if written Mar 21."""
    short = [stamp for stamp in stamps if stamp.shape == "Mn"]
    if not short:
        return
    months, others = (set(column) for column in zip(*(stamp.numbers for stamp in short), strict=True))
    if len(others) >= len(months) or not all(re.search("[-/]", stamp.cell.text) for stamp in short):
        cell = short[0].cell
        remedy = "Write the year in full: 21 March 2021, or March 2021."
        raise InputError(f"In '{cell.text}' the number could be a day or a year.", remedy, cell.place)


def _dates(stamps: list[Stamp], time_format: TimeFormat | None) -> list[datetime]:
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


def _require_agreement(stamps: list[Stamp], readings: dict[str, list[datetime]]) -> None:
    for stamp, *dates in zip(stamps, *readings.values(), strict=True):
        if len(set(dates)) > 1:
            meanings = " or ".join(dict.fromkeys(map(day_in_words, dates)))
            cause = f"Day and month cannot be told apart: '{stamp.cell.text}' could be {meanings}."
            settings = " or ".join(f"time_format: {_ORDER_SETTINGS[order]}" for order in readings)
            raise InputError(cause, f"Add {settings} to the task.", stamp.cell.place)


def _read_in_order(stamps: list[Stamp], order: str) -> list[datetime]:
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


def _date(stamp: Stamp, order: str, century_start: int) -> datetime:
    orders = ORDERS[stamp.shape]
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
