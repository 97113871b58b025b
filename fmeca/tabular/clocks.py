"""Times of day written as text, with their offset from UTC if they give one."""

import re
from datetime import timedelta
from functools import lru_cache
from typing import NamedTuple

from fmeca.tabular.numbers import narrow
from fmeca.tabular.vocabulary import simplify

_LONGEST = 80
#: 8:30, 8h30, 8h, 26:15:30.5
_CLOCK = re.compile(
    r"(?P<hours>\d{1,5}) ?[:hH] ?(?P<minutes>\d\d)?(?::(?P<seconds>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?", re.ASCII
)
#: Other ways to write hours, minutes and seconds.
_OTHER_CLOCKS = (
    re.compile(r"(\d?\d)\.(\d\d)(?:\.(\d\d)(?:[.,]\d{1,9})?)?", re.ASCII),
    re.compile(r"(\d\d)(\d\d)(\d\d)?", re.ASCII),
    re.compile(r"(\d?\d):(\d?\d)(?::(\d?\d)(?::\d{3})?)?", re.ASCII),
    re.compile(r"(\d?\d) ?[hHu] ?(\d\d) ?(?:min|mn|m)?(?: ?(\d\d) ?s)?", re.ASCII),
    re.compile(r"(\d?\d) ?[时時点點시](?: ?(\d?\d) ?[分분]?(?: ?(\d?\d) ?[秒초])?)?", re.ASCII),
)
_MORNING = r"a\.? ?m\.?|a$|오전|上午|早上|凌晨|午前"
_AFTERNOON = r"p\.? ?m\.?|p$|오후|下午|中午|晚上|午後"
_HALF_OF_DAY = re.compile(rf"(?<![a-z])(?:{_MORNING}|(?P<afternoon>{_AFTERNOON}))(?![a-z])", re.IGNORECASE)
#: Only the abbreviations that mean one thing the world over, in hours from UTC.
_ZONES = {"Z": 0, "UTC": 0, "GMT": 0, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "WIB": 7, "WITA": 8, "KST": 9, "JST": 9}
_NAMED_ZONE = re.compile(rf"(?<![a-z]) ?\(?({'|'.join(_ZONES)})\)?$", re.IGNORECASE)
_OFFSET = re.compile(
    r"(?P<clock>.*[\dMm])(?P<lead> ?(?:UTC|GMT)?)(?P<sign>[-+])(?P<hours>0?\d|1[0-4])(?::?(?P<minutes>00|30|45))?"
    r"(?: ?\(.*\)|\[.*\])?"
)
#: What joins a time to its date, as in "T08:30" or "à 8h30", and what may follow it.
_BEFORE = re.compile(r"^[ ,.@_-]*(?:(?:t|à|às|at|um|om|a las?|alle(?: ore)?|ore|pukul|jam) ?(?=\d))?", re.IGNORECASE)
_AFTER = re.compile(r"(?: ?(?:uhr|uur|hrs?\.?|hs)|(?<=:\d\d) ?h)?[ ,]*$", re.IGNORECASE)
_WORD = re.compile(r"\(?([^\W\d]+(?:-feira)?)\.?\)?,?")
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday lundi mardi mercredi jeudi vendredi samedi dimanche "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag lunes martes miercoles jueves viernes sabado domingo "
    "segunda terca quarta quinta sexta lunedi martedi mercoledi giovedi venerdi sabato domenica maandag dinsdag "
    "woensdag donderdag vrijdag zaterdag zondag senin selasa rabu kamis jumat sabtu minggu"
)
_ASIAN_WEEKDAY = re.compile(
    r"\(?(?:(?:星期|周|週)[一二三四五六日天]|[월화수목금토일](?:요일)?|[月火水木金土日](?:曜日)?)\)?"
)


class Clock(NamedTuple):
    #: 24:00 is the end of the day.
    since_midnight: timedelta
    #: None if the text gives none, and so is in local time.
    utc_offset: timedelta | None = None


def clock_hours(text: str) -> float | None:
    """The hours in 1:30, 1h30 or 26:15:30.5, which may be a duration."""
    match = _CLOCK.fullmatch(text)
    if match is None:
        return None
    minutes = int(match["minutes"] or 0)
    seconds = float(f"{match['seconds'] or 0}.{match['fraction'] or 0}")
    if minutes > 59 or seconds > 60:
        return None
    return int(match["hours"]) + minutes / 60 + seconds / 3600


@lru_cache(1024)
def _is_weekday(word: str) -> bool:
    start = simplify(word.removesuffix("-feira"))
    return len(start) > 1 and any(name.startswith(start) for name in _WEEKDAYS.split())


def without_weekday(text: str) -> str:
    """What stands beside a date, less the name of its day and stray punctuation."""
    text = _WORD.sub(lambda word: "" if _is_weekday(word[1]) else word[0], narrow(text))
    return _ASIAN_WEEKDAY.sub("", text).strip(" ,.")


def _split_offset(text: str) -> tuple[str, timedelta | None]:
    if zone := _NAMED_ZONE.search(text):
        return text[: zone.start()], timedelta(hours=_ZONES[zone[1].upper()])
    match = _OFFSET.fullmatch(text)
    if match is None:
        return text, None
    is_written_by_program = text.startswith("T") or match["clock"].count(":") == 2 or match["lead"].strip()
    if match["sign"] == "-" and not is_written_by_program:
        return text, None  # 08:00-10:00 is from eight to ten
    offset = timedelta(hours=int(match["hours"]), minutes=int(match["minutes"] or 0))
    return match["clock"], -offset if match["sign"] == "-" else offset


def _hours_on_clock(text: str) -> float | None:
    hours = clock_hours(text)
    if hours is not None:
        return hours
    for pattern in _OTHER_CLOCKS:
        if match := pattern.fullmatch(text):
            return clock_hours(":".join((digits or "0").zfill(2) for digits in match.groups()))
    return None


def _bare(text: str) -> str:
    return _AFTER.sub("", _BEFORE.sub("", text))


def _hours_since_midnight(text: str) -> float | None:
    half = _HALF_OF_DAY.search(text)
    if half is None:
        hours = _hours_on_clock(_bare(text))
        return hours if hours is not None and hours <= 24 else None

    clock = _bare(text[: half.start()] + text[half.end() :])
    hours = _hours_on_clock(f"{clock}:00" if len(clock) <= 2 else clock)
    if hours is None or hours >= 24:
        return None
    if half["afternoon"]:
        return hours % 12 + 12
    return hours % 12 if hours < 13 else None


@lru_cache(4096)
def read_clock(text: str) -> Clock | None:
    """To the nearest second. None if the text is not a time of day."""
    if len(text) > _LONGEST:
        return None
    local_time, offset = _split_offset(narrow(text))
    hours = _hours_since_midnight(local_time)
    return None if hours is None else Clock(timedelta(seconds=round(3600 * hours)), offset)
