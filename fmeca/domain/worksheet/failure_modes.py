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
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.domain.worksheet import structure
from fmeca.domain.worksheet.ratings import check_active, parse_ratings, set_agreed
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.presets import shown_rating
from fmeca.models import Element, FailureMode, Origin, System, User
from fmeca.models.structure import ref_order

_FIELDS = ("ref", "element", *FailureMode.TEXTS, *MIL_FIGURES)

#: An element, or the names of a subset and an element, which are added if they are new.
Place = Element | tuple[str, str]


def free_refs(taken: Iterable[str]) -> Iterator[str]:
    """References that carry on the most used series, such as F16 after F15."""
    series: dict[str, list[int]] = {}
    for ref in taken:
        if match := re.fullmatch(r"(.{0,25}?)([0-9]{1,12})", ref):
            series.setdefault(match[1], []).append(int(match[2]))
    prefix, numbers = max(series.items(), key=lambda item: len(item[1]), default=("F", [0]))
    return (f"{prefix}{number}" for number in count(max(numbers) + 1))


def check_room(system: System, adding: int) -> None:
    if system.failure_modes.count() + adding > limits.FAILURE_MODES:
        raise ValidationError(
            _("A system holds %(most)s failure modes at most.")
            % {"most": number_format(limits.FAILURE_MODES, force_grouping=True)}
        )


def _element(change: Change, place: Place) -> Element:
    if isinstance(place, tuple):
        return structure.Tree(change).element(*place)
    structure.check_parent(change, "element", place)
    return place


def _store(change: Change, mode: FailureMode, values: Mapping[str, Any]) -> Differences:
    changes = assign_fields(mode, values, _FIELDS)
    if "ref" in changes:
        if other := change.system.failure_modes.filter(ref=mode.ref).exclude(pk=mode.pk).first():
            message = (
                _("%(ref)s is the reference of an archived row.")
                if other.archived_at
                else _("%(ref)s is the reference of another row.")
            )
            raise invalid("ref", message % {"ref": mode.ref})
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
    changes = _store(change, mode, {"failure_mode": "", **values, "element": _element(change, element)})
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
            values["element"] = _element(change, values["element"])
        saved = agreed_values([mode.pk])[mode.pk]
        check_version(
            held=version,
            current=mode.version,
            yours={name: to_json_value(value) for name, value in values.items()}
            | {k: shown_rating(k, v) for k, v in parsed.items()},
            saved={name: to_json_value(getattr(mode, name)) for name in values}
            | {key: shown_rating(key, saved.get(key)) for key in parsed},
        )
        if changes := _store(change, mode, values):
            change.log("failuremode.changed", mode, changes)
        if set_agreed(change, {mode: parsed}, Origin.TYPED, "rating.typed") or changes:
            mode.version += 1
            mode.save(update_fields=["version"])
        return mode


def duplicate(*, actor: User, mode: FailureMode) -> FailureMode:
    """A copy just below the row, with its texts and its agreed ratings but not its experts' ratings."""
    with changing(actor, mode.system_id) as change:
        mode = change.fresh(mode)
        check_active(mode)
        texts = {name: getattr(mode, name) for name in (*FailureMode.TEXTS, *MIL_FIGURES)}
        copy = create_failure_mode(change, mode.element, "failuremode.duplicated", **texts)
        structure.put_at(copy, structure.place_of(mode) + 1)
        set_agreed(change, {copy: agreed_values([mode.pk])[mode.pk]}, Origin.TYPED, "rating.typed")
        return copy
