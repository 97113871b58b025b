"""Planning, changing and closing actions. A facilitator may do all of it; an owner reports on their own."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import limits
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.changes import Change, changing
from fmeca.domain.edits import assign_fields, check_unchanged
from fmeca.domain.meetings.planning import put_on_next_agenda
from fmeca.domain.permissions import Right, rights, team_of
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.domain.worksheet.ratings import as_json, check_active, parse_ratings, raise_versions, set_agreed
from fmeca.models import Action, ActionComment, ActionLink, FailureMode, Meeting, Origin, Role, System, User

PLAN = ("title", "description", "kind", "owner", "due", "level", "budget")
REPORT = ("done_on", "done_by", "work_done", "parts_used", "hours", "actual_cost")

#: Failure mode id → criterion key → value, as typed.
RatingsByMode = Mapping[int, Mapping[str, object]]


def possible_owners(system: System) -> QuerySet[User]:
    return User.objects.filter(is_active=True, pk__in=team_of(system).exclude(role=Role.VIEWER).values("user"))


def may_report(user: User, action: Action) -> bool:
    held = rights(user, action.system)
    return Right.FACILITATE in held or (Right.RATE in held and action.owner_id == user.pk)


def require_reporter(user: User, action: Action) -> None:
    if not may_report(user, action):
        raise PermissionDenied(_("Only its owner or a facilitator can change this action."))


def _require_facilitator(change: Change) -> None:
    if not (change.actor and Right.FACILITATE in rights(change.actor, change.system)):
        raise PermissionDenied(_("Only a facilitator of this system can do that."))


def _store(change: Change, action: Action, values: Mapping[str, Any]) -> dict[str, Any]:
    changes = assign_fields(action, values, (*PLAN, *REPORT, "status"))
    if "owner" in changes and action.owner and not possible_owners(change.system).contains(action.owner):
        raise invalid("owner", _("The owner must be one of this system's experts or facilitators."))
    if "done_on" in changes and action.done_on and action.done_on > timezone.localdate():
        raise invalid("done_on", _("This date is in the future."))
    action.save()
    return changes


def _set_links(change: Change, action: Action, targets: RatingsByMode) -> bool:
    """Makes these the failure modes that it serves, each with its target. Says whether anything changed."""
    if not 0 < len(targets) <= limits.MODES_OF_AN_ACTION:
        message = _("An action serves from 1 to %(most)s failure modes.") % {"most": limits.MODES_OF_AN_ACTION}
        raise invalid("failure_modes", message)
    modes = change.system.failure_modes.in_bulk(list(targets))
    if missing := targets.keys() - modes.keys():
        raise invalid("failure_modes", _("This worksheet has no failure mode %(id)s.") % {"id": min(missing)})
    links = {link.failure_mode_id: link for link in action.links.select_related("failure_mode")}
    current, changed = agreed_values(list(targets)), False
    for link in [link for pk, link in links.items() if pk not in targets]:
        change.log("action.unlinked", action, {"ref": (link.failure_mode.ref, None)}, about=link.failure_mode)
        link.delete()
        changed = True
    for pk, typed in targets.items():
        mode = modes[pk]
        if pk not in links:
            check_active(mode)
            links[pk] = ActionLink(action=action, failure_mode=mode, initial=as_json(current[pk]))
            change.log("action.linked", action, {"ref": (None, mode.ref)}, about=mode)
        link, target = links[pk], as_json(parse_ratings(typed, change.criteria()))
        aims = {key: (link.target.get(key), target.get(key)) for key in link.target | target}
        if moved := {key: pair for key, pair in aims.items() if pair[0] != pair[1]}:
            change.log("rating.targeted", action, moved, about=mode)
        if moved or link.pk is None:
            link.target, changed = target, True
            link.save()
    return changed


def create_action(change: Change, targets: RatingsByMode, meeting: Meeting | None = None, **values: Any) -> Action:
    if meeting and (meeting.system_id != change.system.pk or meeting.ended_at):
        raise invalid("meeting", _("Choose a meeting of this system that has not ended."))
    number = (change.system.actions.aggregate(last=Max("number"))["last"] or 0) + 1
    action = Action(system=change.system, number=number, meeting=meeting)
    changes = _store(change, action, {"title": "", **values})
    change.log("action.created", action, {name: (None, new) for name, (__, new) in changes.items() if name != "title"})
    _set_links(change, action, targets)
    return action


def plan_action(*, actor: User, system: System, targets: RatingsByMode, **values: Any) -> Action:
    if values.get("status") == Action.Status.DONE:
        raise invalid("status", _("An action is done when it is closed. Close it instead."))
    with changing(actor, system.pk) as change:
        return create_action(change, targets, **values)


@contextmanager
def _reporting(actor: User, action: Action, version: int, values: Mapping[str, Any]) -> Iterator[tuple[Change, Action]]:
    with changing(actor, action.system_id, Right.VIEW) as change:
        action = change.fresh(action)
        require_reporter(actor, action)
        check_unchanged(action, version, values)
        yield change, action


def update_action(
    *, actor: User, action: Action, version: int, targets: RatingsByMode | None = None, **values: Any
) -> None:
    with _reporting(actor, action, version, values) as (change, action):
        changes = _store(change, action, values)
        if Action.Status.DONE in changes.get("status", ()):
            raise invalid("status", _("An action becomes done by being closed, and then stays done."))
        if changes:
            change.log("action.changed", action, changes)
        relinked = targets is not None and _set_links(change, action, targets)
        if relinked and action.status == Action.Status.DONE:
            raise Conflict(_("This action is done, so its failure modes and targets stay as they are."))
        if relinked or changes.keys() & set(PLAN) or Action.Status.CANCELLED in changes.get("status", ()):
            _require_facilitator(change)
        if changes or relinked:
            action.version += 1
            action.save(update_fields=["version"])


def close_action(*, actor: User, action: Action, version: int, ratings: RatingsByMode, **report: Any) -> None:
    """Fills the intervention report. A failure mode that gets no new ratings goes to the next meeting.

    On an action that is already done, it takes the ratings that are still awaited.
    """
    with _reporting(actor, action, version, report) as (change, action):
        if action.status == Action.Status.CANCELLED:
            raise Conflict(_("This action is cancelled."))
        links = {link.failure_mode_id: link for link in action.links.select_related("failure_mode") if not link.result}
        if unknown := ratings.keys() - links.keys():
            raise invalid("ratings", _("This action awaits no rating of failure mode %(id)s.") % {"id": min(unknown)})
        if ratings:
            _require_facilitator(change)
        was_open, current = action.is_open, agreed_values(list(links))
        report = {"done_on": action.done_on or timezone.localdate()} | {
            k: v for k, v in report.items() if v or k != "done_on"
        }
        action.version += 1
        change.log("action.closed", action, _store(change, action, report | {"status": Action.Status.DONE}))
        change.reason = str(action)
        waiting = []
        for pk, link in links.items():
            mode = link.failure_mode
            if was_open:
                link.before = as_json(current[pk])
                link.initial = link.before | link.initial
            typed = parse_ratings(ratings.get(pk, {}), change.criteria())
            if new := {key: value for key, value in typed.items() if value is not None}:
                check_active(mode)
                raise_versions(set_agreed(change, {mode: new}, Origin.TYPED, "rating.after_action"))
                link.result = as_json(current[pk] | new)
                FailureMode.objects.filter(pk=pk).update(to_review=False)
            elif was_open and not mode.archived_at:
                waiting.append(pk)
                change.log("failuremode.to_review", mode)
            link.save()
        if waiting:
            FailureMode.objects.filter(pk__in=waiting).update(to_review=True)
            put_on_next_agenda(change, waiting)


def require_commenter(user: User, action: Action) -> None:
    if rights(user, action.system) <= {Right.VIEW}:
        raise PermissionDenied(_("Only this system's experts and facilitators can comment."))


def comment(*, actor: User, action: Action, text: str) -> ActionComment:
    with changing(actor, action.system_id, Right.VIEW, reason=text.strip()) as change:
        require_commenter(actor, action)
        new = ActionComment(action=action, author=actor)
        assign_fields(new, {"text": text}, ["text"])
        new.save()
        change.log("action.commented", action)
        return new
