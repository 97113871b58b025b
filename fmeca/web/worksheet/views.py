"""The worksheet, a row's own page, and the experts' rating screen."""

from collections import defaultdict
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_safe

from fmeca.core.errors import invalid
from fmeca.domain.permissions import Right, get_in_system, get_system, rights
from fmeca.domain.scoring.ranking import active_modes
from fmeca.domain.worksheet import failure_modes, ratings, rows
from fmeca.domain.worksheet.filters import WorksheetFilter, filter_by_kind
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.models import ExpertRating, FailureMode, Method, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, ids_in, next_url, paginate, render_page
from fmeca.web.worksheet import forms
from fmeca.web.worksheet.row_details import details_of

_PAGE = 100
_RATING_PAGE = 25
_FIGURES = list(zip(MIL_FIGURES, ("β", "α", "λp", "t"), strict=True))


def worksheet_at(mode: FailureMode) -> str:
    """The address of the worksheet page that holds this row, with its panel open."""
    order = list(active_modes(mode.system).order_by(*FailureMode.WORKSHEET_ORDER).values_list("pk", flat=True))
    number = order.index(mode.pk) // _PAGE + 1 if mode.pk in order else 1
    query = {"page": number} if number > 1 else {}
    return reverse("worksheet", args=[mode.system_id], query=query | {"row": mode.pk})


def _text_columns(system: System) -> list[dict[str, Any]]:
    # Few studies use functional failures, and the worksheet is wide enough without an empty column.
    used = active_modes(system).exclude(functional_failure="").exists()
    names = [name for name in FailureMode.TEXTS[:-2] if used or name != "functional_failure"]
    return [{"name": name, "label": FailureMode.label(name)} for name in names]


@require_safe
def worksheet(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    filters = WorksheetFilter(request.GET, system=system)
    listed = paginate(request, filters.qs.select_related(*rows.RELATED), _PAGE)
    opened = system.failure_modes.filter(pk__in=ids_in(request.GET, "row")).first()
    criteria = system.criteria_in_use()
    return render_page(
        request,
        "worksheet/worksheet.html",
        system=system,
        tab="worksheet",
        filters=filters,
        listed=listed,
        rows=rows.rows_of(system, listed),
        grouped=not filters.form.cleaned_data.get("ordering"),
        criteria=criteria,
        levels={criterion.key: {"name": criterion.name, "levels": criterion.choices} for criterion in criteria},
        figures=[(name, FailureMode.label(name), symbol) for name, symbol in _FIGURES if Method.MIL in system.methods],
        methods=system.methods_in_use,
        bands=system.bands,
        columns=_text_columns(system),
        differing=filter_by_kind(system, active_modes(system), "differ").count(),
        details=details_of(opened.pk) if opened else None,
    )


@require_safe
def failure_mode(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id)
    return answer_if_unchanged(request, mode.system.state) or render_page(
        request,
        "worksheet/failure_mode.html",
        system=mode.system,
        tab="worksheet",
        details=details_of(id),
        on_worksheet=worksheet_at(mode),
    )


def new_failure_mode(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)

    def save(form: forms.NewFailureModeForm) -> HttpResponse:
        mode = failure_modes.add_failure_mode(actor=user, system=system, **form.arguments(form.cleaned_data))
        messages.success(request, _("%(ref)s has been added.") % {"ref": mode.ref})
        if "again" in request.POST:
            return redirect(f"{request.path}?{urlencode({'element': mode.element_id})}")
        return redirect(worksheet_at(mode))

    initial = {}
    if element := system.elements.filter(pk__in=ids_in(request.GET, "element")).first():
        initial = {"subset": element.subset.name, "element": element.name}
    return form_page(
        request,
        partial(forms.NewFailureModeForm, system=system, initial=initial),
        save,
        "worksheet/failure_mode_form.html",
        system=system,
        tab="worksheet",
        title=_("Add a failure mode"),
        cancel=reverse("worksheet", args=[id]),
    )


def edit_failure_mode(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    done = next_url(request, mode.get_absolute_url())

    def save(form: forms.FailureModeForm) -> HttpResponse:
        failure_modes.update_failure_mode(actor=user, mode=mode, **form.arguments(form.changes))
        return redirect(done)

    return form_page(
        request,
        partial(forms.FailureModeForm, mode=mode),
        save,
        "worksheet/failure_mode_form.html",
        system=mode.system,
        tab="worksheet",
        mode=mode,
        title=_("Edit %(ref)s") % {"ref": mode.ref},
        cancel=done,
    )


@button_view
def duplicate(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    copy = failure_modes.duplicate(actor=user, mode=mode)
    messages.success(request, _("%(copy)s is a copy of %(ref)s.") % {"copy": copy.ref, "ref": mode.ref})
    return worksheet_at(copy)


@button_view
def adopt_aggregate(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    if "all" in request.POST:
        mode_ids = list(filter_by_kind(system, active_modes(system), "differ").values_list("pk", flat=True))
    elif not (mode_ids := ids_in(request.POST, "rows")):
        raise invalid("rows", _("Tick the rows first."))
    count = ratings.adopt_aggregate(actor=user, system=system, mode_ids=mode_ids)
    text = ngettext("%(count)s row now follows the experts.", "%(count)s rows now follow the experts.", count)
    messages.success(request, text % {"count": count})
    return next_url(request, reverse("worksheet", args=[id]))


@require_safe
def my_ratings(request: HttpRequest, id: int) -> HttpResponse:
    """It shows nobody else's ratings, so that they do not sway this person's."""
    user = current_user(request)
    system = get_system(user, id)
    if rights(user, system) == {Right.VIEW}:
        raise PermissionDenied(_("Only this system's experts and facilitators can rate."))
    criteria = system.criteria_in_use()
    own = ExpertRating.objects.filter(failure_mode__system=system, expert=user, is_current=True, criterion__in_use=True)
    done = own.values("failure_mode").alias(count=Count("*")).filter(count=len(criteria)).values("failure_mode")
    filters = WorksheetFilter(request.GET, system=system)
    found = filters.qs.filter(archived_at=None).select_related("element__subset")
    listed = paginate(request, found.exclude(pk__in=done) if "todo" in request.GET else found, _RATING_PAGE)
    given: dict[int, dict[int, ExpertRating]] = defaultdict(dict)
    comments = {}
    for rating in own.filter(failure_mode__in=[mode.pk for mode in listed]).order_by("pk"):
        given[rating.failure_mode_id][rating.criterion_id] = rating
        comments[rating.failure_mode_id] = rating.comment
    cards = [
        {
            "mode": mode,
            "comment": comments.get(mode.pk, ""),
            "ratings": [(c, given[mode.pk].get(c.pk)) for c in criteria],
        }
        for mode in listed
    ]
    context: dict[str, Any] = {"filters": filters, "listed": listed, "cards": cards}
    return render_page(request, "worksheet/my_ratings.html", system=system, tab="worksheet", **context)
