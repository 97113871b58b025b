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
from reliability.domain.causes import changes
from reliability.domain.causes.fishbone import fishbone
from reliability.models import Cause, ModeLink
from reliability.web.causes.forms import CauseForm, EditCauseForm


def _query(subject: changes.Subject) -> str:
    return (
        "" if isinstance(subject, System) else f"?{'element' if isinstance(subject, Element) else 'mode'}={subject.pk}"
    )


def _page_of(subject: changes.Subject) -> str:
    return reverse("causes", args=[getattr(subject, "system_id", subject.pk)]) + _query(subject)


def causes_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)
    mode = next((get_object_or_404(system.failure_modes, pk=pk) for pk in ids_in(request.GET, "mode")), None)
    element = next(
        (get_object_or_404(system.elements, pk=pk) for pk in ids_in(request.GET, "element") if not mode), None
    )
    subject: changes.Subject = mode or element or system

    def save(form: CauseForm) -> HttpResponse:
        changes.add_cause(actor=user, system=system, element=element, failure_mode=mode, **form.cleaned_data)
        return redirect(f"{_page_of(subject)}#add")

    return form_page(
        request,
        partial(CauseForm, subject=subject, initial={"parent": next(iter(ids_in(request.GET, "why")), None)}),
        save,
        "reliability/causes/causes.html",
        system=system,
        tab="plan",
        subject=subject,
        mode=mode,
        query=_query(subject),
        lines=changes.in_chains(list(changes.causes_of(subject).select_related("action"))),
        drawing=fishbone(subject),
        before=changes.chain(mode, forwards=False) if mode else [],
        after=changes.chain(mode, forwards=True) if mode else [],
    )


def edit_cause(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    cause = get_in_system(user, Cause, id, Right.FACILITATE)
    subject = changes.subject_of(cause)

    def save(form: EditCauseForm) -> HttpResponse:
        changes.update_cause(actor=user, cause=cause, **form.changes)
        return redirect(_page_of(subject))

    make_form = partial(EditCauseForm, subject=subject, initial=model_to_dict(cause))
    return form_page(
        request, make_form, save, system=cause.system, tab="plan", title=cause.text, cancel=_page_of(subject)
    )


@button_view
def remove_cause(request: HttpRequest, id: int) -> str:
    cause = get_in_system(user := current_user(request), Cause, id, Right.FACILITATE)
    changes.remove_cause(actor=user, cause=cause)
    return _page_of(changes.subject_of(cause))


@button_view
def act_on_cause(request: HttpRequest, id: int) -> str:
    cause = get_in_system(user := current_user(request), Cause, id, Right.FACILITATE)
    return reverse("edit-action", args=[changes.act_on(actor=user, cause=cause).pk])


@button_view
def link_modes(request: HttpRequest, id: int) -> str:
    mode = get_in_system(user := current_user(request), FailureMode, id, Right.FACILITATE)
    ref = "".join(filter(str.isprintable, request.POST.get("ref", ""))).strip()
    if not (other := mode.system.failure_modes.filter(ref__iexact=ref).first()):
        raise invalid("ref", _("No failure mode has the reference “%(ref)s”.") % {"ref": ref[:40]})
    changes.link_modes(actor=user, mode=mode, leads_to=other)
    return _page_of(mode)


@button_view
def unlink_modes(request: HttpRequest, id: int) -> str:
    link = get_in_system(user := current_user(request), ModeLink, id, Right.FACILITATE)
    changes.unlink_modes(actor=user, link=link)
    return _page_of(link.failure_mode)


@require_safe
def tree(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    subsets = paginate(request, roll_up(system), 25)
    functions: dict[int, dict[str, list[tuple[int, str]]]] = {}
    modes = system.failure_modes.filter(archived_at=None, element__subset__in=[rolled.part for rolled in subsets])
    for element, function, pk, ref in modes.order_by("position").values_list("element", "function", "pk", "ref"):
        functions.setdefault(element, {}).setdefault(function, []).append((pk, ref))
    shown = {element: list(own.items()) for element, own in functions.items()}
    return render_page(
        request, "reliability/causes/tree.html", system=system, tab="plan", listed=subsets, functions=shown
    )
