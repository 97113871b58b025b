from functools import partial
from typing import Any

from django.db import transaction
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.actions.critical_items import critical_items
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.worksheet.failure_modes import update_failure_mode
from fmeca.models import FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.pages import form_page, paginate, render_page
from reliability.domain.plan.programme import active_tasks, planned
from reliability.domain.rcm import changes, questions
from reliability.models import Log, RcmAnalysis
from reliability.web.rcm.forms import AnswerForm, FunctionForm


def _shown(mode: FailureMode, analysis: RcmAnalysis) -> dict[str, Any]:
    return {
        "system": mode.system,
        "tab": "plan",
        "mode": mode,
        "analysis": analysis,
        "steps": questions.steps(analysis),
        "boxes": questions.diagram(analysis),
        "tasks": planned(Log.of(mode.system), active_tasks(mode.system).filter(failure_mode=mode)),
    }


def analysis_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)
    shown = _shown(mode, analysis := RcmAnalysis.of(mode))
    on_path = [*(step["key"] for step in shown["steps"]), "fallback"]
    question = next((key for key in on_path if key == request.GET.get("question")), analysis.next_question) or ""

    def save(form: AnswerForm) -> HttpResponse:
        changes.decide(actor=user, mode=mode, version=form.cleaned_data["version"], **(form.values if question else {}))
        return redirect("rcm", id)

    initial = {"version": analysis.version, "reason": analysis.answers.get(question, {}).get("reason")}
    shown |= {"question": question, "asked": question and questions.wording(analysis, question)}
    return form_page(
        request, partial(AnswerForm, question=question, initial=initial), save, "reliability/rcm/analysis.html", **shown
    )


def edit_function(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)

    @transaction.atomic
    def save(form: FunctionForm) -> HttpResponse:
        values = form.changes
        values.pop("analysis_version", None)
        if "performance_standard" in values:
            changes.decide(
                actor=user,
                mode=mode,
                version=form.cleaned_data["analysis_version"],
                performance_standard=values.pop("performance_standard"),
            )
        update_failure_mode(actor=user, mode=mode, **values)
        return redirect("rcm", id)

    analysis = RcmAnalysis.of(mode)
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
    return render_page(request, "reliability/rcm/sheet.html", **_shown(mode, RcmAnalysis.of(mode)))


@require_safe
def analyses(request: HttpRequest, id: int) -> HttpResponse:
    """The critical items first, then whatever else has been analysed."""
    system = get_system(current_user(request), id)
    found = RcmAnalysis.objects.filter(system=system, failure_mode__archived_at=None)
    by_mode, critical = {analysis.failure_mode_id: analysis for analysis in found}, critical_items(system).refs
    listed = paginate(request, list(dict.fromkeys([*critical, *by_mode])), 100)
    modes = system.failure_modes.select_related("element").in_bulk(list(listed))
    rows = [(modes[pk], by_mode.get(pk), pk in critical) for pk in listed]
    return render_page(request, "reliability/rcm/analyses.html", system=system, tab="plan", listed=listed, rows=rows)
