from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core import limits
from fmeca.domain.actions import changes, costs, critical_items
from fmeca.domain.actions.filters import ActionFilter
from fmeca.domain.actions.risk import progress_of
from fmeca.domain.history.wording import describe_entries
from fmeca.domain.permissions import Right, get_in_system, get_system, rights, visible_systems
from fmeca.domain.scoring.ranking import Ranking
from fmeca.models import Action, FailureMode
from fmeca.web.actions import forms
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, ids_in, next_url, paginate, render_page

_ON_THE_BOARD = 50


@require_safe
def plan(request: HttpRequest, id: int, board: bool = False) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    filters = ActionFilter(request.GET, Action.objects.filter(system=system))
    if not board:
        listed = paginate(request, filters.qs, 100)
        return render_page(request, "actions/plan.html", system=system, tab="actions", filters=filters, listed=listed)
    columns = [
        (status, label, filters.qs.filter(status=status).count(), filters.qs.filter(status=status)[:_ON_THE_BOARD])
        for status, label in Action.Status.choices[:3]
    ]
    return render_page(request, "actions/plan.html", system=system, tab="actions", filters=filters, columns=columns)


@require_safe
def my_actions(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    own = Action.objects.filter(owner=user, system__in=visible_systems(user).filter(archived_at=None))
    done = "done" in request.GET
    listed = paginate(request, (own.exclude(status__in=Action.OPEN) if done else own.open()).for_display(), 100)
    return render_page(request, "actions/mine.html", listed=listed, done=done)


def new_action(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    modes = list(system.failure_modes.filter(pk__in=ids_in(request.GET, "mode")).order_by("ref_order"))
    meeting = system.meetings.filter(pk__in=ids_in(request.GET, "meeting")).first()
    advice = modes[0].recommended_action if len(modes) == 1 else ""
    title = advice.partition("\n")[0][: limits.NAME]

    def save(form: forms.NewActionForm) -> HttpResponse:
        values = {name: form.cleaned_data[name] for name in changes.PLAN}
        action = changes.plan_action(actor=user, system=system, targets=form.targets, meeting=meeting, **values)
        messages.success(request, _("%(ref)s has been added.") % {"ref": action.ref})
        return redirect(next_url(request, action.get_absolute_url()))

    initial = {"title": title, "description": "" if advice == title else advice}
    return form_page(
        request,
        partial(forms.NewActionForm, system=system, modes=modes, initial=initial),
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
    user = current_user(request)
    system = get_in_system(user, Action, id).system
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    action = Action.objects.for_display().get(pk=id)
    progress = progress_of(system, [action])[id]
    return render_page(
        request,
        template,
        system=system,
        tab="actions",
        action=action,
        progress=progress,
        awaited=action.status == Action.Status.DONE and any(item.result is None for item in progress),
        criteria=system.criteria_in_use(),
        may_report=changes.may_report(user, action) and not system.archived_at,
        comments=action.comments.select_related("author"),
        history=describe_entries(action.history.select_related("actor")[:30], system.criteria.all()),
    )


def edit_action(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    action = get_in_system(user, Action, id, Right.FACILITATE)

    def save(form: forms.ActionForm) -> HttpResponse:
        values = {name: value for name, value in form.changes.items() if name in (*form.Meta.fields, "version")}
        changes.update_action(actor=user, action=action, targets=form.targets, **values)
        return redirect(action)

    words: dict[str, Any] = {"title": action, "grid_title": _("Target ratings"), "cancel": action.get_absolute_url()}
    make_form = partial(forms.ActionForm, action=action)
    return form_page(request, make_form, save, "actions/form.html", system=action.system, tab="actions", **words)


def close_action(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    action = get_in_system(user, Action, id)
    changes.require_reporter(user, action)
    may_rate = Right.FACILITATE in rights(user, action.system)

    def save(form: forms.CloseForm) -> HttpResponse:
        report = {name: value for name, value in form.changes.items() if name in (*changes.REPORT, "version")}
        changes.close_action(actor=user, action=action, ratings=form.new_ratings, **report)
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
    items, ranking = critical_items.critical_items(system), Ranking(system)
    listed = paginate(request, items, 100)
    return render_page(
        request,
        "actions/critical_items.html",
        system=system,
        tab="ranking",
        listed=listed,
        rows=[(cover, ranking.standing(cover.mode)) for cover in listed],
        uncovered=items.unsettled,
    )


def accept_risk(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    done = next_url(request, reverse("critical-items", args=[mode.system_id]))

    def save(form: forms.AcceptanceForm) -> HttpResponse:
        critical_items.accept_risk(actor=user, mode=mode, **form.cleaned_data)
        return redirect(done)

    return form_page(
        request,
        partial(forms.AcceptanceForm, initial={"accepted_by": str(user)}),
        save,
        system=mode.system,
        tab="ranking",
        title=_("Accept the risk of %(mode)s") % {"mode": str(mode)[:80]},
        intro=_("The acceptance ends on its date, or sooner if the failure mode is rated worse."),
        cancel=done,
    )


@button_view
def withdraw_acceptance(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    critical_items.withdraw_acceptance(actor=user, mode=mode)
    return next_url(request, mode.get_absolute_url())


def costs_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)

    def save(form: forms.YearlyCostForm) -> HttpResponse:
        costs.set_yearly_cost(actor=user, system=system, **form.cleaned_data)
        return redirect("costs", id)

    found = costs.costs_of(system)
    make_form = partial(forms.YearlyCostForm, initial={"year": timezone.localdate().year})
    context: dict[str, Any] = {"costs": found, "listed": paginate(request, found.actions, 100)}
    return form_page(request, make_form, save, "actions/costs.html", system=system, tab="actions", **context)
