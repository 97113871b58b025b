"""Times pyfuzzylite's vectorised engine, at the lowest resolution that keeps its error under the tolerance."""

import json
import sys
import time
from typing import Any

import fuzzylite as fl
import numpy as np

question = json.load(sys.stdin)
definition, points = question["definition"], np.array(question["points"])


def terms(variable: dict[str, Any]) -> list[Any]:
    shapes = {"trimf": fl.Triangle, "trapmf": fl.Trapezoid}
    return [shapes[term["shape"]](f"t{n}", *term["params"]) for n, term in enumerate(variable["terms"], 1)]


def evaluate(resolution: int, values: Any) -> tuple[Any, float]:
    output = definition["outputs"][0]
    rules = [
        "if "
        + " and ".join(f"x{n} is t{index}" for n, index in enumerate(rule["conditions"]))
        + f" then y is t{rule['conclusions'][0]}"
        for rule in definition["rules"]
    ]
    engine = fl.Engine(
        input_variables=[
            fl.InputVariable(f"x{n}", minimum=variable["low"], maximum=variable["high"], terms=terms(variable))
            for n, variable in enumerate(definition["inputs"])
        ],
        output_variables=[
            fl.OutputVariable(
                "y",
                minimum=output["low"],
                maximum=output["high"],
                aggregation=fl.Maximum(),
                defuzzifier=fl.Centroid(resolution),
                terms=terms(output),
            )
        ],
        rule_blocks=[
            fl.RuleBlock(
                conjunction=fl.Minimum(),
                implication=fl.Minimum(),
                activation=fl.General(),
                rules=[fl.Rule.create(text) for text in rules],
            )
        ],
    )
    start = time.perf_counter()
    engine.input_values = values
    engine.process()
    return engine.output_values.ravel(), (time.perf_counter() - start) / len(values)


exact = np.concatenate([evaluate(100_000, block)[0] for block in np.array_split(points, len(points) // 10)])
for resolution in (125, 250, 500, 1000, 2000, 4000):
    error = float(np.abs(evaluate(resolution, points)[0] - exact).max())
    if error < question["tolerance"]:
        break
# It gets its best batch size.
seconds = min(
    evaluate(resolution, np.resize(points, (size, 3)))[1] for size in (100, 300, 1000, 3000) for _ in range(3)
)
json.dump({"exact": exact.tolist(), "resolution": resolution, "error": error, "seconds": seconds}, sys.stdout)
