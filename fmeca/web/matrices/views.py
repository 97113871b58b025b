from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.domain.actions.critical_items import covers
from fmeca.domain.matrices import changes
from fmeca.domain.matrices import matrix as grid
from fmeca.domain.matrices.rollup import roll_up
from fmeca.domain.permissions import Right, get_system
from fmeca.domain.scoring import ranking
from fmeca.web.authentication import current_user
from fmeca.web.forms import EditForm
from fmeca.web.pages import answer_if_unchanged, form_page, ids_in, paginate, render_page


@require_safe
def matrices_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    if nothing_new := answer_if_unchanged(request, system.state):
        return nothing_new
    matrices, subsets = grid.matrices_of(system), system.subsets.filter(archived_at=None)
    matrix = matrices.get(request.GET.get("matrix", "")) or next(iter(matrices.values()), None)
    if matrix is None:
        return render_page(request, "matrices/matrix.html", system=system, tab="matrices")
    stage = request.GET["stage"] if request.GET.get("stage") in grid.STAGES else "current"
    subset = subsets.filter(pk__in=ids_in(request.GET, "subset")).first()
    opened = next((cell for cell in matrix.cells if "{},{}".format(*cell) == request.GET.get("cell")), None)
    inside = sorted(pk for pk, cell in matrix.places(stage, subset).items() if cell == opened) if opened else []
    listed = paginate(request, inside, 50)
    modes = ranking.in_rank_order(system.failure_modes.filter(pk__in=list(listed)), system.ranking_method)
    return render_page(
        request,
        "matrices/matrix.html",
        system=system,
        tab="matrices",
        matrices=matrices.values(),
        drawing=matrix.drawing(matrix.counts(stage, subset)),
        stage=stage,
        stages=zip(grid.STAGES, (_("Before actions"), _("Now"), _("At the targets")), strict=True),
        subsets=subsets,
        subset=subset,
        opened=request.GET["cell"] if opened else "",
        listed=listed,
        covers=covers(modes),
    )


def edit_zones(request: HttpRequest, id: int, key: str) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    matrix = grid.matrices_of(system).get(key)
    if matrix is None:
        raise Http404
    done = reverse("matrices", args=[id], query={"matrix": key})

    class ZonesForm(EditForm, forms.Form):
        def __init__(self, **options: object) -> None:
            super().__init__(initial={"version": system.version}, **options)
            for row, column in matrix.cells if matrix else ():
                choices = [
                    (zone, word[0]) for zone, word in zip(grid.ZONES, (_("High"), _("Medium"), _("Low")), strict=True)
                ]
                widget = forms.Select({"aria-label": f"{row}, {column}"})
                initial = matrix.zone(row, column) if matrix else ""
                self.fields[f"{row},{column}"] = forms.ChoiceField(choices=choices, initial=initial, widget=widget)
            self.track_changes()

    def save(form: EditForm) -> HttpResponse:
        zones = form.changes
        version = zones.pop("version")
        changes.set_zones(
            actor=user, system=system, key=key, version=version, zones=None if "usual" in request.POST else zones
        )
        return redirect(done)

    drawing = matrix.drawing(matrix.counts())
    return form_page(
        request,
        ZonesForm,
        save,
        "matrices/zones.html",
        system=system,
        tab="matrices",
        title=matrix.title,
        drawing=drawing,
        cancel=done,
    )


@require_safe
def rollup_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    return answer_if_unchanged(request, system.state) or render_page(
        request, "matrices/rollup.html", system=system, tab="matrices", listed=paginate(request, roll_up(system), 25)
    )
