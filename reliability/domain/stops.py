"""Loads a log's events as the stops that the mathematics takes, with times in hours since 1970.

A log is kept in the plant's time zone, which is the installation's default. In each reader's own zone, one file would
give different stops and months to different people.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

from django.db.models import Max, Min
from django.utils import timezone

from fmeca.models import Element
from reliability.maths.stops import Stop, merge_stops
from reliability.models import Event, Log
from reliability.models.log import HOURS_IN_A_WEEK

_CHUNK_SIZE = 5000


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


def _start_of(day: date) -> datetime:
    return timezone.make_aware(datetime.combine(day, time()), timezone.get_default_timezone())


def _end_of(day: date) -> datetime:
    return _start_of(day + timedelta(days=1))


@dataclass(frozen=True)
class Period:
    start: datetime
    end: datetime
    #: The share of the week that the system runs.
    operating_share: float

    @property
    def hours(self) -> float:
        return to_epoch_hours(self.end) - to_epoch_hours(self.start)

    def operating_hours(self, downtime: float) -> float | None:
        """(length − downtime) × operating share, or None if the downtime leaves no time."""
        if self.hours <= downtime:
            return None
        return (self.hours - downtime) * self.operating_share


def period_of(log: Log) -> Period | None:
    """The observation period. A date that is not set is taken from the events. None if that leaves no time."""
    span = Event.objects.filter(system=log.system_id, archived_at=None).aggregate(start=Min("start"), end=Max("end"))
    start = _start_of(log.observed_from) if log.observed_from else span["start"]
    end = _end_of(log.observed_to) if log.observed_to else span["end"]
    if start is None or end is None or end <= start:
        return None
    return Period(start, end, operating_share=log.hours_per_week / HOURS_IN_A_WEEK)


def stops_by_element(log: Log, element: Element | None = None) -> dict[int, list[Stop]]:
    """The merged failures that start within the observation period, by element id, of all elements or of one."""
    events = Event.objects.filter(system=log.system_id, archived_at=None, planned=False).order_by()
    if element:
        events = events.filter(element=element)
    if log.observed_from:
        events = events.filter(start__gte=_start_of(log.observed_from))
    if log.observed_to:
        events = events.filter(start__lt=_end_of(log.observed_to))

    rows = events.values_list(
        "id", "element", "start", "end", "timed", "repair_hours", "waiting_hours", "cost", "failure_mode"
    )
    unmerged = defaultdict(list)
    for event_id, element_id, start, end, timed, repair, waiting, cost, mode_id in rows.iterator(_CHUNK_SIZE):
        stop = Stop(
            start=to_epoch_hours(start),
            end=to_epoch_hours(end),
            timed=timed,
            repair=repair,
            waiting=waiting or 0,
            cost=cost or 0,
            mode_id=mode_id,
            rows=[event_id],
        )
        unmerged[element_id].append(stop)
    return {element_id: merge_stops(stops) for element_id, stops in unmerged.items()}
