"""The pages that show a rulebase. Those that change a draft are in `editor`."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from fmeca.core.http import download
from fmeca.domain.history.wording import describe_entries
from fmeca.domain.permissions import get_in_system, visible_systems
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.comparing import compare
from fmeca.domain.rulebases.decision_tables import RuleSheet
from fmeca.domain.rulebases.explanation import explain
from fmeca.domain.rulebases.findings import findings, inference_data, point_query
from fmeca.domain.rulebases.inputs import open_questions
from fmeca.domain.rulebases.library import Edition, editions_of, get_edition, get_rulebase, may_edit, visible_rulebases
from fmeca.domain.rulebases.wording import name_of
from fmeca.domain.worksheet.rows import row_of
from fmeca.models import FailureMode
from fmeca.web.authentication import current_user
from fmeca.web.pages import answer_if_unchanged, ids_in, paginate, render_page
from fmeca.web.rulebases import charts
from fuzzy.engine.definition import Definition
from fuzzy.engine.fis_writer import write_fis
from fuzzy.engine.inference import Inference, infer
from fuzzy.engine.repair import offered_repairs
from fuzzy.engine.terms import decimals, whole_ratings

_LISTED_RULES = 50


def edition_context(request: HttpRequest, edition: Edition) -> dict[str, Any]:
    return {
        "edition": edition,
        "rulebase": edition.rulebase,
        "definition": edition.definition,
        "editable": edition.version is None and not edition.rulebase.archived_at,
        "owns": may_edit(current_user(request), edition.rulebase),
        "questions": open_questions(edition.definition),
    }


def rules_context(request: HttpRequest, sheet: RuleSheet) -> dict[str, Any]:
    listed = paginate(request, sheet.listed, _LISTED_RULES)
    return {"sheet": sheet, "listed": listed, "lines": [sheet.line(n) for n in listed], "new_line": sheet.line(None)}


def _show(request: HttpRequest, edition: Edition, template: str, **context: Any) -> HttpResponse:
    return render_page(request, f"rulebases/{template}.html", **edition_context(request, edition), **context)


@require_safe
def library(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    found = visible_rulebases(user).select_related("owner").defer("draft")
    listed = paginate(request, found.order_by("archived_at", "-is_builtin", "name"), 50)
    cards = [(rulebase, editions_of(user, rulebase)) for rulebase in listed]
    return render_page(
        request,
        "rulebases/library.html",
        listed=listed,
        cards=sorted(cards, key=lambda card: bool(card[0].archived_at)),
    )


@require_safe
def versions(request: HttpRequest, name: str) -> HttpResponse:
    user = current_user(request)
    rulebase = get_rulebase(user, name)
    editions = editions_of(user, rulebase)
    systems = visible_systems(user).filter(archived_at=None).select_related("rulebase_version__rulebase")[:50]
    newest = next((edition.version for edition in editions if edition.version), None)
    history = describe_entries(rulebase.history.select_related("actor")[:30]) if may_edit(user, rulebase) else []
    return _show(request, editions[0], "versions", editions=editions, systems=systems, newest=newest, history=history)


@require_safe
def rules(request: HttpRequest, name: str, which: str) -> HttpResponse:
    edition = get_edition(current_user(request), name, which)
    if edition.version is None and not edition.rulebase.archived_at:
        return redirect("edit-rules", name)
    return _show(request, edition, "rules", **rules_context(request, RuleSheet(edition.definition)))


@require_safe
def terms(request: HttpRequest, name: str, which: str) -> HttpResponse:
    edition = get_edition(current_user(request), name, which)
    definition = edition.definition
    variables = [
        (variable, charts.terms_chart(variable), [(term.name, wording.shape_of(term)) for term in variable.terms])
        for variable in definition.inputs + definition.outputs
    ]
    settings = [(label, wording.METHODS[getattr(definition, field)]) for field, label in wording.SETTINGS.items()]
    return _show(request, edition, "terms", variables=variables, settings=settings)


@require_safe
def audit_page(request: HttpRequest, name: str, which: str) -> HttpResponse:
    edition = get_edition(current_user(request), name, which)
    definition, audit = edition.definition, edition.audit
    repairs = [(key, wording.REPAIRS[key]) for key in offered_repairs(definition, audit)]
    found = findings(definition, audit)
    return _show(request, edition, "audit", findings=found, repairs=repairs)


def _sliders(request: HttpRequest, definition: Definition) -> list[dict[str, Any]]:
    """A slider for each input. It cannot leave its range, so an address that does is shown at the middle."""
    sliders, asked = [], request.GET.getlist("x")
    for number, variable in enumerate(definition.inputs):
        ratings = whole_ratings(variable)
        value = float(ratings[len(ratings) // 2])
        with suppress(ValueError, IndexError):
            value = float(asked[number]) if variable.low <= float(asked[number]) <= variable.high else value
        low, high = min(ratings[0], value), max(ratings[-1], value)
        on_tenths = ratings[1] - ratings[0] == 1 and round(value, 1) == value
        attributes = f"{low:.10g}", f"{high:.10g}", "0.1" if on_tenths else "any", f"{value:.10g}"
        sliders.append({"name": name_of(variable), "value": value, "attributes": attributes})
    return sliders


def _inference_context(definition: Definition, inference: Inference) -> dict[str, Any]:
    told = inference_data(definition, inference)
    for item, variable, memberships in zip(told["inputs"], definition.inputs, inference.memberships, strict=True):
        item["chart"] = charts.terms_chart(variable, item["value"], memberships)
    method = wording.METHODS[definition.defuzzifier]
    return {
        "told": told,
        "output_chart": charts.output_chart(definition, inference),
        "method": method,
        "places": decimals(definition) + 1,
    }


@require_safe
def viewer(request: HttpRequest, name: str, which: str) -> HttpResponse:
    edition = get_edition(current_user(request), name, which)
    if nothing_new := answer_if_unchanged(request, str(edition.rulebase.version)):
        return nothing_new
    sliders = _sliders(request, edition.definition)
    inference = infer(edition.definition, [slider["value"] for slider in sliders])
    return _show(request, edition, "viewer", sliders=sliders, **_inference_context(edition.definition, inference))


@require_safe
def surface_page(request: HttpRequest, name: str, which: str) -> HttpResponse:
    edition = get_edition(current_user(request), name, which)
    if nothing_new := answer_if_unchanged(request, str(edition.rulebase.version)):
        return nothing_new
    definition = edition.definition
    sliders, numbers = _sliders(request, definition), range(len(definition.inputs))
    if len(numbers) < 2:
        return _show(request, edition, "surface")
    across = next(n for n in [*ids_in(request.GET, "across"), *numbers] if n in numbers)
    up = next(n for n in [*ids_in(request.GET, "up"), *numbers] if n in numbers and n != across)
    drawn = charts.surface_charts(definition, [slider["value"] for slider in sliders], across, up)
    names = name_of(definition.inputs[across]), name_of(definition.inputs[up])
    return _show(request, edition, "surface", sliders=sliders, across=across, up=up, axis_names=names, **drawn)


@require_safe
def comparison(request: HttpRequest, name: str, which: str) -> HttpResponse:
    user = current_user(request)
    edition = get_edition(user, name, which)
    others = [other for rulebase in visible_rulebases(user).defer("draft") for other in editions_of(user, rulebase)]
    others = sorted(
        (other for other in others if (other.rulebase, other.which) != (edition.rulebase, which)),
        key=lambda other: (other.rulebase != edition.rulebase, other.version is None),
    )
    asked = request.GET.get("with", "").partition("/")
    other = get_edition(user, asked[0], asked[2]) if asked[0] else others[0]
    listed = paginate(request, compare(other.definition, edition.definition), 200)
    return _show(request, edition, "compare", other=other, others=others, listed=listed)


@require_safe
def fis_file(request: HttpRequest, name: str, which: str) -> HttpResponse:
    edition = get_edition(current_user(request), name, which)
    return download(write_fis(name, edition.definition), f"{name}-{which}", "fis")


@require_safe
def why(request: HttpRequest, id: int) -> HttpResponse:
    mode = get_in_system(current_user(request), FailureMode, id)
    if nothing_new := answer_if_unchanged(request, mode.system.state):
        return nothing_new
    row = row_of(id)
    explanation = explain(row.standing.score, [cell.criterion for cell in row.cells.values()])
    context: dict[str, Any] = {"row": row, "mode": row.mode, "why": explanation}
    if explanation and explanation.inference:
        edition = Edition(explanation.version.rulebase, explanation.version)
        context |= _inference_context(edition.definition, explanation.inference)
        context |= {"edition": edition, "query": point_query(explanation.inference.point)}
    return render_page(request, "rulebases/why.html", system=mode.system, tab="ranking", **context)
