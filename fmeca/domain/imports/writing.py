"""Carries out the plan of a worksheet's import, and notes what undoing it will need."""

from collections.abc import Mapping
from dataclasses import asdict

from django.db.models import Max
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.batches import batches
from fmeca.domain.actions.changes import create_action, possible_owners
from fmeca.domain.changes import Change
from fmeca.domain.edits import assign_fields, save_changed
from fmeca.domain.imports.planning import Plan, Step, action_title
from fmeca.domain.imports.recognition.results import FileRow
from fmeca.domain.imports.recognition.title_blocks import TitleBlock
from fmeca.domain.imports.sources import sheet_subject
from fmeca.domain.imports.undo_record import EarlierMode, EarlierRating, MethodSettings, ScaleSettings, WorksheetUndo
from fmeca.domain.systems.changes import set_methods
from fmeca.domain.worksheet.failure_modes import check_room
from fmeca.domain.worksheet.ratings import raise_versions, set_agreed
from fmeca.domain.worksheet.structure import Tree, name_key
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Action, AgreedRating, FailureMode, Origin, User
from fmeca.models.structure import ref_order


def write_plan(change: Change, plan: Plan) -> WorksheetUndo:
    earlier_methods = _write_methods(change, plan)
    earlier_scales = _write_scales(change, plan)

    tree = Tree(change)
    added_modes = _add_modes(change, plan.additions, tree)
    updates = plan.updates
    earlier_modes = _before_update(updates)
    for mode, step in updates.items():
        _update_mode(change, mode, step, tree)

    # The additions are in the order of their steps.
    remaining_additions = iter(added_modes)
    steps_by_mode = {step.mode or next(remaining_additions): step for step in plan.steps}
    _write_ratings(change, steps_by_mode)
    raise_versions(updates)
    added_actions = _add_actions(change, steps_by_mode)

    return WorksheetUndo(
        revision=change.revision,
        added_modes=[mode.pk for mode in added_modes],
        added_actions=[action.pk for action in added_actions],
        added_subsets=tree.added["subsets"],
        added_elements=tree.added["elements"],
        earlier_modes=earlier_modes,
        earlier_methods=earlier_methods,
        earlier_scales=earlier_scales,
        sheets=_ids_by_sheet(steps_by_mode),
        title_blocks=_ids_by_title_block(steps_by_mode),
    )


def _ids_by_sheet(steps: Mapping[FailureMode, Step]) -> dict[str, list[int]]:
    ids: dict[str, list[int]] = {}
    for mode, step in steps.items():
        if sheet_subject(step.row.sheet):
            ids.setdefault(step.row.sheet, []).append(mode.pk)
    return ids


def _ids_by_title_block(steps: Mapping[FailureMode, Step]) -> dict[TitleBlock, list[int]]:
    ids: dict[TitleBlock, list[int]] = {}
    for mode, step in steps.items():
        if step.row.title_block:
            ids.setdefault(step.row.title_block, []).append(mode.pk)
    return ids


def _write_methods(change: Change, plan: Plan) -> MethodSettings | None:
    """Gives the settings as they were, if it changes them."""
    if not plan.methods:
        return None
    system = change.system
    earlier = MethodSettings(system.methods, system.ranking_method, system.threshold)
    set_methods(change, methods=plan.methods)
    return earlier


def _write_scales(change: Change, plan: Plan) -> dict[str, ScaleSettings] | None:
    """Gives the scales as they were, if it changes them."""
    if not plan.scale_top:
        return None
    scale = ScaleSettings(preset=f"1-{plan.scale_top}", minimum=1, maximum=plan.scale_top, custom_wording={})
    return replace_scales(change, dict.fromkeys(STANDARD_CRITERIA, scale))


