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
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields, check_unchanged, save_next_version
from fmeca.domain.meetings.planning import put_on_next_agenda
from fmeca.domain.permissions import Right, rights, team_of
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.domain.worksheet.ratings import Values, as_json, check_active, parse_ratings, raise_versions, set_agreed
from fmeca.domain.worksheet.structure import find_failure_modes
from fmeca.models import Action, ActionComment, ActionLink, FailureMode, Meeting, Origin, Role, System, User

#: Only a facilitator may change these.
PLAN_FIELDS = ("title", "description", "kind", "owner", "due", "level", "budget")
#: The intervention report, which the owner may fill in too.
REPORT_FIELDS = ("done_on", "done_by", "work_done", "parts_used", "hours", "actual_cost")

#: Failure mode id → criterion key → value, as typed.
RatingsByMode = Mapping[int, Mapping[str, object]]


def possible_owners(system: System) -> QuerySet[User]:
    members = team_of(system).exclude(role=Role.VIEWER)
    return User.objects.filter(is_active=True, pk__in=members.values("user"))


def require_reporter(user: User, action: Action) -> None:
    user_rights = rights(user, action.system)
    is_owner = Right.RATE in user_rights and action.owner_id == user.pk
    if not is_owner and Right.FACILITATE not in user_rights:
        raise PermissionDenied(_("Only its owner or a facilitator can change this action."))


def require_commenter(user: User, action: Action) -> None:
    if not rights(user, action.system) - {Right.VIEW}:
        raise PermissionDenied(_("Only this system's experts and facilitators can comment."))


def _require_facilitator(change: Change) -> None:
    if change.actor is None or Right.FACILITATE not in rights(change.actor, change.system):
        raise PermissionDenied(_("Only a facilitator of this system can do that."))


def _assign_action(change: Change, action: Action, values: Mapping[str, object]) -> Differences:
    differences = assign_fields(action, values, (*PLAN_FIELDS, *REPORT_FIELDS, "status"))
    if "owner" in differences and action.owner and not possible_owners(change.system).contains(action.owner):
        raise invalid("owner", _("The owner must be one of this system's experts or facilitators."))
    if "done_on" in differences and action.done_on and action.done_on > timezone.localdate():
        raise invalid("done_on", _("This date is in the future."))
    return differences


def _modes_to_serve(system: System, ids: list[int]) -> dict[int, FailureMode]:
    if not 1 <= len(ids) <= limits.MODES_OF_AN_ACTION:
        message = _("An action serves from 1 to %(most)s failure modes.") % {"most": limits.MODES_OF_AN_ACTION}
        raise invalid("failure_modes", message)
    return find_failure_modes(system, ids, field="failure_modes", include_archived=True)


def _target_differences(old: Mapping[str, float], new: Mapping[str, float]) -> Differences:
    return {key: (old.get(key), new.get(key)) for key in {**old, **new} if old.get(key) != new.get(key)}


def _set_links(change: Change, action: Action, targets: RatingsByMode) -> bool:
    """Makes these the failure modes that it serves, each with its target. Says whether anything changed."""
    modes = _modes_to_serve(change.system, list(targets))
    links = {link.failure_mode_id: link for link in action.links.select_related("failure_mode")}
    current_ratings = agreed_values(list(targets))
    changed = False

    for mode_id, link in links.items():
        if mode_id not in targets:
            change.log("action.unlinked", action, {"ref": (link.failure_mode.ref, None)}, about=link.failure_mode)
            link.delete()
            changed = True

    for mode_id, typed_target in targets.items():
        mode = modes[mode_id]
        is_new = mode_id not in links
        if is_new:
            check_active(mode)
            link = ActionLink(action=action, failure_mode=mode, initial=as_json(current_ratings[mode_id]))
            change.log("action.linked", action, {"ref": (None, mode.ref)}, about=mode)
        else:
            link = links[mode_id]

        target = as_json(parse_ratings(typed_target, change.criteria()))
        differences = _target_differences(link.target, target)
        if differences:
            change.log("rating.targeted", action, differences, about=mode)
        if differences or is_new:
            link.target = target
            link.save()
            changed = True
    return changed


def create_action(change: Change, targets: RatingsByMode, meeting: Meeting | None = None, **values: Any) -> Action:
    """Creates an action within a larger change, such as an import. `plan_action` makes it a change of its own."""
    if meeting and (meeting.system_id != change.system.pk or meeting.ended_at):
        raise invalid("meeting", _("Choose a meeting of this system that has not ended."))
    last_number = change.system.actions.aggregate(last=Max("number"))["last"] or 0
    action = Action(system=change.system, number=last_number + 1, meeting=meeting)
    # The title is always validated, so a missing one is refused.
    differences = _assign_action(change, action, {"title": "", **values})
    action.save()

    # The history entry's subject already shows the title.
    logged = {name: (None, new) for name, (__, new) in differences.items() if name != "title"}
    change.log("action.created", action, logged)
    _set_links(change, action, targets)
    return action


def plan_action(*, actor: User, system: System, targets: RatingsByMode, **values: Any) -> Action:
    if values.get("status") == Action.Status.DONE:
        raise invalid("status", _("An action is done when it is closed. Close it instead."))
    with changing(actor, system.pk) as change:
        return create_action(change, targets, **values)


