"""What someone may do next with an action. The functions in `changes.py` enforce it."""

from dataclasses import dataclass

from fmeca.models import Action, User


@dataclass(frozen=True)
class AllowedSteps:
    start: bool = False
    back_to_planned: bool = False
    cancel: bool = False
    close: bool = False
    #: Once it is done.
    edit_report: bool = False
    enter_ratings: bool = False


def allowed_steps(action: Action, user: User, *, may_edit: bool, may_rate: bool) -> AllowedSteps:
    """What the user may do next with the action.

    `may_edit` and `may_rate` are the user's rights in its system. The action should have its links prefetched.
    """
    is_owner = may_rate and action.owner_id == user.pk
    if not (may_edit or is_owner):
        return AllowedSteps()

    if action.status == Action.Status.PLANNED:
        return AllowedSteps(start=True, close=True, cancel=may_edit)
    if action.status == Action.Status.IN_PROGRESS:
        return AllowedSteps(back_to_planned=True, close=True, cancel=may_edit)
    if action.status == Action.Status.CANCELLED:
        return AllowedSteps(back_to_planned=may_edit)

    awaits_ratings = any(not link.result for link in action.links.all())
    return AllowedSteps(edit_report=True, enter_ratings=may_edit and awaits_ratings)
