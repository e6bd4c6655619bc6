"""One cell that holds a date or a clock time, taken apart."""

import re
import unicodedata
from datetime import UTC, timedelta, timezone
from itertools import pairwise
from typing import NamedTuple

from report_builder.core.errors import Place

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
ORDERS = {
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
DAY = timedelta(days=1)


class Cell(NamedTuple):
    text: str
    place: Place


class Stamp(NamedTuple):
    """A cell in parts, before it is known which is the day and which the month."""

    cell: Cell
    shape: str
    numbers: list[int]
    clock: timedelta | None
    zone: timezone | None


def is_stamp(text: str) -> bool:
    """Whether a cell has the form of a date or a clock time."""
    return read_stamp(Cell(text, Place(""))) is not None


def are_dates_in_digits(texts: list[str], heading: str) -> bool:
    """Whether cells that could be numbers are all dates: 20210328, 202103 or 03.2021."""
    if all(map(_COMPACT_DATE.fullmatch, texts)):
        return True
    if all(map(_COMPACT_MONTH.fullmatch, texts)):
        passes_new_year = any(first[4:] == "12" and second[4:] == "01" for first, second in pairwise(sorted(texts)))
        return passes_new_year or bool(re.search("month|date|yyyymm", heading.lower()))
    return all(map(_DOTTED_MONTH.fullmatch, texts)) and any(text.startswith("0") for text in texts)


def read_stamp(cell: Cell, is_stopwatch: bool = False) -> Stamp | None:
    text = _plain(cell.text)
    clock = _CLOCK.search(text)
    day = text[: clock.start()] if clock else text
    parts = re.findall(r"[a-z]+|\d+", day)
    shape = "".join(map(_shape, parts))
    if not _DATE_CHARACTERS.fullmatch(day) or (shape not in ORDERS and (day or not clock)):
        return None
    numbers = [int(part) if part.isdigit() else _month(part) for part in parts]
    if not clock:
        return Stamp(cell, shape, numbers, None, None)
    since_midnight = _since_midnight(clock, is_stopwatch)
    if since_midnight is None or (shape and since_midnight > DAY):
        return None
    return Stamp(cell, shape, numbers, since_midnight, _zone(clock))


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
