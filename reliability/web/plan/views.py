from functools import partial
from typing import Any

from django.forms import model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.forms import EditForm
from fmeca.web.pages import button_view, form_page, next_url, render_page
from reliability.domain.plan import changes, programme
from reliability.models import Task, TaskType
from reliability.web.plan.forms import EditTaskForm, TaskForm

_USUAL_BASES = {"inspection": Task.Basis.PF, "operational_check": Task.Basis.UNAVAILABILITY}


@require_safe
def plan(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    rounds = programme.rounds(items := programme.whole_plan(system))
    return render_page(
        request,
        "reliability/plan/plan.html",
        system=system,
        tab="plan",
        rounds=rounds,
        workload=programme.workload(items),
        untimed=sum(item.task.duration is None for item in items),
        calendar=programme.calendar(rounds),
        uncovered=programme.uncovered(system),
        archived=Task.objects.filter(system=system).exclude(archived_at=None),
    )


@require_safe
def checklist(request: HttpRequest, id: int) -> HttpResponse:
    """Of the round that this task is in."""
    task = get_in_system(current_user(request), Task, id)
    for one in programme.rounds(programme.whole_plan(task.system)):
        if any(item.task == task for item in one.items):
            return render_page(request, "reliability/plan/checklist.html", system=task.system, tab="plan", round=one)
    raise Http404


def _task_page(request: HttpRequest, task: Task, make_form: Any) -> HttpResponse:
    after = next_url(request, task.get_absolute_url())

    def save(form: TaskForm) -> HttpResponse:
        if isinstance(form, EditForm):
            changes.update_task(actor=current_user(request), task=task, **form.changes)
        else:
            changes.add_task(actor=current_user(request), mode=task.failure_mode, **form.cleaned_data)
        return redirect(after)

    title = _("A task against %(name)s") % {"name": task.failure_mode}
    return form_page(
        request,
        make_form,
        save,
        "reliability/plan/task_form.html",
        system=task.system,
        tab="plan",
        title=title,
        cancel=after,
    )


def new_task(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id, Right.FACILITATE)
    kind = next((value for value in TaskType.values if value == request.GET.get("type")), "")
    initial = {"task_type": kind, "basis": _USUAL_BASES.get(kind, Task.Basis.TYPED)}
    return _task_page(request, Task(system=mode.system, failure_mode=mode), partial(TaskForm, initial=initial))


def edit_task(request: HttpRequest, id: int) -> HttpResponse:
    task = get_in_system(current_user(request), Task, id, Right.FACILITATE)
    return _task_page(request, task, partial(EditTaskForm, initial=model_to_dict(task)))


@button_view
def archive_task(request: HttpRequest, id: int, archived: bool) -> str:
    task = get_in_system(user := current_user(request), Task, id, Right.FACILITATE)
    changes.set_archived(actor=user, task=task, archived=archived)
    return next_url(request, reverse("plan", args=[task.system_id]))
