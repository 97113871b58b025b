"""The decision tables and the list of rules, as the rules page draws them. `rule_edits` reads what they send back.

A drop-down that has not been touched sends an empty value, so an edit carries only what was changed.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.decision_tables import Cell, lay_out_rules, terms_from_low_to_high
from fmeca.domain.rulebases.wording import name_of
from fmeca.web.rulebases.rule_edits import NEW_RULE, cell_field, rule_field
from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.terms import output_levels

#: The stylesheet colours `data-shade` from 0 to this.
_DARKEST_SHADE = 8


@dataclass(frozen=True)
class Option:
    value: str
    text: str
    selected: bool
    shade: int | None = None


@dataclass(frozen=True)
class Select:
    name: str
    label: str
    options: list[Option]

    @property
    def chosen(self) -> Option:
        return next(option for option in self.options if option.selected)


@dataclass(frozen=True)
class TableRow:
    term: str
    cells: list[Select]


@dataclass(frozen=True)
class DecisionTable:
    title: str
    rows: list[TableRow]


@dataclass(frozen=True)
class RuleLine:
    #: The rule's position, or `NEW_RULE`.
    key: str
    #: Empty for the new rule.
    sentence: str
    selects: list[Select]
    weight: str


class LegendEntry(NamedTuple):
    shade: int
    term: str
    spelt_out: str


def _term_choices(variable: Variable, no_term: str, *, with_not: bool) -> dict[str, str]:
    """A term's number → its text. Zero is no term, and a negative number is NOT."""
    choices = {"0": no_term}
    for number, term in enumerate(variable.terms, 1):
        choices[str(number)] = term.name
    if with_not:
        for number, term in enumerate(variable.terms, 1):
            choices[str(-number)] = _("not %(term)s") % {"term": term.name}
    return choices


class RuleSheet:
    def __init__(self, definition: Definition, posted: Mapping[str, str] | None = None) -> None:
        self.definition = definition
        self.layout = lay_out_rules(definition)
        self._posted = posted or {}

    @cached_property
    def _shades(self) -> dict[str, int]:
        """An output term's number, as in a drop-down → its colour. The shades are spread evenly over the levels."""
        levels = output_levels(self.definition)
        distinct_levels = sorted(set(levels))
        steps = max(len(distinct_levels) - 1, 1)
        return {
            str(number): round(distinct_levels.index(level) * _DARKEST_SHADE / steps)
            for number, level in enumerate(levels, 1)
        }

    @property
    def legend(self) -> list[LegendEntry]:
        output = self.definition.outputs[0]
        terms = zip(output.terms, wording.term_names(output), strict=True)
        return sorted(
            LegendEntry(self._shades[str(number)], term.name, spelt_out)
            for number, (term, spelt_out) in enumerate(terms, 1)
        )

    def _select(self, name: str, label: str, choices: Mapping[str, str], saved: str, *, shaded: bool = False) -> Select:
        selected = self._posted.get(name)
        if selected not in choices:
            selected = saved
        options = [
            Option(
                value="" if value == saved else value,
                text=text,
                selected=value == selected,
                shade=self._shades.get(value) if shaded else None,
            )
            for value, text in choices.items()
        ]
        return Select(name, label, options)

    def _cell_select(self, cell: Cell) -> Select:
        position = self.layout.rule_in_cell.get(cell)
        conclusion = 0 if position is None else self.definition.rules[position].conclusions[0]
        choices = _term_choices(self.definition.outputs[0], "–", with_not=False)
        label = wording.conditions(self.definition, cell)
        return self._select(cell_field(cell), label, choices, str(conclusion), shaded=True)

    @cached_property
    def column_names(self) -> list[str]:
        across = self.definition.inputs[1]
        return [across.terms[number - 1].name for number in terms_from_low_to_high(across)]

    def _table(self, other_terms: tuple[int, ...]) -> DecisionTable:
        down, across = self.definition.inputs[:2]
        columns = terms_from_low_to_high(across)
        rows = []
        for row in reversed(terms_from_low_to_high(down)):
            cells = [self._cell_select((row, column, *other_terms)) for column in columns]
            rows.append(TableRow(down.terms[row - 1].name, cells))
        return DecisionTable(title=wording.conditions(self.definition, (0, 0, *other_terms)), rows=rows)

    def tables(self) -> list[DecisionTable]:
        """The first input runs down the rows and the second across. Each combination of the rest has a table."""
        if not self.layout.has_tables:
            return []
        terms_of_others = [terms_from_low_to_high(variable) for variable in self.definition.inputs[2:]]
        return [self._table(other_terms) for other_terms in product(*terms_of_others)]

    def _line(
        self, key: str, *, conditions: tuple[int, ...], connective: str, conclusion: int, weight: float, sentence: str
    ) -> RuleLine:
        selects = []
        for index, variable in enumerate(self.definition.inputs):
            choices = _term_choices(variable, _("any"), with_not=True)
            selects.append(self._select(rule_field(key, index), name_of(variable), choices, str(conditions[index])))

        connectives = {"and": _("and"), "or": _("or")}
        selects.append(self._select(rule_field(key, "join"), _("Joined by"), connectives, connective))

        output = self.definition.outputs[0]
        choices = _term_choices(output, "–", with_not=True)
        selects.append(self._select(rule_field(key, "then"), name_of(output), choices, str(conclusion)))

        weight_text = self._posted.get(rule_field(key, "weight"), format_number(weight))
        return RuleLine(key, sentence, selects, weight_text)

    def line(self, position: int) -> RuleLine:
        rule = self.definition.rules[position]
        return self._line(
            str(position),
            conditions=rule.conditions,
            connective=rule.connective,
            conclusion=rule.conclusions[0],
            weight=rule.weight,
            sentence=wording.sentence(self.definition, rule),
        )

    def new_line(self) -> RuleLine:
        """The empty line that adds a rule."""
        any_terms = (0,) * len(self.definition.inputs)
        return self._line(NEW_RULE, conditions=any_terms, connective="and", conclusion=0, weight=1, sentence="")
