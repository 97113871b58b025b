from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import Element, FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.pages import form_page, ids_in, paginate, render_page
from reliability.domain.downtime.figures import figures_of
from reliability.domain.life.changes import set_study
from reliability.domain.life.data import elements_by_failures, life_analysis_of, study_of
from reliability.models import LifeStudy, Log, life_choices
from reliability.web.downtime.charts import repair_curves
from reliability.web.life import charts
from reliability.web.life.forms import StudyForm

_PAGE_SIZE = 100


@dataclass(frozen=True)
class OptionSelect:
    """A drop-down list that tries another way of fitting, without saving it."""

    name: str
    label: StrOrPromise | None
    choices: Mapping[str, StrOrPromise]
    selected: str


def _option_selects(request: HttpRequest, study: LifeStudy) -> list[OptionSelect]:
    """Each shows the choice in the address, or else the study's."""
    selects = []
    for name, choices in life_choices.OPTIONS.items():
        selected = request.GET.get(name, "")
        if selected not in choices:
            selected = getattr(study, name)
        selects.append(OptionSelect(name, StudyForm.base_fields[name].label, choices, selected))
    return selects


def _element_and_mode(request: HttpRequest, id: int, right: Right) -> tuple[Element, FailureMode | None]:
    element = get_in_system(current_user(request), Element, id, right)
    mode_ids = ids_in(request.GET, "mode")
    mode = get_object_or_404(element.failure_modes, pk=mode_ids[0]) if mode_ids else None
    return element, mode


@require_safe
def lives(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    listed = paginate(request, elements_by_failures(log), _PAGE_SIZE)
    return render_page(
        request, "reliability/life/lives.html", system=log.system, tab="reliability", log=log, listed=listed
    )


@require_safe
def life_page(request: HttpRequest, id: int) -> HttpResponse:
    element, mode = _element_and_mode(request, id, Right.VIEW)
    log = Log.of(element.system)
    study = study_of(element, mode)
    selects = _option_selects(request, study)
    life = life_analysis_of(log, element, mode, overrides={select.name: select.selected for select in selects})
    figures = figures_of(log, element.pk, mode.pk if mode else None)
    return render_page(
        request,
        "reliability/life/life.html",
        system=element.system,
        tab="reliability",
        element=element,
        mode=mode,
        modes=element.failure_modes.filter(archived_at=None).order_by("ref_order"),
        life=life,
        estimate=life.estimate,
        figures=figures,
        families=life_choices.FAMILIES,
        selects=selects,
        plot=charts.probability_plot(life),
        curves=[*charts.life_curves(life), *repair_curves(figures)],
    )


def edit_study(request: HttpRequest, id: int) -> HttpResponse:
    element, mode = _element_and_mode(request, id, Right.FACILITATE)
    study = study_of(element, mode)
    life_url = reverse("life", args=[id])
    if mode:
        life_url += f"?mode={mode.pk}"

    def save(form: StudyForm) -> HttpResponse:
        set_study(actor=current_user(request), element=element, mode=mode, **form.changes)
        return redirect(life_url)

    make_form = partial(StudyForm, initial=model_to_dict(study))
    return form_page(
        request, make_form, save, system=element.system, tab="reliability", title=str(study), cancel=life_url
    )
