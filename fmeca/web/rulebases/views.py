"""The pages that show a rulebase. Those that change a draft are in `editor_views`."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from fmeca.core.http import download
from fmeca.domain.history.wording import describe_entries
from fmeca.domain.permissions import get_in_system, visible_systems
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.comparing import compare
from fmeca.domain.rulebases.explanation import explain
from fmeca.domain.rulebases.findings import point_query
from fmeca.domain.rulebases.library import (
    DraftOrVersion,
    comparable_with,
    draft_and_versions,
    get_draft_or_version,
    get_rulebase,
    may_edit,
    visible_rulebases,
)
from fmeca.domain.worksheet.rows import row_of
from fmeca.models import FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, ids_in, paginate, render_page
from fmeca.web.rulebases import charts
from fmeca.web.rulebases.context import DIFFERENCES_PER_PAGE, frame_context, inference_context, rules_context
from fmeca.web.rulebases.rule_sheet import RuleSheet
from fmeca.web.rulebases.sliders import sliders_for
from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.fis_writer import write_fis
from fuzzy.engine.inference import infer

_RULEBASES_PER_PAGE = 50
_MOST_SYSTEMS = 50
_MOST_HISTORY_ENTRIES = 30


def _render_in_frame(request: HttpRequest, version: DraftOrVersion, template: str, **context: Any) -> HttpResponse:
    return render_page(request, template, **frame_context(request, version), **context)


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    rulebases = visible_rulebases(user).select_related("owner").defer("draft")
    page = paginate(request, rulebases.order_by("archived_at", "-is_builtin", "name"), _RULEBASES_PER_PAGE)
    # Databases differ on where they sort nulls, so the archived ones are put last here.
    archived_last = sorted(page, key=lambda rulebase: rulebase.archived_at is not None)
    cards = [(rulebase, draft_and_versions(user, rulebase)) for rulebase in archived_last]
    return render_page(request, "rulebases/library.html", listed=page, cards=cards)


@require_safe
def versions_page(request: HttpRequest, name: str) -> HttpResponse:
    user = current_user(request)
    rulebase = get_rulebase(user, name)
    versions = draft_and_versions(user, rulebase)
    systems = visible_systems(user).filter(archived_at=None).select_related("rulebase_version__rulebase")
    history = []
    if may_edit(user, rulebase):
        history = describe_entries(rulebase.history.select_related("actor")[:_MOST_HISTORY_ENTRIES])
    return _render_in_frame(
        request,
        versions[0],
        "rulebases/versions.html",
        versions=versions,
        newest=next((version.published for version in versions if version.published), None),
        systems=systems[:_MOST_SYSTEMS],
        history=history,
    )


@require_safe
def rules(request: HttpRequest, name: str, which: str) -> HttpResponse:
    version = get_draft_or_version(current_user(request), name, which)
    if version.is_editable:
        return redirect("edit-rules", name)
    sheet = RuleSheet(version.definition)
    return _render_in_frame(request, version, "rulebases/rules.html", **rules_context(request, sheet))


@dataclass(frozen=True)
class VariableCard:
    variable: Variable
    #: From 0, through the inputs and then the outputs.
    position: int
    is_output: bool
    is_removable: bool
    chart: str

    @property
    def criterion_note(self) -> str:
        """The key of the criterion that an input takes, unless its name already says so."""
        if self.variable.key == self.variable.name.lower():
            return ""
        return self.variable.key or "?"

    @property
    def terms_with_shapes(self) -> list[tuple[str, str]]:
        return [(term.name, wording.shape_of(term)) for term in self.variable.terms]


def _variable_cards(definition: Definition) -> list[VariableCard]:
    cards = []
    for position, variable in enumerate(definition.inputs + definition.outputs):
        is_output = position >= len(definition.inputs)
        is_removable = not is_output and len(definition.inputs) > 1
        cards.append(VariableCard(variable, position, is_output, is_removable, charts.terms_chart(variable)))
    return cards


@require_safe
def terms(request: HttpRequest, name: str, which: str) -> HttpResponse:
    version = get_draft_or_version(current_user(request), name, which)
    definition = version.definition
    settings = [(label, wording.METHODS[getattr(definition, field)]) for field, label in wording.SETTINGS.items()]
    cards = _variable_cards(definition)
    return _render_in_frame(request, version, "rulebases/terms.html", cards=cards, settings=settings)


@require_safe
def audit_page(request: HttpRequest, name: str, which: str) -> HttpResponse:
    version = get_draft_or_version(current_user(request), name, which)
    return _render_in_frame(request, version, "rulebases/audit.html", report=version.audit_report)


@require_safe
def viewer(request: HttpRequest, name: str, which: str) -> HttpResponse:
    version = get_draft_or_version(current_user(request), name, which)
    if nothing_new := answer_if_unchanged(request, str(version.rulebase.version)):
        return nothing_new
    definition = version.definition
    sliders = sliders_for(definition, request.GET.getlist("x"))
    inference = infer(definition, [slider.value for slider in sliders])
    context = inference_context(definition, inference)
    return _render_in_frame(request, version, "rulebases/viewer.html", sliders=sliders, **context)


def _chosen_axis(request: HttpRequest, parameter: str, choices: list[int]) -> int:
    """The input's position that the address asks for, or else the first of the choices."""
    for position in ids_in(request.GET, parameter):
        if position in choices:
            return position
    return choices[0]


