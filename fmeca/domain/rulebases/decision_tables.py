"""Which rules of a rulebase fit in decision tables, and which have to be listed.

A cell is one term of each input, given by the terms' numbers from 1.
"""

import math
from dataclasses import dataclass

from fuzzy.engine.audit import is_plain
from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.terms import centres

Cell = tuple[int, ...]
_MOST_CELLS = 1000


@dataclass(frozen=True)
class RuleLayout:
    """Rules are given by their position in the definition, from 0."""

    has_tables: bool
    rule_in_cell: dict[Cell, int]
    #: Those that no cell can show: they have OR, NOT, "any" or a weight, or their cell is taken.
    listed_rules: list[int]


def lay_out_rules(definition: Definition) -> RuleLayout:
    cell_count = math.prod(len(variable.terms) for variable in definition.inputs)
    fits_tables = len(definition.inputs) > 1 and 0 < cell_count <= _MOST_CELLS

    rule_in_cell: dict[Cell, int] = {}
    listed_rules = []
    for position, rule in enumerate(definition.rules):
        fits_cell = fits_tables and is_plain(rule) and rule.weight == 1
        if fits_cell and rule.conditions not in rule_in_cell:
            rule_in_cell[rule.conditions] = position
        else:
            listed_rules.append(position)

    # Empty tables are a place to start from, but beside a list of all the rules they would mislead.
    all_are_listed = bool(listed_rules) and not rule_in_cell
    return RuleLayout(fits_tables and not all_are_listed, rule_in_cell, listed_rules)


def terms_from_low_to_high(variable: Variable) -> list[int]:
    """The terms' numbers, whatever order a file lists them in."""
    term_centres = centres(variable)
    return sorted(range(1, len(variable.terms) + 1), key=lambda number: term_centres[number - 1])
