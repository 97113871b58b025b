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


def _facts(definition: Definition) -> dict[str, str]:
    """Each setting, variable, term and rule's condition → what the definition says about it."""
    facts: dict[str, list[str]] = defaultdict(list)
    for field, label in wording.SETTINGS.items():
        facts[str(label)].append(str(wording.METHODS[getattr(definition, field)]))
    for variable in definition.inputs + definition.outputs:
        extent = _("%(low)s to %(high)s") % {"low": format_number(variable.low), "high": format_number(variable.high)}
        facts[name_of(variable)].append(f"{extent} ({variable.key})" if variable.key else extent)
        for term in variable.terms:
            facts[f"{name_of(variable)} · {term.name}"].append(wording.shape_of(term))
    for rule in definition.rules:
        conditions = wording.conditions(definition, rule.conditions, rule.connective)
        facts[_("If %(conditions)s") % {"conditions": conditions}].append(wording.conclusion(definition, rule))
    return {what: "; ".join(sorted(texts)) for what, texts in facts.items()}


def compare(before: Definition, after: Definition) -> list[Difference]:
    if before.rules == after.rules:
        # Renaming a term rewords every rule that uses it, but changes none.
        before = replace(before, rules=())
        after = replace(after, rules=())
    old_facts = _facts(before)
    new_facts = _facts(after)

    differences = []
    for what in new_facts | old_facts:
        difference = Difference(what, before=old_facts.get(what, ""), after=new_facts.get(what, ""))
        if difference.before != difference.after:
            differences.append(difference)
    return differences
