"""The tree of subsets and elements, and the buttons that move, archive and restore."""

from collections.abc import Callable
from functools import partial

from django.contrib import messages
from django.db.models import Count, Prefetch, Q
from django.forms import BaseForm, model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.worksheet import structure
from fmeca.domain.worksheet.structure import NamedPartT, PartT
from fmeca.models import Element, Subset
from fmeca.web.authentication import current_user
from fmeca.web.forms import EditForm
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, next_url, paginate, render_page
from fmeca.web.worksheet import forms

_SUBSETS_A_PAGE = 25
#: How many characters of a name a message repeats.
_NAME_SHOWN = 80


@require_safe
def structure_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    elements = system.elements.filter(archived_at=None).order_by("position", "pk")
    with_counts = elements.annotate(modes=Count("failure_modes", filter=Q(failure_modes__archived_at=None)))
    subsets = system.subsets.filter(archived_at=None).prefetch_related(Prefetch("elements", with_counts))
    # The elements of an archived subset come back with it, so they are not listed.
    archived_elements = system.elements.exclude(archived_at=None).filter(subset__archived_at=None)
    return render_page(
        request,
        "worksheet/structure.html",
        system=system,
        tab="worksheet",
        listed=paginate(request, subsets, _SUBSETS_A_PAGE),
        archived_subsets=system.subsets.exclude(archived_at=None),
        archived_elements=archived_elements.select_related("subset"),
    )


def new_subset(request: HttpRequest, id: int) -> HttpResponse:
    return _new_part(request, id, Subset, forms.NewSubsetForm, _("Add a subset"))


def new_element(request: HttpRequest, id: int) -> HttpResponse:
    return _new_part(request, id, Element, forms.NewElementForm, _("Add an element"))


def _new_part(
    request: HttpRequest, system_id: int, model: type[NamedPartT], form_class: Callable[..., BaseForm], title: str
) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, system_id, Right.FACILITATE)
    structure_url = reverse("structure", args=[system_id])

    def save(form: BaseForm) -> HttpResponse:
        structure.add_part(actor=user, system=system, kind=model, **form.cleaned_data)
        return redirect(structure_url)

    make_form = partial(form_class, system=system, initial={"subset": request.GET.get("subset")})
    return form_page(
        request, make_form, save, system=system, tab="worksheet", title=title, submit=_("Add"), cancel=structure_url
    )


def edit_subset(request: HttpRequest, id: int) -> HttpResponse:
    return _edit_part(request, id, Subset, forms.SubsetForm)


def edit_element(request: HttpRequest, id: int) -> HttpResponse:
    return _edit_part(request, id, Element, forms.ElementForm)


def _edit_part(request: HttpRequest, id: int, model: type[NamedPartT], form_class: type[EditForm]) -> HttpResponse:
    user = current_user(request)
    part = get_in_system(user, model, id, Right.FACILITATE)
    structure_url = reverse("structure", args=[part.system_id])

    def save(form: EditForm) -> HttpResponse:
        structure.update_part(actor=user, part=part, **form.changes)
        return redirect(structure_url)

    make_form = partial(form_class, system=part.system, initial=model_to_dict(part))
    return form_page(request, make_form, save, system=part.system, tab="worksheet", title=part, cancel=structure_url)


@button_view
def move(request: HttpRequest, id: int, model: type[PartT]) -> str:
    user = current_user(request)
    part = get_in_system(user, model, id, Right.FACILITATE)
    structure.move(actor=user, part=part, by=-1 if "up" in request.POST else 1)
    return next_url(request, reverse("structure", args=[part.system_id]))


@button_view
def archive(request: HttpRequest, id: int, model: type[PartT]) -> str:
    user = current_user(request)
    part = get_in_system(user, model, id, Right.FACILITATE)
    structure.set_archived(actor=user, part=part, archived=True)
    messages.success(request, _("“%(name)s” is archived, and can be restored.") % {"name": str(part)[:_NAME_SHOWN]})
    return next_url(request, reverse("structure", args=[part.system_id]))


@button_view
def restore(request: HttpRequest, id: int, model: type[PartT]) -> str:
    user = current_user(request)
    part = get_in_system(user, model, id, Right.FACILITATE)
    structure.set_archived(actor=user, part=part, archived=False)
    messages.success(request, _("“%(name)s” is restored.") % {"name": str(part)[:_NAME_SHOWN]})
    return next_url(request, reverse("structure", args=[part.system_id]))
