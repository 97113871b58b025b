"""Names the rows that are not plain failures of a known length, without a warning for each of hundreds."""

from collections.abc import Sequence
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.tabular.reading import Note
from reliability.domain.imports.log_file import LogFile, LogRow
from reliability.domain.plant_time import from_plant_time

#: Up to this many rows get a warning each. More share one.
_FEW_ROWS = 10
_MAX_NUMBERS = 30
_HOURS_IN_A_YEAR = 365 * 24


def list_numbers(numbers: Sequence[int]) -> str:
    listed = ", ".join(map(str, numbers[:_MAX_NUMBERS]))
    if len(numbers) <= _MAX_NUMBERS:
        return listed
    return _("%(listed)s and %(count)s more") % {"listed": listed, "count": len(numbers) - _MAX_NUMBERS}


def notes_on(rows: Sequence[LogRow], for_one: str, for_many: str) -> list[Note]:
    """`for_many` may hold the count of the rows, and their numbers."""
    if len(rows) <= _FEW_ROWS:
        return [Note(for_one, row.sheet, row.number) for row in rows]
    return [Note(for_many % {"count": len(rows), "rows": list_numbers([row.number for row in rows])})]


def work_label(row: LogRow) -> str:
    if not row.planned:
        return _("Failure")
    if row.renews is None:
        return _("Planned, not said to renew")
    return _("Planned, renews") if row.renews else _("Planned, does not renew")


def _planned_notes(log: LogFile) -> list[Note]:
    planned = [row for row in log.rows if row.planned]
    if len(planned) > _FEW_ROWS:
        return [Note(_("%(count)s rows are planned work, not failures.") % {"count": len(planned)})]
    return [Note(_("It is planned work, not a failure."), row.sheet, row.number) for row in planned]


def _doubtful_date_notes(log: LogFile) -> list[Note]:
    now = timezone.now()
    in_the_future = notes_on(
        [row for row in log.rows if row.start and now - from_plant_time(row.start) < timedelta(hours=row.hours)],
        _("It ends in the future. Check its dates."),
        _("%(count)s stops end in the future. Check their dates: rows %(rows)s."),
    )
    very_long = notes_on(
        [row for row in log.rows if row.start and row.hours > _HOURS_IN_A_YEAR],
        _("It lasts over a year. Check its dates and its downtime."),
        _("%(count)s stops last over a year. Check their dates and their downtime: rows %(rows)s."),
    )
    return [*in_the_future, *very_long]


def row_notes(log: LogFile) -> list[Note]:
    unknown = notes_on(
        [row for row in log.rows if not row.length_known and not row.planned],
        _(
            "Its length is unknown, so it is left out of downtime and MTTR. "
            "If it has not ended, write “open” as its end, or mark it as still open in the log."
        ),
        _(
            "%(count)s stops are of unknown length, so they are left out of downtime and MTTR: rows %(rows)s. "
            "If one has not ended, write “open” as its end, or mark it as still open in the log."
        ),
    )
    still_open = notes_on(
        [row for row in log.rows if row.is_open],
        _("It is still open, so its downtime runs up to now."),
        _("%(count)s stops are still open, so their downtime runs up to now: rows %(rows)s."),
    )
    return [*_planned_notes(log), *unknown, *still_open, *_doubtful_date_notes(log)]
