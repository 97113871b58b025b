from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core import limits
from fmeca.domain import registry
from fmeca.domain.imports import jobs
from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.models import Import
from fmeca.web.authentication import current_user
from fmeca.web.imports.forms import UploadForm
from fmeca.web.pages import answer_if_unchanged, button_view, form_page, render_page


def upload_page(request: HttpRequest, id: int, kind: str, template: str) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)

    def save(form: UploadForm) -> HttpResponse:
        file = form.cleaned_data["file"]
        content = file.read(limits.UPLOAD_BYTES + 1)
        job = jobs.start(
            actor=user, system=system, kind=kind, name=file.name, content=content, options={}, preview=True
        )
        if job.state == Import.State.FAILED:
            raise forms.ValidationError({"file": job.report["errors"]})
        return redirect(job)

    earlier = (
        Import.objects.filter(system=system, kind=kind)
        .exclude(state=Import.State.FAILED)
        .select_related("user")
        .defer("report")
    )
    return form_page(
        request, UploadForm, save, template, system=system, tab=registry.importer_for(kind).tab, earlier=earlier[:10]
    )


@require_safe
def job_page(request: HttpRequest, id: int) -> HttpResponse:
    job = get_in_system(current_user(request), Import, id, Right.FACILITATE)
    importer, state = registry.importer_for(job.kind), f"{job.state}.{round(100 * job.progress)}"
    return answer_if_unchanged(request, state) or render_page(
        request,
        "imports/job.html",
        system=job.system,
        tab=importer.tab,
        job=job,
        state=state,
        report=job.report,
        importer=importer,
        meanings=importer.meanings(job.system),
    )


def _options(job: Import, posted: QueryDict) -> dict[str, Any]:
    """What the preview's form asks for. Only what differs from the recognised is kept as an instruction."""
    options = dict(job.options)
    sheets = job.report.get("sheets", [])
    ticked = [sheet["name"] for number, sheet in enumerate(sheets) if f"sheet-{number}" in posted]
    if len(sheets) > 1 and ticked and ticked != [sheet["name"] for sheet in sheets if not sheet["left_out"]]:
        options["sheets"] = ticked
    columns = dict(options.get("columns", {}))
    for number, sheet in enumerate(sheets):
        for column in sheet["columns"]:
            meaning = posted.get(f"column-{number}-{column['letter']}") or column["meaning"]
            if meaning != column["meaning"] or posted.get("vouch") == f"{number}-{column['letter']}":
                columns[f"{sheet['name']}!{column['letter']}"] = meaning
    options["columns"] = columns
    options["scale"] = next((top for top in (4, 5, 10) if str(top) == posted.get("scale")), None)
    options["keep_unrated"] = "keep_unrated" in posted
    options["date_order"] = next((order for order in ("dmy", "mdy") if order == posted.get("date_order")), None)
    options["duration_unit"] = next(
        (unit for unit in ("hours", "minutes") if unit == posted.get("duration_unit")), None
    )
    options["element"] = " ".join("".join(filter(str.isprintable, posted.get("element", ""))).split())[: limits.NAME]
    return {name: value for name, value in options.items() if value}


@button_view
def carry_on(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    job = get_in_system(user, Import, id, Right.FACILITATE)
    options = _options(job, request.POST)
    if "confirm" in request.POST or options != job.options:
        jobs.carry_on(actor=user, job=job, options=options)
    return job.get_absolute_url()


@button_view
def undo(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    job = get_in_system(user, Import, id, Right.FACILITATE)
    jobs.undo(actor=user, job=job)
    messages.success(request, _("The import of %(name)s was undone.") % {"name": job.file_name})
    return job.get_absolute_url()
