"""Scheduling a meeting, its settings and its agenda."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed, save_new
from fmeca.domain.meetings.join_codes import new_code
from fmeca.domain.meetings.lifecycle import mark_started, next_pending_item, open_item
from fmeca.domain.meetings.locking import facilitating, lock_meeting, refresh_all_screens
from fmeca.domain.meetings.standings import record_standings
from fmeca.domain.worksheet import failure_modes
from fmeca.domain.worksheet.structure import find_failure_modes
from fmeca.models import AgendaItem, FailureMode, Meeting, Round, System, User, Vote

SETTINGS = ("title", "starts_at", "minutes", "location", "anonymous", "auto_reveal", "locked")


def _check_agenda(mode_ids: Sequence[int]) -> None:
    if len(mode_ids) > limits.AGENDA:
        raise invalid("agenda", _("An agenda holds %(most)s failure modes at most.") % {"most": limits.AGENDA})
    if len(set(mode_ids)) < len(mode_ids):
        raise invalid("agenda", _("A failure mode can be on the agenda only once."))


def _drop_other_items(meeting: Meeting, mode_ids: Sequence[int]) -> None:
    dropped = meeting.items.exclude(failure_mode__in=mode_ids)
    if used := dropped.filter(Q(rounds__votes__isnull=False) | Q(rounds__decisions__isnull=False)).first():
        message = _("%(ref)s has votes or a decision, so it stays on the agenda. Skip it or park it instead.")
        raise Conflict(message % {"ref": used.failure_mode.ref})
    if meeting.current and dropped.filter(pk=meeting.current.item_id).exists():
        meeting.current = None
    dropped.delete()


def _add_items(meeting: Meeting, mode_ids: Sequence[int]) -> dict[int, AgendaItem]:
    """By failure mode id. Each has its first round, and no position yet."""
    items = AgendaItem.objects.bulk_create(
        AgendaItem(meeting=meeting, failure_mode_id=pk, position=0) for pk in mode_ids
    )
    Round.objects.bulk_create(Round(item=item) for item in items)
    return {item.failure_mode_id: item for item in items}


def _write_agenda(change: Change, meeting: Meeting, mode_ids: Sequence[int]) -> Differences:
    """Writes the agenda's items, and says what changed. It may set the meeting's current round, which is not saved."""
    _check_agenda(mode_ids)
    items = {item.failure_mode_id: item for item in meeting.items.all()}
    if list(items) == list(mode_ids):
        return {}
    new_ids = [pk for pk in mode_ids if pk not in items]
    find_failure_modes(change.system, new_ids, field="agenda")

    refs_before = _agenda_refs(meeting)
    _drop_other_items(meeting, mode_ids)
    items |= _add_items(meeting, new_ids)
    for position, pk in enumerate(mode_ids, 1):
        items[pk].position = position
    AgendaItem.objects.bulk_update([items[pk] for pk in mode_ids], ["position"], batch_size=200)

    if meeting.started_at:
        record_standings(change, meeting, "before")
    if meeting.current is None or not meeting.started_at:
        open_item(meeting, next_pending_item(meeting))
    return {"agenda": (refs_before, _agenda_refs(meeting))}


def set_agenda(change: Change, meeting: Meeting, mode_ids: Sequence[int]) -> None:
    """Makes the agenda these failure modes, in this order, and saves the meeting if that changes it."""
    changes = _write_agenda(change, meeting, mode_ids)
    save_changed(change, meeting, "meeting.changed", changes)


def _agenda_refs(meeting: Meeting) -> str:
    return ", ".join(meeting.items.values_list("failure_mode__ref", flat=True))


def _agenda_mode_ids(meeting: Meeting) -> list[int]:
    return list(meeting.items.values_list("failure_mode", flat=True))


def _without_repeats(mode_ids: Iterable[int]) -> list[int]:
    return list(dict.fromkeys(mode_ids))


def first_agenda(system: System, picked_ids: Iterable[int]) -> list[int]:
    """The failure modes that wait to be rated after an action, and then the picked ones."""
    to_review = system.failure_modes.filter(to_review=True, archived_at=None).values_list("pk", flat=True)
    return _without_repeats([*to_review, *picked_ids])


def create_meeting(*, actor: User, system: System, agenda: Sequence[int], **values: Any) -> Meeting:
    """Creates a meeting, with round 1 of its first item open. Unless it is set for later, it also starts."""
    with changing(actor, system.pk) as change:
        meeting = Meeting(system=change.system, join_code=new_code())
        assign_fields(meeting, values, SETTINGS)
        save_new(change, meeting, "meeting.created")

        # The first agenda is part of version 1.
        if changes := _write_agenda(change, meeting, agenda):
            change.log("meeting.changed", meeting, changes)
        if meeting.starts_at <= timezone.now():
            mark_started(change, meeting)
        meeting.save()
        return meeting


def update_meeting(
    *, actor: User, meeting: Meeting, version: int, agenda: Sequence[int] | None = None, **values: Any
) -> None:
    with facilitating(actor, meeting) as (change, meeting):
        check_unchanged(meeting, version, values)
        changes = assign_fields(meeting, values, SETTINGS)
        if "anonymous" in changes and Vote.objects.filter(round__item__meeting=meeting).exists():
            raise invalid("anonymous", _("People have voted on the terms that they were shown, so this cannot change."))
        save_changed(change, meeting, "meeting.changed", changes)
        if agenda is not None:
            set_agenda(change, meeting, agenda)


def _move(agenda: list[int], mode_id: int, places: int) -> None:
    if mode_id in agenda:
        index = agenda.index(mode_id)
        agenda.remove(mode_id)
        agenda.insert(max(index + places, 0), mode_id)


def edit_agenda(
    *,
    actor: User,
    meeting: Meeting,
    add: Sequence[int] = (),
    remove: Sequence[int] = (),
    move_up: Sequence[int] = (),
    move_down: Sequence[int] = (),
) -> None:
    """Adds, removes and moves items of the agenda, by failure mode id.

    The edits apply to the agenda as it is under the lock, so no version is needed.
    """
    with facilitating(actor, meeting) as (change, meeting):
        agenda = _agenda_mode_ids(meeting)
        for mode_id in move_up:
            _move(agenda, mode_id, -1)
        for mode_id in move_down:
            _move(agenda, mode_id, 1)
        agenda = _without_repeats([*agenda, *add])
        set_agenda(change, meeting, [mode_id for mode_id in agenda if mode_id not in remove])


def add_new_failure_mode(*, actor: User, meeting: Meeting, **values: Any) -> FailureMode:
    """Adds a row to the worksheet, and puts it next on the agenda."""
    with facilitating(actor, meeting) as (change, meeting):
        mode = failure_modes.create_failure_mode(change, **values)
        agenda = _agenda_mode_ids(meeting)
        if meeting.current:
            # Positions count from 1, so this index is just after the current item.
            agenda.insert(meeting.current.item.position, mode.pk)
        else:
            agenda.append(mode.pk)
        set_agenda(change, meeting, agenda)
        return mode


def put_on_next_agenda(change: Change, mode_ids: Sequence[int]) -> Meeting | None:
    """Adds the failure modes to the first meeting that has yet to start, if there is one with room."""
    upcoming = change.system.meetings.filter(started_at=None, ended_at=None).order_by("starts_at").first()
    if upcoming is None or upcoming.items.count() + len(mode_ids) > limits.AGENDA:
        return None
    meeting = lock_meeting(upcoming.pk)
    set_agenda(change, meeting, _without_repeats([*_agenda_mode_ids(meeting), *mode_ids]))
    refresh_all_screens(meeting)
    return meeting
