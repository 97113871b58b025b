"""The lock that every change to a meeting takes, and how its screens learn of the change."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from fmeca.core.errors import Conflict
from fmeca.domain.changes import Change, changing
from fmeca.models import Meeting, User


def lock_meeting(meeting_id: int) -> Meeting:
    """Locks the meeting and reads it afresh, or refuses if it has ended.

    Lock the system first if both are needed. A vote takes this lock alone.
    """
    meeting = Meeting.objects.select_for_update(no_key=True).get(pk=meeting_id)
    if meeting.ended_at:
        raise Conflict(_("This meeting has ended."))
    return meeting


def refresh_all_screens(meeting: Meeting) -> None:
    """Saves the meeting. Every screen redraws at its next poll."""
    meeting.stage += 1
    meeting.revision += 1
    meeting.save()


def refresh_room_screens(meeting: Meeting) -> None:
    """Makes the facilitator's desk and the projector redraw at their next poll, but not the phones."""
    meeting.revision += 1
    meeting.save(update_fields=["revision"])


@contextmanager
def facilitating(actor: User, meeting: Meeting, reason: str = "") -> Iterator[tuple[Change, Meeting]]:
    """A facilitator's change. It gives the meeting as it is under the lock, and saves it afterwards."""
    with changing(actor, meeting.system_id, reason=reason) as change:
        meeting = lock_meeting(meeting.pk)
        yield change, meeting
        refresh_all_screens(meeting)
