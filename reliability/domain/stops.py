"""The stored log, as the mathematics takes it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django.db.models import Max, Min
from django.utils import timezone

from reliability.maths.stops import Stop, merged
from reliability.models import Event, Log


def from_plant_time(moment: datetime) -> datetime:
    """A log is in the installation's time zone, or one file would give other stops, and months, to each reader."""
    return timezone.make_aware(moment, timezone.get_default_timezone()).astimezone(UTC)


def _midnight(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time()), timezone.get_default_timezone())


def hours_of(moment: datetime) -> float:
    return moment.timestamp() / 3600


def moment_of(hours: float) -> datetime:
    return datetime.fromtimestamp(round(hours * 3600), timezone.get_default_timezone())


@dataclass(frozen=True)
class Period:
    start: datetime
    end: datetime
    #: The share of the week that the system runs.
    share: float

    @property
    def hours(self) -> float:
        return hours_of(self.end) - hours_of(self.start)


def period_of(log: Log) -> Period | None:
    """An end that is not set is taken from the events. None where that leaves no time."""
    span = Event.objects.filter(system=log.system_id, archived_at=None).aggregate(start=Min("start"), end=Max("end"))
    start = _midnight(log.observed_from) if log.observed_from else span["start"]
    end = _midnight(log.observed_to + timedelta(days=1)) if log.observed_to else span["end"]
    return Period(start, end, log.hours_per_week / 168) if start and end and start < end else None


def stops_by_element(log: Log, **conditions: Any) -> dict[int, list[Stop]]:
    """The merged failures that start within the observation period."""
    events = Event.objects.filter(system=log.system_id, archived_at=None, planned=False, **conditions).order_by()
    if log.observed_from:
        events = events.filter(start__gte=_midnight(log.observed_from))
    if log.observed_to:
        events = events.filter(start__lt=_midnight(log.observed_to + timedelta(days=1)))
    found = defaultdict(list)
    fields = ("id", "element", "start", "end", "timed", "repair_hours", "waiting_hours", "cost", "failure_mode")
    for pk, element, start, end, timed, repair, waiting, cost, mode in events.values_list(*fields).iterator(5000):
        found[element].append(Stop(hours_of(start), hours_of(end), timed, repair, waiting or 0, cost or 0, mode, [pk]))
    return {element: merged(stops) for element, stops in found.items()}
