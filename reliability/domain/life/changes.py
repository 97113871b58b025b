"""Changing the settings of a life study."""

from typing import Any

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.models import Element, FailureMode, User
from reliability.domain.life.data import study_of
from reliability.domain.log.changes import mark_log_changed
from reliability.models import LifeStudy

STUDY = ("distribution", "method", "positions", "target_reliability", "planned_cost", "failure_cost")
STUDY_FIELDS = (*STUDY, "beta", "eta", "gamma", "repairs", "repair_hours")


def save_study(change: Change, study: LifeStudy, values: dict[str, Any]) -> LifeStudy:
    changes = assign_fields(study, values, STUDY_FIELDS)
    for pair in (("beta", "eta"), ("planned_cost", "failure_cost"), ("repairs", "repair_hours")):
        given = [getattr(study, name) for name in pair]
        if given != [None, None] and not all(given):
            raise invalid(pair[bool(given[0])], _("Give both figures of this pair, above 0, or neither."))
    if study.beta and study.beta < 0.05:
        raise invalid("beta", _("The shape must be at least 0.05."))
    if study.gamma and not study.beta:
        raise invalid("gamma", _("Give β and η with it."))
    save_changed(change, study, changes)
    if changes:
        mark_log_changed(change)
    return study


def set_study(*, actor: User, element: Element, mode: FailureMode | None, version: int, **values: Any) -> LifeStudy:
    with changing(actor, element.system_id) as change:
        study = study_of(element, mode)
        check_unchanged(study, version, values)
        return save_study(change, study, values)
