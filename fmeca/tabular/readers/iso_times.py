"""Cells that hold their date, time or duration in ISO 8601: in ods, strict xlsx and Excel 2003 XML."""

import re
from datetime import datetime, timedelta

from fmeca.tabular.cells import Value
from fmeca.tabular.readers.number_formats import apply_number_format, epoch_of

_DURATION = re.compile(r"(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?)?")
_TIME = re.compile(r"T?(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?(?:Z|[-+]\d\d:\d\d)?")
_DAY = timedelta(days=1)
_USUAL_EPOCH = epoch_of(uses_1904_dates=False)
#: An earlier date may be a time or a duration, counted from the workbook's first day.
_FIRST_REAL_YEAR = 1910


def _to_the_second(duration: timedelta) -> timedelta:
    """Excel writes half past eight as 08:29:59.99999999999680."""
    return timedelta(seconds=round(duration.total_seconds()))


def iso_duration(text: str) -> timedelta | None:
    match = _DURATION.fullmatch(text)
    if not match:
        return None
    minus, *parts = match.groups()
    days, hours, minutes, seconds = (float(part or 0) for part in parts)
    duration = _to_the_second(timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds))
    return -duration if minus else duration


def iso_value(text: str, format_code: str = "", epoch: datetime = _USUAL_EPOCH) -> Value:
    """What is none of the three stays text, so that only its own row is in doubt."""
    text = text.strip()
    duration = iso_duration(text)
    if duration is not None:
        return duration
    if clock := _TIME.fullmatch(text):
        hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        return _to_the_second(timedelta(hours=hours, minutes=minutes, seconds=seconds))

    try:
        moment = datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return text
    since_epoch = _to_the_second(moment - epoch)
    if moment.year < _FIRST_REAL_YEAR:
        shown = apply_number_format(since_epoch / _DAY, format_code or "d", epoch)
        if isinstance(shown, timedelta):
            return shown
    return epoch + since_epoch
