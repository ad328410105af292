"""Dates and times of day, in the spellings that people and spreadsheets use."""

import datetime
import re
from typing import NamedTuple

from esm_chem_component.files.observations.table import Column, Table
from esm_chem_component.foundation.constants import DAY

EPOCH = datetime.datetime(1970, 1, 1)

# Not the calendar module's, which follow the locale.
_MONTHS = "january february march april may june july august september october november december"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DATE = (
    r"\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}|(?:19|20)\d{6}|\d{1,4}(?:st|nd|rd|th|\.)?[- /]?[a-z]{3,9}\.?,?[- /]?\d{2,4}"
    r"|[a-z]{3,9}\.?[- ]\d\d?(?:st|nd|rd|th)?,?[- ]\d{4}"
)
_CLOCK = r"(?P<hour>\d\d?)(?::(?P<minute>\d\d?)(?::(?P<second>\d\d?(?:[.,]\d+)?))?|(?= ?[ap]\.?m))"
_ENDING = r" ?(?:(?P<half>[ap])\.?m\b\.?)? ?(?P<zone>[-+][\d:]+|[a-z][a-z_/]*(?: ?[-+][\d:]+)?)?"
_COMPACT = r"(?P<hour>\d\d)(?:(?P<minute>\d\d)(?P<second>\d\d(?:\.\d+)?)?)?"
_FORMS = [
    re.compile(form, re.IGNORECASE | re.ASCII)
    for form in (
        rf"{_WEEKDAY}(?P<date>{_DATE})(?:T|,? +|_| at ){_CLOCK}{_ENDING}",
        rf"{_WEEKDAY}(?P<date>{_DATE})",
        rf"{_CLOCK}{_ENDING}",
        rf"(?P<date>(?:19|20)\d{{6}}(?=T|[ _]?\d{{4}})|\d{{4}}-\d\d-\d\d(?=[T _]))[T _]?{_COMPACT}{_ENDING}",
    )
]


class Stamp(NamedTuple):
    """The parts of a date and time, each None if absent."""

    date: str | None
    clock: float | None  # s after midnight
    zone: str | None


def looks_like_stamp(text: str) -> bool:
    """Whether the text has the form of a date, a time of day, or both."""
    return any(form.fullmatch(text) for form in _FORMS)


def parse_stamp(text: str) -> Stamp:
    """The parts of a date, a time of day, or both; ValueError otherwise.

    >>> parse_stamp("30 Jun 2013 1:30 PM CDT")
    Stamp(date='30 Jun 2013', clock=48600.0, zone='CDT')
    """
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        raise ValueError("is not a date or time. Write it as in '2013-06-30 14:30', or start the line with '#'.")
    parts = match.groupdict()
    if "hour" not in parts:
        return Stamp(parts["date"], None, None)
    hour, minute, second = (
        int(parts["hour"]),
        int(parts["minute"] or 0),
        float((parts["second"] or "0").replace(",", ".")),
    )
    possible = minute < 60 and second < 60 and (1 <= hour <= 12 or not parts["half"])
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"] in "pP" else 0)
    clock = 3600.0 * hour + 60.0 * minute + second
    if not possible or clock > DAY:
        raise ValueError("is not a time of day. Write one from 00:00 to 24:00.")
    return Stamp(parts.get("date"), clock, parts["zone"])


def read_stamps(table: Table, column: Column) -> list[Stamp]:
    """The parts of each cell, which must all have a date, or all lack one."""
    stamps: list[Stamp] = []
    for row, cell in enumerate(column.cells):
        try:
            stamps.append(parse_stamp(" ".join(str(cell).split())))
        except ValueError as error:
            raise table.error(column, row, str(error)) from None
        if (stamps[-1].date is None) != (stamps[0].date is None):
            raise table.error(column, row, f"is not in the form of the first, '{column.cells[0]}'. Write all alike.")
    return stamps


def midnight(year: int, month: int, day: int) -> float:
    """Seconds from 1970 to the start of a day, on the same clock."""
    return (datetime.datetime(year, month, day) - EPOCH).total_seconds()


def read_days(table: Table, column: Column, dates: list[str], day_first: bool | None) -> list[float]:
    """The midnight that starts each date. One date that can be read only one way settles the order for all."""
    fields = {date: re.findall(r"\d+|[a-z]{3,}", date.lower()) for date in dict.fromkeys(dates)}
    unordered = {date: parts for date, parts in fields.items() if len(parts[0]) <= 2 and "".join(parts).isdigit()}
    if day_first is None:
        for date, parts in unordered.items():
            if len(parts[2]) != 4:
                text = (
                    "could start with the day, month or year. Write years in full, or set 'day_first' if they are last."
                )
                raise table.error(column, dates.index(date), text)
        day_first = next((int(it[0]) > 12 for it in unordered.values() if max(int(it[0]), int(it[1])) > 12), None)
    days = {}
    for date, parts in fields.items():
        if day_first is None and date in unordered and int(parts[0]) != int(parts[1]):
            text = "could have the day or the month first. Set 'day_first' to true or false."
            raise table.error(column, dates.index(date), text)
        try:
            days[date] = midnight(*_year_month_day(parts, bool(day_first)))
        except ValueError:
            order = f" with the {'day' if day_first else 'month'} first" if date in unordered else ""
            text = f"is not a date{order}. Write it as in '2013-06-30'{', or check day_first' if order else ''}."
            raise table.error(column, dates.index(date), text) from None
    return [days[date] for date in dates]


def _year_month_day(parts: list[str], day_first: bool) -> tuple[int, int, int]:
    if len(parts) == 1:
        year, month, day = parts[0][:4], parts[0][4:6], parts[0][6:]
    elif parts[0].isdigit() and len(parts[0]) > 2:
        year, month, day = parts
    elif parts[1].isalpha() or (day_first and parts[0].isdigit()):
        day, month, year = parts
    else:
        month, day, year = parts
    if month.isalpha():
        month = next((str(number) for number, name in enumerate(_MONTHS.split(), 1) if name.startswith(month)), "")
    if len(year) not in (2, 4):
        raise ValueError(year)
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900  # the POSIX rule
    return century + int(year), int(month), int(day)
