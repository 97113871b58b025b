"""How much work the plan is: for each trade in a year, and in each of the coming months."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from django.utils import timezone

from reliability.domain.plan.programme import PlannedTask, Round

_MONTHS_AHEAD = 12


@dataclass(frozen=True)
class TradeWorkload:
    trade: str
    #: In a year: all its hours, and those for which the machine must stop.
    hours: float
    stopped_hours: float


def workload_by_trade(planned_tasks: Iterable[PlannedTask]) -> list[TradeWorkload]:
    """Each trade's hours of work a year, the busiest first. Names that differ only in case are one trade."""
    by_trade = defaultdict(list)
    for planned in planned_tasks:
        by_trade[planned.task.trade.casefold()].append(planned)

    workloads = [
        TradeWorkload(
            trade=tasks_of_trade[0].task.trade,
            hours=sum(planned.hours_a_year for planned in tasks_of_trade),
            stopped_hours=sum(planned.stopped_hours_a_year for planned in tasks_of_trade),
        )
        for tasks_of_trade in by_trade.values()
    ]
    return sorted(workloads, key=lambda workload: -workload.hours)


class RoundByMonth(NamedTuple):
    title: str
    #: For each month, the most times that any of its tasks falls due.
    times_due: list[int]


@dataclass(frozen=True)
class YearAhead:
    """This month and the next eleven."""

    #: The first day of each.
    months: list[date]
    rounds: list[RoundByMonth]
    #: The hours of work in each month. Empty if there is no task.
    hours: list[float]

    def to_json(self) -> dict[str, object]:
        return {
            "months": [month.isoformat() for month in self.months],
            "rounds": [[row.title, row.times_due] for row in self.rounds],
            "hours": self.hours,
        }


def year_ahead(rounds: Iterable[Round]) -> YearAhead:
    # One more than the months, so that the last has an end.
    month_starts = _month_starts(timezone.localdate(), _MONTHS_AHEAD + 1)

    rows = []
    hours_by_task = []
    for maintenance_round in rounds:
        times_by_task = []
        for planned in maintenance_round.items:
            times_due = _times_due_by_month(planned, month_starts)
            times_by_task.append(times_due)
            hours_by_task.append([times * planned.duration for times in times_due])
        if maintenance_round.has_interval:
            most_times = [max(month) for month in zip(*times_by_task, strict=True)]
            rows.append(RoundByMonth(maintenance_round.title, most_times))

    hours = [sum(month) for month in zip(*hours_by_task, strict=True)]
    return YearAhead(months=month_starts[:-1], rounds=rows, hours=hours)


def _month_starts(today: date, count: int) -> list[date]:
    starts = []
    for months_ahead in range(count):
        years_ahead, month_index = divmod(today.month - 1 + months_ahead, 12)
        starts.append(date(today.year + years_ahead, month_index + 1, 1))
    return starts


def _times_due_by_month(planned: PlannedTask, month_starts: list[date]) -> list[int]:
    return [planned.times_due_before(end) - planned.times_due_before(start) for start, end in pairwise(month_starts)]
