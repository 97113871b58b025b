import random
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from fuzzy.engine.builtin import builtin_rulebases
from fuzzy.engine.control import ControlSystem
from fuzzy.engine.definition import Definition, Rule, Term, Variable
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.inference import infer, surface
from tests.fuzzy import reference

TEBESSA = builtin_rulebases()["tebessa"]
RAMP = Variable("x", 0, 1, (Term("up", "linsmf", (0, 1)),))


def both(definition, points):
    return Evaluator(definition)(np.array(points)).tolist(), ControlSystem(definition, 0).evaluate(points)


@pytest.mark.parametrize("seed", range(120))
def test_the_two_evaluators_and_the_textbook_agree(seed):
    draw = random.Random(seed)
    definition = reference.random_rulebase(draw)
    points = reference.random_points(draw, definition, 25)
    span = definition.outputs[0].high - definition.outputs[0].low
    vectorised, stored = both(definition, points)
    assert vectorised == pytest.approx(stored, abs=2e-5 * span)
    assert vectorised[:2] == pytest.approx(
        [reference.infer(definition, point) for point in points[:2]], abs=1e-4 * span
    )


@pytest.mark.parametrize("name", builtin_rulebases())
def test_the_builtins_within_a_hundredth(name):
    definition = builtin_rulebases()[name]
    vectorised, stored = both(definition, reference.random_points(random.Random(0), definition, 2000))
    assert vectorised == pytest.approx(stored, abs=0.01)


@pytest.mark.parametrize(
    ("method", "expected"),
    # The triangle 0, 2, 10 cut at 0.5 is the trapezoid 0, 1, 6, 10: areas 0.25, 2.5 and 1.
    [
        ("centroid", (0.25 * 2 / 3 + 2.5 * 3.5 + 1 * (6 + 4 / 3)) / 3.75),
        ("bisector", 1 + (3.75 / 2 - 0.25) / 0.5),
        ("mom", 3.5),
        ("som", 1),
        ("lom", 6),
    ],
)
def test_defuzzifiers(method, expected):
    output = Variable("y", 0, 10, (Term("t", "trimf", (0, 2, 10)),))
    definition = Definition((RAMP,), (output,), (Rule((1,), (1,)),), defuzzifier=method)
    assert both(definition, [(0.5,), (0,)]) == ([pytest.approx(expected, abs=0.005), None],) * 2


def test_matlab_mode_is_a_plain_sum_over_101_samples():
    output = Variable("y", 0, 100, (Term("t", "trimf", (0, 0, 100)),))
    definition = Definition((RAMP,), (output,), (Rule((1,), (1,)),))
    # Σ x(100 − x) / Σ (100 − x) over 0 to 100 is 166650 / 5050. The integral gives a third of the range.
    assert both(replace(definition, matlab_mode=True), [(1,)]) == ([pytest.approx(33)],) * 2
    assert both(definition, [(1,)]) == ([pytest.approx(100 / 3)],) * 2


def test_a_negated_conclusion():
    output = Variable("y", 0, 9, (Term("low", "linzmf", (0, 9)),))
    assert both(Definition((RAMP,), (output,), (Rule((1,), (-1,)),)), [(1,)]) == ([pytest.approx(6)],) * 2


@pytest.mark.parametrize(("method", "expected"), [("wtaver", 4.75 / 0.625), ("wtsum", 4.75)])
def test_sugeno(method, expected):
    output = Variable("y", 0, 1, (Term("line", "linear", (4, 1)), Term("flat", "constant", (34 / 3,))))
    rules = Rule((1,), (1,)), Rule((-1,), (2,), 0.5)
    # At 0.25 the strengths are 0.25 and 0.375: 0.25 × 2 + 0.375 × 34/3 = 4.75.
    definition = Definition((RAMP,), (output,), rules, "sugeno", defuzzifier=method)
    assert both(definition, [(0.25,)]) == ([pytest.approx(expected)],) * 2


def test_no_rules_give_no_score():
    assert both(replace(TEBESSA, rules=()), [(5, 5, 5)]) == ([None], [None])


def test_eight_threads_share_an_evaluator():
    evaluator, points = Evaluator(TEBESSA), np.random.default_rng(0).uniform(1, 10, (40_000, 3))
    with ThreadPoolExecutor(8) as pool:
        parts = list(pool.map(evaluator, np.array_split(points, 40)))
    assert np.array_equal(np.concatenate(parts), evaluator(points))


def test_the_general_path_holds_a_block_of_curves_at_a_time():
    evaluator, points = (
        Evaluator(replace(TEBESSA, implication="prod")),
        np.random.default_rng(0).uniform(1, 10, (3000, 3)),
    )
    tracemalloc.start()
    evaluator(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(points) * len(evaluator.defuzzifier.x) * 8 / 5


def test_an_inference_step_by_step():
    inference = infer(TEBESSA, (9, 8, 1))
    assert inference.memberships == [[0, 0, 0, 0, 1], pytest.approx([0, 0, 0, 2 / 3, 1 / 3]), [1, 0, 0, 0, 0]]
    assert [(rule.conditions, strength) for rule, strength in inference.fired] == [
        ((5, 4, 1), pytest.approx(2 / 3)),
        ((5, 5, 1), pytest.approx(1 / 3)),
    ]
    assert (inference.value, max(inference.curve)) == (pytest.approx(456.6, abs=0.05), pytest.approx(2 / 3))


def test_a_surface_has_a_row_for_each_value_of_the_second_input():
    x, y, z = surface(TEBESSA, (5, 5, 1), across=0, up=1)
    assert [z[y.tolist().index(o)][x.tolist().index(9)] for o in (8, 9)] == pytest.approx([456.6, 75], abs=0.05)
