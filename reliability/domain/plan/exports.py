"""The maintenance plan for a CMMS, a calendar, the workbook and the report."""

from datetime import datetime, time, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.calendars import calendar_file
from fmeca.domain.registry import Fact, Facts, NewId, ReportSection
from fmeca.domain.reports.sections import ids_of
from fmeca.models import FailureMode, System
from fmeca.tabular.csv_output import lines_to_csv
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.plan import programme
from reliability.domain.plan.programme import Planned
from reliability.domain.rcm.questions import steps
from reliability.models import RcmAnalysis, Task


def _columns() -> dict[str, Column]:
    return {
        "id": Column(_("Id"), 7),
        "ref": Column(_("Task"), 7),
        "round": Column(_("Round"), 22),
        "subset": Column(_("Subset"), 16),
        "element": Column(_("Element"), 16),
        "code": Column(_("Element code"), 12),
        "title": Column(_("What to do"), 34),
        "task_type": Column(_("Type of task"), 18),
        "kind": Column(_("Kind of maintenance"), 16),
        "interval": Column(_("Interval"), 9),
        "unit": Column(_("Unit"), 10),
        "first_due": Column(_("First due"), 12),
        "trade": Column(_("Trade"), 14),
        "level": Column(_("Level"), 7),
        "duration": Column(_("Duration (h)"), 10),
        "needs_stop": Column(_("Must stop"), 8),
        "parts": Column(_("Parts"), 20),
        "prevents": Column(_("Prevents"), 28),
        "category": Column(_("RCM category"), 10),
        "basis": Column(_("Basis of the interval"), 24),
        "proposed": Column(_("Proposed interval"), 10),
        "warnings": Column(_("Warnings"), 36),
    }


def _rows(items: list[Planned]) -> list[dict[str, Any]]:
    rows = []
    for one in programme.rounds(items):
        for item in one.items:
            task, element = item.task, item.task.failure_mode.element
            row = {
                name: getattr(task, name) for name in ("id", "ref", "title", "interval", "first_due", "trade", "level")
            }
            row |= {name: getattr(task, name) for name in ("duration", "parts", "proposed")}
            row |= {name: getattr(task, f"get_{name}_display")() for name in ("task_type", "kind", "unit")}
            row |= {"round": one.title, "subset": element.subset.name, "element": element.name, "code": element.code}
            row |= {"needs_stop": _("Yes") if task.needs_stop else _("No"), "prevents": str(task.failure_mode)}
            row["basis"] = "; ".join(filter(None, [task.get_basis_display(), *item.inputs, task.reason]))
            rows.append(row | {"category": item.category, "warnings": " ".join(item.warnings)})
    return rows


def _lines(system: System) -> list[list[Any]]:
    keys = list(_columns())
    return [[row[key] for key in keys] for row in _rows(programme.whole_plan(system))]


def sheet(book: Book, system: System, even_if_empty: bool = False) -> None:
    if (lines := _lines(system)) or even_if_empty:
        book.table(_("Maintenance plan"), list(_columns().values()), lines)


def as_workbook(system: System) -> bytes:
    book = Book(system.name, str(timezone.localdate()))
    sheet(book, system, even_if_empty=True)
    return book.finish()


def as_csv(system: System, semicolons: bool) -> str:
    return "\ufeff" + lines_to_csv([[column.heading for column in _columns().values()], *_lines(system)], semicolons)


def as_calendar(system: System, host: str) -> bytes:
    """One repeating event for each task. Running hours become calendar time, rounded down."""
    events = []
    for item in programme.whole_plan(system):
        task, hours = item.task, item.hours
        if not (hours and task.first_due):
            continue
        start, length = task.first_due, timedelta(days=1)
        rule: dict[str, Any] = {"freq": "daily", "interval": int(hours / 24 + 1e-9)}
        if item.whole_months:
            # A rule on the 31st would skip the shorter months.
            rule = {"freq": "monthly", "interval": item.whole_months} | ({"bymonthday": -1} if start.day > 28 else {})
        elif hours < 24 or (hours % 24 and hours < 168):
            start, length = datetime.combine(start, time(8)), timedelta(hours=min(task.duration or 0.25, hours))
            rule = (
                {"freq": "minutely", "interval": int(60 * hours)}
                if hours < 1
                else {"freq": "hourly", "interval": int(hours)}
            )
        description = "\n".join(
            filter(None, [item.every, task.trade, str(task.failure_mode), task.parts, *item.warnings])
        )
        event = {
            "uid": f"task-{task.pk}@{host}",
            "sequence": task.version,
            "dtstart": start,
            "duration": length,
            "rrule": rule,
        }
        events.append(event | {"summary": f"{task} ({task.failure_mode.element})", "description": description})
    return calendar_file(events)


def section(system: System) -> dict[str, Any] | None:
    items = programme.whole_plan(system)
    found = RcmAnalysis.objects.filter(system=system, failure_mode__archived_at=None).select_related("failure_mode")
    analyses = [
        {"id": a.failure_mode_id, "ref": a.failure_mode.ref, "failure_mode": a.failure_mode.failure_mode}
        | {
            name: getattr(a, name)
            for name in ("performance_standard", "category", "category_name", "outcome", "outcome_name")
        }
        | {"steps": [step for step in steps(a) if step["answer"] is not None]}
        for a in found.order_by("failure_mode__ref_order")
    ]
    if not (items or analyses):
        return None
    bare = list(programme.uncovered(system).refs.values())
    return {"analyses": analyses, "tasks": _rows(items), "workload": programme.workload(items), "uncovered": bare}


def facts(data: dict[str, Any]) -> Facts:
    """What a comparison of revisions looks at."""
    labels = {key: column.heading for key, column in _columns().items() if key not in ("id", "round", "warnings")}
    tasks = {
        ("task", t["id"]): Fact(t["ref"], t["title"], {label: t.get(key) for key, label in labels.items()})
        for t in data["tasks"]
    }
    return tasks | {
        ("rcm", a["id"]): Fact(
            a["ref"], _("RCM analysis"), {_("Category"): a["category"], _("Outcome"): a["outcome_name"]}
        )
        for a in data["analyses"]
    }


def _renumber(data: dict[str, Any], new_id: NewId) -> None:
    ids_of(FailureMode)(data["analyses"], new_id)
    ids_of(Task)(data["tasks"], new_id)


SECTION = ReportSection("maintenance_plan", "reliability/reports/_plan.html", section, facts, renumber=_renumber)
