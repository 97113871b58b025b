"""Putting on the worksheet a failure mode that only the log names."""

from django.db.models import F
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.worksheet.failure_modes import create_failure_mode
from fmeca.models import Element, FailureMode, User
from reliability.domain.life.data import mode_name_key
from reliability.domain.log.changes import mark_log_changed
from reliability.models import Event


def adopt_logged_mode(*, actor: User, element: Element, name: str) -> FailureMode:
    """Links the stops that name it to the element's failure mode of that name, which is added if there is none."""
    with changing(actor, element.system_id) as change:
        key = mode_name_key(name)
        unlinked = Event.objects.filter(element=element, failure_mode=None).exclude(logged_mode="")
        logged_names = unlinked.order_by().values_list("logged_mode", flat=True).distinct()
        spellings = [spelling for spelling in logged_names if mode_name_key(spelling) == key]
        if not spellings:
            raise invalid(
                "name", _("No stop of this element is waiting for a failure mode “%(name)s”.") % {"name": name}
            )

        mode = _namesake(element, name) or create_failure_mode(change, element, failure_mode=name)
        count = unlinked.filter(logged_mode__in=spellings).update(failure_mode=mode, version=F("version") + 1)
        change.log("event.linked", mode, {"linked_stops": (None, count)})
        mark_log_changed(change)
        return mode


def _namesake(element: Element, name: str) -> FailureMode | None:
    """Several rows may share a failure mode's text, each with its own cause. The log does not say which is meant."""
    key = mode_name_key(name)
    modes = element.failure_modes.filter(archived_at=None).order_by("ref_order")
    namesakes = [mode for mode in modes if key in (mode_name_key(mode.failure_mode), mode_name_key(mode.ref))]
    if len(namesakes) > 1:
        text = _("“%(name)s” could be any of %(refs)s. Choose one for each stop, in the log.")
        raise invalid("name", text % {"name": name, "refs": ", ".join(mode.ref for mode in namesakes)})
    return namesakes[0] if namesakes else None
