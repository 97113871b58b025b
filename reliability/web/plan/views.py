from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from django.forms import model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.registry import Shortfall
from fmeca.domain.scoring.ranking import Ranking, Standing
from fmeca.models import FailureMode, System
from fmeca.web.authentication import current_user
from fmeca.web.forms import EditForm
from fmeca.web.pages import button_view, form_page, next_url, render_page
from reliability.domain.plan import changes, programme
from reliability.domain.plan.coverage import Uncovered
from reliability.domain.plan.overview import plan_overview
from reliability.domain.plan.safety_cover import safety_analyses
from reliability.models import Task, TaskType
from reliability.web.plan.forms import EditTaskForm, TaskForm

_MAX_UNCOVERED_SHOWN = 100
_MAX_COVERED_SHOWN = 100


@dataclass(frozen=True)
class UncoveredCard:
    shown: list[tuple[Standing, Sequence[Shortfall] | None]]
    more: int


def _uncovered_cards(system: System, uncovered: Uncovered) -> tuple[UncoveredCard, UncoveredCard]:
    """That of the failure modes that concern safety, and that of the others."""
    standings = Ranking(system).standings(cover.mode for cover in uncovered.modes[:_MAX_UNCOVERED_SHOWN])

    def card_of(mode_ids: set[int]) -> UncoveredCard:
        own = [standing for standing in standings if standing.mode.pk in mode_ids]
        shown = [(standing, uncovered.shortfalls.get(standing.mode.pk)) for standing in own]
        return UncoveredCard(shown, more=len(mode_ids) - len(shown))

    all_ids = set(uncovered.modes.refs)
    safety_ids = set(safety_analyses(system).values_list("failure_mode", flat=True))
    return card_of(all_ids & safety_ids), card_of(all_ids - safety_ids)


@require_safe
def plan(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    overview = plan_overview(system)
    uncovered_safety, uncovered = _uncovered_cards(system, overview.uncovered)
    return render_page(
        request,
        "reliability/plan/plan.html",
        system=system,
        tab="plan",
        rounds=overview.rounds,
        workload=overview.workload,
        has_workload=any(trade.hours for trade in overview.workload),
        untimed=overview.untimed_tasks,
        calendar=overview.calendar,
        uncovered_safety=uncovered_safety,
        uncovered=uncovered,
        safety_cover=overview.safety_cover[:_MAX_COVERED_SHOWN],
        more_safety_cover=len(overview.safety_cover[_MAX_COVERED_SHOWN:]),
        archived=Task.objects.filter(system=system).exclude(archived_at=None),
    )


@require_safe
def checklist(request: HttpRequest, id: int) -> HttpResponse:
    """The checklist of the round that this task is in."""
    task = get_in_system(current_user(request), Task, id)
    task_round = programme.round_with(task)
    if task_round is None:
        raise Http404
    return render_page(request, "reliability/plan/checklist.html", system=task.system, tab="plan", round=task_round)


def _task_page(request: HttpRequest, task: Task, make_form: Callable[..., TaskForm]) -> HttpResponse:
    return_url = next_url(request, task.get_absolute_url())

    def save(form: TaskForm) -> HttpResponse:
        if isinstance(form, EditForm):
            changes.update_task(actor=current_user(request), task=task, **form.changes)
        else:
            changes.add_task(actor=current_user(request), mode=task.failure_mode, **form.cleaned_data)
        return redirect(return_url)

    title = _("A task against %(name)s") % {"name": task.failure_mode}
    return form_page(
        request,
        make_form,
        save,
        "reliability/plan/task_form.html",
        system=task.system,
        tab="plan",
        title=title,
        cancel=return_url,
    )


def new_task(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id, Right.FACILITATE)
    task_type = request.GET.get("type", "")
    if task_type not in TaskType.values:
        task_type = ""
    initial = {"task_type": task_type, "basis": changes.usual_basis(task_type)}
    return _task_page(request, Task(system=mode.system, failure_mode=mode), partial(TaskForm, initial=initial))


def edit_task(request: HttpRequest, id: int) -> HttpResponse:
    task = get_in_system(current_user(request), Task, id, Right.FACILITATE)
    return _task_page(request, task, partial(EditTaskForm, initial=model_to_dict(task)))


@button_view
def archive_task(request: HttpRequest, id: int, archived: bool) -> str:
    user = current_user(request)
    task = get_in_system(user, Task, id, Right.FACILITATE)
    changes.set_archived(actor=user, task=task, archived=archived)
    return next_url(request, reverse("plan", args=[task.system_id]))
