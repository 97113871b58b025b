"""Everything about one row: what the side panel and the row's own page show."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse

from fmeca.domain import registry
from fmeca.domain.actions.critical_items import Cover, cover_of
from fmeca.domain.history.wording import DescribedEntry, describe_entries
from fmeca.domain.rulebases.explanation import Explanation, explain
from fmeca.domain.worksheet.expert_ratings import ExpertLines, expert_lines
from fmeca.domain.worksheet.rows import Row, row_of
from fmeca.models import FailureMode, System

_HISTORY_SHOWN = 5


@dataclass(frozen=True)
class RowDetails:
    row: Row
    mode: FailureMode
    #: The label and value of each text that is filled in, and of each field of the element's technical sheet.
    texts: list[tuple[str, object]]
    sheet: list[tuple[str, object]]
    cover: Cover
    experts: ExpertLines
    why: Explanation | None
    history: list[DescribedEntry]
    notes_url: str


def mode_notes_url(system: System, modes: Iterable[FailureMode]) -> str:
    """Where a page loads another app's notes on these failure modes from. Empty if no app offers any."""
    notes = registry.mode_notes()
    if notes is None:
        return ""
    # With the state in it, the address changes whenever the notes may have, and the page loads them again.
    query = {"mode": [mode.pk for mode in modes], "state": system.state}
    return reverse(notes.route, args=[system.pk], query=query)


def details_of(system: System, mode_id: int) -> RowDetails:
    row = row_of(mode_id)
    mode = row.mode
    criteria = [cell.criterion for cell in row.cells.values()]
    latest_entries = mode.history.select_related("actor")[:_HISTORY_SHOWN]
    return RowDetails(
        row=row,
        mode=mode,
        # The failure mode's own text is the heading.
        texts=mode.filled_fields(name for name in FailureMode.TEXTS if name != "failure_mode"),
        sheet=mode.element.sheet,
        cover=cover_of(mode),
        experts=expert_lines(mode),
        why=explain(row.standing.score, criteria),
        history=describe_entries(latest_entries, criteria),
        notes_url=mode_notes_url(system, [mode]),
    )