@contextmanager
def _changing_action(
    actor: User, action: Action, version: int, values: Mapping[str, object]
) -> Iterator[tuple[Change, Action]]:
    """A change that its owner or a facilitator may make. It gives the action as it is under the lock."""
    with changing(actor, action.system_id, Right.VIEW) as change:
        action = change.fresh(action)
        require_reporter(actor, action)
        check_unchanged(action, version, values)
        yield change, action


def update_action(
    *, actor: User, action: Action, version: int, targets: RatingsByMode | None = None, **values: Any
) -> None:
    """Changes an action's fields, and its failure modes and their targets.

    What is allowed depends on what really changes, so the checks follow the writes, which a refusal rolls back.
    """
    with _changing_action(actor, action, version, values) as (change, action):
        differences = _assign_action(change, action, values)
        action.save()
        old_and_new_status = differences.get("status", ())
        if Action.Status.DONE in old_and_new_status:
            raise invalid("status", _("An action becomes done by being closed, and then stays done."))
        if differences:
            change.log("action.changed", action, differences)

        links_changed = False
        if targets is not None:
            links_changed = _set_links(change, action, targets)
        if links_changed and action.status == Action.Status.DONE:
            raise Conflict(_("This action is done, so its failure modes and targets stay as they are."))

        plan_changed = any(name in differences for name in PLAN_FIELDS)
        if links_changed or plan_changed or Action.Status.CANCELLED in old_and_new_status:
            _require_facilitator(change)
        if differences or links_changed:
            save_next_version(action, only_version=True)


def _mark_done(change: Change, action: Action, report: Mapping[str, object]) -> None:
    values = {"done_on": None, **report, "status": Action.Status.DONE}
    if not values["done_on"]:
        values["done_on"] = action.done_on or timezone.localdate()
    differences = _assign_action(change, action, values)
    save_next_version(action)
    change.log("action.closed", action, differences)


def _check_can_close(change: Change, action: Action, awaiting: list[ActionLink], ratings: RatingsByMode) -> None:
    if action.status == Action.Status.CANCELLED:
        raise Conflict(_("This action is cancelled."))
    if unknown := ratings.keys() - {link.failure_mode_id for link in awaiting}:
        raise invalid("ratings", _("This action awaits no rating of failure mode %(id)s.") % {"id": min(unknown)})
    if ratings:
        _require_facilitator(change)


def _note_ratings_before_work(link: ActionLink, current: Values) -> None:
    link.before = as_json(current)
    # A criterion that was unrated when the action was planned starts from here.
    link.initial = link.before | link.initial


def _rate_again(change: Change, link: ActionLink, current: Values, typed: Mapping[str, object]) -> None:
    """Makes the typed ratings, if there are any, the failure mode's agreed ratings and the link's result."""
    parsed = parse_ratings(typed, change.criteria())
    new_ratings = {key: value for key, value in parsed.items() if value is not None}
    if not new_ratings:
        return
    mode = link.failure_mode
    check_active(mode)
    raise_versions(set_agreed(change, {mode: new_ratings}, Origin.TYPED, "rating.after_action"))
    FailureMode.objects.filter(pk=mode.pk).update(to_review=False)
    link.result = as_json({**current, **new_ratings})


def _close_links(change: Change, links: list[ActionLink], ratings: RatingsByMode) -> None:
    """Records each failure mode's ratings before and after the work. One with no new ratings goes to a meeting."""
    current = agreed_values([link.failure_mode_id for link in links])
    to_review = []
    for link in links:
        mode = link.failure_mode
        _note_ratings_before_work(link, current[mode.pk])
        _rate_again(change, link, current[mode.pk], ratings.get(mode.pk, {}))
        link.save()
        if not link.result and not mode.archived_at:
            to_review.append(mode.pk)
            change.log("failuremode.to_review", mode)

    if to_review:
        FailureMode.objects.filter(pk__in=to_review).update(to_review=True)
        put_on_next_agenda(change, to_review)


def _take_late_ratings(change: Change, links: list[ActionLink], ratings: RatingsByMode) -> None:
    """Records the ratings that were left out when the action was closed."""
    current = agreed_values([link.failure_mode_id for link in links])
    for link in links:
        mode_id = link.failure_mode_id
        _rate_again(change, link, current[mode_id], ratings.get(mode_id, {}))
        link.save()


def close_action(*, actor: User, action: Action, version: int, ratings: RatingsByMode, **report: Any) -> None:
    """Marks the action done, with its intervention report and the new ratings of its failure modes.

    On an action that is already done, it takes the ratings that are still awaited.
    """
    with _changing_action(actor, action, version, report) as (change, action):
        awaiting = [link for link in action.links.select_related("failure_mode") if not link.result]
        _check_can_close(change, action, awaiting, ratings)

        was_open = action.is_open
        _mark_done(change, action, report)
        with change.with_reason(str(action)):
            if was_open:
                _close_links(change, awaiting, ratings)
            else:
                _take_late_ratings(change, awaiting, ratings)


def add_comment(*, actor: User, action: Action, text: str) -> ActionComment:
    with changing(actor, action.system_id, Right.VIEW, reason=text.strip()) as change:
        require_commenter(actor, action)
        comment = ActionComment(action=action, author=actor)
        assign_fields(comment, {"text": text}, ["text"])
        comment.save()
        change.log("action.commented", action)
        return comment
