"""An audit and an inference, in words, for pages and the API."""

from dataclasses import dataclass
from typing import Any

from django.utils.http import urlencode
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.wording import name_of
from fuzzy.engine.audit import Audit
from fuzzy.engine.definition import Definition
from fuzzy.engine.inference import Inference
from fuzzy.engine.terms import decimals

_SHOWN = 10


@dataclass(frozen=True)
class Finding:
    title: str
    count: int
    advice: str
    #: The text of each example, and the query that opens it in the viewer, if any.
    examples: list[tuple[str, str]]


def point_query(point: Any) -> str:
    return urlencode({"x": [f"{value:.10g}" for value in point]}, doseq=True)


def findings(definition: Definition, audit: Audit) -> list[Finding]:
    def rule(number: int) -> str:
        return wording.sentence(definition, definition.rules[number])

    def finding(title: str, count: int, advice: str, texts: list[str]) -> Finding:
        return Finding(title, count, advice, [(text, "") for text in texts[:_SHOWN]])

    variables = (*definition.inputs, definition.outputs[0])
    reversals = [
        (
            _("%(point)s scores %(before)s. Raising %(name)s to %(value)s gives %(after)s, which is %(fall)s less.")
            % {
                "point": wording.at_point(definition, item.point),
                "name": name_of(definition.inputs[item.input]),
                "value": format_number(round(item.raised_to, 3)),
                **{
                    key: format_number(round(getattr(item, key), decimals(definition)))
                    for key in ("before", "after", "fall")
                },
            },
            point_query(item.point),
        )
        for item in audit.worst_reversals
    ]
    holes = [
        _("No term of %(name)s covers %(low)s to %(high)s.")
        % {
            "name": name_of(definition.inputs[n]),
            "low": format_number(round(low, 3)),
            "high": format_number(round(high, 3)),
        }
        for n, low, high in audit.bare_stretches
    ]
    holes += [
        _("No rule for: %(case)s.") % {"case": wording.conditions(definition, cell)} for cell in audit.missing_rules
    ]
    return [
        Finding(
            _("Reversals"),
            audit.reversals,
            _("Of %(count)s one-point rises of a rating, these lower the score.") % {"count": audit.rises},
            reversals,
        ),
        Finding(
            _("Gaps"),
            audit.gaps,
            _("Of %(count)s sets of whole ratings, these fire no rule and get no score.") % {"count": audit.points},
            [(wording.at_point(definition, point), point_query(point)) for point in audit.gap_examples],
        ),
        finding(_("Missing rules and terms"), len(holes), _("The rulebase says nothing about these cases."), holes),
        finding(
            _("Rules out of order"),
            len(audit.out_of_order),
            _("Each concludes less than a rule that is at or below it on every input."),
            [f"{rule(low)} {_('Yet:')} {rule(high)}" for low, high in audit.out_of_order[:_SHOWN]],
        ),
        finding(
            _("Contradictory rules"),
            len(audit.contradictions),
            _("They have the same conditions and different conclusions."),
            [" ".join(map(rule, group[:3])) for group in audit.contradictions[:_SHOWN]],
        ),
        finding(
            _("Duplicate rules"),
            len(audit.duplicates),
            _("With sum aggregation, a rule that is there twice counts twice."),
            [rule(group[0]) for group in audit.duplicates[:_SHOWN]],
        ),
        finding(
            _("Unused terms"),
            len(audit.unused_terms),
            _("No rule mentions them."),
            [f"{name_of(variables[n])} · {variables[n].terms[index - 1].name}" for n, index in audit.unused_terms],
        ),
    ]


def inference_data(definition: Definition, inference: Inference) -> dict[str, Any]:
    return {
        "value": inference.value,
        "inputs": [
            {
                "name": name_of(variable),
                "value": value,
                "memberships": [
                    {"term": name, "membership": membership}
                    for name, membership in zip(wording.term_names(variable), memberships, strict=True)
                    if membership > 0
                ],
            }
            for variable, value, memberships in zip(
                definition.inputs, inference.point, inference.memberships, strict=True
            )
        ],
        "rules": [
            {"rule": wording.sentence(definition, rule), "strength": strength} for rule, strength in inference.fired
        ],
        "curve": {"x": inference.x, "membership": inference.curve},
    }
