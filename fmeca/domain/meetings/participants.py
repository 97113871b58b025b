"""Who is in the room: joining, and what the facilitator can do about it."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.domain.accounts.credentials import digest, new_secret
from fmeca.domain.edits import assign_fields
from fmeca.domain.meetings import locking
from fmeca.domain.meetings.facilitation import reveal_if_all_voted
from fmeca.domain.meetings.join_codes import new_code
from fmeca.domain.meetings.seats import GUEST_PREFIX, Seat
from fmeca.domain.permissions import Right, team_of
from fmeca.models import Meeting, Participant, User


def _check_door(meeting: Meeting, *, has_key: bool = False) -> None:
    if meeting.locked and not has_key:
        raise PermissionDenied(_("The facilitator has locked this meeting. Ask them to let you in."))
    if meeting.participants.filter(removed=False).count() >= limits.PARTICIPANTS:
        raise PermissionDenied(_("A meeting holds %(most)s people at most.") % {"most": limits.PARTICIPANTS})


@transaction.atomic
def join_as_guest(*, meeting: Meeting, name: str, department: str = "") -> tuple[Participant, str]:
    """The guest, and the token that is good for this meeting only."""
    meeting = locking.locked(meeting.pk)
    _check_door(meeting)
    secret = new_secret(GUEST_PREFIX)
    guest = Participant(meeting=meeting, digest=digest(secret))
    assign_fields(guest, {"name": name, "department": department}, ("name", "department"))
    # A namesake may be the same person on a second phone. The number lets the facilitator see that.
    taken = {other.casefold() for other in meeting.participants.values_list("name", flat=True)}
    taken |= {str(member).casefold() for member in team_of(meeting.system).select_related("user")}
    stem, number = guest.name[: limits.NAME - 10], 1
    while guest.name.casefold() in taken:
        number += 1
        guest.name = f"{stem} ({number})"
    guest.save()
    locking.show_to_facilitator(meeting)
    return guest, secret


def seat_member(meeting: Meeting, seat: Seat, *, present: bool) -> Participant:
    """The member's place in the locked meeting, made on their first visit."""
    participant = meeting.participants.filter(user=seat.user).first()
    if participant is None:
        _check_door(meeting, has_key=seat.facilitates)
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


def arrive(seat: Seat) -> None:
    """A member who has the voting screen open while the meeting runs is present."""
    if seat.meeting.status == "live" and not (seat.participant and seat.participant.present):
        with transaction.atomic():
            meeting = locking.locked(seat.meeting.pk)
            seat.participant = seat_member(meeting, seat, present=True)
            locking.show_to_facilitator(meeting)


def update_participant(*, actor: User, meeting: Meeting, participant_id: int, **values: Any) -> Participant:
    with locking.facilitating(actor, meeting) as (change, meeting):
        participant = get_object_or_404(meeting.participants, pk=participant_id)
        if changes := assign_fields(participant, values, ("spectator", "removed")):
            participant.save()
            change.log("participant.changed", participant, changes)
    reveal_if_all_voted(meeting)
    return participant


def change_code(*, actor: User, meeting: Meeting) -> None:
    """Those who are in stay in."""
    with locking.facilitating(actor, meeting) as (change, meeting):
        meeting.join_code = new_code()
        change.log("meeting.code_changed", meeting)
