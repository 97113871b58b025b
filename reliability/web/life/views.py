from functools import partial

from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import Element, FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.pages import form_page, ids_in, paginate, render_page
from reliability.domain.downtime.figures import elements_of, figures_of
from reliability.domain.life.changes import set_study
from reliability.domain.life.data import life_of, study_of
from reliability.models import Log, life_choices
from reliability.models.life_choices import OPTIONS
from reliability.web.downtime.charts import repair_curves
from reliability.web.life import charts
from reliability.web.life.forms import StudyForm


def _subject(request: HttpRequest, id: int, right: Right) -> tuple[Element, FailureMode | None]:
    element = get_in_system(current_user(request), Element, id, right)
    return element, next((get_object_or_404(element.failure_modes, pk=pk) for pk in ids_in(request.GET, "mode")), None)


@require_safe
def lives(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    found = elements_of(log)
    found.sort(key=lambda pair: (not pair[1].listed_failures, -pair[1].failures))
    logged = {element.pk for element, __ in found}
    rest = [
        (e, None) for e in log.system.elements.filter(archived_at=None).select_related("subset") if e.pk not in logged
    ]
    listed = paginate(request, [*found, *rest], 100)
    return render_page(
        request, "reliability/life/lives.html", system=log.system, tab="reliability", log=log, listed=listed
    )


@require_safe
def life_page(request: HttpRequest, id: int) -> HttpResponse:
    element, mode = _subject(request, id, Right.VIEW)
    log, study = Log.of(element.system), study_of(element, mode)
    chosen = {
        name: value if (value := request.GET.get(name)) in names else getattr(study, name)
        for name, names in OPTIONS.items()
    }
    life, figures = life_of(log, element, mode, True, **chosen), figures_of(log, element.pk, mode.pk if mode else None)
    return render_page(
        request,
        "reliability/life/life.html",
        system=element.system,
        tab="reliability",
        element=element,
        mode=mode,
        modes=element.failure_modes.filter(archived_at=None).order_by("ref_order"),
        study=study,
        life=life.data,
        figures=figures,
        families=life_choices.FAMILIES,
        options=[(name, StudyForm.base_fields[name].label, names, chosen[name]) for name, names in OPTIONS.items()],
        plot=life.law and charts.probability_plot(life, life.law, chosen["positions"]),
        curves=(charts.life_curves(life, life.law, study) if life.law else []) + repair_curves(figures),
    )


def edit_study(request: HttpRequest, id: int) -> HttpResponse:
    element, mode = _subject(request, id, Right.FACILITATE)
    after, study = reverse("life", args=[id]) + (f"?mode={mode.pk}" if mode else ""), study_of(element, mode)

    def save(form: StudyForm) -> HttpResponse:
        set_study(actor=current_user(request), element=element, mode=mode, **form.changes)
        return redirect(after)

    make_form = partial(StudyForm, initial=model_to_dict(study))
    return form_page(request, make_form, save, system=element.system, tab="reliability", title=str(study), cancel=after)
