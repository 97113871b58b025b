"""The vectorised evaluator, for surfaces, audits and whatever else needs thousands of points at once.

It keeps no state between calls and is freed like any object, so it also serves drafts.
"""

from collections.abc import Iterator

import numpy as np

from fuzzy.engine.definition import Definition
from fuzzy.engine.defuzzify import Defuzzifier, Outputs, quotient
from fuzzy.engine.operators import OPERATIONS
from fuzzy.engine.shapes import Floats
from fuzzy.engine.tables import shortcut

#: Points at a time. Every intermediate array then stays in the processor's cache.
_BLOCK = 8192
#: Rule strengths held at once, on the general path.
_STRENGTHS = 1_000_000


class Evaluator:
    def __init__(self, definition: Definition, output: int = 0) -> None:
        self.definition = definition
        self.rules = definition.rules_for(output)
        self.defuzzifier = Defuzzifier(definition, output)
        conclusions = sorted(set(self.defuzzifier.conclusions.tolist()))
        self._rows = [conclusions.index(rule.conclusions[output]) for rule in self.rules]
        self._shortcut = shortcut(definition, self.defuzzifier, conclusions)
        # In this order, a rule shares its first conditions with the one before, and they are combined once.
        steps = [[(n, index) for n, index in enumerate(rule.conditions) if index] for rule in self.rules]
        order = sorted(range(len(steps)), key=lambda n: (self.rules[n].connective, steps[n]))
        self._plan = []
        for before, n in zip([None, *order], order, strict=False):
            shared = 0
            if before is not None and self.rules[before].connective == self.rules[n].connective:
                pairs = zip(steps[before], steps[n], strict=False)
                shared = next((k for k, (a, b) in enumerate(pairs) if a != b), min(len(steps[before]), len(steps[n])))
            method = definition.and_method if self.rules[n].connective == "and" else definition.or_method
            self._plan.append((n, shared, steps[n][shared:], OPERATIONS[method], self.rules[n].weight))
        self._conditions = {step for rule_steps in steps for step in rule_steps}

    def _fire(self, points: Floats) -> Iterator[tuple[int, Floats]]:
        """Each rule's number and strengths."""
        columns = np.ascontiguousarray(points.T)
        truth = {}
        for n, index in self._conditions:
            membership = self.definition.inputs[n].terms[abs(index) - 1].membership(columns[n])
            truth[n, index] = membership if index > 0 else 1 - membership
        partial: list[Floats] = []
        for number, shared, steps, combine, weight in self._plan:
            del partial[shared:]
            for step in steps:
                partial.append(combine(partial[-1], truth[step]) if partial else truth[step])
            yield number, partial[-1] if weight == 1 else partial[-1] * weight

    def strengths(self, points: Floats) -> Floats:
        """A row for each of `rules`, and a column for each point."""
        result = np.empty((len(self.rules), len(points)))
        for number, strength in self._fire(points):
            result[number] = strength
        return result

    def _block(self, points: Floats) -> Outputs:
        if self._shortcut is None:
            return self.defuzzifier(self.strengths(points), points)
        gather = np.maximum if self.definition.aggregation == "max" else np.add
        levels = np.zeros((max(self._rows) + 1, len(points)))
        for number, strength in self._fire(points):
            row = levels[self._rows[number]]
            gather(row, strength, out=row)
        area, moment = self._shortcut(levels)
        return quotient(moment, area)

    def __call__(self, points: Floats) -> Outputs:
        """The output at each row of `points`, masked where no rule fires."""
        points = np.asarray(points, float)
        self.definition.check_points(points)
        size = _BLOCK if self._shortcut else min(_BLOCK, _STRENGTHS // max(1, len(self.rules)))
        result: Outputs = np.ma.MaskedArray(np.zeros(len(points)), mask=np.zeros(len(points), bool))
        for start in range(0, len(points), size):
            result[start : start + size] = self._block(points[start : start + size])
        return result
