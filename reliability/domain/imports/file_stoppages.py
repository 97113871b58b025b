"""The stoppages that the dated rows of a file make, as they would once imported."""

from collections.abc import Sequence

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.tabular.reading import Note
from reliability.domain.imports.log_file import LogRow
from reliability.domain.imports.row_notes import list_numbers
from reliability.domain.plant_time import from_plant_time, to_epoch_hours
from reliability.domain.positions import position_key
from reliability.domain.stale_stops import stale_stop_text
from reliability.domain.stops import unit_count
from reliability.maths.stale_stops import stale_stops
from reliability.maths.stoppages import Stop, Stoppage, stoppages_of


def _stops_in(rows: Sequence[LogRow]) -> list[Stop]:
    """A stop's `row` is its index in `rows`."""
    now = to_epoch_hours(timezone.now().replace(second=0, microsecond=0))
    stops = []
    for index, row in enumerate(rows):
        assert row.start
        start = to_epoch_hours(from_plant_time(row.start))
        stop = Stop(
            start=start,
            end=max(now, start) if row.is_open else start + row.hours,
            row=index,
            unit=position_key(row.unit),
            planned=bool(row.planned),
            timed=row.timed,
            length_known=row.length_known,
            is_open=row.is_open,
            element_named=row.element_named,
            cost=row.cost or 0,
        )
        stops.append(stop)
    return stops


def stoppages_in(rows: Sequence[LogRow], quantity: int = 1) -> list[Stoppage]:
    """Among one element's rows. It has at least as many units as they name."""
    stops = _stops_in(rows)
    return stoppages_of(stops, unit_count(quantity, stops))


def stale_stop_notes(rows: Sequence[LogRow], quantity: int = 1) -> list[Note]:
    """Names those of one element's rows that are still open, although it has failed since."""
    if not any(row.is_open for row in rows):
        return []
    stops = _stops_in(rows)
    notes = []
    for stale in stale_stops(stops, unit_count(quantity, stops)):
        row = rows[stale.stop.row]
        notes.append(Note(stale_stop_text(stale), row.sheet, row.number))
    return notes


def merge_notes(rows: Sequence[LogRow], stoppages: Sequence[Stoppage]) -> list[Note]:
    notes = []
    for stoppage in stoppages:
        if len(stoppage.stops) > 1:
            merged = [rows[index] for index in sorted(stop.row for stop in stoppage.stops)]
            text = _("Rows %(rows)s touch or overlap, so they are merged into one failure.")
            numbers = sorted(row.number for row in merged)
            notes.append(Note(text % {"rows": list_numbers(numbers)}, merged[0].sheet, numbers[0]))
    return notes
