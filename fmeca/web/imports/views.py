from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core import limits
from fmeca.domain import registry
from fmeca.domain.imports import jobs, profiles
from fmeca.domain.imports.recognition.meanings import SCALE_TOPS
from fmeca.domain.imports.report import ImportReport
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import Import, ImportProfile
from fmeca.web.authentication import current_user
from fmeca.web.imports.forms import UploadForm, posted_options
from fmeca.web.imports.questionnaire import Questionnaire
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, next_url, paginate, render_page

_EARLIER_IMPORTS_SHOWN = 10
_DIFFERENCES_ON_A_PAGE = 50


def upload_page(request: HttpRequest, id: int, kind: str, template: str) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)

    def save(form: UploadForm) -> HttpResponse:
        file = form.cleaned_data["file"]
        content = file.read(limits.UPLOAD_BYTES + 1)
        options = {jobs.FIND_PROFILE: True}
        job = jobs.start(
            actor=user, system=system, kind=kind, name=file.name, content=content, options=options, preview=True
        )
        if job.state == Import.State.FAILED:
            raise forms.ValidationError({"file": list(ImportReport.from_json(job.report).errors)})
        return redirect(job)

    return form_page(
        request,
        UploadForm,
        save,
        template,
        system=system,
        tab=registry.importer_for(kind).tab,
        earlier=jobs.earlier_imports(system, kind)[:_EARLIER_IMPORTS_SHOWN],
        profiles=profiles.saved_profiles(system, kind),
    )


@require_safe
def job_page(request: HttpRequest, id: int) -> HttpResponse:
    job = get_in_system(current_user(request), Import, id, Right.FACILITATE)
    state = f"{job.state}.{round(100 * job.progress)}"
    if response := answer_if_unchanged(request, state):
        return response

    importer = registry.importer_for(job.kind)
    report = ImportReport.from_json(job.report)
    return render_page(
        request,
        "imports/job.html",
        system=job.system,
        tab=importer.tab,
        job=job,
        state=state,
        report=report,
        asked=Questionnaire.of(report),
        differences=paginate(request, report.named_differences, _DIFFERENCES_ON_A_PAGE),
        options=profiles.options_in_force(job.options),
        profiles=profiles.saved_profiles(job.system, job.kind),
        importer=importer,
        meanings=importer.meanings(job.system),
        scale_tops=SCALE_TOPS,
    )


@button_view
def submit_preview(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    job = get_in_system(user, Import, id, Right.FACILITATE)
    options = posted_options(job, request.POST)
    if options != job.options:
        jobs.preview_again(actor=user, job=job, options=options)
        if "confirm" in request.POST:
            messages.info(request, _("Your new answers change the preview. Check it, then confirm."))
    elif "confirm" in request.POST:
        jobs.confirm(actor=user, job=job)
    return job.get_absolute_url()


@button_view
def undo(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    job = get_in_system(user, Import, id, Right.FACILITATE)
    jobs.undo(actor=user, job=job)
    messages.success(request, _("The import of %(name)s was undone.") % {"name": job.file_name})
    return job.get_absolute_url()


@button_view
def save_profile(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    job = get_in_system(user, Import, id, Right.FACILITATE)
    name = "".join(filter(str.isprintable, request.POST.get("name", "")))
    profile = profiles.save_profile(actor=user, job=job, name=name)
    text = _("The profile “%(name)s” is saved. The next file with these columns is read with it.")
    messages.success(request, text % {"name": profile.name})
    return reverse(registry.importer_for(job.kind).result_route, args=[job.system_id])


@button_view
def remove_profile(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    profile = get_in_system(user, ImportProfile, id, Right.FACILITATE)
    profiles.remove_profile(actor=user, profile=profile)
    messages.success(request, _("The profile “%(name)s” was removed.") % {"name": profile.name})
    return next_url(request, reverse("import", args=[profile.system_id]))
