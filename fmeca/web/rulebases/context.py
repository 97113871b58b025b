"""The parts of a template's context that several pages of a rulebase share."""

from typing import Any

from django.http import HttpRequest

from fmeca.domain.rulebases.inference_steps import steps_of
from fmeca.domain.rulebases.inputs import open_questions
from fmeca.domain.rulebases.library import DraftOrVersion, may_edit
from fmeca.web.authentication import current_user
from fmeca.web.pages import paginate
from fmeca.web.rulebases import charts
from fmeca.web.rulebases.rule_sheet import RuleSheet
from fuzzy.engine.definition import Definition
from fuzzy.engine.inference import Inference

_RULES_PER_PAGE = 50
DIFFERENCES_PER_PAGE = 200


def frame_context(request: HttpRequest, version: DraftOrVersion) -> dict[str, Any]:
    """For rulebases/frame.html, which the pages of a draft or a version extend."""
    return {
        "version": version,
        "rulebase": version.rulebase,
        "definition": version.definition,
        "editable": version.is_editable,
        "owns": may_edit(current_user(request), version.rulebase),
        "questions": open_questions(version.definition),
    }


def rules_context(request: HttpRequest, sheet: RuleSheet) -> dict[str, Any]:
    """For rulebases/rules.html."""
    page = paginate(request, sheet.layout.listed_rules, _RULES_PER_PAGE)
    return {
        "sheet": sheet,
        "listed": page,
        "lines": [sheet.line(position) for position in page],
        "new_line": sheet.new_line(),
    }


def inference_context(definition: Definition, inference: Inference) -> dict[str, Any]:
    """For rulebases/_inference.html."""
    steps = steps_of(definition, inference)
    inputs = zip(definition.inputs, inference.point, inference.memberships, strict=True)
    input_charts = [charts.terms_chart(variable, value, memberships) for variable, value, memberships in inputs]
    return {
        "steps": steps,
        "inputs_with_charts": list(zip(steps.inputs, input_charts, strict=True)),
        "output_chart": charts.output_chart(definition.outputs[0], steps),
    }
