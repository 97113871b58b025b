"""How two definitions differ, in words."""

from collections import defaultdict
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.wording import name_of
from fuzzy.engine.definition import Definition


@dataclass(frozen=True)
class Difference:
    what: str
    #: Empty where that side does not have it.
    before: str
    after: str


def _facts(definition: Definition) -> dict[str, list[str]]:
    facts: dict[str, list[str]] = defaultdict(list)
    for field, label in wording.SETTINGS.items():
        facts[str(label)].append(str(wording.METHODS[getattr(definition, field)]))
    for variable in definition.inputs + definition.outputs:
        extent = _("%(low)s to %(high)s") % {"low": format_number(variable.low), "high": format_number(variable.high)}
        facts[name_of(variable)].append(f"{extent} ({variable.key})" if variable.key else extent)
        for term in variable.terms:
            facts[f"{name_of(variable)} · {term.name}"].append(wording.shape_of(term))
    for rule in definition.rules:
        condition = _("If %(conditions)s") % {
            "conditions": wording.conditions(definition, rule.conditions, rule.connective)
        }
        facts[condition].append(wording.conclusion(definition, rule))
    return facts


def compare(before: Definition, after: Definition) -> list[Difference]:
    if before.rules == after.rules:
        # Renaming a term rewords every rule that uses it, but changes none.
        before, after = replace(before, rules=()), replace(after, rules=())
    old, new = _facts(before), _facts(after)
    pairs = ((what, "; ".join(sorted(old.get(what, []))), "; ".join(sorted(new.get(what, [])))) for what in new | old)
    return [Difference(what, first, second) for what, first, second in pairs if first != second]
