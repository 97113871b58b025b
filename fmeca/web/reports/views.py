from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_safe

from fmeca.domain.permissions import Right, get_in_system, get_system
from fmeca.domain.reports import revisions
from fmeca.domain.reports.comparison import compare
from fmeca.domain.reports.sections import filled_sections
from fmeca.models import Revision, System
from fmeca.web.authentication import current_user
from fmeca.web.pages import form_page, ids_in, paginate, render_page
from fmeca.web.reports.forms import RevisionForm

#: A longer report comes in volumes, since a browser could neither show nor print it.
_ROWS_PER_VOLUME = 2000
#: The sections that run on from one volume to the next. The others are in every volume.
_SPLIT_SECTIONS = ("worksheet", "ranking", "critical_items")
#: The worksheet's columns that are left out when no row fills them.
_OPTIONAL_COLUMNS = ("function", "detection_method", "recommended_action")
#: With more criteria than this, the worksheet has no room for a column for each.
_MAX_RATING_COLUMNS = 5


def _volume(content: Mapping[str, Any], number: int) -> dict[str, object]:
    """The content of one volume. The first is number 1."""
    start = (number - 1) * _ROWS_PER_VOLUME
    volume = dict(content)
    for key in _SPLIT_SECTIONS:
        volume[key] = content[key][start : start + _ROWS_PER_VOLUME]
    return volume


def _render_report(
    request: HttpRequest, system: System, content: Mapping[str, Any], revision: Revision | None = None
) -> HttpResponse:
    study = content["study"]
    rows = content["worksheet"]
    listed = paginate(request, rows, _ROWS_PER_VOLUME)
    return render_page(
        request,
        "reports/report.html",
        system=system,
        tab="overview",
        revision=revision,
        date=revision.approved_at if revision else timezone.now(),
        study=study,
        rows={row["id"]: row for row in rows},
        uses={name: any(row.get(name) for row in rows) for name in _OPTIONAL_COLUMNS},
        ratings_in_one_column=len(study["criteria"]) > _MAX_RATING_COLUMNS,
        sections=filled_sections(_volume(content, listed.number)),
        listed=listed,
    )


@require_safe
def report(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    return _render_report(request, system, revisions.current_content(system))


@require_safe
def revision_page(request: HttpRequest, id: int) -> HttpResponse:
    revision = get_in_system(current_user(request), Revision, id)
    return _render_report(request, revision.system, revision.for_reader, revision)


def revisions_page(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    right = Right.FACILITATE if request.method == "POST" else Right.VIEW
    system = get_system(user, id, right)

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
    system = revision.system
    other_ids = ids_in(request.GET, "with")
    other = get_object_or_404(system.revisions, pk=other_ids[0]) if other_ids else None

    # The older one is "before". With no other revision, "after" is today's study.
    before, after = revision, other
    if other and other.pk < revision.pk:
        before, after = other, revision
    after_content = after.for_reader if after else revisions.current_content(system)
    changed = compare(before.for_reader, after_content)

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
