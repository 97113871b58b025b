"""Lengths of time that name their own units: 1:30, 1h30, 90 min, PT1H30M."""

import re
from functools import lru_cache

from fmeca.tabular.clocks import clock_hours
from fmeca.tabular.numbers import narrow, read_number, readings_of
from fmeca.tabular.vocabulary import simplify

#: The length of each unit, in hours.
UNIT_HOURS = {"hours": 1.0, "minutes": 1 / 60, "seconds": 1 / 3600, "days": 24.0}

_NAMES = {
    "hours": "h hr hrs hs hour hours heure heures hora horas std stunde stunden ora ore u uur uren jam "
    "小时 小時 時間 时 시간",
    "minutes": "m min mins mn minute minutes minuto minutos minuten minuti minuut menit mnt 分钟 分鐘 分 분",
    "seconds": "s sec secs seg sek second seconds seconde secondes segundo segundos sekunde sekunden secondi seconden "
    "detik 秒 초",
    "days": "d j day days jour jours dia dias tag tage tagen giorno giorni gg dag dagen hari 天 日 일",
}
_UNITS_BY_NAME = {simplify(name): unit for unit, names in _NAMES.items() for name in names.split()}

_LONGEST = 80
#: "90 min", or the first part of "1 day, 3:00:00" or of "1 hour and 5 minutes"
_NUMBER_AND_UNIT = re.compile(
    r"(?P<number>[.,]?\d(?:[\d.,']|\ (?=\d{3}))*) ?(?P<unit>[^\W\d]+)(?:\(s\))?\.?[,:]? ?(?:(?:and|et|und|y|e|en) )?"
)
#: P1DT6H30M. Years and months have no fixed length, so they must be zero.
_ISO_DURATION = re.compile(
    r"P(?=.*\d)(?:0+Y)?(?:0+M)?(?:(?P<weeks>#)W)?(?:(?P<days>#)D)?"
    r"(?:T(?:(?P<hours>#)H)?(?:(?P<minutes>#)M)?(?:(?P<seconds>#)S)?)?".replace("#", r"\d{1,9}(?:[.,]\d{1,9})?"),
    re.ASCII,
)
_ISO_UNITS = UNIT_HOURS | {"weeks": 168.0}
#: 1.02:30:00 or "1 02:30:00", as databases write a day and two and a half hours.
_DAYS_AND_CLOCK = re.compile(r"(?P<days>\d{1,4})[. ](?P<clock>\d\d:\d\d:\d\d(?:\.\d{1,9})?)", re.ASCII)
#: The end of "1:30 h".
_UNIT_AFTER_CLOCK = re.compile(r"(?i)(?<=\d:\d\d) ?(?:h|hrs?|std)\.?$")


@lru_cache(1024)
def unit_called(word: str) -> str | None:
    """One of `UNIT_HOURS`."""
    return _UNITS_BY_NAME.get(simplify(word)) if len(word) <= _LONGEST else None


def _hours_in_parts(text: str, decimal: str | None) -> float | None:
    """Any number of parts such as "2 days", which may end in a clock."""
    total = 0.0
    while True:
        hours = clock_hours(text)
        if hours is not None:
            return total + hours

        part = _NUMBER_AND_UNIT.match(text)
        if part is None:
            return None
        unit = unit_called(part["unit"])
        number = read_number(part["number"], decimal)
        if unit is None or number is None:
            return None
        total += number * UNIT_HOURS[unit]

        text = text[part.end() :]
        if not text:
            return total


def hours_in_text(text: str, decimal: str | None = None) -> float | None:
    """None if it is no duration, or a bare number."""
    if len(text) > _LONGEST:
        return None
    text = narrow(text)
    if iso := _ISO_DURATION.fullmatch(text):
        return sum((read_number(number) or 0) * _ISO_UNITS[unit] for unit, number in iso.groupdict().items())
    if span := _DAYS_AND_CLOCK.fullmatch(text):
        hours = clock_hours(span["clock"])
        return None if hours is None else int(span["days"]) * UNIT_HOURS["days"] + hours
    return _hours_in_parts(_UNIT_AFTER_CLOCK.sub("", text), decimal)


def figure_in_duration(value: object) -> object:
    """The part of a duration that depends on the decimal mark: 1,440 in "1,440 min"."""
    if not isinstance(value, str) or len(value) > _LONGEST:
        return value
    part = _NUMBER_AND_UNIT.match(narrow(value))
    return part["number"] if part and unit_called(part["unit"]) else value


def typed_hours(text: str) -> float | None:
    """What someone has typed into one field. With no column to show its decimal mark, "1,440 min" is not read."""
    text = " ".join(text.split())
    return None if readings_of(figure_in_duration(text)).differ else hours_in_text(text)
