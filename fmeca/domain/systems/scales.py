"""Changing a criterion's name, range and wording."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import invalid
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.domain.systems.rescaling import ExistingRatings, rescale_ratings
from fmeca.methods import presets
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Criterion, System, User

_FIELDS = ("custom_name", "custom_symbol", "minimum", "maximum", "in_use")


def add_criterion(*, actor: User, system: System, name: str, symbol: str = "", **values: Any) -> Criterion:
    """Adds a criterion of the team's own.

    It multiplies into the RPN, so a failure mode has none until it is rated on this criterion too.
    """
    with changing(actor, system.pk) as change:
        existing = list(change.system.criteria.all())
        key = presets.criterion_key(name.strip())
        taken_keys = {*presets.CRITERIA, *MIL_FIGURES, *(other.key for other in existing)}
        if key in taken_keys:
            raise invalid("name", _("“%(name)s” is already there.") % {"name": name})
        custom = [other for other in existing if other.is_custom]
        if len(STANDARD_CRITERIA) + len(custom) >= limits.CRITERIA:
            raise invalid("name", _("An RPN has %(most)s criteria at most.") % {"most": limits.CRITERIA})

        severity = existing[0]
        criterion = Criterion(
            system=change.system, key=key, position=len(existing), minimum=1, maximum=severity.maximum
        )
        initial = name.strip()[:1].upper()
        assign_fields(criterion, {"custom_name": name, "custom_symbol": symbol or initial, **values}, _FIELDS)
        _check_criterion(change, criterion)
        criterion.save()
        change.log("criterion.created", criterion)
        change.rescore_all()
        return criterion


def _check_criterion(change: Change, criterion: Criterion) -> None:
    if criterion.minimum >= criterion.maximum:
        raise invalid("maximum", _("The highest level must be above the lowest."))
    if criterion.is_custom and not (criterion.custom_name and criterion.custom_symbol):
        raise invalid("name", _("This criterion needs a name and a symbol."))
    if criterion.has_fixed_range and (criterion.minimum, criterion.maximum) != (1, criterion.scale.high):
        raise invalid("maximum", _("This criterion's range is part of its method, so it cannot change."))
    if criterion.is_custom and not criterion.in_use:
        rulebase = change.system.rulebase_version.definition
        if any(variable.key == criterion.key for variable in rulebase.inputs):
            raise invalid("in_use", _("The system's rulebase takes this criterion. Move to another rulebase first."))


def update_criterion(
    *,
    actor: User,
    criterion: Criterion,
    version: int,
    preset: str = "",
    levels: Mapping[int, str] | None = None,
    existing_ratings: str = "",
    **values: Any,
) -> Criterion:
    """Changes a criterion and its scale.

    A preset sets the range and replaces all the wording. `levels` then rewords single levels.
    """
    with changing(actor, criterion.system_id) as change:
        criterion = change.fresh(criterion)
        check_unchanged(criterion, version, values)
        old_scale = criterion.scale
        old_levels = criterion.levels

        changes = assign_fields(criterion, _field_values(criterion, values, preset), _FIELDS)
        _check_criterion(change, criterion)
        if "in_use" in changes:
            if not criterion.is_custom:
                raise invalid("in_use", _("This criterion is switched on and off with its method."))
            change.rescore_all()

        range_changed = criterion.scale != old_scale
        if preset or (range_changed and existing_ratings != ExistingRatings.KEEP):
            # Wording written for another range would describe the wrong levels.
            criterion.preset = preset
            criterion.custom_wording = {}
        _reword(criterion, levels or {})
        changes |= _wording_differences(old_levels, criterion.levels)

        save_changed(change, criterion, "criterion.changed", changes)
        if range_changed:
            rescale_ratings(change, criterion, old_scale, existing_ratings)
        return criterion


def _field_values(criterion: Criterion, values: Mapping[str, object], preset: str) -> dict[str, object]:
    """The values as the model's fields take them."""
    fields = dict(values)
    for name in ("name", "symbol"):
        text = fields.pop(name, None)
        # A standard name that is merely repeated stays standard, and so stays translated.
        if text is not None and text != getattr(criterion, name):
            fields[f"custom_{name}"] = text
    if preset:
        fields["minimum"] = 1
        fields["maximum"] = presets.PRESETS[preset].top
    return fields


def _wording_differences(old_levels: dict[int, str], new_levels: dict[int, str]) -> Differences:
    differences = {}
    for level in old_levels | new_levels:
        before = old_levels.get(level, "")
        after = new_levels.get(level, "")
        if before != after:
            differences[str(level)] = before, after
    return differences


def _reword(criterion: Criterion, levels: Mapping[int, str]) -> None:
    current = criterion.levels
    for level, text in levels.items():
        if level not in current:
            raise invalid("levels", _("This scale has no level %(level)s.") % {"level": level})
        if len(text) > limits.TEXT:
            raise invalid("levels", _("The wording of level %(level)s is too long.") % {"level": level})
        if text.strip() != current[level]:
            criterion.custom_wording[str(level)] = text.strip()
