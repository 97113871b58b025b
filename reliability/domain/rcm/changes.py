"""Answering the RCM questions. A changed answer reopens those that depended on it."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import invalid
from fmeca.domain.actions.changes import create_action
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.domain.worksheet.failure_modes import update_failure_mode
from fmeca.domain.worksheet.ratings import check_active
from fmeca.models import Action, FailureMode, User
from reliability.maths import rcm
from reliability.models import RcmAnalysis, TaskType
from reliability.models.maintenance import TaskAnswer

_CONSEQUENCES = ("evident", "safety", "operational")
FIELDS = ("performance_standard", *_CONSEQUENCES, "fallback")


def update_analysis(*, actor: User, mode: FailureMode, version: int | None = None, **values: Any) -> RcmAnalysis:
    """Changes a failure mode's RCM analysis.

    The released REST route may leave the version out. Pages always give it.
    """
    with changing(actor, mode.system_id) as change:
        return save_analysis(change, change.fresh(mode), version=version, **values)


@transaction.atomic
def update_function(
    *,
    actor: User,
    mode: FailureMode,
    version: int,
    analysis_version: int,
    performance_standard: str | None = None,
    **values: Any,
) -> None:
    """Changes a failure mode together with its performance standard, which its analysis holds."""
    if performance_standard is not None:
        update_analysis(actor=actor, mode=mode, version=analysis_version, performance_standard=performance_standard)
    update_failure_mode(actor=actor, mode=mode, version=version, **values)


def save_analysis(
    change: Change,
    mode: FailureMode,
    *,
    version: int | None = None,
    answers: Mapping[str, TaskAnswer | None] | None = None,
    plan_redesign: bool = False,
    **values: Any,
) -> RcmAnalysis:
    """Saves answers to the RCM questions within a larger change, and plans the first redesign that they call for.

    `answers` is by type of task, and None takes one back. A new category clears the old one's decisions.
    A redesign that was cancelled or moved is replaced only on request: by `plan_redesign`, or by choosing it anew.
    """
    check_active(mode)
    analysis = RcmAnalysis.of(mode)
    if version is not None:
        check_unchanged(analysis, version, values)

    consequences = _consequences_after(analysis, values)
    values |= consequences
    analysis.safety_reopened = analysis.concerns_safety and consequences["safety"] is None
    earlier_answers = analysis.answers
    new_category = rcm.category(**consequences)
    if new_category != analysis.category:
        values = {"fallback": "", **values}
        earlier_answers = {}
        if new_category in rcm.SAFETY_CATEGORIES:
            _forget_finished_redesign(analysis)

    changes = assign_fields(analysis, values, FIELDS)
    new_answers = answers or {}
    _check_answers(analysis, new_answers)
    changes |= _assign_answers(analysis, {**earlier_answers, **new_answers})
    _check_fallback(analysis)
    if plan_redesign and analysis.outcome != rcm.Outcome.REDESIGN:
        raise invalid("plan_redesign", _("The answers do not call for a redesign."))

    save_changed(change, analysis, "rcmanalysis.changed", changes)
    chose_redesign = "fallback" in changes and analysis.fallback == rcm.Outcome.REDESIGN
    may_plan = analysis.action is None or plan_redesign or chose_redesign
    if may_plan and analysis.lacks_redesign:
        _create_redesign_action(change, analysis)
    return analysis


def refuse_run_to_failure(field: str, category: rcm.Category | None) -> None:
    if category in rcm.SAFETY_CATEGORIES:
        text = _("Category %(number)s concerns safety, so it cannot run to failure. It needs a task or a redesign.")
        raise invalid(field, text % {"number": category})


def _consequences_after(analysis: RcmAnalysis, values: Mapping[str, bool | None]) -> dict[str, bool | None]:
    """The answers to the consequence questions once the values are applied. Those off the path are None."""
    evident = values.get("evident", analysis.evident)
    if evident == analysis.evident:
        safety = values.get("safety", analysis.safety)
        operational = values.get("operational", analysis.operational)
    else:
        # A hidden failure has a different safety question, so the old answers no longer hold.
        safety = values.get("safety")
        operational = values.get("operational")

    on_path = rcm.consequence_questions(evident, safety)
    return {
        "evident": evident,
        "safety": safety if "safety" in on_path else None,
        "operational": operational if "operational" in on_path else None,
    }


def _check_answers(analysis: RcmAnalysis, answers: Mapping[str, TaskAnswer | None]) -> None:
    if answers and analysis.category is None:
        raise invalid("answers", _("Answer the consequence questions first."))
    asked = rcm.task_questions(analysis.category)
    for task_type in answers:
        if task_type not in asked:
            raise invalid("answers", _("“%(name)s” is not asked in this category.") % {"name": task_type})
    for answer in answers.values():
        if answer and not answer["reason"].strip():
            raise invalid("answers", _("Give the reason for each answer."))


def _assign_answers(analysis: RcmAnalysis, answers: Mapping[str, TaskAnswer | None]) -> Differences:
    old_answers = analysis.answers
    analysis.answers = {task_type: dict(answer) for task_type, answer in answers.items() if answer}

    changes: Differences = {}
    for task_type in TaskType.values:
        before = old_answers.get(task_type)
        after = analysis.answers.get(task_type)
        if before != after:
            changes[task_type] = (_for_history(before), _for_history(after))
    return changes


def _for_history(answer: TaskAnswer | None) -> list[bool | str] | None:
    return [answer["applies"], answer["reason"]] if answer else None


def _check_fallback(analysis: RcmAnalysis) -> None:
    if analysis.fallback == rcm.Outcome.RUN_TO_FAILURE:
        refuse_run_to_failure("fallback", analysis.category)
    if analysis.fallback and analysis.category is None:
        raise invalid("fallback", _("Answer the consequence questions first."))


def _forget_finished_redesign(analysis: RcmAnalysis) -> None:
    """A redesign that was done before the harm to safety was found has not removed it, so it must not cover it."""
    if analysis.action and analysis.action.status == Action.Status.DONE:
        analysis.action = None


def _create_redesign_action(change: Change, analysis: RcmAnalysis) -> None:
    mode = analysis.failure_mode
    title = _("Redesign against %(name)s") % {"name": mode}
    title_on_one_line = " ".join(title.split())
    description = _("Its RCM analysis, in category %(number)s, found no task that is applicable and effective.")
    analysis.action = create_action(
        change,
        {mode.pk: {}},
        title=title_on_one_line[: limits.NAME],
        description=description % {"number": analysis.category},
        kind=Action.Kind.IMPROVEMENT.value,
    )
    analysis.save()
