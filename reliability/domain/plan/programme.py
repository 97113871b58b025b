"""The maintenance plan: its rounds, its workload, and the critical modes that it leaves uncovered."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number, format_percent, format_significant
from fmeca.domain.actions.critical_items import Cover, Covers, critical_items
from fmeca.models import Action, System
from reliability.domain.plan import intervals
from reliability.models import Log, RcmAnalysis, Task

_YEAR = 8760


@dataclass(frozen=True)
class Planned:
    task: Task
    #: The interval in calendar hours. None for work that waits for a failure.
    hours: float | None
    category: int | None
    warnings: list[str]

    @property
    def every(self) -> str:
        number, unit = format_significant(self.task.interval, 6), self.task.unit
        if self.hours and unit in ("weeks", "months", "years") and (self.task.interval or 0) % 1:
            number, unit = format_significant(self.hours / 24), "days"
        once = {
            "hours": _("Hourly"),
            "days": _("Daily"),
            "weeks": _("Weekly"),
            "months": _("Monthly"),
            "years": _("Yearly"),
        }
        if self.task.interval == 1 and self.task.unit in once:
            return once[self.task.unit]
        several = {
            "hours": _("Every %(number)s hours"),
            "days": _("Every %(number)s days"),
            "weeks": _("Every %(number)s weeks"),
            "months": _("Every %(number)s months"),
            "years": _("Every %(number)s years"),
            "running_hours": _("Every %(number)s running hours"),
        }
        return several[unit] % {"number": number} if self.hours else _("On failure")

    @property
    def inputs(self) -> list[str]:
        task, names = self.task, intervals.INPUTS.get(self.task.basis, ())

        def written(name: str) -> str:
            value = getattr(task, name)
            return (
                format_percent(value, 2)
                if name == "unavailability"
                else f"{format_number(value)} {task.get_unit_display()}"
            )

        return [f"{field.verbose_name} {written(field.name)}" for field in Task._meta.fields if field.name in names]

    @property
    def hours_a_year(self) -> float:
        return (self.task.duration or 0) * _YEAR / self.hours if self.hours else 0

    @property
    def whole_months(self) -> int | None:
        """An interval of whole months keeps its day of the month."""
        months = (self.task.interval or 0) * {"months": 1, "years": 12}.get(self.task.unit, 0)
        return int(months) if months and not months % 1 else None

    def times_before(self, first_of_month: date) -> int:
        due = self.task.first_due
        if not (self.hours and due):
            return 0
        if self.whole_months:
            return max(
                0,
                math.ceil(
                    (12 * (first_of_month.year - due.year) + first_of_month.month - due.month) / self.whole_months
                ),
            )
        return max(0, math.ceil(24 * (first_of_month - due).days / self.hours - 1e-9))


def active_tasks(system: System) -> QuerySet[Task]:
    tasks = Task.objects.filter(system=system, archived_at=None, failure_mode__archived_at=None)
    return tasks.select_related("failure_mode__element__subset", "failure_mode__score")


def planned(log: Log, tasks: Iterable[Task]) -> list[Planned]:
    analyses = {analysis.failure_mode_id: analysis for analysis in RcmAnalysis.objects.filter(system=log.system_id)}
    found = []
    for task in tasks:
        analysis = analyses.get(task.failure_mode_id)
        hours = task.interval * intervals.unit_hours(task.unit, log) if task.interval else None
        found.append(
            Planned(task, hours, analysis.category if analysis else None, intervals.warnings(task, log, analysis))
        )
    return found


def whole_plan(system: System) -> list[Planned]:
    return planned(Log.of(system), active_tasks(system))


@dataclass(frozen=True)
class Round:
    items: list[Planned]

    @property
    def title(self) -> str:
        return " · ".join(filter(None, [self.items[0].every, self.items[0].task.trade]))

    @property
    def duration(self) -> float:
        return sum(item.task.duration or 0 for item in self.items)

    @property
    def needs_stop(self) -> bool:
        return any(item.task.needs_stop for item in self.items)


def rounds(items: Iterable[Planned]) -> list[Round]:
    """Tasks of one interval and trade, the most frequent first. Running hours have rounds of their own."""
    groups = defaultdict(list)
    for item in items:
        groups[
            round(item.hours or math.inf, 3), item.task.unit == Task.Unit.RUNNING, item.task.trade.casefold()
        ].append(item)
    return [Round(own) for __, own in sorted(groups.items(), key=lambda pair: pair[0])]


def workload(items: Iterable[Planned]) -> list[dict[str, Any]]:
    trades: dict[str, dict[str, Any]] = {}
    for item in items:
        trade = trades.setdefault(
            item.task.trade.casefold(), {"trade": item.task.trade, "hours": 0, "stopped_hours": 0}
        )
        trade["hours"] += item.hours_a_year
        trade["stopped_hours"] += item.hours_a_year * item.task.needs_stop
    return sorted(trades.values(), key=lambda trade: -trade["hours"])


def calendar(found: list[Round]) -> dict[str, Any]:
    """For this month and the next eleven: how often each round falls due, and the hours of all of them."""
    today = timezone.localdate()
    edges = [date(today.year + n // 12, n % 12 + 1, 1) for n in range(today.month - 1, today.month + 12)]

    def times(item: Planned) -> list[int]:
        return [item.times_before(edges[n + 1]) - item.times_before(edges[n]) for n in range(12)]

    rows = [
        (one.title, [max(month) for month in zip(*map(times, one.items), strict=True)])
        for one in found
        if one.items[0].hours
    ]
    work = [[count * (item.task.duration or 0) for count in times(item)] for one in found for item in one.items]
    return {"months": edges[:-1], "rounds": rows, "hours": [sum(month) for month in zip(*work, strict=True)]}


def uncovered(system: System) -> Covers:
    """Critical modes with no scheduled task, no redesign and no accepted risk."""
    scheduled = active_tasks(system).exclude(kind__in=intervals.UNSCHEDULED)
    served = set(scheduled.values_list("failure_mode", flat=True))
    analyses = RcmAnalysis.objects.filter(system=system).exclude(action=None)
    outdated = {analysis.action_id for analysis in analyses if analysis.outcome != "redesign"}

    def is_settled(cover: Cover) -> bool:
        redesigned = (a.kind == Action.Kind.IMPROVEMENT and a.is_open and a.pk not in outdated for a in cover.actions)
        return bool(cover.acceptance and not cover.lapse) or any(redesigned)

    return critical_items(system, is_settled, served).only_unsettled()
