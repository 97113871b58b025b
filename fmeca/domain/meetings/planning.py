"""Scheduling a meeting, its settings and its agenda."""

from collections.abc import Callable, Sequence
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields, check_unchanged
from fmeca.domain.meetings import locking
from fmeca.domain.meetings.join_codes import new_code
from fmeca.domain.worksheet import failure_modes
from fmeca.models import AgendaItem, FailureMode, Meeting, Round, System, User, Vote

SETTINGS = ("title", "starts_at", "minutes", "location", "anonymous", "auto_reveal", "locked")


def set_agenda(change: Change, meeting: Meeting, mode_ids: Sequence[int]) -> None:
    if len(mode_ids) > limits.AGENDA:
        raise invalid("agenda", _("An agenda holds %(most)s failure modes at most.") % {"most": limits.AGENDA})
    if len(set(mode_ids)) < len(mode_ids):
        raise invalid("agenda", _("A failure mode can be on the agenda only once."))
    items = {item.failure_mode_id: item for item in meeting.items.all()}
    if list(items) == list(mode_ids):
        return
    new = [pk for pk in mode_ids if pk not in items]
    known = change.system.failure_modes.filter(pk__in=new, archived_at=None).values_list("pk", flat=True)
    if missing := set(new) - set(known):
        raise invalid("agenda", _("This worksheet has no failure mode %(id)s.") % {"id": min(missing)})
    refs_before = _refs(meeting)
    dropped = meeting.items.exclude(failure_mode__in=mode_ids)
    if used := dropped.filter(Q(rounds__votes__isnull=False) | Q(rounds__decisions__isnull=False)).first():
        message = _("%(ref)s has votes or a decision, so it stays on the agenda. Skip it or park it instead.")
        raise Conflict(message % {"ref": used.failure_mode.ref})
    if meeting.current and dropped.filter(pk=meeting.current.item_id).exists():
        meeting.current = None
    dropped.delete()

    added = AgendaItem.objects.bulk_create(AgendaItem(meeting=meeting, failure_mode_id=pk, position=0) for pk in new)
    Round.objects.bulk_create(Round(item=item) for item in added)
    items |= {item.failure_mode_id: item for item in added}
    for position, pk in enumerate(mode_ids, 1):
        items[pk].position = position
    AgendaItem.objects.bulk_update([items[pk] for pk in mode_ids], ["position"], batch_size=200)
    if meeting.started_at:
        locking.record_standings(change, meeting, "before")
    if meeting.current is None or not meeting.started_at:
        locking.open_item(meeting, locking.next_to_do(meeting))
    meeting.version += 1
    change.log("meeting.changed", meeting, {"agenda": (refs_before, _refs(meeting))})


def _refs(meeting: Meeting) -> str:
    return ", ".join(meeting.items.values_list("failure_mode__ref", flat=True))


def create_meeting(*, actor: User, system: System, agenda: Sequence[int], **values: Any) -> Meeting:
    """Round 1 of the first item is open at once. Unless it is set for later, the meeting has also started."""
    with changing(actor, system.pk) as change:
        meeting = Meeting(system=change.system, join_code=new_code())
        assign_fields(meeting, values, SETTINGS)
        meeting.save()
        change.log("meeting.created", meeting)
        set_agenda(change, meeting, agenda)
        meeting.version = 1
        if meeting.starts_at <= timezone.now():
            locking.begin(change, meeting)
        meeting.save()
        return meeting


def update_meeting(
    *, actor: User, meeting: Meeting, version: int, agenda: Sequence[int] | None = None, **values: Any
) -> None:
    with locking.facilitating(actor, meeting) as (change, meeting):
        check_unchanged(meeting, version, values)
        changes = assign_fields(meeting, values, SETTINGS)
        if "anonymous" in changes and Vote.objects.filter(round__item__meeting=meeting).exists():
            raise invalid("anonymous", _("People have voted on the terms that they were shown, so this cannot change."))
        if changes:
            meeting.version += 1
            change.log("meeting.changed", meeting, changes)
        if agenda is not None:
            set_agenda(change, meeting, agenda)


def edit_agenda(*, actor: User, meeting: Meeting, edit: Callable[[list[int]], list[int]]) -> None:
    """`edit` turns the agenda as it is under the lock into the new one, so it needs no version."""
    with locking.facilitating(actor, meeting) as (change, meeting):
        set_agenda(change, meeting, edit(list(meeting.items.values_list("failure_mode", flat=True))))


def add_new_failure_mode(*, actor: User, meeting: Meeting, **values: Any) -> FailureMode:
    """Adds a row to the worksheet, and puts it next on the agenda."""
    with locking.facilitating(actor, meeting) as (change, meeting):
        mode = failure_modes.create_failure_mode(change, **values)
        order = list(meeting.items.values_list("failure_mode", flat=True))
        order.insert(meeting.current.item.position if meeting.current else len(order), mode.pk)
        set_agenda(change, meeting, order)
        return mode


def put_on_next_agenda(change: Change, mode_ids: Sequence[int]) -> Meeting | None:
    """Adds them to the first meeting that has yet to start, if there is one with room."""
    waiting = change.system.meetings.filter(started_at=None, ended_at=None).order_by("starts_at").first()
    if waiting is None or waiting.items.count() + len(mode_ids) > limits.AGENDA:
        return None
    meeting = locking.locked(waiting.pk)
    order = meeting.items.values_list("failure_mode", flat=True)
    set_agenda(change, meeting, list(dict.fromkeys([*order, *mode_ids])))
    locking.show_on_all_screens(meeting)
    return meeting
