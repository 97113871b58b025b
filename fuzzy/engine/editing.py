"""Edits that must keep the rules in step with the variables. Each gives a new definition."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from fuzzy.engine.audit import is_plain
from fuzzy.engine.definition import MAX_RULES, Definition, Rule, Term, Variable, check_count
from fuzzy.engine.problems import RulebaseError
from fuzzy.engine.problems import gettext_noop as _
from fuzzy.engine.terms import centres, output_levels, output_span

#: The key of the output that someone has chosen as the score, where a file has several.
SCORE = "score"


def new_rule(definition: Definition, conditions: tuple[int, ...], conclusion: int) -> Rule:
    return Rule(conditions, (conclusion, *[0] * (len(definition.outputs) - 1)))


def set_variable(definition: Definition, position: int, variable: Variable, kept: Sequence[int]) -> Definition:
    """Replaces a variable, counting the outputs after the inputs. `kept` gives the old numbers of its first terms.

    A rule that uses a term which is gone goes too.
    """
    renumber = {0: 0} | {sign * old: sign * new for new, old in enumerate(kept, 1) for sign in (1, -1)}
    variables, split = list(definition.inputs + definition.outputs), len(definition.inputs)
    variables[position] = variable
    rules = []
    for rule in definition.rules:
        indices = list(rule.conditions + rule.conclusions)
        if indices[position] in renumber:
            indices[position] = renumber[indices[position]]
            rules.append(replace(rule, conditions=tuple(indices[:split]), conclusions=tuple(indices[split:])))
    return replace(definition, inputs=tuple(variables[:split]), outputs=tuple(variables[split:]), rules=tuple(rules))


def _with_coefficients(definition: Definition, start: int, stop: int, new: tuple[float, ...]) -> tuple[Variable, ...]:
    """The outputs, with part of each linear Sugeno function's coefficients replaced."""

    def changed(term: Term) -> Term:
        return replace(term, params=term.params[:start] + new + term.params[stop:]) if term.shape == "linear" else term

    return tuple(replace(output, terms=tuple(map(changed, output.terms))) for output in definition.outputs)


def add_input(definition: Definition, variable: Variable) -> Definition:
    """Where there is room, each plain rule is repeated for each new term, so that the tables can be edited."""
    numbers = range(1, len(variable.terms) + 1)
    fits = len(definition.rules) * len(numbers) <= MAX_RULES
    rules = tuple(
        replace(rule, conditions=(*rule.conditions, index), connective="and" if index else rule.connective)
        for rule in definition.rules
        for index in (numbers if fits and is_plain(rule) else [0])
    )
    count = len(definition.inputs)
    outputs = _with_coefficients(definition, count, count, (0.0,))
    return replace(definition, inputs=(*definition.inputs, variable), outputs=outputs, rules=rules)


def remove_input(definition: Definition, position: int) -> Definition:
    rest = ((rule, rule.conditions[:position] + rule.conditions[position + 1 :]) for rule in definition.rules)
    return replace(
        definition,
        inputs=definition.inputs[:position] + definition.inputs[position + 1 :],
        outputs=_with_coefficients(definition, position, position + 1, ()),
        rules=tuple(
            dict.fromkeys(replace(rule, conditions=conditions) for rule, conditions in rest if any(conditions))
        ),
    )


def choose_output(definition: Definition, position: int) -> Definition:
    """Puts that output first, which makes it the score. The others are kept, for export."""
    order = sorted(range(len(definition.outputs)), key=lambda n: n != position)
    return replace(
        definition,
        outputs=tuple(replace(definition.outputs[n], key=SCORE if n == position else "") for n in order),
        rules=tuple(replace(rule, conclusions=tuple(rule.conclusions[n] for n in order)) for rule in definition.rules),
    )


def generate_rules(definition: Definition, weights: Sequence[float], attitude: float) -> Definition:
    """A rule for every combination of terms, from risk = 1000 × Π (p/10)^(3·w·a).

    p is the centre of an input term's top, the weights w are scaled to sum to 1, and an attitude a below 1 is
    cautious. The rule concludes the output term with the highest membership there, and of two the worse. Other
    ranges stand in for 10 and 1000.
    """
    inputs, output = definition.inputs, definition.outputs[0]
    if len(weights) != len(inputs) or not all(0 <= weight <= 1000 for weight in weights) or not any(weights):
        raise RulebaseError(
            _("Give each of the %(count)s inputs a weight from 0 to 1000, not all 0."), count=len(inputs)
        )
    if not 0 < attitude <= 10:
        raise RulebaseError(_("The risk attitude must be above 0, and 10 at most."))
    check_count("rules", math.prod(len(variable.terms) for variable in inputs), MAX_RULES)
    check_count("terms", len(output.terms), MAX_RULES)
    factors = []
    for variable, weight in zip(inputs, weights, strict=True):
        origin = min(variable.low, 0)
        shares = (np.array(centres(variable)) - origin) / (variable.high - origin)
        factors.append(shares ** (3 * attitude * weight / sum(weights)))
    low, high = output_span(definition)
    origin = min(low, 0)
    risk = origin + (high - origin) * np.array([math.prod(shares) for shares in product(*factors)])
    levels = np.array(output_levels(definition))[:, None]
    # Where no term covers the risk, the nearest one is taken.
    fit = -np.abs(levels - risk) / (high - low)
    if definition.kind == "mamdani":
        memberships = np.array([term.membership(risk) for term in output.terms])
        fit = np.where(memberships.any(axis=0), memberships, fit)
    best = np.where(fit >= fit.max(axis=0) - 1e-9, levels, -np.inf).argmax(axis=0) + 1
    cells = product(*(range(1, len(variable.terms) + 1) for variable in inputs))
    rules = [new_rule(definition, cell, index) for cell, index in zip(cells, best.tolist(), strict=True)]
    others = (replace(rule, conclusions=(0, *rule.conclusions[1:])) for rule in definition.rules)
    return replace(definition, rules=(*rules, *(rule for rule in others if any(rule.conclusions))))
