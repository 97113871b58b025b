"""What covers a safety mode, in words, and where that cover is weak."""

from collections.abc import Sequence

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fmeca.domain.registry import Ruling
from fmeca.models import Action
from reliability.domain.plan.programme import PlannedTask


def covered_by_tasks(planned_tasks: Sequence[PlannedTask]) -> Ruling:
    names = ", ".join(f"{planned.task} ({planned.frequency.lower()})" for planned in planned_tasks)
    cautions = [
        _("%(ref)s: %(warning)s") % {"ref": planned.task.ref, "warning": warning}
        for planned in planned_tasks
        for warning in planned.warnings
    ]
    return Ruling(covered_by=_("What its analysis chose is scheduled: %(refs)s.") % {"refs": names}, cautions=cautions)


def covered_by_redesign(redesign: Action) -> Ruling:
    """It must have been read through `with_owner_check`."""
    names = {"ref": redesign.ref}
    if not redesign.is_open:
        return Ruling(covered_by=_("Its redesign, %(ref)s, is done.") % names)

    cautions = []
    if redesign.due and redesign.overdue:
        text = _("%(ref)s is overdue: its deadline was %(date)s.")
        cautions.append(text % {"ref": redesign.ref, "date": date_format(redesign.due)})
    if redesign.needs_owner:
        cautions.append(_("%(ref)s has no owner.") % names)
    return Ruling(covered_by=_("Its redesign, %(ref)s, is open.") % names, cautions=cautions)
