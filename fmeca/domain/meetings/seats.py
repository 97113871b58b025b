"""Who someone is in a meeting. Finding out takes one query, since every poll does it."""

from dataclasses import dataclass
from functools import cached_property

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, Subquery
from django.http import Http404
from django.utils.translation import gettext as _

from fmeca.domain.accounts.credentials import digest
from fmeca.domain.permissions import Right, rights_of_role
from fmeca.models import Meeting, Membership, Participant, User

GUEST_PREFIX = "guest_"


def _phone_state(stage: int, system_revision: int) -> str:
    return f"{stage}.{system_revision}"


@dataclass
class Seat:
    """A member of the team, or a guest, in one meeting."""

    meeting: Meeting
    #: A member has a user and their rights in the system. A guest has neither.
    user: User | None = None
    rights: frozenset[Right] = frozenset()
    guest: Participant | None = None

    @cached_property
    def participant(self) -> Participant | None:
        return self.guest or self.meeting.participants.filter(user=self.user).first()

    @property
    def facilitates(self) -> bool:
        return Right.FACILITATE in self.rights

    def require_facilitator(self) -> User:
        """Their account. Raises PermissionDenied unless they may facilitate."""
        if not (self.user and self.facilitates):
            raise PermissionDenied(_("Only a facilitator of this system can do that."))
        return self.user

    @property
    def phone_state(self) -> str:
        """A value that changes whenever the phones must redraw."""
        return _phone_state(self.meeting.stage, self.meeting.system.revision)

    @property
    def room_state(self) -> str:
        """A value that changes whenever the facilitator's desk and the projector must redraw."""
        return f"{self.meeting.revision}.{self.meeting.system.state}"


def find_guest(secret: str) -> Participant | None:
    guests = Participant.objects.select_related("meeting__system").filter(digest=digest(secret), removed=False)
    return next(iter(guests.order_by()), None)


def guest_phone_state(meeting_id: int, secret: str | None) -> str | None:
    """`Seat.phone_state` alone, from a much narrower query. In a large room, most requests need nothing more."""
    if not secret:
        return None
    guests = Participant.objects.filter(digest=digest(secret), meeting_id=meeting_id, removed=False).order_by()
    rows = guests.values_list("meeting__stage", "meeting__system__revision")
    return _phone_state(*rows[0]) if rows else None


def find_seat(
    meeting_id: int, user: User | AnonymousUser, *, guest: Participant | None = None, secret: str | None = None
) -> Seat:
    """Finds the caller's seat in the meeting.

    As a member of the team if possible. Otherwise as a guest: one known by a token, or the one with that secret.
    """
    if isinstance(user, User):
        role = Membership.objects.filter(system=OuterRef("system"), user=user, removed_at=None).values("role")
        meetings = Meeting.objects.select_related("system").annotate(role=Subquery(role))
        meeting = meetings.filter(pk=meeting_id).first()
        if meeting:
            rights = frozenset(rights_of_role(user, meeting.role))
            if rights:
                return Seat(meeting, user, rights)
    if guest is None and secret:
        guest = find_guest(secret)
    if guest and guest.meeting_id == meeting_id:
        return Seat(guest.meeting, guest=guest)
    raise Http404
