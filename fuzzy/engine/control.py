"""The scikit-fuzzy control system behind every stored score.

The control system fuzzifies the inputs and fires the rules. Its own last step knows only min implication
and max aggregation, and fails a whole array when one point fires no rule. So the rule strengths are taken
from it and passed to `Defuzzifier`.
"""

import threading
from collections.abc import Sequence
from functools import reduce
from operator import and_, or_
from typing import Any

import networkx as nx
import numpy as np
from skfuzzy import control

from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.defuzzify import Defuzzifier
from fuzzy.engine.operators import OPERATIONS
from fuzzy.engine.sampling import grid
from fuzzy.engine.shapes import Floats

_INPUT_STEPS = 20_000
#: Rule strengths held at once.
_BLOCK = 1_000_000
_MEMO_SIZE = 200_000

Point = tuple[float, ...]


class _FlatSystem(control.ControlSystem):
    """A control system in which no rule depends on another, so the graph is composed once and never sorted."""

    def __init__(self, variables: list[Any], rules: list[Any]) -> None:
        self.graph = nx.compose_all([variable.graph for variable in variables])
        for rule in rules:
            self.graph.add_edges_from((term, rule) for term in rule.antecedent_terms)
            self.graph.add_edges_from((rule, weighted.term) for weighted in rule.consequent)
        self._rules = rules

    @property
    def rules(self) -> list[Any]:
        return self._rules


class _Firing(control.ControlSystemSimulation):
    def defuzz_consequents(self) -> dict[str, Floats]:
        return {"strengths": np.array([rule.consequent[0].activation[self] for rule in self.ctrl.rules])}


def _antecedent(variable: Variable, position: int) -> Any:
    # Memberships are interpolated from the universe, so it must hold every corner.
    antecedent = control.Antecedent(grid(variable, _INPUT_STEPS), str(position))
    for index, term in enumerate(variable.terms, 1):
        antecedent[str(index)] = term.membership(antecedent.universe)
    return antecedent


class ControlSystem:
    """One output of a rulebase, ready to score. Threads may share it."""

    def __init__(self, definition: Definition, output: int) -> None:
        self._definition = definition
        self._defuzzify = Defuzzifier(definition, output)
        # Simulations of one control system keep their state on its shared terms and rules.
        self._lock = threading.Lock()
        self._memo: dict[Point, float | None] = {}

        antecedents = [_antecedent(variable, n) for n, variable in enumerate(definition.inputs)]
        self._used = [n for n, variable in enumerate(definition.inputs) if variable.terms]
        consequent = control.Consequent(np.array([0.0, 1.0]), "output")
        for index in set(self._defuzzify.conclusions.tolist()):
            consequent[str(index)] = np.ones(2)
        rules = []
        for rule in definition.rules_for(output):
            conditions = [
                antecedent[str(index)] if index > 0 else ~antecedent[str(-index)]
                for antecedent, index in zip(antecedents, rule.conditions, strict=True)
                if index
            ]
            rules.append(
                control.Rule(
                    reduce(and_ if rule.connective == "and" else or_, conditions),
                    consequent[str(rule.conclusions[output])] % float(rule.weight),
                    and_func=OPERATIONS[definition.and_method],
                    or_func=OPERATIONS[definition.or_method],
                )
            )
        self._system = _FlatSystem([*antecedents, consequent], rules)

    def evaluate(self, points: Sequence[Point]) -> list[float | None]:
        """The output at each point, or None where no rule fires."""
        with self._lock:
            if len(self._memo) > _MEMO_SIZE:
                self._memo.clear()
            new = [point for point in dict.fromkeys(points) if point not in self._memo]
            size = max(1, _BLOCK // max(1, len(self._system.rules)))
            for start in range(0, len(new), size):
                block = new[start : start + size]
                self._memo.update(zip(block, self._compute(np.array(block, float)), strict=True))
            return [self._memo[point] for point in points]

    def _compute(self, points: Floats) -> list[float | None]:
        self._definition.check_points(points)
        if not self._system.rules:
            return [None] * len(points)
        # With its cache on, scikit-fuzzy can answer with the previous score when no rule fires.
        simulation = _Firing(self._system, cache=False)
        simulation.inputs({str(n): points[:, n] for n in self._used})
        simulation.compute()
        values: list[float | None] = self._defuzzify(simulation.output["strengths"], points).tolist()
        return values


_built: dict[tuple[Definition, int], ControlSystem] = {}
_building = threading.Lock()


def control_system(definition: Definition, output: int = 0) -> ControlSystem:
    """The process's one control system for this definition.

    scikit-fuzzy never frees a control system, so call this for published versions and never for drafts.
    """
    with _building:
        if (definition, output) not in _built:
            _built[definition, output] = ControlSystem(definition, output)
        return _built[definition, output]
