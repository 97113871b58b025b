"""Who is in the room: joining, and what the facilitator can do about it."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.accounts.credentials import digest, new_secret
from fmeca.domain.edits import assign_fields
from fmeca.domain.meetings.facilitation import reveal_if_all_voted
from fmeca.domain.meetings.join_codes import new_code
from fmeca.domain.meetings.locking import facilitating, lock_meeting, refresh_room_screens
from fmeca.domain.meetings.seats import GUEST_PREFIX, Seat
from fmeca.domain.permissions import Right, team_of
from fmeca.models import Meeting, Participant, User

#: Characters left free at the end of a long name, for a number such as " (2)".
_ROOM_FOR_NUMBER = 10


def _check_may_join(meeting: Meeting, *, is_facilitator: bool = False) -> None:
    if meeting.locked and not is_facilitator:
        raise PermissionDenied(_("The facilitator has locked this meeting. Ask them to let you in."))
    if meeting.participants.filter(removed=False).count() >= limits.PARTICIPANTS:
        raise PermissionDenied(_("A meeting holds %(most)s people at most.") % {"most": limits.PARTICIPANTS})


def _unique_name(meeting: Meeting, name: str) -> str:
    """A namesake may be the same person on a second phone. A number after the name lets the facilitator see that."""
    taken = {other.casefold() for other in meeting.participants.values_list("name", flat=True)}
    taken |= {str(member).casefold() for member in team_of(meeting.system).select_related("user")}
    stem = name[: limits.NAME - _ROOM_FOR_NUMBER]
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem} ({number})"
    return name


@transaction.atomic
def join_as_guest(*, meeting: Meeting, name: str, department: str = "") -> tuple[Participant, str]:
    """Adds a guest to the meeting. Gives the guest, and a token that is good for this meeting only."""
    meeting = lock_meeting(meeting.pk)
    _check_may_join(meeting)
    secret = new_secret(GUEST_PREFIX)
    guest = Participant(meeting=meeting, digest=digest(secret))
    assign_fields(guest, {"name": name, "department": department}, ("name", "department"))
    guest.name = _unique_name(meeting, guest.name)
    guest.save()
    refresh_room_screens(meeting)
    return guest, secret


def participant_for_member(meeting: Meeting, seat: Seat, *, present: bool) -> Participant:
    """The member's participant, which is created on their first visit. The caller holds the meeting's lock."""
    participant = meeting.participants.filter(user=seat.user).first()
    if participant is None:
        _check_may_join(meeting, is_facilitator=seat.facilitates)
        member = team_of(seat.meeting.system).filter(user=seat.user).first()
        return meeting.participants.create(
            user=seat.user,
            name=str(seat.user),
            department=member.department if member else "",
            spectator=Right.RATE not in seat.rights,
            present=present,
        )
    if present and not participant.present:
        participant.present = True
        participant.save(update_fields=["present"])
    return participant


def mark_present(seat: Seat) -> None:
    """Marks as present a member who has the voting screen open while the meeting runs."""
    if seat.meeting.status != "live":
        return
    if seat.participant and seat.participant.present:
        return
    with transaction.atomic():
        meeting = lock_meeting(seat.meeting.pk)
        seat.participant = participant_for_member(meeting, seat, present=True)
        refresh_room_screens(meeting)


def update_participant(*, actor: User, meeting: Meeting, participant_id: int, **values: Any) -> Participant:
    with facilitating(actor, meeting) as (change, meeting):
        participant = get_object_or_404(meeting.participants, pk=participant_id)
        if changes := assign_fields(participant, values, ("spectator", "removed")):
            participant.save()
            change.log("participant.changed", participant, changes)
    reveal_if_all_voted(meeting)
    return participant


def change_code(*, actor: User, meeting: Meeting) -> None:
    """Gives the meeting a new join code. Those who have joined stay in the meeting."""
    with facilitating(actor, meeting) as (change, meeting):
        meeting.join_code = new_code()
        change.log("meeting.code_changed", meeting)
