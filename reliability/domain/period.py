"""The time over which a system was observed, and the hours within it that it was meant to run."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from django.db.models import Count, Max, Min, Q, QuerySet
from django.utils import timezone

from reliability.domain.plant_time import end_of, start_of, to_epoch_hours, to_plant_time
from reliability.maths.schedule import Schedule, Span
from reliability.models import Event, Log
from reliability.models.log import HOURS_IN_A_WEEK, WEEKDAYS

_DAY = timedelta(days=1)
#: A start and an end, as the time since a midnight.
_ClockSpan = tuple[timedelta, timedelta]


@dataclass(frozen=True)
class Period:
    start: datetime
    end: datetime
    #: In hours since 1970. It runs only within the period, so it also clips whatever it measures.
    schedule: Schedule
    #: The share of the schedule that the system runs. It is below 1 where only the hours per week are known.
    operating_share: float

    @property
    def span(self) -> Span:
        return to_epoch_hours(self.start), to_epoch_hours(self.end)

    @property
    def hours(self) -> float:
        """The elapsed time."""
        start, end = self.span
        return end - start


def shift_span(start: str, end: str) -> _ClockSpan:
    """From times such as "22:00" and "06:00". A shift that does not end after its start ends on the next day."""
    since_start, since_end = (timedelta(hours=int(text[:2]), minutes=int(text[3:])) for text in (start, end))
    if since_end <= since_start:
        since_end += _DAY
    return since_start, since_end


def _spans_by_weekday(log: Log) -> list[list[_ClockSpan]]:
    """What runs between the two midnights of each day, from Monday. A night shift is split between two days."""
    if not log.shifts:
        return [[(timedelta(), _DAY)] for __ in WEEKDAYS]

    spans: list[list[_ClockSpan]] = [[] for __ in WEEKDAYS]
    for weekday, name in enumerate(WEEKDAYS):
        for shift in log.shifts.get(name, ()):
            start, end = shift_span(*shift)
            spans[weekday].append((start, min(end, _DAY)))
            if end > _DAY:
                spans[(weekday + 1) % len(WEEKDAYS)].append((timedelta(), end - _DAY))
    return spans


def _open_days(log: Log, first: date, last: date) -> Iterator[date]:
    closed: set[int] = set()
    for closed_from, closed_to in log.closed_dates:
        first_closed = max(date.fromisoformat(closed_from), first)
        last_closed = min(date.fromisoformat(closed_to), last)
        closed.update(range(first_closed.toordinal(), last_closed.toordinal() + 1))
    return (date.fromordinal(day) for day in range(first.toordinal(), last.toordinal() + 1) if day not in closed)


def _scheduled_spans(log: Log, start: datetime, end: datetime) -> Iterator[Span]:
    """Shifts follow the plant's clocks, so one that holds a change of clocks is an hour shorter or longer."""
    first, last = to_epoch_hours(start), to_epoch_hours(end)
    if not log.shifts and not log.closed_dates:
        yield first, last
        return

    spans_by_weekday = _spans_by_weekday(log)
    for day in _open_days(log, to_plant_time(start).date(), to_plant_time(end).date()):
        midnight = start_of(day)
        for span_start, span_end in spans_by_weekday[day.weekday()]:
            yield max(to_epoch_hours(midnight + span_start), first), min(to_epoch_hours(midnight + span_end), last)


def schedule_between(log: Log, start: datetime, end: datetime) -> Schedule:
    return Schedule.of(_scheduled_spans(log, start, end))


def lasts_whole_days(start: datetime, end: datetime) -> bool:
    """Whether a stop with no time of day runs from one date to another, rather than for some hours of work."""
    return not (end - start) % _DAY or not (to_plant_time(end) - to_plant_time(start)) % _DAY


def _end_of_date_only_stops(log: Log, events: QuerySet[Event], midnight: datetime, latest: datetime) -> datetime:
    """When the stops of that date end, if they follow one another in scheduled hours."""
    times = events.filter(timed=False, start=midnight).values_list("start", "end")
    lengths = [end - start for start, end in times if end and not lasts_whole_days(start, end)]
    if not lengths:
        return midnight
    schedule = schedule_between(log, midnight, latest)
    return datetime.fromtimestamp(schedule.time_at(sum(lengths, timedelta()).total_seconds() / 3600) * 3600, UTC)


def this_minute() -> datetime:
    return timezone.now().replace(second=0, microsecond=0)


def follows_the_clock(log: Log, now: datetime) -> bool:
    """Whether the period may grow with no change to the log."""
    if log.observed_to:
        return end_of(log.observed_to) > now
    events = Event.objects.filter(system=log.system_id, archived_at=None)
    return events.filter(Q(end=None) | Q(end__gt=now) | Q(timed=False, end__gt=now - _DAY)).exists()


def period_of(log: Log, now: datetime | None = None) -> Period | None:
    """The observation period. A date that is not set is taken from the events. None if that leaves no time.

    Time that has yet to pass was not observed, so the period ends now, or with the last failure, at the latest.
    Planned work that has yet to start counts for nothing.
    """
    now = now or this_minute()
    events = Event.objects.filter(system=log.system_id, archived_at=None)
    events = events.filter(Q(planned=False) | Q(start__lte=now) | Q(end=None))
    times = events.aggregate(
        first_start=Min("start"),
        last_start=Max("start"),
        last_end=Max("end"),
        last_failure_end=Max("end", filter=Q(planned=False)),
        last_date_only=Max("start", filter=Q(timed=False)),
        open_count=Count("pk", filter=Q(end=None)),
    )
    start = start_of(log.observed_from) if log.observed_from else times["first_start"]
    latest = max(now, times["last_start"] or now, times["last_failure_end"] or now)
    if log.observed_to:
        end = end_of(log.observed_to)
    elif times["open_count"]:
        end = latest
    elif times["last_date_only"]:
        end = max(times["last_end"], _end_of_date_only_stops(log, events, times["last_date_only"], latest))
    else:
        end = times["last_end"]
    if start is None or end is None or min(end, latest) <= start:
        return None

    end = min(end, latest)
    share = 1 if log.shifts else log.hours_per_week / HOURS_IN_A_WEEK
    return Period(start, end, schedule_between(log, start, end), operating_share=share)
