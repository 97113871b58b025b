"""The maintenance plan as a table of tasks, for a CMMS, the workbook and the report."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.models import System
from fmeca.tabular.csv_output import lines_to_csv
from fmeca.tabular.xlsx_output import Book, Column
from reliability.domain.plan.programme import PlannedTask, rounds_of, whole_plan
from reliability.domain.plan.safety_sheet import write_safety_sheet

#: It tells Excel that a CSV file is in UTF-8.
_BYTE_ORDER_MARK = "\ufeff"


@dataclass(frozen=True)
class TaskRow:
    """One task, with its choices in words. Frozen revisions store it field by field."""

    id: int
    ref: str
    title: str
    interval: float | None
    first_due: date | None
    trade: str
    level: int | None
    duration: float | None
    parts: str
    proposed: float | None
    task_type: str
    kind: str
    unit: str
    round: str
    subset: str
    element: str
    code: str
    needs_stop: str
    #: The failure mode.
    prevents: str
    basis: str
    category: int | None
    warnings: str


def task_columns() -> dict[str, Column]:
    """The columns of the exported plan, by the field of `TaskRow` that each shows."""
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


def task_rows(planned_tasks: Iterable[PlannedTask]) -> list[TaskRow]:
    """The rows of the exported plan, round by round."""
    rows = []
    for maintenance_round in rounds_of(planned_tasks):
        rows += [_task_row(planned, maintenance_round.title) for planned in maintenance_round.items]
    return rows


def _task_row(planned: PlannedTask, round_title: str) -> TaskRow:
    task = planned.task
    element = task.failure_mode.element
    basis_parts = [task.get_basis_display(), *planned.inputs, task.reason]
    return TaskRow(
        id=task.pk,
        ref=task.ref,
        title=task.title,
        interval=task.interval,
        first_due=task.first_due,
        trade=task.trade,
        level=task.level,
        duration=task.duration,
        parts=task.parts,
        proposed=task.proposed,
        task_type=task.get_task_type_display(),
        kind=task.get_kind_display(),
        unit=task.get_unit_display(),
        round=round_title,
        subset=element.subset.name,
        element=element.name,
        code=element.code,
        needs_stop=_("Yes") if task.needs_stop else _("No"),
        prevents=str(task.failure_mode),
        basis="; ".join(part for part in basis_parts if part),
        category=planned.category.value if planned.category else None,
        warnings=" ".join(planned.warnings),
    )


def _lines(system: System) -> list[list[object]]:
    fields = list(task_columns())
    return [[getattr(row, field) for field in fields] for row in task_rows(whole_plan(system))]


def write_sheet(book: Book, system: System, even_if_empty: bool = False) -> None:
    lines = _lines(system)
    if lines or even_if_empty:
        book.table(_("Maintenance plan"), list(task_columns().values()), lines)


def as_workbook(system: System) -> bytes:
    book = Book(system.name, str(timezone.localdate()))
    write_sheet(book, system, even_if_empty=True)
    write_safety_sheet(book, system)
    return book.finish()


def as_csv(system: System, semicolons: bool) -> str:
    headings = [column.heading for column in task_columns().values()]
    return _BYTE_ORDER_MARK + lines_to_csv([headings, *_lines(system)], semicolons)
