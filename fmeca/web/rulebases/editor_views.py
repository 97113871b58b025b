"""The pages that create a rulebase and change its draft."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from fmeca.domain.rulebases import changes
from fmeca.domain.rulebases.comparing import compare
from fmeca.domain.rulebases.findings import findings
from fmeca.domain.rulebases.inputs import open_questions
from fmeca.domain.rulebases.library import Edition, audit_of, get_edition, get_rulebase
from fmeca.web.authentication import current_user
from fmeca.web.pages import button_view, form_page, ids_in, paginate
from fmeca.web.rulebases import charts, forms
from fmeca.web.rulebases.views import edition_context, rules_context
from fuzzy.engine import editing
from fuzzy.engine.definition import Definition
from fuzzy.engine.fis import MAX_BYTES
from fuzzy.engine.problems import RulebaseError
from fuzzy.engine.repair import repair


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
        edition = Edition(rulebase)
        return (
            redirect("edit-inputs", rulebase.name)
            if open_questions(edition.definition)
            else redirect(edition.url("audit"))
        )

    return form_page(
        request,
        forms.ImportForm,
        save,
        title=_("Import a MATLAB file"),
        submit=_("Import"),
        cancel=reverse("rulebases"),
    )


def _draft(request: HttpRequest, name: str) -> Edition:
    return Edition(get_rulebase(current_user(request), name, to_edit=True))


def _draft_form(edition: Edition, form_class: type[forms.DraftForm], **options: Any) -> Callable[..., Any]:
    initial = {"version": edition.rulebase.version, "description": edition.rulebase.description}
    return partial(form_class, definition=edition.definition, initial=initial, **options)


def _edit(
    request: HttpRequest,
    edition: Edition,
    make_form: Callable[..., forms.DraftForm],
    done: str,
    template: str = "rulebases/form.html",
    **context: Any,
) -> HttpResponse:
    def save(form: forms.DraftForm) -> HttpResponse:
        version = form.cleaned_data["version"]
        saved = changes.edit_draft(
            actor=current_user(request), rulebase=edition.rulebase, version=version, edit=form.apply
        )
        counts = {"before": len(edition.definition.rules), "after": len(Edition(saved).definition.rules)}
        text = _("The draft is saved.")
        if counts["before"] != counts["after"]:
            text = _("The draft is saved. It had %(before)s rules, and now has %(after)s.") % counts
        messages.success(request, text)
        return redirect(done)

    return form_page(request, make_form, save, template, cancel=done, **edition_context(request, edition), **context)


def edit_rules(request: HttpRequest, name: str) -> HttpResponse:
    edition = _draft(request, name)
    make_form = _draft_form(edition, forms.RulesForm)
    sheet = make_form(data=request.POST).sheet
    return _edit(
        request, edition, make_form, request.get_full_path(), "rulebases/rules.html", **rules_context(request, sheet)
    )


def _variable_form(edition: Edition, position: int) -> Callable[..., forms.VariableForm]:
    if position >= len(edition.definition.inputs + edition.definition.outputs):
        raise Http404
    return _draft_form(edition, forms.VariableForm, position=position)


def edit_variable(request: HttpRequest, name: str, position: int) -> HttpResponse:
    edition = _draft(request, name)
    make_form = _variable_form(edition, position)
    chart = charts.terms_chart(make_form().variable)
    return _edit(request, edition, make_form, edition.url("terms"), "rulebases/variable.html", chart=chart)


@require_POST
def preview_variable(request: HttpRequest, name: str, position: int) -> HttpResponse:
    """The plot of what has been typed so far. Nothing is saved."""
    form = _variable_form(_draft(request, name), position)(data=request.POST)
    if not form.is_valid():
        return JsonResponse({"problem": " ".join(str(error) for errors in form.errors.values() for error in errors)})
    return JsonResponse({"figure": charts.terms_chart(form.edited)})


def edit_simply(
    request: HttpRequest, name: str, form_class: type[forms.DraftForm], then: str, **words: Any
) -> HttpResponse:
    edition = _draft(request, name)
    options = {"user": current_user(request)} if form_class is forms.InputsForm else {}
    return _edit(request, edition, _draft_form(edition, form_class, **options), edition.url(then), **words)


def _press(request: HttpRequest, edition: Edition, edit: Callable[[Definition], Definition]) -> None:
    version = next(iter(ids_in(request.POST, "version")), 0)
    changes.edit_draft(actor=current_user(request), rulebase=edition.rulebase, version=version, edit=edit)
    messages.success(request, _("The draft is saved."))


@button_view
def remove_input(request: HttpRequest, name: str, position: int) -> str:
    edition = _draft(request, name)
    _press(request, edition, lambda definition: editing.remove_input(definition, position))
    return edition.url("terms")


@button_view
def reset_draft(request: HttpRequest, name: str, which: str) -> str:
    edition = _draft(request, name)
    _press(request, edition, lambda definition: get_edition(current_user(request), name, which).definition)
    return edition.url()


def repair_page(request: HttpRequest, name: str) -> HttpResponse:
    edition, chosen = _draft(request, name), request.GET.getlist("repair")

    class RepairForm(forms.DraftForm):
        def apply(self, definition: Definition) -> Definition:
            return repair(definition, chosen)

    before = edition.definition
    try:
        after = repair(before, chosen)
    except RulebaseError as error:
        messages.error(request, error.describe(_))
        return redirect(edition.url("audit"))
    return _edit(
        request,
        edition,
        _draft_form(edition, RepairForm),
        edition.url("audit"),
        "rulebases/repair.html",
        listed=paginate(request, compare(before, after), 200),
        outcome=list(zip(findings(before, edition.audit), findings(after, audit_of(after)), strict=True)),
    )


def publish(request: HttpRequest, name: str) -> HttpResponse:
    edition = _draft(request, name)

    def save(form: forms.PublishForm) -> HttpResponse:
        version = changes.publish(actor=current_user(request), rulebase=edition.rulebase, **form.cleaned_data)
        messages.success(
            request, _("%(name)s is published. No system uses it until you move one to it.") % {"name": version}
        )
        return redirect("rulebase", name)

    return form_page(
        request,
        _draft_form(edition, forms.PublishForm),
        save,
        "rulebases/form.html",
        title=_("Publish the draft"),
        intro=_("A published version never changes, and everyone with an account can see and use it."),
        found=[finding for finding in findings(edition.definition, edition.audit) if finding.count],
        submit=_("Publish"),
        cancel=edition.url("audit"),
        **edition_context(request, edition),
    )


def describe(request: HttpRequest, name: str) -> HttpResponse:
    edition, done = _draft(request, name), reverse("rulebase", args=[name])

    def save(form: forms.DescriptionForm) -> HttpResponse:
        changes.edit_draft(actor=current_user(request), rulebase=edition.rulebase, **form.changes)
        return redirect(done)

    return form_page(request, _draft_form(edition, forms.DescriptionForm), save, title=name, cancel=done)


@button_view
def archive(request: HttpRequest, name: str, archived: bool) -> str:
    changes.set_archived(actor=current_user(request), rulebase=_draft(request, name).rulebase, archived=archived)
    return reverse("rulebase", args=[name])


SIMPLE_EDITS: dict[str, dict[str, Any]] = {
    "operators": {"form_class": forms.OperatorsForm, "then": "terms", "title": gettext_lazy("Operators")},
    "inputs": {
        "form_class": forms.InputsForm,
        "then": "terms",
        "title": gettext_lazy("Which rating goes to which input?"),
        "intro": gettext_lazy(
            "Inputs are matched by name, never by position. Say which is which where the name does not."
        ),
    },
    "new-input": {"form_class": forms.NewInputForm, "then": "terms", "title": gettext_lazy("Add an input")},
    "generate": {
        "form_class": forms.GenerateForm,
        "then": "rules",
        "title": gettext_lazy("Generate all the rules"),
        "intro": gettext_lazy("This replaces every rule of the draft. Only the ratios of the weights matter."),
        "submit": gettext_lazy("Replace the rules"),
    },
}
