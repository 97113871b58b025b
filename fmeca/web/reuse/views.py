from collections.abc import Callable
from functools import partial

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core import limits
from fmeca.domain import registry
from fmeca.domain.permissions import facilitated_systems, get_in_system, get_system
from fmeca.domain.reuse import copying
from fmeca.domain.reuse.completeness import elements_without_modes, falling_short, gaps_of, incomplete_modes
from fmeca.models import Element, Subset, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, form_page, paginate, render_page
from fmeca.web.reuse.forms import CopyForm, SubsetChoiceField

#: What is kept free at the end of a long name for " (copy)", in any language.
_ROOM_FOR_SUFFIX = 20


def _what_is_copied() -> str:
    text = _("Its failure modes come with it. Experts' ratings, actions and history do not.")
    rule = registry.critical_rule()
    return f"{text} {rule.copy_note}" if rule else text


def _copy_page(
    request: HttpRequest,
    system: System,
    original: System | Subset | Element,
    make_copy: Callable[..., System | Subset | Element],
    **destination: forms.Field,
) -> HttpResponse:
    """`destination` is the form's field for where the copy goes, under the name that `make_copy` takes it by."""

    def save(form: CopyForm) -> HttpResponse:
        copy = make_copy(actor=current_user(request), **form.cleaned_data)
        system_id = copy.pk if isinstance(copy, System) else copy.system_id
        return redirect("structure", system_id)

    short_name = original.name[: limits.NAME - _ROOM_FOR_SUFFIX]
    initial = {"name": _("%(name)s (copy)") % {"name": short_name}}
    return form_page(
        request,
        partial(CopyForm, destination=destination, initial=initial),
        save,
        system=system,
        tab="worksheet",
        title=_("Copy “%(name)s”") % {"name": original},
        intro=_what_is_copied(),
        submit=_("Copy"),
        cancel=reverse("structure", args=[system.pk]),
    )


def copy_system(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    return _copy_page(request, system, system, partial(copying.copy_system, system=system))


def copy_subset(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    subset = get_in_system(user, Subset, id)
    field = forms.ModelChoiceField(facilitated_systems(user), label=_("Into the system"), initial=subset.system_id)
    return _copy_page(request, subset.system, subset, partial(copying.copy_subset, subset=subset), to_system=field)


def copy_element(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    element = get_in_system(user, Element, id)
    subsets = Subset.objects.filter(system__in=facilitated_systems(user), archived_at=None).select_related("system")
    field = SubsetChoiceField(
        subsets.order_by("system__name", "position"), label=_("Into the subset"), initial=element.subset_id
    )
    return _copy_page(request, element.system, element, partial(copying.copy_element, element=element), to_subset=field)


@require_safe
def completeness(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    listed = paginate(request, incomplete_modes(system), 100)
    return render_page(
        request,
        "reuse/completeness.html",
        system=system,
        tab="overview",
        listed=listed,
        gaps=gaps_of(system, listed),
        falling_short=falling_short(system, most=10),
        empty_elements=elements_without_modes(system)[:100],
    )
