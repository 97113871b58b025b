from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core import limits
from fmeca.domain.permissions import facilitated_systems, get_in_system, get_system
from fmeca.domain.reuse import copying
from fmeca.domain.scoring.ranking import active_modes
from fmeca.domain.worksheet import rows
from fmeca.domain.worksheet.filters import filter_by_kind
from fmeca.models import Element, FailureMode, Subset, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, form_page, paginate, render_page
from fmeca.web.reuse.forms import CopyForm


class _SubsetChoice(forms.ModelChoiceField[Subset]):
    def label_from_instance(self, subset: Subset) -> str:
        return f"{subset.system} › {subset}"


def _copy_page(
    request: HttpRequest, system: System, original: Any, copy: Callable[..., Any], **destination: forms.Field
) -> HttpResponse:
    def save(form: CopyForm) -> HttpResponse:
        made = copy(actor=current_user(request), **form.cleaned_data)
        return redirect("structure", getattr(made, "system_id", made.pk))

    initial = {"name": _("%(name)s (copy)") % {"name": original.name[: limits.NAME - 20]}}
    return form_page(
        request,
        partial(CopyForm, destination=destination, initial=initial),
        save,
        system=system,
        tab="worksheet",
        title=_("Copy “%(name)s”") % {"name": original},
        intro=_("Its failure modes come with it. Experts' ratings, actions and history do not."),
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
    field = _SubsetChoice(
        subsets.order_by("system__name", "position"), label=_("Into the subset"), initial=element.subset_id
    )
    return _copy_page(request, element.system, element, partial(copying.copy_element, element=element), to_subset=field)


@require_safe
def completeness(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    lacking = filter_by_kind(system, active_modes(system), "incomplete").order_by(*FailureMode.WORKSHEET_ORDER)
    listed = paginate(request, lacking.select_related(*rows.RELATED), 100)
    bare = system.elements.filter(archived_at=None).exclude(pk__in=active_modes(system).values("element"))
    return render_page(
        request,
        "reuse/completeness.html",
        system=system,
        tab="overview",
        listed=listed,
        rows=rows.rows_of(system, listed),
        bare=bare.select_related("subset")[:100],
    )
