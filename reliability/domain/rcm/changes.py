"""Answering the RCM questions. A changed answer reopens those that depended on it."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import invalid
from fmeca.domain.actions.changes import create_action
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_changed
from fmeca.domain.worksheet.ratings import check_active
from fmeca.models import Action, FailureMode, User
from reliability.maths import rcm
from reliability.models import RcmAnalysis, TaskType

CONSEQUENCES = ("evident", "safety", "operational")
FIELDS = ("performance_standard", *CONSEQUENCES, "fallback")


def refuse_run_to_failure(field: str, category: int | None) -> None:
    if category in rcm.SAFETY_CATEGORIES:
        text = _("Category %(number)s concerns safety, so it cannot run to failure. It needs a task or a redesign.")
        raise invalid(field, text % {"number": category})


def _said(answer: Mapping[str, Any] | None) -> list[Any] | None:
    return [answer["applies"], answer["reason"]] if answer else None


def _answer_tasks(analysis: RcmAnalysis, kept: dict[str, Any], given: Mapping[str, Any]) -> Differences:
    asked = rcm.task_questions(analysis.category) if analysis.category else ()
    if extra := [kind for kind in given if kind not in asked]:
        text = _("“%(name)s” is not asked in this category.") if asked else _("Answer the consequence questions first.")
        raise invalid("answers", text % {"name": extra[0]})
    if any(answer and not answer["reason"].strip() for answer in given.values()):
        raise invalid("answers", _("Give the reason for each answer."))
    before = analysis.answers
    analysis.answers = {kind: dict(answer) for kind, answer in (kept | dict(given)).items() if answer}
    moved = (kind for kind in TaskType if before.get(kind) != analysis.answers.get(kind))
    return {kind.value: (_said(before.get(kind)), _said(analysis.answers.get(kind))) for kind in moved}


def _plan_redesign(change: Change, analysis: RcmAnalysis) -> None:
    if analysis.outcome == "redesign" and not (analysis.action and analysis.action.status != Action.Status.CANCELLED):
        mode = analysis.failure_mode
        title = " ".join((_("Redesign against %(name)s") % {"name": mode}).split())[: limits.NAME]
        why = _("Its RCM analysis, in category %(number)s, found no task that is applicable and effective.")
        kind, description = Action.Kind.IMPROVEMENT.value, why % {"number": analysis.category}
        analysis.action = create_action(change, {mode.pk: {}}, title=title, description=description, kind=kind)
        analysis.save()


def save_answers(change: Change, mode: FailureMode, values: dict[str, Any], version: int | None = None) -> RcmAnalysis:
    check_active(mode)
    analysis, answers = RcmAnalysis.of(mode), values.pop("answers", {})
    if version is not None:
        check_unchanged(analysis, version, values)
    was, now = analysis.category, {name: values.get(name, getattr(analysis, name)) for name in CONSEQUENCES}
    if now["evident"] != analysis.evident:  # the safety question of a hidden failure is another question
        now |= {name: values.get(name) for name in CONSEQUENCES[1:]}
    on_path = rcm.consequence_questions(now["evident"], now["safety"])
    values |= {name: now[name] if name in on_path else None for name in CONSEQUENCES}
    is_same = rcm.category(*(values[name] for name in CONSEQUENCES)) == was
    changes = assign_fields(analysis, values if is_same else {"fallback": ""} | values, FIELDS)
    changes |= _answer_tasks(analysis, analysis.answers if is_same else {}, answers)
    if analysis.fallback == "run_to_failure":
        refuse_run_to_failure("fallback", analysis.category)
    if analysis.fallback and analysis.category is None:
        raise invalid("fallback", _("Answer the consequence questions first."))
    save_changed(change, analysis, changes)
    _plan_redesign(change, analysis)
    return analysis


def decide(*, actor: User, mode: FailureMode, version: int | None = None, **values: Any) -> RcmAnalysis:
    """The released REST route may leave the version out. Pages always give it."""
    with changing(actor, mode.system_id) as change:
        return save_answers(change, change.fresh(mode), values, version)
