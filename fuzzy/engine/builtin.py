"""The three built-in rulebases. Installations store them as version 1, so they must never change."""

from dataclasses import replace
from functools import cache
from importlib.resources import files

from fuzzy.engine.definition import Definition, Term
from fuzzy.engine.fis import read_fis
from fuzzy.engine.repair import repair

DEFAULT = "monotone"
_INPUT_KEYS = ("severity", "occurrence", "detection")
_EQUAL_WIDTH_CENTRES = (25, 75, 125, 200, 300, 400, 500, 700, 900)


@cache
def builtin_rulebases() -> dict[str, Definition]:
    published = read_fis((files("fuzzy.engine") / "tebessa.fis").read_bytes()).definition
    inputs = tuple(replace(v, key=key) for v, key in zip(published.inputs, _INPUT_KEYS, strict=True))
    tebessa = replace(published, inputs=inputs)

    monotone = repair(tebessa, ["order", "operators"])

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
