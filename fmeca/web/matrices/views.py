from functools import partial

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.actions.critical_items import covers
from fmeca.domain.matrices.changes import set_zones
from fmeca.domain.matrices.matrix import STAGES, matrices_of
from fmeca.domain.matrices.rollup import roll_up
from fmeca.domain.permissions import Right, get_system
from fmeca.domain.scoring import ranking
from fmeca.models import Method
from fmeca.web.authentication import current_user
from fmeca.web.matrices.forms import ZonesForm
from fmeca.web.pages import answer_if_unchanged, form_page, ids_in, paginate, render_page


@require_safe
def matrices_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    matrices = matrices_of(system)
    if not matrices:
        return render_page(request, "matrices/matrix.html", system=system, tab="matrices")

    first_matrix = next(iter(matrices.values()))
    matrix = matrices.get(request.GET.get("matrix", ""), first_matrix)
    stage = request.GET.get("stage", "")
    if stage not in STAGES:
        stage = "current"
    subsets = system.subsets.filter(archived_at=None)
    subset = subsets.filter(pk__in=ids_in(request.GET, "subset")).first()

    opened_cell = matrix.cell_at(request.GET.get("cell"))
    mode_ids = matrix.mode_ids(stage, subset).get(opened_cell, []) if opened_cell else []
    listed = paginate(request, mode_ids, 50)
    modes = ranking.in_rank_order(system.failure_modes.filter(pk__in=list(listed)), system.ranking_method)

    return render_page(
        request,
        "matrices/matrix.html",
        system=system,
        tab="matrices",
        matrices=matrices.values(),
        drawing=matrix.drawing(matrix.counts(stage, subset)),
        stage=stage,
        stages=[("initial", _("Before actions")), ("current", _("Now")), ("target", _("At the targets"))],
        subsets=subsets,
        subset=subset,
        opened=opened_cell.address if opened_cell else "",
        listed=listed,
        covers=covers(modes),
    )


def edit_zones(request: HttpRequest, id: int, key: str) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    matrix = matrices_of(system).get(key)
    if matrix is None:
        raise Http404
    matrix_url = reverse("matrices", args=[id], query={"matrix": key})

    def save(form: ZonesForm) -> HttpResponse:
        zones = None if "usual" in request.POST else form.changed_zones
        set_zones(actor=user, system=system, key=key, version=form.cleaned_data["version"], zones=zones)
        return redirect(matrix_url)

    return form_page(
        request,
        partial(ZonesForm, matrix=matrix),
        save,
        "matrices/zones.html",
        system=system,
        tab="matrices",
        title=matrix.title,
        drawing=matrix.drawing(matrix.counts()),
        cancel=matrix_url,
    )


@require_safe
def rollup_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    return render_page(
        request,
        "matrices/rollup.html",
        system=system,
        tab="matrices",
        listed=paginate(request, roll_up(system), 25),
        uses_mil=Method.MIL in system.methods,
    )
