import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
import skfuzzy
from skfuzzy import control

from fuzzy.engine.builtin import builtin_rulebases
from fuzzy.engine.control import ControlSystem, control_system
from fuzzy.engine.definition import Definition, Rule, Term, Variable
from fuzzy.engine.problems import RulebaseError

TEBESSA = builtin_rulebases()["tebessa"]
LEVEL = Variable("level", 0, 10, (Term("low", "trimf", (0, 0, 4)), Term("high", "trapmf", (6, 6, 10, 10))))
RISK = Variable("risk", 0, 90, (Term("a", "trimf", (0, 0, 30)), Term("b", "trimf", (30, 60, 90))))
GAPPED = Definition((LEVEL,), (RISK,), (Rule((1,), (1,)), Rule((2,), (2,))))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_it_agrees_with_scikit_fuzzy_used_in_the_ordinary_way():
    rules = tuple(rule for rule in TEBESSA.rules if min(rule.conditions) >= 4)

    def variable(kind, source, step):
        result = kind(np.arange(source.low, source.high + step / 2, step), source.name)
        for number, term in enumerate(source.terms, 1):
            result[str(number)] = getattr(skfuzzy, term.shape)(result.universe, term.params)
        return result

    inputs = [variable(control.Antecedent, source, 0.5) for source in TEBESSA.inputs]
    output = variable(control.Consequent, TEBESSA.outputs[0], 0.5)
    plain_rules = []
    for rule in rules:
        s, o, d = (variable[str(index)] for variable, index in zip(inputs, rule.conditions, strict=True))
        plain_rules.append(control.Rule(s & o & d, output[str(rule.conclusions[0])]))
    simulation = control.ControlSystemSimulation(control.ControlSystem(plain_rules))
    ours = ControlSystem(replace(TEBESSA, rules=rules), 0)
    for point in [(8, 8, 8), (6.2, 9.9, 8.4), (8.8, 7.7, 6.1)]:
        simulation.inputs({variable.label: value for variable, value in zip(inputs, point, strict=True)})
        simulation.compute()
        assert ours.evaluate([point]) == pytest.approx([simulation.output["FRPN"]], abs=0.01)


def test_a_point_in_a_gap_has_no_score_and_spoils_no_other():
    # The centroids of a right triangle on 0 to 30, and of a symmetric one about 60.
    assert ControlSystem(GAPPED, 0).evaluate([(0,), (5,), (8,)]) == [pytest.approx(10), None, pytest.approx(60)]


def test_a_vertical_edge_is_vertical():
    assert ControlSystem(GAPPED, 0).evaluate([(5.99999,), (6,)]) == [None, pytest.approx(60)]


def test_an_unused_output_term_is_harmless():
    assert ControlSystem(replace(GAPPED, rules=GAPPED.rules[1:]), 0).evaluate([(7,)]) == pytest.approx([60])


@pytest.mark.parametrize("bad", [float("nan"), float("inf"), 99, -1])
def test_an_input_outside_its_range_is_refused(bad):
    with pytest.raises(RulebaseError, match="“Occurrence” must be from 0 to 10"):
        control_system(TEBESSA).evaluate([(5, bad, 5)])


def test_one_control_system_is_built_for_a_definition():
    assert control_system(Definition.from_json(TEBESSA.to_json())) is control_system(TEBESSA)


def test_eight_threads_get_the_single_threaded_results():
    draw = random.Random(1)
    points = [tuple(round(draw.uniform(1, 10), 1) for _ in range(3)) for _ in range(400)]
    expected = ControlSystem(TEBESSA, 0).evaluate(points)
    shared = ControlSystem(TEBESSA, 0)
    with ThreadPoolExecutor(8) as pool:
        parts = pool.map(shared.evaluate, [points[start : start + 5] for start in range(0, 400, 5)])
    assert [score for part in parts for score in part] == pytest.approx(expected, abs=1e-9)
