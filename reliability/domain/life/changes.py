"""Changing the settings of a life study."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.models import Element, FailureMode, User
from reliability.domain.life.data import study_of
from reliability.domain.log.changes import mark_log_changed
from reliability.models import LifeStudy

STUDY_FIELDS = (
    "distribution",
    "method",
    "positions",
    "target_reliability",
    "planned_cost",
    "failure_cost",
    "beta",
    "eta",
    "gamma",
    "repairs",
    "repair_hours",
)
#: Each of these figures means nothing without the other.
_PAIRS = (("beta", "eta"), ("planned_cost", "failure_cost"), ("repairs", "repair_hours"))
_MIN_BETA = 0.05


def _check_pair(study: LifeStudy, pair: tuple[str, str]) -> None:
    if all(getattr(study, name) is None for name in pair):
        return
    for name in pair:
        if not getattr(study, name):
            raise invalid(name, _("Give both figures of this pair, above 0, or neither."))


def _check_study(study: LifeStudy) -> None:
    for pair in _PAIRS:
        _check_pair(study, pair)
    if study.beta and study.beta < _MIN_BETA:
        raise invalid("beta", _("The shape must be at least 0.05."))
    if study.gamma and not study.beta:
        raise invalid("gamma", _("Give β and η with it."))


def save_study(change: Change, study: LifeStudy, values: Mapping[str, object]) -> LifeStudy:
    changes = assign_fields(study, values, STUDY_FIELDS)
    _check_study(study)
    save_changed(change, study, "lifestudy.changed", changes)
    if changes:
        mark_log_changed(change)
    return study


def set_study(*, actor: User, element: Element, mode: FailureMode | None, version: int, **values: Any) -> LifeStudy:
    with changing(actor, element.system_id) as change:
        study = study_of(element, mode)
        check_unchanged(study, version, values)
        return save_study(change, study, values)
