"""Works a system's log out into figures, by id. Names are added when they are read."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from reliability.domain.stops import Period, hours_of, moment_of, period_of, stops_by_element
from reliability.maths.availability import Availability
from reliability.maths.bounds import mtbf_bounds
from reliability.maths.stops import Stop, merged
from reliability.models import Event, LifeStudy, Lifetime, Log, Total

_TIMELINE, _MONTHS = 1500, 120


@dataclass
class _Tally:
    failures: int = 0
    hours: float = 0
    cost: float = 0
    repair: float = 0
    waiting: float = 0
    #: From a list of times: their sum, and how many of them are failures and suspensions.
    listed_time: float = 0
    listed_failures: int = 0
    listed_suspensions: int = 0
    typed_mttr: float | None = None

    def add(self, stop: Stop, failures: int = 1) -> None:
        self.failures += failures
        self.hours, self.cost = self.hours + stop.hours, self.cost + stop.cost
        self.repair, self.waiting = self.repair + stop.repair_hours, self.waiting + stop.waiting

    def figures(self, operating: float | None) -> dict[str, Any]:
        """A list of times, where there is one, gives the MTBF."""
        time, count = (self.listed_time, self.listed_failures) if self.listed_time else (operating, self.failures)
        mtbf = time / count if time and count else None
        mttr = self.typed_mttr or (self.repair / self.failures if self.failures and self.repair else None)
        logistic = self.waiting / self.failures if self.failures else 0
        up = Availability(mtbf, mttr, logistic) if mtbf and mttr else None
        complete = bool(self.listed_time and not self.listed_suspensions)
        return {
            "failures": self.failures,
            "hours": round(self.hours, 6),
            "cost": round(self.cost, 6),
            "operating_hours": time,
            "listed_failures": self.listed_failures if self.listed_time else None,
            "mtbf": mtbf,
            "mtbf_bounds": mtbf_bounds(time, count, complete) if time else None,
            "mttr": mttr,
            "logistic": logistic,
            "mdt": self.hours / self.failures if self.failures else None,
            "inherent_availability": up and up.inherent,
            "operational_availability": up and up.operational,
        }


def _operating(period: Period | None, down: float) -> float | None:
    return (period.hours - down) * period.share if period and period.hours > down else None


def _months(stops: list[Stop], period: Period) -> list[dict[str, Any]]:
    """A stop counts in the month that it starts in."""
    tallies: dict[str, _Tally] = defaultdict(_Tally)
    for stop in stops:
        moment = moment_of(stop.start)
        tallies[f"{moment.year}-{moment.month:02}"].add(stop)
    months, end = list[dict[str, Any]](), moment_of(hours_of(period.end))
    while end > period.start and len(months) < _MONTHS:
        first = (end - timedelta(seconds=1)).replace(day=1, hour=0, minute=0, second=0)
        tally = tallies[name := f"{first.year}-{first.month:02}"]
        figures = tally.figures(_operating(Period(max(first, period.start), end, period.share), tally.hours))
        months.append({"month": name} | {key: figures[key] for key in ("failures", "hours", "mtbf", "mttr")})
        end = first
    return months[::-1]


def analyse_log(log: Log) -> dict[str, Any]:
    system, period, stops = log.system_id, period_of(log), stops_by_element(log)
    # By element and failure mode. The mode is None for the element as a whole.
    tallies: dict[tuple[int, int | None], _Tally] = defaultdict(_Tally)
    whole, named = _Tally(), defaultdict[int, int](int)

    def count(element: int, stop: Stop, failures: int) -> None:
        named[element] += failures if stop.mode else 0
        for mode in {None, stop.mode}:
            tallies[element, mode].add(stop, failures)

    for element, own in stops.items():
        for stop in own:
            count(element, stop, 1)
    system_stops = merged(stop for own in stops.values() for stop in own)
    for stop in system_stops:
        whole.add(stop)
    for total in Total.objects.filter(system=system):
        count(
            total.element_id, stop := Stop(0, total.hours, cost=total.cost, mode=total.failure_mode_id), total.failures
        )
        whole.add(stop, total.failures)
    lives = Lifetime.objects.filter(system=system).values_list("element", "failure_mode", "hours", "failed", "count")
    for element, ended_by, hours, failed, units in lives:
        for tally in (tallies[element, key] for key in {None, ended_by}):
            tally.listed_time += hours * units
            tally.listed_failures += units * failed
            tally.listed_suspensions += units * (not failed)
    for (element, mode), tally in tallies.items():
        # The lives that another mode ended are suspensions for this one.
        if mode and tally.listed_time and tally.listed_time < tallies[element, None].listed_time:
            tally.listed_time, tally.listed_suspensions = tallies[element, None].listed_time, 1
    for study in LifeStudy.objects.filter(system=system, repairs__gt=0):
        tallies.setdefault((study.element_id, None), _Tally())
        tallies[study.element_id, study.failure_mode_id].typed_mttr = (study.repair_hours or 0) / (study.repairs or 1)
    found = {key: tally.figures(_operating(period, tallies[key[0], None].hours)) for key, tally in tallies.items()}
    elements: dict[int, Any] = {
        element: figures | {"unnamed": figures["failures"] - named[element], "modes": {}}
        for (element, mode), figures in found.items()
        if mode is None
    }
    for (element, mode), figures in found.items():
        if mode:
            elements[element]["modes"][mode] = figures
    latest = sorted((stop.start, stop.hours, element) for element, own in stops.items() for stop in own)[-_TIMELINE:]
    failures = Event.objects.filter(system=system, archived_at=None, planned=False).count()
    return {
        "period": period and [moment_of(hours_of(moment)).isoformat() for moment in (period.start, period.end)],
        "outside_period": failures - sum(len(stop.rows) for own in stops.values() for stop in own),
        "system": whole.figures(_operating(period, whole.hours)),
        "elements": elements,
        "months": _months(system_stops, period) if period and stops else [],
        "timeline": [[f"{moment_of(start):%Y-%m-%d %H:%M}", round(hours, 2), pk] for start, hours, pk in latest],
    }
