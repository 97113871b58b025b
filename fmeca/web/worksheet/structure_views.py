"""The tree of subsets and elements, and the buttons that move, archive and restore."""

from functools import partial
from typing import Any

from django.contrib import messages
from django.db.models import Count, Prefetch, Q
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.worksheet import structure
from fmeca.models import Subset
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, next_url, paginate, render_page
from fmeca.web.worksheet import forms


@require_safe
def structure_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    elements = system.elements.filter(archived_at=None).order_by("position", "pk")
    counted = elements.annotate(modes=Count("failure_modes", filter=Q(failure_modes__archived_at=None)))
    subsets = system.subsets.filter(archived_at=None).prefetch_related(Prefetch("elements", counted))
    return render_page(
        request,
        "worksheet/structure.html",
        system=system,
        tab="worksheet",
        listed=paginate(request, subsets, 25),
        archived_subsets=system.subsets.exclude(archived_at=None),
        archived_elements=system.elements.exclude(archived_at=None)
        .filter(subset__archived_at=None)
        .select_related("subset"),
    )


def new_part(request: HttpRequest, id: int, model: Any) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    done = reverse("structure", args=[id])

    def save(form: Any) -> HttpResponse:
        structure.add_part(actor=user, system=system, kind=model, **form.cleaned_data)
        return redirect(done)

    form_class: Any = forms.NewSubsetForm if model is Subset else forms.NewElementForm
    make_form = partial(form_class, system=system, initial={"subset": request.GET.get("subset")})
    title = _("Add a subset") if model is Subset else _("Add an element")
    return form_page(
        request, make_form, save, system=system, tab="worksheet", title=title, submit=_("Add"), cancel=done
    )


def edit_part(request: HttpRequest, id: int, model: Any) -> HttpResponse:
    user = current_user(request)
    part = get_in_system(user, model, id, Right.FACILITATE)
    done = reverse("structure", args=[part.system_id])

    def save(form: Any) -> HttpResponse:
        structure.update_part(actor=user, part=part, **form.changes)
        return redirect(done)

    form_class: Any = forms.SubsetForm if model is Subset else forms.ElementForm
    make_form = partial(form_class, system=part.system, initial=model_to_dict(part))
    return form_page(request, make_form, save, system=part.system, tab="worksheet", title=part, cancel=done)


@button_view
def move(request: HttpRequest, id: int, model: Any) -> str:
    user = current_user(request)
    part = get_in_system(user, model, id, Right.FACILITATE)
    structure.move(actor=user, part=part, by=-1 if "up" in request.POST else 1)
    return next_url(request, reverse("structure", args=[part.system_id]))


@button_view
def archive(request: HttpRequest, id: int, model: Any, archived: bool) -> str:
    user = current_user(request)
    part = get_in_system(user, model, id, Right.FACILITATE)
    structure.set_archived(actor=user, part=part, archived=archived)
    text = _("“%(name)s” is archived, and can be restored.") if archived else _("“%(name)s” is restored.")
    messages.success(request, text % {"name": str(part)[:80]})
    return next_url(request, reverse("structure", args=[part.system_id]))
