"""The vectorised evaluator on `tebessa`, against pyfuzzylite and against scikit-fuzzy used in the ordinary way.

Errors are measured on 300 random points, against pyfuzzylite at 100,000 samples. Each peer gets the coarsest
sampling that keeps its own error under the same tolerance.
"""

import warnings
from functools import reduce
from operator import and_
from typing import Any

import numpy as np
import skfuzzy
from skfuzzy import control

from benchmarks.measuring import ask_peer, best_time
from fuzzy.engine.builtin import builtin_rulebases
from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.evaluator import Evaluator
from fuzzy.engine.shapes import Floats

_TOLERANCE = 0.01
TARGETS = {"vs_pyfuzzylite": (100, None), "vs_scikit_fuzzy": (500, None), "max_error": (None, _TOLERANCE)}


def _plain_scikit_fuzzy(definition: Definition, step: float) -> Any:
    def variable(kind: Any, source: Variable, step: float) -> Any:
        result = kind(np.arange(source.low, source.high + step / 2, step), source.name)
        for number, term in enumerate(source.terms, 1):
            result[str(number)] = getattr(skfuzzy, term.shape)(result.universe, term.params)
        return result

    inputs = [variable(control.Antecedent, source, 0.5) for source in definition.inputs]
    output = variable(control.Consequent, definition.outputs[0], step)
    rules = [
        control.Rule(
            reduce(and_, (terms[str(index)] for terms, index in zip(inputs, rule.conditions, strict=True))),
            output[str(rule.conclusions[0])],
        )
        for rule in definition.rules
    ]
    simulation = control.ControlSystemSimulation(control.ControlSystem(rules))

    def evaluate(points: Floats) -> Any:
        simulation.inputs({source.name: column for source, column in zip(definition.inputs, points.T, strict=True)})
        simulation.compute()
        return simulation.output[output.label]

    return evaluate


def run() -> dict[str, Any]:
    warnings.simplefilter("ignore")
    definition = builtin_rulebases()["tebessa"]
    many = np.random.default_rng(0).uniform(1, 10, (200_000, 3))
    few, evaluator = many[:300], Evaluator(definition)
    question = {"definition": definition.to_json(), "points": few.tolist(), "tolerance": _TOLERANCE}
    peer = ask_peer("pyfuzzylite==8.0.6", "time_pyfuzzylite.py", question)
    for step in (5, 2.5, 1, 0.5):
        plain = _plain_scikit_fuzzy(definition, step)
        if np.abs(plain(few) - peer["exact"]).max() < _TOLERANCE:
            break
    plain_seconds = best_time(lambda: plain(many[:3000]), 2) / 3000
    ours = best_time(lambda: evaluator(many)) / len(many)
    return {
        "vs_pyfuzzylite": round(peer["seconds"] / ours),
        "vs_scikit_fuzzy": round(plain_seconds / ours),
        "max_error": round(float(np.abs(evaluator(few) - peer["exact"]).max()), 6),
        "microseconds_a_point": {
            "ours": round(ours * 1e6, 3),
            f"pyfuzzylite at {peer['resolution']} samples": round(peer["seconds"] * 1e6, 1),
            f"scikit-fuzzy at a step of {step}": round(plain_seconds * 1e6, 1),
        },
    }
