"""Loads a log's events as the stops that the mathematics takes, with times in hours since 1970."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from reliability.domain.period import Period, lasts_whole_days
from reliability.domain.plant_time import end_of, from_epoch_hours, to_epoch_hours
from reliability.domain.positions import position_key
from reliability.maths.stoppages import Stop
from reliability.models import Event, Log

_CHUNK_SIZE = 5000
_SECOND = 1 / 3600
_FIELDS = (
    "id",
    "element_id",
    "start",
    "end",
    "unit",
    "failure_mode_id",
    "logged_mode",
    "planned",
    "renews",
    "timed",
    "length_known",
    "element_named",
    "repair_hours",
    "waiting_hours",
    "cost",
)


def _place(stop: Stop, hours_taken: float, period: Period) -> Stop:
    """Gives times to a stop that has only a date and a length, so that it lasts that many scheduled hours.

    It follows the hours that earlier stops have taken of that date, but still starts on it. Planned work on a date
    with no scheduled hours takes none.
    """
    schedule = period.schedule
    next_midnight = to_epoch_hours(end_of(from_epoch_hours(stop.start).date()))
    at_midnight, at_next_midnight = schedule.clock([stop.start, next_midnight]).tolist()
    if stop.planned and at_midnight == at_next_midnight:
        return stop

    start = stop.start
    if hours_taken:
        start = max(start, min(schedule.time_at(at_midnight + hours_taken), next_midnight - _SECOND))
    end = schedule.time_at(float(schedule.clock(start)) + stop.end - stop.start)
    return stop._replace(start=start, end=max(start, end), placed=True)


def load_stops(log: Log, period: Period, element_ids: Collection[int] | None = None) -> dict[int, list[Stop]]:
    """The failures and planned work that reach into the period, by element id, in order. They are not yet clipped.

    Positions that differ only in case, spacing or leading zeros take the first spelling. A unit's stops that have only
    a date and a length follow one another through that date's scheduled hours.
    """
    events = Event.objects.filter(system=log.system_id, archived_at=None, start__lte=period.end)
    events = events.exclude(end__lt=period.start)
    if log.observed_to:
        events = events.filter(start__lt=end_of(log.observed_to))
    if element_ids is not None:
        events = events.filter(element__in=element_ids)

    stops = defaultdict(list)
    spellings: dict[tuple[int, str], str] = {}
    hours_taken: dict[tuple[int, str, float], float] = defaultdict(float)
    for event in events.order_by("start", "id").values_list(*_FIELDS, named=True).iterator(_CHUNK_SIZE):
        stop = Stop(
            start=to_epoch_hours(event.start),
            end=to_epoch_hours(event.end or period.end),
            row=event.id,
            unit=event.unit and spellings.setdefault((event.element_id, position_key(event.unit)), event.unit),
            mode_id=event.failure_mode_id,
            logged_mode="" if event.failure_mode_id else event.logged_mode,
            planned=event.planned,
            renews=event.renews,
            timed=event.timed,
            length_known=event.length_known,
            is_open=event.end is None,
            element_named=event.element_named,
            repair=event.repair_hours,
            waiting=event.waiting_hours or 0,
            cost=event.cost or 0,
        )
        is_date_only = not event.timed and event.end and event.start >= period.start
        if is_date_only and not lasts_whole_days(event.start, event.end):
            unit_and_date = (event.element_id, stop.unit, stop.start)
            hours = stop.end - stop.start
            stop = _place(stop, hours_taken[unit_and_date], period)
            hours_taken[unit_and_date] += hours
        stops[event.element_id].append(stop)
    return {element_id: sorted(own, key=lambda stop: stop.start) for element_id, own in stops.items()}


def unit_count(quantity: int | None, stops: Iterable[Stop]) -> int:
    """How many units an element has: its quantity, and at least as many as its stops name."""
    return max(quantity or 1, len({stop.unit for stop in stops if stop.unit}))
