"""A system's tasks as the plan shows them, and the rounds that they form."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from fmeca.core.formatting import format_number, format_percent, format_significant
from fmeca.models import System
from reliability.domain.plan.intervals import INPUTS_BY_BASIS
from reliability.domain.plan.life_intervals import lives_of
from reliability.domain.plan.task_warnings import warnings_of
from reliability.domain.plan.units import HOURS_IN_A_DAY, HOURS_IN_A_YEAR, calendar_hours_in
from reliability.maths.rcm import Category
from reliability.models import Log, RcmAnalysis, Task

#: Keeps a rounding error from adding or losing a whole occurrence or day.
ROUNDING_MARGIN = 1e-9

_EVERY_ONE: dict[str, StrOrPromise] = {
    Task.Unit.HOURS: gettext_lazy("Hourly"),
    Task.Unit.DAYS: gettext_lazy("Daily"),
    Task.Unit.WEEKS: gettext_lazy("Weekly"),
    Task.Unit.MONTHS: gettext_lazy("Monthly"),
    Task.Unit.YEARS: gettext_lazy("Yearly"),
}
_EVERY_FEW: dict[str, StrOrPromise] = {
    Task.Unit.HOURS: gettext_lazy("Every %(number)s hours"),
    Task.Unit.DAYS: gettext_lazy("Every %(number)s days"),
    Task.Unit.WEEKS: gettext_lazy("Every %(number)s weeks"),
    Task.Unit.MONTHS: gettext_lazy("Every %(number)s months"),
    Task.Unit.YEARS: gettext_lazy("Every %(number)s years"),
    Task.Unit.RUNNING: gettext_lazy("Every %(number)s running hours"),
}
_MONTHS_IN: dict[str, int] = {Task.Unit.MONTHS: 1, Task.Unit.YEARS: 12}


@dataclass(frozen=True)
class PlannedTask:
    task: Task
    #: In calendar hours. None for work that waits for a failure.
    interval_hours: float | None
    category: Category | None
    warnings: list[str]

    @property
    def frequency(self) -> str:
        """How often, in words: "Weekly" or "Every 3 months". A fraction of a week, month or year is written in days."""
        interval = self.task.interval
        unit = self.task.unit
        if not (interval and self.interval_hours):
            return _("On failure")
        if interval == 1 and unit in _EVERY_ONE:
            return str(_EVERY_ONE[unit])

        is_whole = interval % 1 == 0
        if not is_whole and unit in (Task.Unit.WEEKS, Task.Unit.MONTHS, Task.Unit.YEARS):
            days = self.interval_hours / HOURS_IN_A_DAY
            return _EVERY_FEW[Task.Unit.DAYS] % {"number": format_significant(days)}
        return _EVERY_FEW[unit] % {"number": format_significant(interval, 6)}

    @property
    def inputs(self) -> list[str]:
        """The figures that its formula took, each with its name, such as "P-F interval 60 days", or its life data."""
        if self.task.source:
            return [self.task.get_source_display()]
        names = INPUTS_BY_BASIS.get(self.task.basis, ())
        fields = [field for field in Task._meta.fields if field.name in names]
        return [f"{field.verbose_name} {self._format_input(field.name)}" for field in fields]

    def _format_input(self, name: str) -> str:
        value = getattr(self.task, name)
        if name == "unavailability":
            return format_percent(value, 2)
        return f"{format_number(value)} {self.task.get_unit_display()}"

    @property
    def duration(self) -> float:
        """The task's duration in hours, or 0 if it gives none."""
        return self.task.duration or 0

    @property
    def hours_a_year(self) -> float:
        return self._yearly(self.duration)

    @property
    def stopped_hours_a_year(self) -> float:
        return self._yearly(self.duration if self.task.needs_stop else 0)

    def _yearly(self, hours_each_time: float) -> float:
        """hours each time × 8760 / interval"""
        if not self.interval_hours:
            return 0
        return hours_each_time * HOURS_IN_A_YEAR / self.interval_hours

    @property
    def whole_months(self) -> int | None:
        """The interval, if it is a whole number of months. Such a task keeps its day of the month."""
        if not self.task.interval or self.task.unit not in _MONTHS_IN:
            return None
        months = self.task.interval * _MONTHS_IN[self.task.unit]
        return int(months) if months % 1 == 0 else None

    def times_due_before(self, first_of_month: date) -> int:
        """⌈time since it was first due / interval⌉, and never below 0."""
        first_due = self.task.first_due
        if not (self.interval_hours and first_due):
            return 0

        if self.whole_months:
            months = 12 * (first_of_month.year - first_due.year) + first_of_month.month - first_due.month
            intervals = months / self.whole_months
        else:
            hours = HOURS_IN_A_DAY * (first_of_month - first_due).days
            intervals = hours / self.interval_hours - ROUNDING_MARGIN
        return max(0, math.ceil(intervals))


