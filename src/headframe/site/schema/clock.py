"""Times of day and dates that recur each year."""

import datetime as dt
import re
from collections.abc import Iterable
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator

MINUTES_A_DAY = 1440
Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


def _time_of_day(value: Any) -> str:
    if not (isinstance(value, str) and re.fullmatch(r"([01]?[0-9]|2[0-3]):[0-5][0-9]|24:00", value)):
        raise ValueError("write a time on the 24-hour clock, such as 07:00 or 19:30.")
    return value


def _date(value: Any) -> str:
    try:
        return f"{dt.date.fromisoformat(f'2000-{value}'):%m-%d}"  # a leap year, so that 02-29 passes
    except ValueError:
        raise ValueError("write a date as month-day with no year, such as 02-01 for 1 February.") from None


def _pair(value: Any) -> Any:
    if not (isinstance(value, list | tuple) and len(value) == 2):
        raise ValueError("give a start and an end, written [start, end].")
    return value


def _lasting(span: tuple[str, str]) -> tuple[str, str]:
    if _minute(span[0]) == _minute(span[1]):
        raise ValueError("this ends when it starts. For the whole day, write [00:00, 24:00].")
    return span


_Time = Annotated[str, BeforeValidator(_time_of_day)]
_Date = Annotated[str, BeforeValidator(_date)]
TimeSpan = Annotated[tuple[_Time, _Time], BeforeValidator(_pair), AfterValidator(_lasting)]
DateSpan = Annotated[tuple[_Date, _Date], BeforeValidator(_pair)]


def _minute(time: str) -> int:
    hours, minutes = time.split(":")
    return int(hours) * 60 + int(minutes)


def time_at(minute: int) -> str:
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def minutes_of(span: tuple[str, str]) -> range:
    """The minutes since midnight that a span covers. They run past 1,440 if it ends on the next day."""
    start, end = map(_minute, span)
    return range(start, end if end > start else end + MINUTES_A_DAY)


def minutes_of_day(spans: Iterable[tuple[str, str]]) -> set[int]:
    return {minute % MINUTES_A_DAY for span in spans for minute in minutes_of(span)}


def covers(spans: Iterable[tuple[str, str]], date: dt.date) -> bool:
    """Whether a date lies in any of the spans, which include both ends and may wrap the new year."""
    day = f"{date:%m-%d}"
    return any(first <= day <= last if first <= last else not last < day < first for first, last in spans)
