"""Adding, editing and duplicating worksheet rows."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import check_version, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain import registry
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, save_next_version
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.domain.worksheet import structure
from fmeca.domain.worksheet.ratings import Values, check_active, parse_ratings, set_agreed
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.presets import shown_rating
from fmeca.models import Element, FailureMode, Origin, System, User
from fmeca.models.structure import ref_order

_FIELDS = ("ref", "element", *FailureMode.TEXTS, *MIL_FIGURES)
#: A prefix and a number, short enough together for the next in the series to be a valid reference.
_NUMBERED_REF = re.compile(r"(.{0,25}?)([0-9]{1,12})")

#: An element, or the names of a subset and an element, which are added if they are new.
Place = Element | tuple[str, str]


def free_refs(taken: Iterable[str]) -> Iterator[str]:
    """References that carry on the most used series, such as F16 after F15."""
    numbers_by_prefix: dict[str, list[int]] = {}
    for ref in taken:
        if match := _NUMBERED_REF.fullmatch(ref):
            prefix, digits = match.groups()
            numbers_by_prefix.setdefault(prefix, []).append(int(digits))
    if not numbers_by_prefix:
        return (f"F{number}" for number in count(1))
    most_used = max(numbers_by_prefix, key=lambda prefix: len(numbers_by_prefix[prefix]))
    return (f"{most_used}{number}" for number in count(max(numbers_by_prefix[most_used]) + 1))


def check_room(system: System, adding: int) -> None:
    if system.failure_modes.count() + adding > limits.FAILURE_MODES:
        raise ValidationError(
            _("A system holds %(most)s failure modes at most.")
            % {"most": number_format(limits.FAILURE_MODES, force_grouping=True)}
        )


def _resolve_place(change: Change, place: Place) -> Element:
    if isinstance(place, tuple):
        return structure.Tree(change).element(*place)
    structure.check_parent(change, "element", place)
    return place


def _check_ref_is_free(change: Change, mode: FailureMode) -> None:
    other = change.system.failure_modes.filter(ref=mode.ref).exclude(pk=mode.pk).first()
    if other is None:
        return
    if other.archived_at:
        raise invalid("ref", _("%(ref)s is the reference of an archived row.") % {"ref": mode.ref})
    raise invalid("ref", _("%(ref)s is the reference of another row.") % {"ref": mode.ref})


def _save_fields(change: Change, mode: FailureMode, values: Mapping[str, Any]) -> Differences:
    changes = assign_fields(mode, values, _FIELDS)
    if "ref" in changes:
        _check_ref_is_free(change, mode)
        mode.ref_order = ref_order(mode.ref)
    if "element" in changes:
        structure.place_last(mode)
    if changes:
        mode.save()
    if changes.keys() & set(MIL_FIGURES):
        change.rescore([mode.pk])
    return changes


def create_failure_mode(
    change: Change, element: Place, action: str = "failuremode.created", **values: Any
) -> FailureMode:
    check_room(change.system, 1)
    if not values.get("ref", "").strip():
        values["ref"] = next(free_refs(change.system.failure_modes.values_list("ref", flat=True)))
    mode = FailureMode(system=change.system)
    # Only the fields that are given are validated, and a missing text must be refused.
    fields = {"failure_mode": "", **values, "element": _resolve_place(change, element)}
    changes = _save_fields(change, mode, fields)
    change.log(action, mode, changes)
    change.rescore([mode.pk])
    return mode


def add_failure_mode(
    *,
    actor: User,
    system: System,
    element: Place,
    ratings: Mapping[str, object] | None = None,
    reason: str = "",
    **values: Any,
) -> FailureMode:
    with changing(actor, system.pk, reason=reason) as change:
        parsed = parse_ratings(ratings or {}, change.criteria())
        mode = create_failure_mode(change, element, **values)
        set_agreed(change, {mode: parsed}, Origin.TYPED, "rating.typed")
        return mode


def _check_unchanged(mode: FailureMode, version: int, values: Mapping[str, object], ratings: Values) -> None:
    """Refuses an edit that was made from an older version. The refusal gives both values of each field and rating."""
    agreed = agreed_values([mode.pk])[mode.pk]
    yours, saved = {}, {}
    for name, value in values.items():
        yours[name] = to_json_value(value)
        saved[name] = to_json_value(getattr(mode, name))
    for key, rating in ratings.items():
        yours[key] = shown_rating(key, rating)
        saved[key] = shown_rating(key, agreed.get(key))
    # Ratings are not fields of the row, so `edits.check_unchanged` could not give their saved values.
    check_version(held=version, current=mode.version, yours=yours, saved=saved)


def update_failure_mode(
    *,
    actor: User,
    mode: FailureMode,
    version: int,
    ratings: Mapping[str, object] | None = None,
    reason: str = "",
    **values: Any,
) -> FailureMode:
    """Sets texts and agreed ratings, all or nothing. Giving another element moves the row there."""
    with changing(actor, mode.system_id, reason=reason) as change:
        mode = change.fresh(mode)
        check_active(mode)
        parsed = parse_ratings(ratings or {}, change.criteria())
        if "element" in values:
            values["element"] = _resolve_place(change, values["element"])
        _check_unchanged(mode, version, values, parsed)

        field_changes = _save_fields(change, mode, values)
        if field_changes:
            change.log("failuremode.changed", mode, field_changes)
        rating_changes = set_agreed(change, {mode: parsed}, Origin.TYPED, "rating.typed")
        if field_changes or rating_changes:
            save_next_version(mode, only_version=True)
        return mode


def duplicate(*, actor: User, mode: FailureMode) -> FailureMode:
    """Adds a copy just below the row, with its texts and its agreed ratings but not its experts' ratings."""
    with changing(actor, mode.system_id) as change:
        mode = change.fresh(mode)
        check_active(mode)
        texts = {name: getattr(mode, name) for name in (*FailureMode.TEXTS, *MIL_FIGURES)}
        copy = create_failure_mode(change, mode.element, "failuremode.duplicated", **texts)
        structure.put_at(copy, structure.place_of(mode) + 1)
        set_agreed(change, {copy: agreed_values([mode.pk])[mode.pk]}, Origin.TYPED, "rating.typed")
        for step in registry.after_modes_copied():
            step(change, {mode.pk: copy})
        return copy
