"""Random rulebases, and inference written straight from the textbook formulas, sharing no code with the product."""

from functools import reduce

import numpy as np
import skfuzzy

from fuzzy.engine.definition import Definition, Rule, Term, Variable

STRAIGHT = ("trimf", "trapmf", "linsmf", "linzmf")
CURVED = ("gaussmf", "gauss2mf", "gbellmf", "sigmf", "dsigmf", "psigmf", "smf", "zmf", "pimf")
OPERATIONS = {
    "min": np.minimum,
    "max": np.maximum,
    "prod": lambda a, b: a * b,
    "sum": lambda a, b: a + b,
    "probor": lambda a, b: 1 - (1 - a) * (1 - b),
}


def membership(term, x):
    p = term.params
    with np.errstate(over="ignore"):
        return {
            "trimf": lambda: skfuzzy.trimf(x, p),
            "trapmf": lambda: skfuzzy.trapmf(x, p),
            "linsmf": lambda: np.interp(x, p, [0, 1]),
            "linzmf": lambda: np.interp(x, p, [1, 0]),
            "gaussmf": lambda: skfuzzy.gaussmf(x, p[1], p[0]),
            "gauss2mf": lambda: skfuzzy.gauss2mf(x, p[1], p[0], p[3], p[2]),
            "gbellmf": lambda: skfuzzy.gbellmf(x, *p),
            "sigmf": lambda: skfuzzy.sigmf(x, p[1], p[0]),
            "dsigmf": lambda: np.abs(skfuzzy.dsigmf(x, p[1], p[0], p[3], p[2])),
            "psigmf": lambda: skfuzzy.psigmf(x, p[1], p[0], p[3], p[2]),
            "smf": lambda: skfuzzy.smf(x, *p),
            "zmf": lambda: skfuzzy.zmf(x, *p),
            "pimf": lambda: skfuzzy.pimf(x, *p),
        }[term.shape]()


def infer(definition, point):
    """The centroid, or None."""
    output = definition.outputs[0]
    edges = np.linspace(output.low, output.high, 40_001)
    x = (edges[1:] + edges[:-1]) / 2
    curve = np.zeros_like(x)
    for rule in definition.rules:
        degrees = []
        for variable, index, value in zip(definition.inputs, rule.conditions, point, strict=True):
            if index:
                degree = membership(variable.terms[abs(index) - 1], np.array([float(value)]))[0]
                degrees.append(degree if index > 0 else 1 - degree)
        join = definition.and_method if rule.connective == "and" else definition.or_method
        if strength := reduce(OPERATIONS[join], degrees) * rule.weight:
            shape = membership(output.terms[rule.conclusions[0] - 1], x)
            curve = OPERATIONS[definition.aggregation](curve, OPERATIONS[definition.implication](strength, shape))
    return float(curve @ x / curve.sum()) if curve.sum() > 0 else None


def random_term(draw, name, shape, low, high):
    span = high - low
    a, b, c, d = (low + span * step / 20 for step in sorted(draw.sample(range(21), 4)))
    width, slope = span * draw.uniform(0.15, 0.4), draw.uniform(5, 12) / span
    params = {
        "trimf": (a, draw.choice([a, b, d]), d),
        "trapmf": (a, draw.choice([a, b]), c, d),
        "gaussmf": (width, b),
        "gauss2mf": (width, b, width, c),
        "gbellmf": (width, draw.uniform(1, 3), b),
        "sigmf": (slope * draw.choice([-1, 1]), b),
        "dsigmf": (slope, a, slope, d),
        "psigmf": (slope, a, -slope, d),
        "pimf": (a, b, c, d),
    }
    return Term(name, shape, params.get(shape, (a, d)))


def random_variable(draw, name, shapes):
    low = draw.choice([0, -3, 1])
    high = low + draw.choice([1, 10, 1000])
    count = draw.randint(2, 5)
    if shapes is None:  # neighbours alone overlap
        knots = [low + (high - low) * step / 30 for step in sorted(draw.sample(range(-2, 33), count + 2))]
        return Variable(name, low, high, tuple(Term(f"t{n}", "trimf", tuple(knots[n : n + 3])) for n in range(count)))
    return Variable(
        name, low, high, tuple(random_term(draw, f"t{n}", draw.choice(shapes), low, high) for n in range(count))
    )


def random_rulebase(draw):
    inputs = tuple(random_variable(draw, f"in{n}", STRAIGHT + CURVED) for n in range(draw.randint(1, 4)))
    output = random_variable(draw, "out", draw.choice([None, None, STRAIGHT, STRAIGHT + CURVED]))
    rules = []
    while len(rules) < draw.randint(1, 12):
        conditions = tuple(draw.randint(0, len(v.terms)) * draw.choice([1, 1, 1, -1]) for v in inputs)
        if any(conditions):
            conclusion = draw.randint(1, len(output.terms))
            rules.append(Rule(conditions, (conclusion,), draw.choice([1, 1, 0.4]), draw.choice(["and", "and", "or"])))
    implication, aggregation = draw.choice(
        [("min", "max"), ("min", "max"), ("prod", "sum"), ("prod", "max"), ("min", "sum"), ("min", "probor")]
    )
    methods = draw.choice(["min", "prod"]), draw.choice(["max", "probor"]), implication, aggregation
    return Definition(inputs, (output,), tuple(rules), "mamdani", *methods)


def random_points(draw, definition, count):
    return [tuple(draw.uniform(v.low, v.high) for v in definition.inputs) for _ in range(count)]
