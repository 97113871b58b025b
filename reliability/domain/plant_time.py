"""The plant's clocks, and the hours since 1970 that the mathematics takes.

A log is kept in the plant's time zone, which is the installation's default. In each reader's own zone, one file would
give different stops and months to different people.
"""

from datetime import UTC, date, datetime, time, timedelta

from django.utils import timezone


def from_plant_time(moment: datetime) -> datetime:
    """In UTC, a naive time that was read from the plant's clocks."""
    return timezone.make_aware(moment, timezone.get_default_timezone()).astimezone(UTC)


def to_plant_time(moment: datetime) -> datetime:
    """The naive time that the plant's clocks showed."""
    return timezone.make_naive(moment, timezone.get_default_timezone())


def to_epoch_hours(moment: datetime) -> float:
    return moment.timestamp() / 3600


def from_epoch_hours(hours: float) -> datetime:
    """In the plant's time zone, to the nearest second."""
    return datetime.fromtimestamp(round(hours * 3600), timezone.get_default_timezone())


def start_of(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time()), timezone.get_default_timezone())


def end_of(day: date) -> datetime:
    return start_of(day + timedelta(days=1))
