"""Sending what the log shows to a meeting."""

from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.meetings import planning
from fmeca.domain.worksheet.failure_modes import create_failure_mode
from fmeca.models import Meeting, System, User


@transaction.atomic
def put_on_agenda(
    *, actor: User, system: System, failure_modes: Iterable[int] = (), elements: Iterable[int] = ()
) -> Meeting:
    """On the next meeting that has yet to start, or a new one in a week. An element gets a row to fill in."""
    mode_ids = list(dict.fromkeys(failure_modes))
    with changing(actor, system.pk) as change:
        if missing := set(mode_ids) - system.failure_modes.filter(archived_at=None).in_bulk(mode_ids).keys():
            raise invalid("failure_modes", _("This worksheet has no failure mode %(id)s.") % {"id": min(missing)})
        for pk in dict.fromkeys(elements):
            if not (element := system.elements.filter(pk=pk, archived_at=None).first()):
                raise invalid("elements", _("This system has nothing with the id %(id)s.") % {"id": pk})
            row = element.failure_modes.filter(archived_at=None).first()
            mode_ids.append(
                (row or create_failure_mode(change, element, failure_mode=_("To be identified from the log"))).pk
            )
        if not mode_ids:
            raise invalid("failure_modes", _("Choose at least one failure mode or element."))
        if meeting := planning.put_on_next_agenda(change, mode_ids):
            return meeting
    when = (timezone.now() + timedelta(days=7)).replace(minute=0, second=0, microsecond=0)
    agenda = list(dict.fromkeys(mode_ids))
    return planning.create_meeting(
        actor=actor, system=system, agenda=agenda, title=_("Review of the log"), starts_at=when
    )
