"""Writes a definition as a MATLAB .fis file."""

from fuzzy.engine.definition import Definition, Variable
from fuzzy.engine.fis import OPERATOR_KEYS


def _quoted(name: str) -> str:
    # The format has no way to escape an apostrophe.
    return "'" + name.replace("'", "’") + "'"


def _numbers(*numbers: float) -> str:
    return " ".join(repr(float(number)).removesuffix(".0") for number in numbers)


def _section(title: str, variable: Variable) -> list[str]:
    terms = (f"{_quoted(term.name)}:'{term.shape}',[{_numbers(*term.params)}]" for term in variable.terms)
    return [
        "",
        f"[{title}]",
        f"Name={_quoted(variable.name)}",
        f"Range=[{_numbers(variable.low, variable.high)}]",
        f"NumMFs={len(variable.terms)}",
        *(f"MF{number}={term}" for number, term in enumerate(terms, 1)),
    ]


def write_fis(name: str, definition: Definition) -> str:
    lines = [
        "[System]",
        f"Name={_quoted(name)}",
        f"Type='{definition.kind}'",
        "Version=2.0",
        f"NumInputs={len(definition.inputs)}",
        f"NumOutputs={len(definition.outputs)}",
        f"NumRules={len(definition.rules)}",
        *(f"{key}='{getattr(definition, field)}'" for field, key in OPERATOR_KEYS.items()),
        f"DefuzzMethod='{definition.defuzzifier}'",
    ]
    for stem, variables in (("Input", definition.inputs), ("Output", definition.outputs)):
        for number, variable in enumerate(variables, 1):
            lines += _section(f"{stem}{number}", variable)
    lines += ["", "[Rules]"]
    for rule in definition.rules:
        connective = 1 if rule.connective == "and" else 2
        lines.append(
            f"{_numbers(*rule.conditions)}, {_numbers(*rule.conclusions)} ({_numbers(rule.weight)}) : {connective}"
        )
    return "\n".join(lines) + "\n"
