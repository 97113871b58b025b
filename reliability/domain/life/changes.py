"""Changing the settings of a life study, and what it assumes of its element."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from fmeca.core.errors import check_version, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.domain.worksheet.structure import save_part
from fmeca.models import Element, FailureMode, User
from reliability.domain.life.data import study_of
from reliability.domain.log.changes import mark_log_changed
from reliability.models import LifeStudy

FIT_FIELDS = (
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
#: What is assumed of an element is kept partly in its own study, and partly on the element.
STUDY_ASSUMPTIONS = ("planned_work_renews", "repair_renews_element", "renewals_cover_all_units", "confirmed_quantity")
ELEMENT_ASSUMPTIONS = ("quantity", "in_service_since")
STUDY_FIELDS = (*FIT_FIELDS, *STUDY_ASSUMPTIONS)
#: Each of these figures means nothing without the other.
_PAIRS = (("planned_cost", "failure_cost"), ("repairs", "repair_hours"))
MIN_BETA = 0.05
MAX_BETA = 100


def _check_pair(study: LifeStudy, pair: tuple[str, str]) -> None:
    if all(getattr(study, name) is None for name in pair):
        return
    for name in pair:
        if not getattr(study, name):
            raise invalid(name, _("Give both figures of this pair, above 0, or neither."))


def _check_study(study: LifeStudy) -> None:
    for pair in _PAIRS:
        _check_pair(study, pair)
    if study.eta is not None:
        _check_pair(study, ("beta", "eta"))
    if study.beta is not None and study.beta < MIN_BETA:
        raise invalid("beta", _("The shape must be at least 0.05."))
    if study.gamma and not study.eta:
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
        if mode:
            values = _without_assumptions(values, element)
        return save_study(change, study, values)


def _without_assumptions(values: Mapping[str, object], element: Element) -> dict[str, object]:
    """A failure mode's settings show its element's assumptions. They may be sent back, but not changed."""
    element_study = study_of(element, None)
    for name in STUDY_ASSUMPTIONS:
        if name in values and values[name] != getattr(element_study, name):
            raise invalid(name, _("This holds for the whole element. Set it without a failure mode."))
    return {name: value for name, value in values.items() if name not in STUDY_ASSUMPTIONS}


def saved_assumptions(element: Element) -> dict[str, Any]:
    """By field, with a `version` that rises whenever the element or its study changes."""
    study = study_of(element, None)
    saved = {name: getattr(element, name) for name in ELEMENT_ASSUMPTIONS}
    saved |= {name: getattr(study, name) for name in STUDY_ASSUMPTIONS}
    return saved | {"version": element.version + study.version}


def set_assumptions(*, actor: User, element: Element, version: int, **values: Any) -> None:
    """`version` is that of `saved_assumptions`."""
    with changing(actor, element.system_id) as change:
        element = change.fresh(element)
        saved = saved_assumptions(element)
        check_version(
            held=version,
            current=saved["version"],
            yours={name: to_json_value(value) for name, value in values.items()},
            saved={name: to_json_value(saved[name]) for name in values},
        )
        if "quantity" in values:
            values["confirmed_quantity"] = values["quantity"]
        if of_element := {name: values[name] for name in ELEMENT_ASSUMPTIONS if name in values}:
            save_part(change, element, of_element)
        save_study(
            change, study_of(element, None), {name: values[name] for name in STUDY_ASSUMPTIONS if name in values}
        )
