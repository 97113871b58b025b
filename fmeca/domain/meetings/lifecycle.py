"""How a meeting starts, and moves from one item of its agenda to another. The caller saves the meeting."""

from django.utils import timezone

from fmeca.domain.changes import Change
from fmeca.domain.meetings.standings import record_standings
from fmeca.models import AgendaItem, Meeting, Round


def mark_started(change: Change, meeting: Meeting) -> None:
    """Starts the meeting unless it has started, and notes the actor as one of its facilitators."""
    if change.actor and str(change.actor) not in meeting.facilitators:
        meeting.facilitators.append(str(change.actor))
    if not meeting.started_at:
        meeting.started_at = timezone.now()
        record_standings(change, meeting, "before")
        change.log("meeting.started", meeting)


def current_round(meeting: Meeting) -> Round | None:
    """The round on the screens, with its failure mode, element and subset."""
    rounds = Round.objects.select_related("item__failure_mode__element__subset")
    return rounds.filter(pk=meeting.current_id or 0).first()


def open_item(meeting: Meeting, item: AgendaItem | None) -> None:
    """Puts the item's latest round on the screens, and clears the timer."""
    meeting.current = item.rounds.last() if item else None
    meeting.timer_ends_at = None


def next_pending_item(meeting: Meeting, after: int = 0) -> AgendaItem | None:
    """The first item still to do after that position, or else from the top of the agenda."""
    pending = meeting.items.filter(state=AgendaItem.State.PENDING, failure_mode__archived_at=None)
    return pending.filter(position__gt=after).first() or pending.first()
