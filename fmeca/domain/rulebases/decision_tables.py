"""A rulebase's rules as decision tables and a list, and the edits that come back from them.

A control that has not been touched sends an empty value, so an edit carries only what was changed.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_number
from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.wording import name_of
from fuzzy.engine.audit import is_plain
from fuzzy.engine.definition import Definition, Rule, Variable
from fuzzy.engine.editing import new_rule
from fuzzy.engine.terms import centres, output_levels

_MOST_CELLS = 1000
_SHADES = 9
NEW = "new"


@dataclass(frozen=True)
class Option:
    value: str
    text: str
    selected: bool
    shade: int | None = None


@dataclass(frozen=True)
class Control:
    name: str
    label: str
    options: list[Option]

    @property
    def chosen(self) -> Option:
        return next(option for option in self.options if option.selected)


@dataclass(frozen=True)
class Table:
    title: str
    rows: list[tuple[str, list[Control]]]


@dataclass(frozen=True)
class Line:
    key: str
    sentence: str
    controls: list[Control]
    weight: str


class RuleSheet:
    def __init__(self, definition: Definition, typed: Mapping[str, str] | None = None) -> None:
        self.definition, self._typed = definition, typed or {}
        sizes = [len(variable.terms) for variable in definition.inputs]
        self.tabulated = len(sizes) > 1 and 0 < math.prod(sizes) <= _MOST_CELLS
        #: Combination of terms → the position of its rule.
        self._cells: dict[tuple[int, ...], int] = {}
        for number, rule in enumerate(definition.rules if self.tabulated else ()):
            if is_plain(rule) and rule.weight == 1:
                self._cells.setdefault(rule.conditions, number)
        self.tabulated = self.tabulated and bool(self._cells or not definition.rules)
        in_tables = set(self._cells.values())
        self.listed = [number for number in range(len(definition.rules)) if number not in in_tables]

    @cached_property
    def shades(self) -> dict[int, int]:
        """Output term → its colour, from 0 for the lowest."""
        levels = output_levels(self.definition)
        order = sorted(set(levels))
        return {
            n: round(order.index(level) * (_SHADES - 1) / max(len(order) - 1, 1)) for n, level in enumerate(levels, 1)
        }

    @property
    def legend(self) -> list[tuple[int, str, str]]:
        output = self.definition.outputs[0]
        names = enumerate(wording.term_names(output))
        return sorted((self.shades[n + 1], output.terms[n].name, name) for n, name in names)

    def _control(self, name: str, label: str, choices: Mapping[str, str], saved: str, shaded: bool = False) -> Control:
        shown = self._typed.get(name) if self._typed.get(name) in choices else saved
        shades = {str(index): shade for index, shade in self.shades.items()} if shaded else {}
        options = (Option("" if v == saved else v, text, v == shown, shades.get(v)) for v, text in choices.items())
        return Control(name, label, list(options))

    def _cell(self, cell: tuple[int, ...]) -> Control:
        saved = self.definition.rules[self._cells[cell]].conclusions[0] if cell in self._cells else 0
        choices = {"0": "–"} | {str(n): term.name for n, term in enumerate(self.definition.outputs[0].terms, 1)}
        return self._control(_cell_name(cell), wording.conditions(self.definition, cell), choices, str(saved), True)

    @cached_property
    def column_names(self) -> list[str]:
        return [self.definition.inputs[1].terms[n - 1].name for n in _rising(self.definition.inputs[1])]

    def tables(self) -> list[Table]:
        """The first input runs down the rows, the second across, and there is a table for each of the rest."""
        if not self.tabulated:
            return []
        down, across, *others = self.definition.inputs
        columns = _rising(across)
        return [
            Table(
                wording.conditions(self.definition, (0, 0, *rest)),
                [
                    (down.terms[row - 1].name, [self._cell((row, column, *rest)) for column in columns])
                    for row in reversed(_rising(down))
                ],
            )
            for rest in product(*map(_rising, others))
        ]

    def line(self, number: int | None) -> Line:
        """None is the empty line that adds a rule."""
        definition, key = self.definition, NEW if number is None else str(number)
        rule = None if number is None else definition.rules[number]
        conditions = rule.conditions if rule else [0] * len(definition.inputs)
        controls = [
            self._control(f"rule-{key}-{n}", name_of(variable), _term_choices(variable, _("any")), str(index))
            for n, (variable, index) in enumerate(zip(definition.inputs, conditions, strict=True))
        ]
        joins, output = {"and": _("and"), "or": _("or")}, definition.outputs[0]
        controls.append(self._control(f"rule-{key}-join", _("Joined by"), joins, rule.connective if rule else "and"))
        then = str(rule.conclusions[0]) if rule else "0"
        controls.append(self._control(f"rule-{key}-then", name_of(output), _term_choices(output, "–"), then))
        weight = format_number(rule.weight if rule else 1)
        sentence = wording.sentence(definition, rule) if rule else ""
        return Line(key, sentence, controls, self._typed.get(f"rule-{key}-weight", weight))

    def _edited(self, key: str, rule: Rule | None) -> Rule | None:
        def typed(part: object, saved: object) -> str:
            return self._typed.get(f"rule-{key}-{part}") or str(saved)

        saved = rule or new_rule(self.definition, (1,) * len(self.definition.inputs), 0)
        conditions = tuple(int(typed(n, index if rule else 0)) for n, index in enumerate(saved.conditions))
        conclusions = int(typed("then", saved.conclusions[0])), *saved.conclusions[1:]
        if f"rule-{key}-delete" in self._typed or not (rule or any(conditions) or any(conclusions)):
            return None
        if not any(conclusions) and (rule is None or any(rule.conclusions)):
            raise ValidationError(_("A rule needs a conclusion. To drop a rule, tick Delete."))
        weight = float(typed("weight", saved.weight).replace(",", "."))
        return Rule(conditions, conclusions, weight, typed("join", saved.connective))

    def edited(self) -> Definition:
        definition = self.definition
        rules: list[Rule | None] = list(definition.rules)
        try:
            for number in self.listed:
                rules[number] = self._edited(str(number), rules[number])
            sizes = (range(1, len(variable.terms) + 1) for variable in definition.inputs)
            for cell in product(*sizes) if self.tabulated else ():
                if value := self._typed.get(_cell_name(cell)):
                    if cell not in self._cells:
                        rules.append(new_rule(definition, cell, int(value)) if int(value) else None)
                        continue
                    rule = definition.rules[self._cells[cell]]
                    conclusions = int(value), *rule.conclusions[1:]
                    rules[self._cells[cell]] = replace(rule, conclusions=conclusions) if any(conclusions) else None
            rules.append(self._edited(NEW, None))
        except ValueError as error:
            if type(error) is not ValueError:
                raise
            raise ValidationError(_("A rule's weight must be a number from 0 to 1.")) from error
        return replace(definition, rules=tuple(rule for rule in rules if rule))


def _rising(variable: Variable) -> list[int]:
    """The terms' numbers from low to high, whatever order a file lists them in."""
    return sorted(range(1, len(variable.terms) + 1), key=lambda number: centres(variable)[number - 1])


def _cell_name(cell: tuple[int, ...]) -> str:
    return "cell-" + "-".join(map(str, cell))


def _term_choices(variable: Variable, neither: str) -> dict[str, str]:
    names = dict(enumerate((term.name for term in variable.terms), 1))
    negated = {str(-index): _("not %(term)s") % {"term": name} for index, name in names.items()}
    return {"0": neither} | {str(index): name for index, name in names.items()} | negated
