"""What may be wrong with a rulebase's first output. The audit warns; it forbids nothing."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fuzzy.engine.definition import Definition, Rule, Variable
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.sampling import grid
from fuzzy.engine.shapes import Floats
from fuzzy.engine.terms import centres, output_levels, output_span, whole_ratings

#: A grid of up to this many points is examined whole: ten ratings on each of four inputs.
_WHOLE_GRID = 10_000
_SAMPLE = 1000
#: A fall of less than this share of the output's range is no reversal: 0.5 on 0 to 1000.
_TOLERANCE = 0.0005
_EXAMPLES = 10

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Reversal:
    point: tuple[float, ...]
    input: int
    raised_to: float
    before: float
    after: float

    @property
    def fall(self) -> float:
        return self.before - self.after


@dataclass(frozen=True)
class Audit:
    """Rules are given by their position in the definition, from 0, and terms by their number, from 1."""

    sampled: bool
    points: int
    gaps: int
    gap_examples: list[tuple[float, ...]]
    #: Combinations of terms at whose centres no rule fires.
    missing_rules: list[tuple[int, ...]]
    #: An input, and a stretch of its ratings that none of its terms covers.
    bare_stretches: list[tuple[int, float, float]]
    duplicates: list[list[int]]
    contradictions: list[list[int]]
    #: A variable, counting the first output after the inputs, and a term.
    unused_terms: list[tuple[int, int]]
    #: A rule, and one at or below it on every input that concludes more.
    out_of_order: list[tuple[int, int]]
    rises: int
    reversals: int
    worst_reversals: list[Reversal]

    @property
    def has_gaps(self) -> bool:
        return bool(self.gaps or self.missing_rules or self.bare_stretches)

    @property
    def findings(self) -> int:
        """How many kinds of fault were found."""
        kinds = (
            self.has_gaps,
            self.duplicates,
            self.contradictions,
            self.unused_terms,
            self.out_of_order,
            self.reversals,
        )
        return sum(map(bool, kinds))


def is_plain(rule: Rule) -> bool:
    """It names one term of every input, joins them with AND, and has a conclusion."""
    joined = rule.connective == "and" or len(rule.conditions) == 1
    return joined and min(rule.conditions) > 0 and rule.conclusions[0] > 0


def _cells(sizes: Sequence[int]) -> tuple[Indices, bool]:
    """Every cell of a grid, or a seeded sample of a large one."""
    if math.prod(sizes) <= _WHOLE_GRID:
        return np.indices(sizes).reshape(len(sizes), -1).T, False
    return np.unique(np.random.default_rng(0).integers(sizes, size=(_SAMPLE, len(sizes))), axis=0), True


def _points(axes: Sequence[Floats], cells: Indices) -> Floats:
    return np.column_stack([axis[column] for axis, column in zip(axes, cells.T, strict=True)])


def missing_rules(evaluator: Evaluator) -> list[tuple[int, ...]]:
    axes = [np.array(centres(variable)) for variable in evaluator.definition.inputs]
    if not all(len(axis) for axis in axes):
        return []
    cells = _cells([len(axis) for axis in axes])[0]
    blocks = np.array_split(_points(axes, cells), len(cells) // 200 + 1)
    fired = np.concatenate([evaluator.strengths(block).any(axis=0) for block in blocks])
    return [tuple(cell) for cell in (cells[~fired] + 1).tolist()]


def _bare_stretches(variable: Variable) -> list[tuple[float, float]]:
    ratings = whole_ratings(variable)
    x = np.union1d(grid(variable, 200), ratings)
    x = x[(x >= ratings[0]) & (x <= ratings[-1])]
    bare = ~np.any([term.membership(x) > 0 for term in variable.terms] or [np.zeros(len(x), bool)], axis=0)
    edges = np.flatnonzero(np.diff(np.concatenate([[0], bare, [0]])))
    return [(float(x[start]), float(x[end - 1])) for start, end in zip(edges[::2], edges[1::2], strict=True)]


def repeated_rules(definition: Definition) -> tuple[list[list[int]], list[list[int]]]:
    """Groups of rules with the same conditions: those that conclude the same, and those that do not."""
    groups: dict[object, dict[tuple[int, ...], list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, rule in enumerate(definition.rules):
        if rule.conclusions[0]:
            connective = rule.connective if np.count_nonzero(rule.conditions) > 1 else "and"
            groups[rule.conditions, connective][rule.conclusions].append(number)
    duplicates = [same for group in groups.values() for same in group.values() if len(same) > 1]
    differing = (group for group in groups.values() if len({conclusions[0] for conclusions in group}) > 1)
    return duplicates, [sorted(number for same in group.values() for number in same) for group in differing]


def unused_terms(definition: Definition) -> list[tuple[int, int]]:
    used = {(n, abs(index)) for rule in definition.rules for n, index in enumerate(rule.conditions + rule.conclusions)}
    variables = (*definition.inputs, definition.outputs[0])
    every = ((n, index) for n, variable in enumerate(variables) for index in range(1, len(variable.terms) + 1))
    return [term for term in every if term not in used]


def highest_below(definition: Definition, cells: Sequence[tuple[int, ...]]) -> list[int | None]:
    """For each combination of terms, the plain rule that concludes most among those at or below it."""
    numbers = [number for number, rule in enumerate(definition.rules) if is_plain(rule)]
    if not numbers or not cells:
        return [None] * len(cells)
    # Terms are compared by where they lie, since a file may list them in any order.
    axes = [np.array(centres(variable)) for variable in definition.inputs]
    places = _points(axes, np.array([definition.rules[n].conditions for n in numbers]) - 1)
    levels = np.array(output_levels(definition))[[definition.rules[n].conclusions[0] - 1 for n in numbers]]
    result: list[int | None] = []
    for point in _points(axes, np.array(cells) - 1):
        below = np.flatnonzero((places <= point).all(axis=1))
        result.append(numbers[below[levels[below].argmax()]] if below.size else None)
    return result


def out_of_order(definition: Definition) -> list[tuple[int, int]]:
    rules, levels = definition.rules, output_levels(definition)
    numbers = [number for number, rule in enumerate(rules) if is_plain(rule)]
    highest = highest_below(definition, [rules[number].conditions for number in numbers])
    return [
        (number, other)
        for number, other in zip(numbers, highest, strict=True)
        if other is not None
        and rules[other].conditions != rules[number].conditions
        and levels[rules[other].conclusions[0] - 1] > levels[rules[number].conclusions[0] - 1]
    ]


def audit(definition: Definition) -> Audit:
    evaluator = Evaluator(definition)
    axes = [whole_ratings(variable) for variable in definition.inputs]
    sizes = [len(axis) for axis in axes]
    cells, sampled = _cells(sizes)
    points = _points(axes, cells)
    scores = evaluator(points)
    tolerance = _TOLERANCE * float(np.ptp(output_span(definition)))
    rises, reversals = 0, []
    for n, axis in enumerate(axes):
        rows = np.flatnonzero(cells[:, n] < len(axis) - 1)
        raised = cells[rows] + np.eye(len(axes), dtype=int)[n]
        after = evaluator(_points(axes, raised)) if sampled else scores[np.ravel_multi_index(tuple(raised.T), sizes)]
        rises += len(rows)
        reversals += [
            Reversal(
                tuple(points[rows[k]].tolist()), n, float(axis[raised[k, n]]), float(scores[rows[k]]), float(after[k])
            )
            for k in np.flatnonzero(np.ma.filled(scores[rows] - after > tolerance, False))
        ]
    gaps = points[np.ma.getmaskarray(scores)]
    duplicates, contradictions = repeated_rules(definition)
    return Audit(
        sampled=sampled,
        points=len(points),
        gaps=len(gaps),
        gap_examples=[tuple(point) for point in gaps[:_EXAMPLES].tolist()],
        missing_rules=missing_rules(evaluator),
        bare_stretches=[
            (n, *ends) for n, variable in enumerate(definition.inputs) for ends in _bare_stretches(variable)
        ],
        duplicates=duplicates,
        contradictions=contradictions,
        unused_terms=unused_terms(definition),
        out_of_order=out_of_order(definition),
        rises=rises,
        reversals=len(reversals),
        worst_reversals=sorted(reversals, key=lambda reversal: -round(reversal.fall, 3))[:_EXAMPLES],
    )
