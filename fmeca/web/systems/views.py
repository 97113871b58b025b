from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.rulebases.library import offered_versions
from fmeca.domain.systems import changes, rulebase_switch, scales
from fmeca.models import Criterion, System
from fmeca.web.authentication import current_user
from fmeca.web.forms import EditForm
from fmeca.web.pages import button_view, form_page, ids_in, paginate, render_page
from fmeca.web.systems import forms
from fuzzy.engine.builtin import DEFAULT
from fuzzy.models import RulebaseVersion

_RANK_CHANGES_A_PAGE = 100


def new_system(request: HttpRequest) -> HttpResponse:
    def save(form: forms.NewSystemForm) -> HttpResponse:
        system = changes.create_system(actor=current_user(request), **form.cleaned_data)
        return redirect("worksheet", system.pk)

    make_form = partial(forms.NewSystemForm, initial={"rulebase_version": changes.find_rulebase(DEFAULT)})
    return form_page(request, make_form, save, title=_("New system"), submit=_("Create"), cancel=reverse("home"))


def settings_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)

    def save(form: forms.SettingsForm) -> HttpResponse:
        changes.update_system(actor=user, system=system, **form.changes)
        messages.success(request, _("Saved."))
        return redirect("settings", id)

    make_form = partial(forms.SettingsForm, system=system)
    return form_page(request, make_form, save, "systems/settings.html", system=system, tab="settings")


@button_view
def archive_system(request: HttpRequest, id: int, archived: bool) -> str:
    user = current_user(request)
    changes.set_archived(actor=user, system=get_system(user, id, Right.FACILITATE), archived=archived)
    return reverse("settings", args=[id])


@require_safe
def scales_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    return render_page(
        request,
        "systems/scales.html",
        system=system,
        tab="settings",
        criteria=[criterion for criterion in system.criteria.all() if criterion.in_use or criterion.is_custom],
    )


def edit_criterion(request: HttpRequest, id: int, form_class: type[EditForm]) -> HttpResponse:
    user = current_user(request)
    criterion = get_in_system(user, Criterion, id, Right.FACILITATE)
    scales_url = reverse("scales", args=[criterion.system_id])

    def save(form: EditForm) -> HttpResponse:
        scales.update_criterion(actor=user, criterion=criterion, **form.changes)
        messages.success(request, _("Saved."))
        return redirect(scales_url)

    make_form = partial(form_class, criterion=criterion)
    return form_page(
        request, make_form, save, system=criterion.system, tab="settings", title=criterion, cancel=scales_url
    )


def new_criterion(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)

    def save(form: forms.NewCriterionForm) -> HttpResponse:
        criterion = scales.add_criterion(actor=user, system=system, **form.cleaned_data)
        return redirect("edit-wording", criterion.pk)

    return form_page(
        request,
        forms.NewCriterionForm,
        save,
        system=system,
        tab="settings",
        title=_("Add a criterion"),
        intro=_("It multiplies into the RPN, so a failure mode has no RPN until it is rated on this criterion too."),
        submit=_("Add"),
        cancel=reverse("scales", args=[id]),
    )


@button_view
def switch_criterion(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    criterion = get_in_system(user, Criterion, id, Right.FACILITATE)
    scales.update_criterion(actor=user, criterion=criterion, version=criterion.version, in_use="on" in request.POST)
    return reverse("scales", args=[criterion.system_id])


def edit_bands(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)

    def save(form: forms.BandsForm) -> HttpResponse:
        changes.set_bands(actor=user, system=system, version=form.cleaned_data["version"], bands=form.bands)
        return redirect("scales", id)

    return form_page(
        request,
        partial(forms.BandsForm, system=system),
        save,
        "systems/bands.html",
        system=system,
        tab="settings",
        title=_("The criticality factor's bands"),
        intro=_("To drop a band, empty its practice. With none left, the usual bands come back."),
        cancel=reverse("scales", args=[id]),
    )


def _preview_context(request: HttpRequest, system: System, target: RulebaseVersion) -> dict[str, object]:
    """How the ranks would change on the target version, or why the system cannot use it."""
    try:
        rank_changes = rulebase_switch.preview(system, target)
    except ValidationError as error:
        return {"refusal": error.messages[0]}
    listed = paginate(request, rank_changes, _RANK_CHANGES_A_PAGE)
    return {
        "listed": listed,
        "rank_changes": rulebase_switch.with_modes(list(listed)),
        "losing": sum(change.loses_score for change in rank_changes),
    }


def rulebase_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)
    versions = offered_versions().exclude(pk=system.rulebase_version_id)
    target = versions.filter(pk__in=ids_in(request.GET, "to")).first()
    preview = _preview_context(request, system, target) if target else {}

    def save(form: forms.SwitchRulebaseForm) -> HttpResponse:
        changes.update_system(
            actor=user, system=system, rulebase_version=target or system.rulebase_version, **form.changes
        )
        return redirect("ranking", id)

    make_form = partial(forms.SwitchRulebaseForm, initial={"version": system.version})
    context: dict[str, Any] = {"system": system, "tab": "settings", "versions": versions, "target": target, **preview}
    return form_page(request, make_form, save, "systems/rulebase.html", **context)
