"""What every change to a meeting shares: its lock, its current round, and its start and end."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change, changing
from fmeca.domain.scoring.on_demand import score_now
from fmeca.models import AgendaItem, Meeting, Round, System, User


def locked(meeting_id: int) -> Meeting:
    """Lock the system first if both are needed. A vote takes this lock alone."""
    meeting = Meeting.objects.select_for_update(no_key=True).get(pk=meeting_id)
    if meeting.ended_at:
        raise Conflict(_("This meeting has ended."))
    return meeting


def show_on_all_screens(meeting: Meeting) -> None:
    meeting.stage += 1
    meeting.revision += 1
    meeting.save()


def show_to_facilitator(meeting: Meeting) -> None:
    meeting.revision += 1
    meeting.save(update_fields=["revision"])


@contextmanager
def facilitating(actor: User, meeting: Meeting, reason: str = "") -> Iterator[tuple[Change, Meeting]]:
    with changing(actor, meeting.system_id, reason=reason) as change:
        meeting = locked(meeting.pk)
        yield change, meeting
        show_on_all_screens(meeting)


def current_round(meeting: Meeting) -> Round | None:
    return (
        Round.objects.select_related("item__failure_mode__element__subset").filter(pk=meeting.current_id or 0).first()
    )


def open_item(meeting: Meeting, item: AgendaItem | None) -> None:
    meeting.current = item.rounds.last() if item else None
    meeting.timer_ends_at = None


def next_to_do(meeting: Meeting, after: int = 0) -> AgendaItem | None:
    waiting = meeting.items.filter(state=AgendaItem.State.PENDING, failure_mode__archived_at=None)
    return waiting.filter(position__gt=after).first() or waiting.first()


def standings_now(system: System, items: Iterable[AgendaItem]) -> dict[int, dict[str, Any]]:
    """By item id, as `AgendaItem.before` and `after` hold them."""
    fresh = score_now(system)
    result: dict[int, dict[str, Any]] = {}
    for item in items:
        mode = item.failure_mode
        result[item.pk] = {"ref": mode.ref, "element": str(mode.element), "failure_mode": mode.failure_mode}
        if found := fresh.get(mode.pk):
            result[item.pk] |= {
                "ratings": {key: to_json_value(value) for key, value in found.ratings.items()},
                **found.scores.to_json(),
                "rank": found.rank,
                "rulebase": system.rulebase_version.address,
            }
    return result


def record_standings(change: Change, meeting: Meeting, field: str) -> None:
    """Fills `before` or `after` of the items that do not have it yet."""
    items = [item for item in meeting.items.select_related("failure_mode__element") if not getattr(item, field)]
    standings = standings_now(change.system, items) if items else {}
    for item in items:
        setattr(item, field, standings[item.pk])
    AgendaItem.objects.bulk_update(items, [field], batch_size=200)


def begin(change: Change, meeting: Meeting) -> None:
    """Whoever moves the meeting on starts it, if need be, and is noted as running it."""
    if change.actor and str(change.actor) not in meeting.facilitators:
        meeting.facilitators.append(str(change.actor))
    if not meeting.started_at:
        meeting.started_at = timezone.now()
        record_standings(change, meeting, "before")
        change.log("meeting.started", meeting)
