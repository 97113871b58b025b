"""Carries out the plan of a worksheet's import, and notes what undoing it will need."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.batches import batches
from fmeca.domain.actions.changes import create_action, possible_owners
from fmeca.domain.changes import Change
from fmeca.domain.edits import assign_fields
from fmeca.domain.imports.planning import Plan, Step, action_title
from fmeca.domain.systems.changes import set_methods
from fmeca.domain.worksheet.failure_modes import check_room
from fmeca.domain.worksheet.ratings import raise_versions, set_agreed
from fmeca.domain.worksheet.structure import Tree, name_key
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import AgreedRating, FailureMode, Origin, User
from fmeca.models.structure import ref_order

_SCALE = ("preset", "minimum", "maximum", "custom_wording")


def replace_scales(change: Change, scales: Mapping[str, Mapping[str, Any]]) -> dict[str, dict[str, Any]]:
    """Only while nothing is rated on them. Gives them as they were."""
    before = {}
    for criterion in change.system.criteria.filter(key__in=list(scales)):
        old = before[criterion.key] = {name: getattr(criterion, name) for name in _SCALE}
        vars(criterion).update(scales[criterion.key], version=criterion.version + 1)
        criterion.save()
        change.log("criterion.changed", criterion, {"maximum": (old["maximum"], criterion.maximum)})
    change.rescore_all()
    return before


def _write_settings(change: Change, plan: Plan) -> dict[str, Any]:
    system, undo = change.system, {}
    if plan.methods:
        undo["settings"] = {name: getattr(system, name) for name in ("methods", "ranking_method", "threshold")}
        set_methods(change, methods=plan.methods)
    if plan.scale:
        scale = dict(zip(_SCALE, (f"1-{plan.scale}", 1, plan.scale, dict[str, str]()), strict=True))
        undo["scales"] = replace_scales(change, dict.fromkeys(STANDARD_CRITERIA, scale))
    return undo


def _add(change: Change, steps: list[Step], tree: Tree) -> list[FailureMode]:
    system = change.system
    check_room(system, len(steps))
    last = system.failure_modes.aggregate(last=Max("position"))["last"] or 0
    added = [
        FailureMode(
            system=system,
            element=tree.element(*step.place),
            ref=step.ref,
            ref_order=ref_order(step.ref),
            position=position,
            **step.values,
        )
        for position, step in enumerate(steps, last + 1)
        if step.place
    ]
    FailureMode.objects.bulk_create(added, batch_size=500)
    for step, mode in zip(steps, added, strict=True):
        step.mode = mode
        change.log("failuremode.imported", mode)
    change.rescore(mode.pk for mode in added)
    return added


def _update(change: Change, mode: FailureMode, step: Step, tree: Tree) -> dict[str, Any]:
    """Gives the values that were replaced."""
    before = {name: getattr(mode, name) for name in step.values} | {"element_id": mode.element_id}
    values = step.values | ({"element": tree.element(*step.place)} if step.place else {})
    if changes := assign_fields(mode, values, list(values)):
        mode.save()
        change.log("failuremode.imported", mode, changes)
        change.rescore([mode.pk])
    return before


def _ratings_replaced(steps: dict[int, Step]) -> dict[int, dict[str, list[str] | None]]:
    before: dict[int, dict[str, list[str] | None]] = {pk: dict.fromkeys(step.ratings) for pk, step in steps.items()}
    for ids in batches(steps):
        found = AgreedRating.objects.filter(failure_mode__in=ids)
        for pk, key, value, origin in found.values_list("failure_mode", "criterion__key", "value", "origin"):
            if key in before[pk]:
                before[pk][key] = [str(value), origin]
    return before


def _plan_action(change: Change, mode: FailureMode, step: Step, owners: Mapping[str, User]) -> int:
    """What the file says was done is only noted: closing an action, and rating again, is the team's decision."""
    row, title = step.row, action_title(step.row)
    owner, whole = owners.get(name_key(row.owner)), row.texts.get("recommended_action", "")
    lines = [whole if whole != title else ""]
    if row.owner and not owner:
        lines.append(_("The file names its owner as: %(name)s") % {"name": row.owner})
    if row.action_taken:
        lines.append(_("The file says that this was done: %(text)s") % {"text": row.action_taken})
    target = {key: value for key, value in row.after.items() if key in change.criteria()}
    description = "\n".join(filter(None, lines))[: limits.TEXT]
    return create_action(change, {mode.pk: target}, title=title, description=description, owner=owner, due=row.due).pk


def write_plan(change: Change, plan: Plan) -> dict[str, Any]:
    undo, tree = _write_settings(change, plan), Tree(change)
    known = [(step.mode, step) for step in plan.steps if step.mode and step.changes_anything]
    undo["added"] = [mode.pk for mode in _add(change, [step for step in plan.steps if not step.mode], tree)]
    undo["values"] = {mode.pk: _update(change, mode, step, tree) for mode, step in known}
    undo["ratings"] = _ratings_replaced({mode.pk: step for mode, step in known})
    modes, in_use = [(step.mode, step) for step in plan.steps if step.mode], change.criteria()
    wanted = {mode: {key: value for key, value in step.ratings.items() if key in in_use} for mode, step in modes}
    set_agreed(change, wanted, Origin.IMPORTED, "rating.imported")
    raise_versions(mode for mode, __ in known)
    people = possible_owners(change.system)
    owners = {name_key(name): user for user in people for name in (str(user), user.username)}
    undo["actions"] = [_plan_action(change, mode, step, owners) for mode, step in modes if step.plans_action]
    return undo | tree.added | {"revision": change.revision}
