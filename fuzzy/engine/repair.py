"""Repairs for what the audit finds. Where there is a choice they take the worse risk."""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from fuzzy.engine import audit
from fuzzy.engine.definition import Definition
from fuzzy.engine.editing import new_rule, set_variable
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.terms import output_levels


def _keep_one(definition: Definition, groups: list[list[int]]) -> Definition:
    levels, rules = output_levels(definition), definition.rules
    dropped: set[int] = set()
    for group in groups:
        dropped |= set(group) - {max(group, key=lambda n: (levels[abs(rules[n].conclusions[0]) - 1], rules[n].weight))}
    return replace(definition, rules=tuple(rule for number, rule in enumerate(rules) if number not in dropped))


def _fill_gaps(definition: Definition) -> Definition:
    levels = output_levels(definition)
    cells = audit.missing_rules(Evaluator(definition)) if levels else []
    added = (
        new_rule(definition, cell, int(np.argmin(levels)) + 1 if n is None else definition.rules[n].conclusions[0])
        for cell, n in zip(cells, audit.highest_below(definition, cells), strict=True)
    )
    return replace(definition, rules=(*definition.rules, *added))


def _raise_rules(definition: Definition) -> Definition:
    rules = list(definition.rules)
    for number, higher in audit.out_of_order(definition):
        conclusions = (definition.rules[higher].conclusions[0], *rules[number].conclusions[1:])
        rules[number] = replace(rules[number], conclusions=conclusions)
    return replace(definition, rules=tuple(rules))


def _smooth_operators(definition: Definition) -> Definition:
    """Ordered rules alone do not prevent reversals: with min and max, the published ones would keep 83."""
    method = "centroid" if definition.kind == "mamdani" else "wtaver"
    return replace(definition, and_method="prod", implication="prod", aggregation="sum", defuzzifier=method)


def _drop_unused_terms(definition: Definition) -> Definition:
    unused = set(audit.unused_terms(definition))
    for position, variable in enumerate((*definition.inputs, definition.outputs[0])):
        kept = [index for index in range(1, len(variable.terms) + 1) if (position, index) not in unused]
        terms = tuple(variable.terms[index - 1] for index in kept)
        definition = set_variable(definition, position, replace(variable, terms=terms), kept)
    return definition


#: In the order in which they are applied.
REPAIRS: dict[str, Callable[[Definition], Definition]] = {
    "duplicates": lambda definition: _keep_one(definition, audit.repeated_rules(definition)[0]),
    "contradictions": lambda definition: _keep_one(definition, audit.repeated_rules(definition)[1]),
    "gaps": _fill_gaps,
    "order": _raise_rules,
    "operators": _smooth_operators,
    "unused": _drop_unused_terms,
}


def offered_repairs(definition: Definition, found: audit.Audit) -> list[str]:
    needed = {
        "duplicates": found.duplicates,
        "contradictions": found.contradictions,
        "gaps": found.missing_rules,
        "order": found.out_of_order,
        "operators": found.reversals and _smooth_operators(definition) != definition,
        "unused": found.unused_terms,
    }
    return [name for name in REPAIRS if needed[name]]


def repair(definition: Definition, names: Collection[str]) -> Definition:
    for name, apply in REPAIRS.items():
        if name in names:
            definition = apply(definition)
    return definition
