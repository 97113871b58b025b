from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from fmeca.core.formatting import labelled
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import Element, FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.pages import button_view, form_page, ids_in, paginate, render_page
from reliability.domain.downtime.figures import figures_of, stored_analysis
from reliability.domain.downtime.wording import stale_stop_notices
from reliability.domain.life import listing
from reliability.domain.life.assumptions import assumptions_of
from reliability.domain.life.changes import saved_assumptions, set_assumptions, set_study
from reliability.domain.life.data import life_data_of, study_of, trying
from reliability.domain.life.logged_modes import adopt_logged_mode
from reliability.domain.life.rows import life_rows, period_days
from reliability.domain.life.survival import DEFAULT_HOURS, survival_of
from reliability.models import LifeStudy, Log, life_choices
from reliability.web.downtime.charts import repair_curves
from reliability.web.life import charts, history_charts
from reliability.web.life.forms import AssumptionsForm, StudyForm, TrialForm
from reliability.web.life.table_section import table_section

#: Each element is fitted for its advice.
_PAGE_SIZE = 30
#: What an address says of the fit. The page's other forms pass these on.
_FIT_PARAMETERS = ("mode", "beta", "alpha", *life_choices.OPTIONS)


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


def _mode_query(mode: FailureMode | None) -> str:
    return f"?mode={mode.pk}" if mode else ""


def _life_url(element: Element, mode: FailureMode | None) -> str:
    return reverse("life", args=[element.pk]) + _mode_query(mode)


@require_safe
def lives(request: HttpRequest, id: int) -> HttpResponse:
    log = Log.of(get_system(current_user(request), id))
    listed = paginate(request, listing.elements_by_failures(log), _PAGE_SIZE)
    analysis = stored_analysis(log)
    return render_page(
        request,
        "reliability/life/lives.html",
        system=log.system,
        tab="reliability",
        log=log,
        listed=listed,
        lines=listing.element_lines(log, list(listed)),
        stale_notices=stale_stop_notices(log, analysis) if analysis else [],
    )


@require_safe
def life_page(request: HttpRequest, id: int) -> HttpResponse:
    element, mode = _element_and_mode(request, id, Right.VIEW)
    mode_id = mode.pk if mode else None
    log = Log.of(element.system)
    data = life_data_of(log, element)
    modes = list(element.failure_modes.order_by("ref_order"))

    selects = _option_selects(request, data.study(mode_id))
    trial = TrialForm(request.GET)
    choices = {select.name: select.selected for select in selects}
    saved_options = data.options(mode_id)
    life = data.analysis(mode_id, trying(saved_options, choices, trial.value("beta")))
    figures = figures_of(log, element.pk, mode_id)
    shown_with_links = {notice.text for notice in data.stale_notices}
    return render_page(
        request,
        "reliability/life/life.html",
        system=element.system,
        tab="reliability",
        log=log,
        element=element,
        mode=mode,
        mode_query=_mode_query(mode),
        modes=[each for each in modes if not each.archived_at],
        mode_lines=listing.mode_lines(data, modes),
        life=life,
        stale_notices=data.stale_notices,
        cautions=[text for text in life.cautions if text not in shown_with_links],
        estimate=life.estimate,
        is_trial=life.options != saved_options,
        assumptions=assumptions_of(log, data, mode_id),
        assumptions_form=AssumptionsForm(initial=saved_assumptions(element)) if data.dated else None,
        period=period_days(life),
        rows=life_rows(life),
        survival=survival_of(life, trial.value("hours") or DEFAULT_HOURS, trial.value("age")),
        figures=figures,
        table_section=table_section(request.GET, element, mode, life, figures),
        families=life_choices.FAMILIES,
        selects=selects,
        trial=trial,
        kept_choices={name: request.GET[name] for name in _FIT_PARAMETERS if name in request.GET},
        timeline=history_charts.timeline(life),
        cumulative=history_charts.cumulative_plot(life) if life.turns_on_trend else None,
        plot=charts.probability_plot(life),
        curves=[*charts.life_curves(life), *history_charts.failure_curves(life), *repair_curves(figures)],
    )


def edit_study(request: HttpRequest, id: int) -> HttpResponse:
    element, mode = _element_and_mode(request, id, Right.FACILITATE)
    study = study_of(element, mode)
    life_url = _life_url(element, mode)

    def save(form: StudyForm) -> HttpResponse:
        set_study(actor=current_user(request), element=element, mode=mode, **form.changes)
        return redirect(life_url)

    intro = _("An empty target is 0.9.")
    if mode:
        intro = _("Where the target or the costs are empty, those of the element are used.")
    return form_page(
        request,
        partial(StudyForm, initial=model_to_dict(study)),
        save,
        system=element.system,
        tab="reliability",
        title=str(study),
        intro=intro,
        cancel=life_url,
    )


def edit_assumptions(request: HttpRequest, id: int) -> HttpResponse:
    """The life page holds this form too, and its questions send one answer each."""
    element, mode = _element_and_mode(request, id, Right.FACILITATE)
    life_url = _life_url(element, mode)

    def save(form: AssumptionsForm) -> HttpResponse:
        set_assumptions(actor=current_user(request), element=element, **form.changes)
        return redirect(life_url)

    return form_page(
        request,
        partial(AssumptionsForm, initial=saved_assumptions(element)),
        save,
        system=element.system,
        tab="reliability",
        title=labelled(_("Assumptions"), element),
        cancel=life_url,
    )


@button_view
def adopt_mode(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    element = get_in_system(user, Element, id, Right.FACILITATE)
    mode = adopt_logged_mode(actor=user, element=element, name=request.POST.get("name", ""))
    return _life_url(element, mode)
