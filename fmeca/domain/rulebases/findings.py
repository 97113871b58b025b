"""What an audit found, in words: one finding for each kind of fault."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils.http import urlencode
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.wording import name_of
from fuzzy.engine.audit import Audit, Reversal
from fuzzy.engine.definition import Definition
from fuzzy.engine.terms import decimals

_MOST_EXAMPLES = 10
#: Of one group of contradictory rules.
_MOST_RULES_QUOTED = 3


@dataclass(frozen=True)
class Example:
    text: str
    #: The query string that opens it in the viewer. Empty unless it is about one set of ratings.
    viewer_query: str = ""


@dataclass(frozen=True)
class Finding:
    title: str
    count: int
    advice: str
    examples: list[Example]


def point_query(point: Iterable[float]) -> str:
    return urlencode({"x": [f"{value:.10g}" for value in point]}, doseq=True)


def _sentences(definition: Definition, rule_positions: Sequence[int]) -> list[str]:
    return [wording.sentence(definition, definition.rules[position]) for position in rule_positions]


def _describe_reversal(definition: Definition, reversal: Reversal) -> str:
    places = decimals(definition)
    return _("%(point)s scores %(before)s. Raising %(name)s to %(value)s gives %(after)s, which is %(fall)s less.") % {
        "point": wording.at_point(definition, reversal.point),
        "name": name_of(definition.inputs[reversal.input]),
        "value": wording.input_value(reversal.raised_to),
        "before": format_number(round(reversal.before, places)),
        "after": format_number(round(reversal.after, places)),
        "fall": format_number(round(reversal.fall, places)),
    }


def _reversals(definition: Definition, audit: Audit) -> Finding:
    return Finding(
        title=_("Reversals"),
        count=audit.reversals,
        advice=_("Of %(count)s one-point rises of a rating, these lower the score.") % {"count": audit.rises},
        examples=[
            Example(_describe_reversal(definition, reversal), point_query(reversal.point))
            for reversal in audit.worst_reversals
        ],
    )


def _gaps(definition: Definition, audit: Audit) -> Finding:
    return Finding(
        title=_("Gaps"),
        count=audit.gaps,
        advice=_("Of %(count)s sets of whole ratings, these fire no rule and get no score.") % {"count": audit.points},
        examples=[Example(wording.at_point(definition, point), point_query(point)) for point in audit.gap_examples],
    )


def _missing_rules_and_terms(definition: Definition, audit: Audit) -> Finding:
    examples = []
    for position, low, high in audit.bare_stretches:
        text = _("No term of %(name)s covers %(low)s to %(high)s.") % {
            "name": name_of(definition.inputs[position]),
            "low": wording.input_value(low),
            "high": wording.input_value(high),
        }
        examples.append(Example(text))
    for cell in audit.missing_rules:
        examples.append(Example(_("No rule for: %(case)s.") % {"case": wording.conditions(definition, cell)}))
    return Finding(
        title=_("Missing rules and terms"),
        count=len(examples),
        advice=_("The rulebase says nothing about these cases."),
        examples=examples[:_MOST_EXAMPLES],
    )


def _rules_out_of_order(definition: Definition, audit: Audit) -> Finding:
    examples = []
    for pair in audit.out_of_order[:_MOST_EXAMPLES]:
        rule, rule_below = _sentences(definition, pair)
        examples.append(Example(" ".join([rule, _("Yet:"), rule_below])))
    return Finding(
        title=_("Rules out of order"),
        count=len(audit.out_of_order),
        advice=_("Each concludes less than a rule that is at or below it on every input."),
        examples=examples,
    )


def _contradictions(definition: Definition, audit: Audit) -> Finding:
    return Finding(
        title=_("Contradictory rules"),
        count=len(audit.contradictions),
        advice=_("They have the same conditions and different conclusions."),
        examples=[
            Example(" ".join(_sentences(definition, group[:_MOST_RULES_QUOTED])))
            for group in audit.contradictions[:_MOST_EXAMPLES]
        ],
    )


def _duplicates(definition: Definition, audit: Audit) -> Finding:
    first_of_each = [group[0] for group in audit.duplicates[:_MOST_EXAMPLES]]
    return Finding(
        title=_("Duplicate rules"),
        count=len(audit.duplicates),
        advice=_("With sum aggregation, a rule that is there twice counts twice."),
        examples=[Example(sentence) for sentence in _sentences(definition, first_of_each)],
    )


def _unused_terms(definition: Definition, audit: Audit) -> Finding:
    variables = (*definition.inputs, definition.outputs[0])
    examples = []
    for position, term_number in audit.unused_terms[:_MOST_EXAMPLES]:
        variable = variables[position]
        examples.append(Example(f"{name_of(variable)} · {variable.terms[term_number - 1].name}"))
    return Finding(
        title=_("Unused terms"),
        count=len(audit.unused_terms),
        advice=_("No rule mentions them."),
        examples=examples,
    )


def findings_of(definition: Definition, audit: Audit) -> list[Finding]:
    return [
        _reversals(definition, audit),
        _gaps(definition, audit),
        _missing_rules_and_terms(definition, audit),
        _rules_out_of_order(definition, audit),
        _contradictions(definition, audit),
        _duplicates(definition, audit),
        _unused_terms(definition, audit),
    ]
