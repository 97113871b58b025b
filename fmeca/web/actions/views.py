from dataclasses import dataclass
from functools import partial

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core import limits
from fmeca.domain.actions import accepted_risks, changes, costs
from fmeca.domain.actions.critical_items import cover_of, critical_items, with_standings
from fmeca.domain.actions.filters import ActionFilter
from fmeca.domain.actions.risk import progress_of
from fmeca.domain.history.wording import describe_entries
from fmeca.domain.permissions import Right, get_in_system, get_system, rights, visible_systems
from fmeca.models import Action, FailureMode
from fmeca.web.actions import forms
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, ids_in, next_url, paginate, render_page

_BOARD_STATUSES = (Action.Status.PLANNED, Action.Status.IN_PROGRESS, Action.Status.DONE)
_CARDS_PER_COLUMN = 50
_HISTORY_SHOWN = 30


@dataclass(frozen=True)
class BoardColumn:
    status: Action.Status
    count: int
    #: The first few.
    actions: QuerySet[Action]

    @property
    def has_more(self) -> bool:
        return self.count > _CARDS_PER_COLUMN


def _board_columns(actions: QuerySet[Action]) -> list[BoardColumn]:
    columns = []
    for status in _BOARD_STATUSES:
        with_status = actions.filter(status=status)
        columns.append(BoardColumn(status, with_status.count(), with_status[:_CARDS_PER_COLUMN]))
    return columns


@require_safe
def plan(request: HttpRequest, id: int, board: bool = False) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    filters = ActionFilter(request.GET, Action.objects.filter(system=system))
    if board:
        columns = _board_columns(filters.qs)
        return render_page(request, "actions/plan.html", system=system, tab="actions", filters=filters, columns=columns)
    listed = paginate(request, filters.qs, 100)
    return render_page(request, "actions/plan.html", system=system, tab="actions", filters=filters, listed=listed)


@require_safe
def my_actions(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    systems = visible_systems(user).filter(archived_at=None)
    actions = Action.objects.filter(owner=user, system__in=systems)
    show_finished = "done" in request.GET
    actions = actions.exclude(status__in=Action.OPEN) if show_finished else actions.open()
    listed = paginate(request, actions.for_display(), 100)
    return render_page(request, "actions/mine.html", listed=listed, done=show_finished)


def _initial_wording(modes: list[FailureMode]) -> dict[str, str]:
    """An action for one failure mode starts from that mode's recommended action, with its first line as the title."""
    recommended = modes[0].recommended_action if len(modes) == 1 else ""
    first_line = recommended.partition("\n")[0]
    title = first_line[: limits.NAME]
    return {"title": title, "description": "" if recommended == title else recommended}


def new_action(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    modes = list(system.failure_modes.filter(pk__in=ids_in(request.GET, "mode")).order_by("ref_order"))
    meeting = system.meetings.filter(pk__in=ids_in(request.GET, "meeting")).first()

    def save(form: forms.NewActionForm) -> HttpResponse:
        values = {name: form.cleaned_data[name] for name in changes.PLAN_FIELDS}
        action = changes.plan_action(actor=user, system=system, targets=form.targets, meeting=meeting, **values)
        messages.success(request, _("%(ref)s has been added.") % {"ref": action.ref})
        return redirect(next_url(request, action.get_absolute_url()))

    return form_page(
        request,
        partial(forms.NewActionForm, system=system, modes=modes, initial=_initial_wording(modes)),
        save,
        "actions/form.html",
        system=system,
        tab="actions",
        title=_("New action"),
        grid_title=_("Target ratings"),
        cancel=next_url(request, reverse("actions", args=[id])),
    )


@require_safe
def action_page(request: HttpRequest, id: int, template: str) -> HttpResponse:
    system = get_in_system(current_user(request), Action, id).system
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    action = Action.objects.for_display().get(pk=id)
    return render_page(
        request,
        template,
        system=system,
        tab="actions",
        action=action,
        progress=progress_of(system, [action])[action.pk],
        criteria=system.criteria_in_use(),
        comments=action.comments.select_related("author"),
        history=describe_entries(action.history.select_related("actor")[:_HISTORY_SHOWN], system.criteria.all()),
    )


def edit_action(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    action = get_in_system(user, Action, id, Right.FACILITATE)

    def save(form: forms.ActionForm) -> HttpResponse:
        changes.update_action(actor=user, action=action, targets=form.targets, **form.changes)
        return redirect(action)

    return form_page(
        request,
        partial(forms.ActionForm, action=action),
        save,
        "actions/form.html",
        system=action.system,
        tab="actions",
        title=action,
        grid_title=_("Target ratings"),
        cancel=action.get_absolute_url(),
    )


def close_action(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    action = get_in_system(user, Action, id)
    changes.require_reporter(user, action)
    may_rate = Right.FACILITATE in rights(user, action.system)

    def save(form: forms.CloseForm) -> HttpResponse:
        changes.close_action(actor=user, action=action, ratings=form.new_ratings, **form.changes)
        return redirect(action)

    return form_page(
        request,
        partial(forms.CloseForm, action=action, may_rate=may_rate),
        save,
        "actions/form.html",
        system=action.system,
        tab="actions",
        title=_("Intervention report: %(action)s") % {"action": action},
        intro="" if may_rate else _("Its failure modes will go to the next meeting, to be rated again."),
        grid_title=_("The ratings after this work"),
        submit=_("Close the action") if action.is_open else _("Save"),
        cancel=action.get_absolute_url(),
    )


@require_safe
def critical_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    items = critical_items(system)
    listed = paginate(request, items, 100)
    return render_page(
        request,
        "actions/critical_items.html",
        system=system,
        tab="ranking",
        listed=listed,
        rows=list(with_standings(system, listed)),
        uncovered=items.unsettled_count,
    )


def accept_risk(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    return_url = next_url(request, reverse("critical-items", args=[mode.system_id]))

    def save(form: forms.AcceptanceForm) -> HttpResponse:
        accepted_risks.accept_risk(actor=user, mode=mode, **form.cleaned_data)
        return redirect(return_url)

    return form_page(
        request,
        partial(forms.AcceptanceForm, initial={"accepted_by": str(user)}),
        save,
        "actions/accept_risk.html",
        cover=cover_of(mode),
        system=mode.system,
        tab="ranking",
        title=_("Accept the risk of %(mode)s") % {"mode": str(mode)[:80]},
        intro=_("The acceptance ends on its date, or sooner if the failure mode is rated worse."),
        cancel=return_url,
    )


@button_view
def withdraw_acceptance(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    accepted_risks.withdraw_acceptance(actor=user, mode=mode)
    return next_url(request, mode.get_absolute_url())


def costs_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    right = Right.FACILITATE if request.method == "POST" else Right.VIEW
    system = get_system(user, id, right)

    def save(form: forms.YearlyCostForm) -> HttpResponse:
        costs.set_yearly_cost(actor=user, system=system, **form.cleaned_data)
        return redirect("costs", id)

    system_costs = costs.costs_of(system)
    return form_page(
        request,
        partial(forms.YearlyCostForm, initial={"year": timezone.localdate().year}),
        save,
        "actions/costs.html",
        system=system,
        tab="actions",
        costs=system_costs,
        listed=paginate(request, system_costs.actions, 100),
    )
