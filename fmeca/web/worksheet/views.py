"""The worksheet, a row's own page, and the experts' rating screen."""

from dataclasses import dataclass
from functools import partial

from django.contrib import messages
from django.core.exceptions import PermissionDenied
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
from fmeca.domain.worksheet import expert_ratings, failure_modes, ratings, rows
from fmeca.domain.worksheet.filters import WorksheetFilter, where_experts_differ
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.models import FailureMode, Method, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, ids_in, next_url, paginate, render_page
from fmeca.web.worksheet import forms
from fmeca.web.worksheet.row_details import details_of, mode_notes_url

_ROWS_A_PAGE = 100
_CARDS_A_PAGE = 25
_FIGURE_SYMBOLS = dict(zip(MIL_FIGURES, ("β", "α", "λp", "t"), strict=True))


@dataclass(frozen=True)
class Column:
    """A column of the worksheet that shows a field of the failure mode."""

    name: str
    label: str
    symbol: str = ""


def worksheet_url(mode: FailureMode) -> str:
    """The address of the worksheet page that holds this row, with its panel open."""
    mode_ids = list(active_modes(mode.system).order_by(*FailureMode.WORKSHEET_ORDER).values_list("pk", flat=True))
    page = mode_ids.index(mode.pk) // _ROWS_A_PAGE + 1 if mode.pk in mode_ids else 1
    query = {"page": page, "row": mode.pk} if page > 1 else {"row": mode.pk}
    return reverse("worksheet", args=[mode.system_id], query=query)


def _text_columns(system: System) -> list[Column]:
    """The texts that come before the ratings."""
    names = ["function", "functional_failure", "failure_mode", "cause", "effect", "detection_method"]
    # Few studies use functional failures, and the worksheet is wide enough without an empty column.
    if not active_modes(system).exclude(functional_failure="").exists():
        names.remove("functional_failure")
    return [Column(name, FailureMode.label(name)) for name in names]


def _figure_columns(system: System) -> list[Column]:
    if Method.MIL not in system.methods:
        return []
    return [Column(name, FailureMode.label(name), symbol) for name, symbol in _FIGURE_SYMBOLS.items()]


@require_safe
def worksheet(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    filters = WorksheetFilter(request.GET, system=system)
    listed = paginate(request, filters.qs.select_related(*rows.RELATED), _ROWS_A_PAGE)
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
        figures=_figure_columns(system),
        methods=system.methods_in_use,
        columns=_text_columns(system),
        differing=where_experts_differ(system).count(),
        notes_url=mode_notes_url(system, listed),
        details=details_of(system, opened.pk) if opened else None,
    )


@require_safe
def failure_mode(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id)
    if nothing_new := answer_if_unchanged(request, mode.system.state):
        return nothing_new
    return render_page(
        request,
        "worksheet/failure_mode.html",
        system=mode.system,
        tab="worksheet",
        details=details_of(mode.system, id),
        on_worksheet=worksheet_url(mode),
    )


def new_failure_mode(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)

    def save(form: forms.NewFailureModeForm) -> HttpResponse:
        mode = failure_modes.add_failure_mode(actor=user, system=system, **form.arguments(form.cleaned_data))
        messages.success(request, _("%(ref)s has been added.") % {"ref": mode.ref})
        if "again" in request.POST:
            return redirect(f"{request.path}?{urlencode({'element': mode.element_id})}")
        return redirect(worksheet_url(mode))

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
    return_url = next_url(request, mode.get_absolute_url())

    def save(form: forms.FailureModeForm) -> HttpResponse:
        failure_modes.update_failure_mode(actor=user, mode=mode, **form.arguments(form.changes))
        return redirect(return_url)

    return form_page(
        request,
        partial(forms.FailureModeForm, mode=mode),
        save,
        "worksheet/failure_mode_form.html",
        system=mode.system,
        tab="worksheet",
        mode=mode,
        title=_("Edit %(ref)s") % {"ref": mode.ref},
        cancel=return_url,
    )


@button_view
def duplicate(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    copy = failure_modes.duplicate(actor=user, mode=mode)
    messages.success(request, _("%(copy)s is a copy of %(ref)s.") % {"copy": copy.ref, "ref": mode.ref})
    return worksheet_url(copy)


@button_view
def adopt_aggregate(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    if "all" in request.POST:
        mode_ids = list(where_experts_differ(system).values_list("pk", flat=True))
    else:
        mode_ids = ids_in(request.POST, "rows")
        if not mode_ids:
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
    own = expert_ratings.own_ratings(system, user)
    filters = WorksheetFilter(request.GET, system=system)
    modes = filters.qs.filter(archived_at=None).select_related("element__subset")
    if "todo" in request.GET:
        modes = expert_ratings.unfinished(modes, own, criteria)
    listed = paginate(request, modes, _CARDS_A_PAGE)
    return render_page(
        request,
        "worksheet/my_ratings.html",
        system=system,
        tab="worksheet",
        filters=filters,
        listed=listed,
        cards=expert_ratings.rating_cards(list(listed), own, criteria),
    )
