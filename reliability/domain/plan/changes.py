"""Adding, changing and archiving maintenance tasks."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils import timezone

from fmeca.domain.changes import Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_archived, save_changed, save_new
from fmeca.domain.worksheet.ratings import check_active
from fmeca.models import FailureMode, User
from reliability.domain.plan.intervals import check_interval, proposed_interval, round_significant
from reliability.domain.plan.life_intervals import LIFE_BASES, lives_of, source_of
from reliability.domain.plan.units import calendar_hours_in
from reliability.domain.rcm.changes import refuse_run_to_failure
from reliability.maths.rcm import Category
from reliability.models import Log, RcmAnalysis, Task, TaskType

_FORMULA_INPUTS = (
    "pf_interval",
    "time_to_act",
    "unavailability",
    "device_mtbf",
    "between_demands",
    "between_multiple_failures",
)
FIELDS = (
    "title",
    "task_type",
    "kind",
    "basis",
    "use_element_data",
    "unit",
    *_FORMULA_INPUTS,
    "interval",
    "first_due",
    "reason",
    "level",
    "trade",
    "duration",
    "needs_stop",
    "parts",
)
#: The fields that are in the task's unit.
_TIME_FIELDS = ("interval", "pf_interval", "time_to_act", "device_mtbf", "between_demands", "between_multiple_failures")
#: The fields that the proposed interval depends on.
_PROPOSAL_FIELDS = ("basis", "use_element_data", "unit", *_FORMULA_INPUTS)
_USUAL_KINDS: dict[str, Task.Kind] = {
    TaskType.OPERATIONAL_CHECK: Task.Kind.FAILURE_FINDING,
    TaskType.INSPECTION: Task.Kind.CONDITION_BASED,
}
_USUAL_BASES: dict[str, Task.Basis] = {
    TaskType.OPERATIONAL_CHECK: Task.Basis.UNAVAILABILITY,
    TaskType.INSPECTION: Task.Basis.PF,
}


def usual_basis(task_type: str) -> Task.Basis:
    return _USUAL_BASES.get(task_type, Task.Basis.TYPED)


def _usual_kind(task_type: str) -> Task.Kind:
    return _USUAL_KINDS.get(task_type, Task.Kind.TIME_BASED)


def _convert_times(task: Task, old_unit: str, log: Log) -> Differences:
    """A new unit alone must not turn 20 days into 20 weeks."""
    factor = calendar_hours_in(old_unit, log) / calendar_hours_in(task.unit, log)
    converted = {}
    for name in _TIME_FIELDS:
        if time := getattr(task, name):
            converted[name] = round_significant(time * factor, 6)
    return assign_fields(task, converted, FIELDS)


def _fill_in(task: Task, proposal: float | None, follows_proposal: bool) -> Differences:
    """Sets what the planner left open."""
    values: dict[str, object] = {"kind": task.kind or _usual_kind(task.task_type).value}
    if task.interval is None or follows_proposal:
        values["interval"] = proposal
    values["first_due"] = task.first_due or timezone.localdate()
    return assign_fields(task, values, FIELDS)


def _combined(earlier: Differences, later: Differences) -> Differences:
    """A field that changed twice goes from its first value to its last."""
    combined = dict(earlier)
    for name, (before, after) in later.items():
        first_value = earlier[name][0] if name in earlier else before
        combined[name] = (first_value, after)
    return combined


def _proposal(task: Task, log: Log, category: Category | None, may_keep_interval: bool) -> tuple[float | None, str]:
    """Today's proposed interval and its source.

    A task whose life data has stopped giving one can still be edited. It then has no proposal, and a warning.
    """
    [mode_life] = lives_of(log, [task])
    try:
        return proposed_interval(task, log, mode_life, category), source_of(task, mode_life)
    except ValidationError:
        if may_keep_interval and task.basis in LIFE_BASES:
            return None, task.source
        raise


def _assign_task(task: Task, values: Mapping[str, object], log: Log) -> Differences:
    """Sets the values and what follows from them, today's proposed interval included."""
    had_proposed_interval = task.proposed is not None and task.interval == task.proposed
    changes = assign_fields(task, values, FIELDS)

    times_changed = any(name in changes for name in _TIME_FIELDS)
    if task.pk and "unit" in changes and not times_changed:
        old_unit, __ = changes["unit"]
        changes |= _convert_times(task, old_unit, log)
    category = RcmAnalysis.of(task.failure_mode).category
    if not task.is_scheduled:
        refuse_run_to_failure("kind", category)

    inputs_changed = any(name in changes for name in _PROPOSAL_FIELDS)
    may_keep_interval = bool(task.pk and task.interval) and not inputs_changed
    proposal, source = _proposal(task, log, category, may_keep_interval)
    # An interval that was the proposal follows its inputs, but never new data by itself.
    follows_proposal = had_proposed_interval and bool(proposal) and inputs_changed and "interval" not in changes
    changes = _combined(changes, _fill_in(task, proposal, follows_proposal))
    if proposal != task.proposed:
        changes["proposed"] = (task.proposed, proposal)
        task.proposed = proposal
    changes |= assign_fields(task, {"source": source}, ["source"])

    check_interval(task, log)
    return changes


def add_task(*, actor: User, mode: FailureMode, **values: Any) -> Task:
    with changing(actor, mode.system_id) as change:
        check_active(mode)
        task = Task(system=mode.system, failure_mode=mode)
        _assign_task(task, values, Log.of(change.system))
        last_number = Task.objects.filter(system=change.system).aggregate(last=Max("number"))["last"]
        task.number = (last_number or 0) + 1
        save_new(change, task, "task.created")
        return task


def update_task(*, actor: User, task: Task, version: int, **values: Any) -> Task:
    """Changes a task. Saving it also takes up the interval that is proposed today."""
    with changing(actor, task.system_id) as change:
        task = change.fresh(task)
        check_active(task.failure_mode)
        check_unchanged(task, version, values)
        changes = _assign_task(task, values, Log.of(change.system))
        save_changed(change, task, "task.changed", changes)
        return task


def set_archived(*, actor: User, task: Task, archived: bool) -> Task:
    with changing(actor, task.system_id) as change:
        task = change.fresh(task)
        save_archived(change, task, archived, "task.archived" if archived else "task.restored")
        return task