def active_tasks(system: System) -> QuerySet[Task]:
    tasks = Task.objects.filter(system=system, archived_at=None, failure_mode__archived_at=None)
    return tasks.select_related("failure_mode__element__subset", "failure_mode__score")


def plan_tasks(log: Log, tasks: Iterable[Task], analyses: Iterable[RcmAnalysis] | None = None) -> list[PlannedTask]:
    """Gives each task its interval in hours, its RCM category and today's warnings.

    `analyses` are those of the tasks' failure modes, if the caller has them already.
    """
    if analyses is None:
        analyses = RcmAnalysis.objects.filter(system=log.system_id)
    analysis_by_mode = {analysis.failure_mode_id: analysis for analysis in analyses}
    planned_tasks = []
    tasks = list(tasks)
    for task, mode_life in zip(tasks, lives_of(log, tasks), strict=True):
        analysis = analysis_by_mode.get(task.failure_mode_id)
        planned = PlannedTask(
            task=task,
            interval_hours=task.interval * calendar_hours_in(task.unit, log) if task.interval else None,
            category=analysis.category if analysis else None,
            warnings=warnings_of(task, log, analysis, mode_life),
        )
        planned_tasks.append(planned)
    return planned_tasks


def whole_plan(system: System) -> list[PlannedTask]:
    return plan_tasks(Log.of(system), active_tasks(system))


@dataclass(frozen=True)
class Round:
    """Tasks that one trade does together, since they have one interval."""

    items: list[PlannedTask]

    @property
    def title(self) -> str:
        first = self.items[0]
        if first.task.trade:
            return f"{first.frequency} · {first.task.trade}"
        return first.frequency

    @property
    def has_interval(self) -> bool:
        return bool(self.items[0].interval_hours)

    @property
    def duration(self) -> float:
        return sum(planned.duration for planned in self.items)

    @property
    def needs_stop(self) -> bool:
        return any(planned.task.needs_stop for planned in self.items)

    def to_json(self) -> dict[str, object]:
        return {"title": self.title, "duration": self.duration, "tasks": [planned.task.pk for planned in self.items]}


class _RoundKey(NamedTuple):
    interval_hours: float
    is_by_running_hours: bool
    trade: str


def rounds_of(planned_tasks: Iterable[PlannedTask]) -> list[Round]:
    """Groups the tasks into rounds, by interval and trade.

    The most frequent come first, and work on failure last. Running hours have rounds of their own.
    """
    groups = defaultdict(list)
    for planned in planned_tasks:
        key = _RoundKey(
            interval_hours=round(planned.interval_hours or math.inf, 3),
            is_by_running_hours=planned.task.unit == Task.Unit.RUNNING,
            trade=planned.task.trade.casefold(),
        )
        groups[key].append(planned)
    return [Round(groups[key]) for key in sorted(groups)]


def round_with(task: Task) -> Round | None:
    """The round that holds the task. None if the task or its failure mode is archived."""
    for maintenance_round in rounds_of(whole_plan(task.system)):
        if any(planned.task == task for planned in maintenance_round.items):
            return maintenance_round
    return None
