from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.reports import revisions
from fmeca.domain.reports.sections import parts_of
from fmeca.models import Revision, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import form_page, ids_in, paginate, render_page
from fmeca.web.reports.forms import RevisionForm

#: A longer report comes in volumes, since a browser could neither show nor print it.
_ROWS_A_VOLUME = 2000


def _report(request: HttpRequest, system: System, content: dict[str, Any], revision: Revision | None) -> HttpResponse:
    rows = content["worksheet"]
    listed = paginate(request, rows, _ROWS_A_VOLUME)
    cut = slice(max(listed.start_index() - 1, 0), listed.end_index())
    volume = content | {key: content[key][cut] for key in ("worksheet", "ranking", "critical_items")}
    return render_page(
        request,
        "reports/report.html",
        system=system,
        tab="overview",
        revision=revision,
        date=revision.approved_at if revision else timezone.now(),
        study=content["study"],
        rows={row["id"]: row for row in rows},
        uses={
            name: any(row.get(name) for row in rows)
            for name in ("function", "functional_failure", "detection_method", "recommended_action")
        },
        parts=parts_of(volume),
        listed=listed,
    )


@require_safe
def report(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    return _report(request, system, revisions.today(system), None)


@require_safe
def revision_page(request: HttpRequest, id: int) -> HttpResponse:
    revision = get_in_system(current_user(request), Revision, id)
    return _report(request, revision.system, revision.for_reader, revision)


def revisions_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE if request.method == "POST" else Right.VIEW)

    def save(form: RevisionForm) -> HttpResponse:
        revisions.freeze(actor=user, system=system, **form.cleaned_data)
        return redirect("revisions", id)

    listed = paginate(request, system.revisions.defer("packed"), 50)
    return form_page(
        request, RevisionForm, save, "reports/revisions.html", system=system, tab="overview", listed=listed
    )


@require_safe
def comparison(request: HttpRequest, id: int) -> HttpResponse:
    revision = get_in_system(current_user(request), Revision, id)
    system, asked = revision.system, ids_in(request.GET, "with")
    other = get_object_or_404(system.revisions, pk=asked[0]) if asked else None
    before, after = (other, revision) if other and other.pk < revision.pk else (revision, other)
    changed = revisions.compare(before.for_reader, after.for_reader if after else revisions.today(system))
    return render_page(
        request,
        "reports/compare.html",
        system=system,
        tab="overview",
        revision=revision,
        other=other,
        others=system.revisions.exclude(pk=id).defer("packed"),
        before=before,
        after=after,
        listed=paginate(request, changed, 100),
    )
