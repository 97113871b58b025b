"""The three built-in rulebases. Installations store them as version 1, so they must never change."""

from dataclasses import replace
from functools import cache
from importlib.resources import files

from fuzzy.engine.definition import Definition, Rule, Term
from fuzzy.engine.fis import read_fis

DEFAULT = "monotone"
_INPUT_KEYS = ("severity", "occurrence", "detection")
_EQUAL_WIDTH_CENTRES = (25, 75, 125, 200, 300, 400, 500, 700, 900)


def _raised(rule: Rule, rules: tuple[Rule, ...]) -> Rule:
    """The rule with the highest conclusion among those at or below it on every input."""
    below = (r for r in rules if all(a <= b for a, b in zip(r.conditions, rule.conditions, strict=True)))
    return replace(rule, conclusions=max(r.conclusions for r in below))


@cache
def builtin_rulebases() -> dict[str, Definition]:
    published = read_fis((files("fuzzy.engine") / "tebessa.fis").read_bytes()).definition
    inputs = tuple(replace(v, key=key) for v, key in zip(published.inputs, _INPUT_KEYS, strict=True))
    tebessa = replace(published, inputs=inputs)

    # Ordered rules alone leave 83 reversals under min and max, hence the other operators.
    monotone = replace(
        tebessa,
        rules=tuple(_raised(rule, tebessa.rules) for rule in tebessa.rules),
        and_method="prod",
        implication="prod",
        aggregation="sum",
    )

    # With the published output terms, whose widths differ, these rules would have 39 reversals.
    output = tebessa.outputs[0]
    triangles = tuple(
        Term(term.name, "trimf", (centre - 25.0, float(centre), centre + 25.0))
        for term, centre in zip(output.terms, _EQUAL_WIDTH_CENTRES, strict=True)
    )
    severity_first = replace(
        monotone,
        outputs=(replace(output, terms=triangles),),
        rules=tuple(
            replace(rule, conclusions=(len(triangles),)) if rule.conditions[0] == len(inputs[0].terms) else rule
            for rule in monotone.rules
        ),
    )
    return {"monotone": monotone, "severity-first": severity_first, "tebessa": tebessa}
