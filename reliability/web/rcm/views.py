from functools import partial
from typing import Any

from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.actions.critical_items import cover_of
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.pages import button_view, form_page, paginate, render_page
from reliability.domain.plan.programme import active_tasks, plan_tasks
from reliability.domain.rcm import changes, questions
from reliability.domain.rcm.listing import ModesToAnalyse
from reliability.models import Log, RcmAnalysis, Task
from reliability.web.rcm.diagram import decision_diagram
from reliability.web.rcm.forms import AnswerForm, FunctionForm

_PAGE_SIZE = 100


def _analysis_context(mode: FailureMode, analysis: RcmAnalysis) -> dict[str, Any]:
    return {
        "system": mode.system,
        "tab": "plan",
        "mode": mode,
        "analysis": analysis,
        "cover": cover_of(mode),
        "steps": questions.steps_of(analysis),
        "answered_steps": questions.answered_steps(analysis),
        "boxes": decision_diagram(analysis),
        "planned_tasks": plan_tasks(Log.of(mode.system), active_tasks(mode.system).filter(failure_mode=mode)),
    }


def analysis_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)
    analysis = RcmAnalysis.of(mode)
    question = questions.question_to_ask(analysis, request.GET.get("question"))

    def save(form: AnswerForm) -> HttpResponse:
        changes.update_analysis(actor=user, mode=mode, version=form.cleaned_data["version"], **form.values)
        return redirect("rcm", id)

    saved_answer = analysis.answers.get(question, {})
    initial = {"version": analysis.version, "reason": saved_answer.get("reason")}
    return form_page(
        request,
        partial(AnswerForm, question=question, initial=initial),
        save,
        "reliability/rcm/analysis.html",
        question=question,
        question_text=questions.question_text(analysis, question) if question else "",
        archived_tasks=Task.objects.filter(failure_mode=mode).exclude(archived_at=None),
        editable_steps=questions.editable_steps(analysis),
        **_analysis_context(mode, analysis),
    )


@button_view
def plan_redesign(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    changes.update_analysis(actor=user, mode=mode, plan_redesign=True)
    return reverse("rcm", args=[id])


def edit_function(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    analysis = RcmAnalysis.of(mode)

    def save(form: FunctionForm) -> HttpResponse:
        values = form.changes | {"analysis_version": form.cleaned_data["analysis_version"]}
        changes.update_function(actor=user, mode=mode, **values)
        return redirect("rcm", id)

    initial = model_to_dict(mode) | {
        "performance_standard": analysis.performance_standard,
        "analysis_version": analysis.version,
    }
    title = _("Function and failure of %(name)s") % {"name": mode}
    return form_page(
        request, partial(FunctionForm, initial=initial), save, system=mode.system, tab="plan", title=title, cancel="../"
    )


@require_safe
def sheet(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id)
    return render_page(request, "reliability/rcm/sheet.html", **_analysis_context(mode, RcmAnalysis.of(mode)))


@require_safe
def analyses(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    modes = ModesToAnalyse(system)
    page = paginate(request, modes.ids, _PAGE_SIZE)
    return render_page(
        request, "reliability/rcm/analyses.html", system=system, tab="plan", listed=page, rows=modes.load(page)
    )
