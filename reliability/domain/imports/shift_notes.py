"""Warns of typed downtimes that run outside the shifts, since a file does not say which hours they count."""

from collections.abc import Sequence
from datetime import timedelta

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_significant
from fmeca.tabular.reading import Note
from reliability.domain.imports.file_events import FileEvent
from reliability.domain.period import lasts_whole_days, schedule_between
from reliability.domain.plant_time import end_of, to_epoch_hours, to_plant_time
from reliability.maths.schedule import Schedule
from reliability.models import Log

_MINUTE = 1 / 60
#: Longer than any day on which the clocks change.
_MARGIN = timedelta(days=2)


def _warning(event: FileEvent, schedule: Schedule) -> str | None:
    assert event.end
    until = event.end
    if event.row.timed:
        text = _(
            "Its downtime of %(typed)s h runs outside the shifts, so only %(scheduled)s h count. "
            "If those were all working hours, give its end."
        )
    elif lasts_whole_days(event.start, event.end):
        text = _(
            "Its downtime of %(typed)s h is read as whole days, so only the %(scheduled)s h in the shifts count. "
            "If those were all working hours, give its start and end with their times."
        )
    else:
        until = end_of(to_plant_time(event.start).date())
        text = _(
            "Its downtime is %(typed)s h, but its date has %(scheduled)s h of shifts. The rest counts in the next "
            "shifts. If that is wrong, give its start and end with their times."
        )

    scheduled = schedule.hours_between(to_epoch_hours(event.start), to_epoch_hours(until))
    if event.row.hours - scheduled < _MINUTE or (event.row.planned and not scheduled):
        return None
    return text % {"typed": format_significant(event.row.hours, 4), "scheduled": format_significant(scheduled, 4)}


def shift_notes(log: Log, events: Sequence[FileEvent]) -> list[Note]:
    """Planned work that lies wholly outside the shifts is meant to, and gets none."""
    typed = [event for event in events if event.has_length and event.row.end is None]
    if not typed or not log.shifts:
        return []
    first = min(event.start for event in typed)
    last = max(event.end or event.start for event in typed)
    schedule = schedule_between(log, first, last + _MARGIN)
    warnings = ((event.row, _warning(event, schedule)) for event in typed)
    return [Note(text, row.sheet, row.number) for row, text in warnings if text]
