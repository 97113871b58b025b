from functools import partial

from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core.errors import invalid
from fmeca.domain.matrices.rollup import roll_up
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import Element, FailureMode, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import button_view, form_page, ids_in, paginate, render_page
from reliability.domain.causes import changes, links
from reliability.domain.causes.diagrams import Subject, causes_of, nest_causes, subject_of
from reliability.domain.causes.fishbone import fishbone_svg
from reliability.domain.causes.functions import functions_by_element
from reliability.models import Cause, ModeLink
from reliability.web.causes.forms import CauseForm, EditCauseForm

_SUBSETS_A_PAGE = 25


def _query_string(subject: Subject) -> str:
    if isinstance(subject, FailureMode):
        return f"?mode={subject.pk}"
    if isinstance(subject, Element):
        return f"?element={subject.pk}"
    return ""


def _causes_url(subject: Subject) -> str:
    system_id = subject.pk if isinstance(subject, System) else subject.system_id
    return reverse("causes", args=[system_id]) + _query_string(subject)


def _requested_subject(request: HttpRequest, system: System) -> Subject:
    if mode_ids := ids_in(request.GET, "mode"):
        return get_object_or_404(system.failure_modes, pk=mode_ids[0])
    if element_ids := ids_in(request.GET, "element"):
        return get_object_or_404(system.elements, pk=element_ids[0])
    return system


def _mode_with_ref(system: System, typed_ref: str) -> FailureMode:
    ref = "".join(character for character in typed_ref if character.isprintable()).strip()
    mode = system.failure_modes.filter(ref__iexact=ref).first()
    if mode is None:
        raise invalid("ref", _("No failure mode has the reference “%(ref)s”.") % {"ref": ref[:40]})
    return mode


def causes_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)
    subject = _requested_subject(request, system)
    mode = subject if isinstance(subject, FailureMode) else None
    element = subject if isinstance(subject, Element) else None
    parent_ids = ids_in(request.GET, "why")
    initial = {"parent": parent_ids[0] if parent_ids else None}

    def save(form: CauseForm) -> HttpResponse:
        changes.add_cause(actor=user, system=system, element=element, failure_mode=mode, **form.cleaned_data)
        return redirect(f"{_causes_url(subject)}#add")

    return form_page(
        request,
        partial(CauseForm, subject=subject, initial=initial),
        save,
        "reliability/causes/causes.html",
        system=system,
        tab="plan",
        subject=subject,
        mode=mode,
        query=_query_string(subject),
        causes=nest_causes(list(causes_of(subject).select_related("action"))),
        drawing=fishbone_svg(subject),
        links_to=links.links_to(mode) if mode else [],
        links_from=links.links_from(mode) if mode else [],
    )


def edit_cause(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    cause = get_in_system(user, Cause, id, Right.FACILITATE)
    subject = subject_of(cause)

    def save(form: EditCauseForm) -> HttpResponse:
        changes.update_cause(actor=user, cause=cause, **form.changes)
        return redirect(_causes_url(subject))

    make_form = partial(EditCauseForm, subject=subject, initial=model_to_dict(cause))
    return form_page(
        request, make_form, save, system=cause.system, tab="plan", title=cause.text, cancel=_causes_url(subject)
    )


@button_view
def remove_cause(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    cause = get_in_system(user, Cause, id, Right.FACILITATE)
    changes.remove_cause(actor=user, cause=cause)
    return _causes_url(subject_of(cause))


@button_view
def act_on_cause(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    cause = get_in_system(user, Cause, id, Right.FACILITATE)
    action = changes.act_on_root_cause(actor=user, cause=cause)
    return reverse("edit-action", args=[action.pk])


@button_view
def link_modes(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    mode = get_in_system(user, FailureMode, id, Right.FACILITATE)
    leads_to = _mode_with_ref(mode.system, request.POST.get("ref", ""))
    links.link_modes(actor=user, mode=mode, leads_to=leads_to)
    return _causes_url(mode)


@button_view
def unlink_modes(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    link = get_in_system(user, ModeLink, id, Right.FACILITATE)
    links.unlink_modes(actor=user, link=link)
    return _causes_url(link.failure_mode)


@require_safe
def tree(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    page = paginate(request, roll_up(system), _SUBSETS_A_PAGE)
    functions = functions_by_element(system, [subset.part.pk for subset in page])
    return render_page(
        request, "reliability/causes/tree.html", system=system, tab="plan", listed=page, functions=functions
    )
