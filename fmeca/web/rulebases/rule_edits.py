"""Reading what the rules page posts. A field that is empty or absent keeps what is saved."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.domain.rulebases.decision_tables import Cell, lay_out_rules
from fuzzy.engine.definition import Definition, Rule
from fuzzy.engine.editing import new_rule
from fuzzy.engine.problems import RulebaseError

#: In the names of the fields that add a rule, where the others have their rule's position.
NEW_RULE = "new"


def cell_field(cell: Cell) -> str:
    return "cell-" + "-".join(map(str, cell))


def rule_field(key: str, part: str | int) -> str:
    """`part` is an input's position, or "join", "then", "weight" or "delete"."""
    return f"rule-{key}-{part}"


class _PostedLine:
    """The fields of one line of the list of rules."""

    def __init__(self, posted: Mapping[str, str], key: str) -> None:
        self._posted = posted
        self._key = key
        self.is_deleted = rule_field(key, "delete") in posted

    def _value(self, part: str | int, saved: object) -> str:
        return self._posted.get(rule_field(self._key, part)) or str(saved)

    def conditions(self, saved: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(int(self._value(index, term)) for index, term in enumerate(saved))

    def conclusions(self, saved: tuple[int, ...]) -> tuple[int, ...]:
        """The page shows the first output only."""
        return (int(self._value("then", saved[0])), *saved[1:])

    def weight(self, saved: float) -> float:
        return float(self._value("weight", saved).replace(",", "."))

    def connective(self, saved: str) -> str:
        return self._value("join", saved)


def _no_conclusion() -> ValidationError:
    return ValidationError(_("A rule needs a conclusion. To drop a rule, tick Delete."))


def _edited_rule(rule: Rule, line: _PostedLine) -> Rule | None:
    """None if it is deleted."""
    conditions = line.conditions(rule.conditions)
    conclusions = line.conclusions(rule.conclusions)
    if line.is_deleted:
        return None
    if any(rule.conclusions) and not any(conclusions):
        raise _no_conclusion()
    return Rule(conditions, conclusions, line.weight(rule.weight), line.connective(rule.connective))


def _added_rule(definition: Definition, line: _PostedLine) -> Rule | None:
    """None if the line was left empty."""
    conditions = line.conditions((0,) * len(definition.inputs))
    conclusions = line.conclusions((0,) * len(definition.outputs))
    is_empty = not any(conditions) and not any(conclusions)
    if line.is_deleted or is_empty:
        return None
    if not any(conclusions):
        raise _no_conclusion()
    return Rule(conditions, conclusions, line.weight(1), line.connective("and"))


def _with_conclusion(rule: Rule, conclusion: int) -> Rule | None:
    """None if the rule would conclude nothing about any output."""
    conclusions = (conclusion, *rule.conclusions[1:])
    return replace(rule, conclusions=conclusions) if any(conclusions) else None


def _changed_cells(definition: Definition, posted: Mapping[str, str]) -> dict[Cell, int]:
    """Cell → the number of the output term that was chosen in it, or 0 for no rule."""
    term_numbers = [range(1, len(variable.terms) + 1) for variable in definition.inputs]
    changed = {}
    for cell in product(*term_numbers):
        if value := posted.get(cell_field(cell)):
            changed[cell] = int(value)
    return changed


def _edited_rules(definition: Definition, posted: Mapping[str, str]) -> tuple[Rule, ...]:
    layout = lay_out_rules(definition)
    # A deleted rule leaves None in its place, so that the others keep their positions.
    rules: list[Rule | None] = list(definition.rules)

    for position in layout.listed_rules:
        rules[position] = _edited_rule(definition.rules[position], _PostedLine(posted, str(position)))

    if layout.has_tables:
        for cell, conclusion in _changed_cells(definition, posted).items():
            if cell in layout.rule_in_cell:
                position = layout.rule_in_cell[cell]
                rules[position] = _with_conclusion(definition.rules[position], conclusion)
            elif conclusion:
                rules.append(new_rule(definition, cell, conclusion))

    rules.append(_added_rule(definition, _PostedLine(posted, NEW_RULE)))
    return tuple(rule for rule in rules if rule is not None)


def apply_rule_edits(definition: Definition, posted: Mapping[str, str]) -> Definition:
    try:
        rules = _edited_rules(definition, posted)
    except RulebaseError:
        raise  # it is a ValueError too, but has its own wording
    except ValueError as error:
        # The weight is the only number that is typed: the others come from drop-downs.
        raise ValidationError(_("A rule's weight must be a number from 0 to 1.")) from error
    return replace(definition, rules=rules)