def replace_scales(change: Change, scales: Mapping[str, ScaleSettings]) -> dict[str, ScaleSettings]:
    """Call it only while nothing is rated on them. Gives them as they were, by criterion key."""
    earlier_scales = {}
    for criterion in change.system.criteria.filter(key__in=list(scales)):
        earlier = ScaleSettings(criterion.preset, criterion.minimum, criterion.maximum, criterion.custom_wording)
        earlier_scales[criterion.key] = earlier
        for name, value in asdict(scales[criterion.key]).items():
            setattr(criterion, name, value)
        save_changed(change, criterion, "criterion.changed", {"maximum": (earlier.maximum, criterion.maximum)})
    change.rescore_all()
    return earlier_scales


def _add_modes(change: Change, steps: list[Step], tree: Tree) -> list[FailureMode]:
    system = change.system
    check_room(system, len(steps))
    last_position = system.failure_modes.aggregate(last=Max("position"))["last"] or 0
    modes = []
    for position, step in enumerate(steps, last_position + 1):
        assert step.place, "A new row always has a place."
        mode = FailureMode(
            system=system,
            element=tree.element(*step.place),
            ref=step.ref,
            ref_order=ref_order(step.ref),
            position=position,
            **step.values,
        )
        modes.append(mode)

    FailureMode.objects.bulk_create(modes, batch_size=500)
    for mode in modes:
        change.log("failuremode.imported", mode)
    change.rescore(mode.pk for mode in modes)
    return modes


def _before_update(updates: Mapping[FailureMode, Step]) -> dict[int, EarlierMode]:
    """What these steps are about to replace, by the failure mode's id."""
    ratings: dict[int, dict[str, EarlierRating | None]] = {
        mode.pk: dict.fromkeys(step.ratings) for mode, step in updates.items()
    }
    for ids in batches(ratings):
        agreed = AgreedRating.objects.filter(failure_mode__in=ids)
        for pk, key, value, origin in agreed.values_list("failure_mode", "criterion__key", "value", "origin"):
            if key in ratings[pk]:
                ratings[pk][key] = EarlierRating(value, Origin(origin))

    earlier_modes = {}
    for mode, step in updates.items():
        values = {name: getattr(mode, name) for name in step.values}
        earlier_modes[mode.pk] = EarlierMode(mode.element_id, values, ratings[mode.pk])
    return earlier_modes


def _update_mode(change: Change, mode: FailureMode, step: Step, tree: Tree) -> None:
    values: dict[str, object] = dict(step.values)
    if step.place:
        values["element"] = tree.element(*step.place)
    if changes := assign_fields(mode, values, list(values)):
        mode.save()
        change.log("failuremode.imported", mode, changes)
        change.rescore([mode.pk])


def _write_ratings(change: Change, steps: Mapping[FailureMode, Step]) -> None:
    criteria_in_use = change.criteria()
    ratings = {}
    for mode, step in steps.items():
        ratings[mode] = {key: value for key, value in step.ratings.items() if key in criteria_in_use}
    set_agreed(change, ratings, Origin.IMPORTED, "rating.imported")


def _add_actions(change: Change, steps: Mapping[FailureMode, Step]) -> list[Action]:
    owners_by_name = {}
    for user in possible_owners(change.system):
        owners_by_name[name_key(str(user))] = user
        owners_by_name[name_key(user.username)] = user
    return [_add_action(change, mode, step.row, owners_by_name) for mode, step in steps.items() if step.plans_action]


def _add_action(change: Change, mode: FailureMode, row: FileRow, owners_by_name: Mapping[str, User]) -> Action:
    """What the file says was done is only noted: closing an action, and rating again, is the team's decision."""
    title = action_title(row)
    owner = owners_by_name.get(name_key(row.owner))
    recommendation = row.texts.get("recommended_action", "")

    lines = []
    if recommendation and recommendation != title:
        lines.append(recommendation)
    if row.owner and not owner:
        lines.append(_("The file names its owner as: %(name)s") % {"name": row.owner})
    if row.action_taken:
        lines.append(_("The file says that this was done: %(text)s") % {"text": row.action_taken})
    description = "\n".join(lines)[: limits.TEXT]

    target = {key: value for key, value in row.after.items() if key in change.criteria()}
    return create_action(change, {mode.pk: target}, title=title, description=description, owner=owner, due=row.due)
