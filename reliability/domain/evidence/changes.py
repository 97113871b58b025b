"""Sending what the log shows to a meeting."""

from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, changing
from fmeca.domain.meetings import planning
from fmeca.domain.worksheet.failure_modes import create_failure_mode
from fmeca.domain.worksheet.structure import find_failure_modes
from fmeca.models import FailureMode, Meeting, System, User

#: A new meeting is this far off.
_NOTICE = timedelta(days=7)


def _failure_mode_to_discuss(change: Change, element_id: int) -> FailureMode:
    """The element's first failure mode, or a new one for the meeting to fill in."""
    element = change.system.elements.filter(pk=element_id, archived_at=None).first()
    if element is None:
        raise invalid("elements", _("This system has nothing with the id %(id)s.") % {"id": element_id})
    if mode := element.failure_modes.filter(archived_at=None).first():
        return mode
    return create_failure_mode(change, element, failure_mode=_("To be identified from the log"))


@transaction.atomic
def put_on_agenda(
    *, actor: User, system: System, failure_modes: Iterable[int] = (), elements: Iterable[int] = ()
) -> Meeting:
    """Puts failure modes on the agenda of the next meeting that has yet to start, or of a new one in a week.

    An element is represented by its first failure mode, or by a new row to fill in.
    """
    mode_ids = list(dict.fromkeys(failure_modes))
    with changing(actor, system.pk) as change:
        find_failure_modes(system, mode_ids, field="failure_modes")
        for element_id in dict.fromkeys(elements):
            mode_ids.append(_failure_mode_to_discuss(change, element_id).pk)
        if not mode_ids:
            raise invalid("failure_modes", _("Choose at least one failure mode or element."))
        if meeting := planning.put_on_next_agenda(change, mode_ids):
            return meeting

    return planning.create_meeting(
        actor=actor,
        system=system,
        agenda=list(dict.fromkeys(mode_ids)),
        title=_("Review of the log"),
        starts_at=(timezone.now() + _NOTICE).replace(minute=0, second=0, microsecond=0),
    )
