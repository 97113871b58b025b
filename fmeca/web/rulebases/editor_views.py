"""The pages that create a rulebase and change its draft."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from fmeca.domain.rulebases import changes
from fmeca.domain.rulebases.audit_report import preview_repair
from fmeca.domain.rulebases.inputs import open_questions
from fmeca.domain.rulebases.library import DraftOrVersion, draft_definition, get_draft_or_version, get_rulebase
from fmeca.web.authentication import current_user
from fmeca.web.pages import button_view, form_page, ids_in, paginate
from fmeca.web.rulebases import charts, forms
from fmeca.web.rulebases.context import DIFFERENCES_PER_PAGE, frame_context, rules_context
from fmeca.web.rulebases.rule_sheet import RuleSheet
from fuzzy.engine import editing
from fuzzy.engine.definition import Definition
from fuzzy.engine.fis import MAX_BYTES
from fuzzy.engine.problems import RulebaseError

F = TypeVar("F", bound=forms.DraftForm)


def copy(request: HttpRequest) -> HttpResponse:
    def save(form: forms.CopyForm) -> HttpResponse:
        source = form.cleaned_data.pop("source")
        rulebase = changes.create_rulebase(
            actor=current_user(request), definition=source.definition, source=str(source), **form.cleaned_data
        )
        return redirect("edit-rules", rulebase.name)

    make_form = partial(forms.CopyForm, initial={"source": request.GET.get("source")})
    return form_page(request, make_form, save, title=_("New rulebase"), submit=_("Create"), cancel=reverse("rulebases"))


def import_fis(request: HttpRequest) -> HttpResponse:
    def save(form: forms.ImportForm) -> HttpResponse:
        file = form.cleaned_data.pop("file")
        rulebase = changes.import_rulebase(
            actor=current_user(request), file_name=file.name, content=file.read(MAX_BYTES + 1), **form.cleaned_data
        )
        draft = DraftOrVersion(rulebase)
        if open_questions(draft.definition):
            return redirect("edit-inputs", rulebase.name)
        return redirect(draft.url("audit"))

    return form_page(
        request,
        forms.ImportForm,
        save,
        title=_("Import a MATLAB file"),
        submit=_("Import"),
        cancel=reverse("rulebases"),
    )


def _get_draft(request: HttpRequest, name: str) -> DraftOrVersion:
    return DraftOrVersion(get_rulebase(current_user(request), name, to_edit=True))


def _form_factory(draft: DraftOrVersion, form_class: type[F], **options: Any) -> Callable[..., F]:
    initial = {"version": draft.rulebase.version, "description": draft.rulebase.description}
    return partial(form_class, definition=draft.definition, initial=initial, **options)


def _saved_message(before: Definition, after: Definition) -> str:
    if len(before.rules) == len(after.rules):
        return _("The draft is saved.")
    counts = {"before": len(before.rules), "after": len(after.rules)}
    return _("The draft is saved. It had %(before)s rules, and now has %(after)s.") % counts


def _draft_form_page(
    request: HttpRequest,
    draft: DraftOrVersion,
    make_form: Callable[..., forms.DraftForm],
    *,
    return_url: str,
    template: str = "rulebases/form.html",
    **context: Any,
) -> HttpResponse:
    """Shows a form, and applies it to the draft."""

    def save(form: forms.DraftForm) -> HttpResponse:
        saved = changes.edit_draft(
            actor=current_user(request), rulebase=draft.rulebase, version=form.cleaned_data["version"], edit=form.apply
        )
        messages.success(request, _saved_message(draft.definition, draft_definition(saved)))
        return redirect(return_url)

    return form_page(request, make_form, save, template, cancel=return_url, **frame_context(request, draft), **context)


def edit_rules(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)
    make_form = _form_factory(draft, forms.RulesForm)
    sheet = RuleSheet(draft.definition, make_form(data=request.POST).posted)
    return _draft_form_page(
        request,
        draft,
        make_form,
        return_url=request.get_full_path(),
        template="rulebases/rules.html",
        **rules_context(request, sheet),
    )


def _variable_form_factory(draft: DraftOrVersion, position: int) -> Callable[..., forms.VariableForm]:
    if position >= len(draft.definition.inputs + draft.definition.outputs):
        raise Http404
    return _form_factory(draft, forms.VariableForm, position=position)


def edit_variable(request: HttpRequest, name: str, position: int) -> HttpResponse:
    draft = _get_draft(request, name)
    make_form = _variable_form_factory(draft, position)
    chart = charts.terms_chart(make_form().variable)
    return _draft_form_page(
        request, draft, make_form, return_url=draft.url("terms"), template="rulebases/variable.html", chart=chart
    )


@require_POST
def preview_variable(request: HttpRequest, name: str, position: int) -> HttpResponse:
    """The plot of what has been typed so far. Nothing is saved."""
    make_form = _variable_form_factory(_get_draft(request, name), position)
    form = make_form(data=request.POST)
    if not form.is_valid():
        problems = [str(error) for errors in form.errors.values() for error in errors]
        return JsonResponse({"problem": " ".join(problems)})
    return JsonResponse({"figure": charts.terms_chart(form.edited_variable)})


def edit_operators(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)
    make_form = _form_factory(draft, forms.OperatorsForm)
    return _draft_form_page(request, draft, make_form, return_url=draft.url("terms"), title=_("Operators"))


def edit_inputs(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)
    return _draft_form_page(
        request,
        draft,
        _form_factory(draft, forms.InputsForm, user=current_user(request)),
        return_url=draft.url("terms"),
        title=_("Which rating goes to which input?"),
        intro=_("Inputs are matched by name, never by position. Say which is which where the name does not."),
    )


def add_input(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)
    make_form = _form_factory(draft, forms.NewInputForm)
    return _draft_form_page(request, draft, make_form, return_url=draft.url("terms"), title=_("Add an input"))


def generate_rules(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)
    return _draft_form_page(
        request,
        draft,
        _form_factory(draft, forms.GenerateForm),
        return_url=draft.url("rules"),
        title=_("Generate all the rules"),
        intro=_("This replaces every rule of the draft. Only the ratios of the weights matter."),
        submit=_("Replace the rules"),
    )


def _save_edit(request: HttpRequest, draft: DraftOrVersion, edit: Callable[[Definition], Definition]) -> None:
    posted_versions = ids_in(request.POST, "version")
    version = posted_versions[0] if posted_versions else 0  # 0 is refused as out of date
    changes.edit_draft(actor=current_user(request), rulebase=draft.rulebase, version=version, edit=edit)
    messages.success(request, _("The draft is saved."))


@button_view
def remove_input(request: HttpRequest, name: str, position: int) -> str:
    draft = _get_draft(request, name)
    _save_edit(request, draft, lambda definition: editing.remove_input(definition, position))
    return draft.url("terms")


@button_view
def reset_draft(request: HttpRequest, name: str, which: str) -> str:
    draft = _get_draft(request, name)
    _save_edit(request, draft, lambda definition: get_draft_or_version(current_user(request), name, which).definition)
    return draft.url()


def repair_page(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)
    repairs = request.GET.getlist("repair")
    try:
        preview = preview_repair(draft.definition, repairs)
    except RulebaseError as error:
        messages.error(request, error.describe(_))
        return redirect(draft.url("audit"))
    return _draft_form_page(
        request,
        draft,
        _form_factory(draft, forms.RepairForm, repairs=repairs),
        return_url=draft.url("audit"),
        template="rulebases/repair.html",
        preview=preview,
        listed=paginate(request, preview.differences, DIFFERENCES_PER_PAGE),
    )


def publish(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)

    def save(form: forms.PublishForm) -> HttpResponse:
        version = changes.publish(actor=current_user(request), rulebase=draft.rulebase, **form.cleaned_data)
        messages.success(
            request, _("%(name)s is published. No system uses it until you move one to it.") % {"name": version}
        )
        return redirect("rulebase", name)

    return form_page(
        request,
        _form_factory(draft, forms.PublishForm),
        save,
        "rulebases/form.html",
        title=_("Publish the draft"),
        intro=_("A published version never changes, and everyone with an account can see and use it."),
        warnings=draft.audit_report.warnings,
        submit=_("Publish"),
        cancel=draft.url("audit"),
        **frame_context(request, draft),
    )


def edit_description(request: HttpRequest, name: str) -> HttpResponse:
    draft = _get_draft(request, name)
    return_url = reverse("rulebase", args=[name])

    def save(form: forms.DescriptionForm) -> HttpResponse:
        changes.edit_draft(actor=current_user(request), rulebase=draft.rulebase, **form.changes)
        return redirect(return_url)

    return form_page(request, _form_factory(draft, forms.DescriptionForm), save, title=name, cancel=return_url)


@button_view
def archive(request: HttpRequest, name: str) -> str:
    changes.set_archived(actor=current_user(request), rulebase=_get_draft(request, name).rulebase, archived=True)
    return reverse("rulebase", args=[name])


@button_view
def restore(request: HttpRequest, name: str) -> str:
    changes.set_archived(actor=current_user(request), rulebase=_get_draft(request, name).rulebase, archived=False)
    return reverse("rulebase", args=[name])