@require_safe
def surface_page(request: HttpRequest, name: str, which: str) -> HttpResponse:
    version = get_draft_or_version(current_user(request), name, which)
    if nothing_new := answer_if_unchanged(request, str(version.rulebase.version)):
        return nothing_new
    definition = version.definition
    if len(definition.inputs) < 2:
        return _render_in_frame(request, version, "rulebases/surface.html")

    positions = list(range(len(definition.inputs)))
    across = _chosen_axis(request, "across", positions)
    positions.remove(across)
    up = _chosen_axis(request, "up", positions)
    sliders = sliders_for(definition, request.GET.getlist("x"))
    surface = charts.surface_charts(definition, [slider.value for slider in sliders], across, up)
    return _render_in_frame(
        request, version, "rulebases/surface.html", sliders=sliders, across=across, up=up, surface=surface
    )


@require_safe
def comparison(request: HttpRequest, name: str, which: str) -> HttpResponse:
    user = current_user(request)
    version = get_draft_or_version(user, name, which)
    others = comparable_with(user, version)
    other_name, _slash, other_slug = request.GET.get("with", "").partition("/")
    other = get_draft_or_version(user, other_name, other_slug) if other_name else others[0]
    page = paginate(request, compare(other.definition, version.definition), DIFFERENCES_PER_PAGE)
    return _render_in_frame(request, version, "rulebases/compare.html", other=other, others=others, listed=page)


@require_safe
def fis_file(request: HttpRequest, name: str, which: str) -> HttpResponse:
    version = get_draft_or_version(current_user(request), name, which)
    return download(write_fis(name, version.definition), f"{name}-{which}", "fis")


@require_safe
def why(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id)
    if nothing_new := answer_if_unchanged(request, mode.system.state):
        return nothing_new
    row = row_of(id)
    explanation = explain(row.standing.score, [cell.criterion for cell in row.cells.values()])
    context: dict[str, Any] = {"row": row, "mode": row.mode, "why": explanation}
    if explanation and explanation.inference:
        version = DraftOrVersion(explanation.version.rulebase, explanation.version)
        context |= inference_context(version.definition, explanation.inference)
        context["viewer_address"] = f"{version.url('viewer')}?{point_query(explanation.inference.point)}"
    return render_page(request, "rulebases/why.html", system=mode.system, tab="ranking", **context)
