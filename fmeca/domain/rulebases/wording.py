"""A rulebase in words."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop
from django_stubs_ext import StrOrPromise

from fmeca.core.formatting import format_number
from fuzzy.engine.definition import Definition, Rule, Term, Variable

_BUILT_IN_NAMES = {
    gettext_noop("Severity"),
    gettext_noop("Occurrence"),
    gettext_noop("Detection"),
    gettext_noop("FRPN"),
}
SHAPES: dict[str, StrOrPromise] = {
    "trimf": gettext_lazy("Triangle"),
    "trapmf": gettext_lazy("Trapezoid"),
    "linzmf": gettext_lazy("Left shoulder"),
    "linsmf": gettext_lazy("Right shoulder"),
    "gaussmf": gettext_lazy("Gaussian"),
    "gauss2mf": gettext_lazy("Two-sided Gaussian"),
    "gbellmf": gettext_lazy("Bell"),
    "sigmf": gettext_lazy("Sigmoid"),
    "dsigmf": gettext_lazy("Difference of sigmoids"),
    "psigmf": gettext_lazy("Product of sigmoids"),
    "zmf": gettext_lazy("Z curve"),
    "smf": gettext_lazy("S curve"),
    "pimf": gettext_lazy("Pi curve"),
    "constant": gettext_lazy("Constant"),
    "linear": gettext_lazy("Linear function"),
}
SETTINGS: dict[str, StrOrPromise] = {
    "and_method": gettext_lazy("AND"),
    "or_method": gettext_lazy("OR"),
    "implication": gettext_lazy("Implication"),
    "aggregation": gettext_lazy("Aggregation"),
    "defuzzifier": gettext_lazy("Defuzzification"),
    "matlab_mode": gettext_lazy("MATLAB mode"),
}
METHODS: dict[str | bool, StrOrPromise] = {
    "min": gettext_lazy("Minimum"),
    "prod": gettext_lazy("Product"),
    "max": gettext_lazy("Maximum"),
    "probor": gettext_lazy("Probabilistic sum"),
    "sum": gettext_lazy("Sum"),
    "centroid": gettext_lazy("Centroid"),
    "bisector": gettext_lazy("Bisector"),
    "mom": gettext_lazy("Mean of maxima"),
    "som": gettext_lazy("Smallest of maxima"),
    "lom": gettext_lazy("Largest of maxima"),
    "wtaver": gettext_lazy("Weighted average"),
    "wtsum": gettext_lazy("Weighted sum"),
    True: gettext_lazy("On"),
    False: gettext_lazy("Off"),
}
REPAIRS: dict[str, StrOrPromise] = {
    "duplicates": gettext_lazy("Keep one of each set of duplicate rules"),
    "contradictions": gettext_lazy("Of contradictory rules, keep the one that concludes the most"),
    "gaps": gettext_lazy("Add the missing rules, each concluding as much as the rules below it"),
    "order": gettext_lazy("Raise each rule that is out of order to the highest conclusion below it"),
    "operators": gettext_lazy("Use product, product and sum, which follow ordered rules smoothly"),
    "unused": gettext_lazy("Remove the unused terms"),
}
#: The built-in terms are stored under their published abbreviations.
_ABBREVIATIONS: dict[str, StrOrPromise] = {
    "VL": gettext_lazy("very low"),
    "VL-L": gettext_lazy("very low to low"),
    "L": gettext_lazy("low"),
    "L-M": gettext_lazy("low to medium"),
    "M": gettext_lazy("medium"),
    "M-H": gettext_lazy("medium to high"),
    "H": gettext_lazy("high"),
    "H-VH": gettext_lazy("high to very high"),
    "VH": gettext_lazy("very high"),
}


def name_of(variable: Variable) -> str:
    """The names that the built-in rulebases use are translated. Names that users gave are not."""
    return _(variable.name) if variable.name in _BUILT_IN_NAMES else variable.name


def term_names(variable: Variable) -> list[str]:
    """Spelt out, if all are the usual abbreviations. Among other names, L could as well mean large."""
    names = [term.name for term in variable.terms]
    if all(name in _ABBREVIATIONS for name in names) and "L" in names and "H" in names:
        return [str(_ABBREVIATIONS[name]) for name in names]
    return names


def shape_of(term: Term) -> str:
    return f"{SHAPES[term.shape]} {' '.join(map(format_number, term.params))}"


def _clauses(variables: Sequence[Variable], term_numbers: Sequence[int]) -> list[str]:
    """Terms are numbered from 1. Zero leaves the variable out, and a negative number is NOT."""
    clauses = []
    for variable, number in zip(variables, term_numbers, strict=True):
        if number == 0:
            continue
        clause = _("%(name)s is %(term)s") if number > 0 else _("%(name)s is not %(term)s")
        clauses.append(clause % {"name": name_of(variable), "term": term_names(variable)[abs(number) - 1]})
    return clauses


def conditions(definition: Definition, term_numbers: Sequence[int], connective: str = "and") -> str:
    word = _("and") if connective == "and" else _("or")
    return f" {word} ".join(_clauses(definition.inputs, term_numbers))


def conclusion(definition: Definition, rule: Rule) -> str:
    text = ", ".join(_clauses(definition.outputs, rule.conclusions)) or _("nothing follows")
    if rule.weight == 1:
        return text
    return _("%(text)s (weight %(weight)s)") % {"text": text, "weight": format_number(rule.weight)}


def sentence(definition: Definition, rule: Rule) -> str:
    return _("If %(conditions)s, then %(conclusion)s.") % {
        "conditions": conditions(definition, rule.conditions, rule.connective),
        "conclusion": conclusion(definition, rule),
    }


def input_value(value: float) -> str:
    return format_number(round(value, 3))


def at_point(definition: Definition, point: Sequence[float]) -> str:
    """Such as "Severity 8, Occurrence 3, Detection 5"."""
    inputs = zip(definition.inputs, point, strict=True)
    return ", ".join(f"{name_of(variable)} {input_value(value)}" for variable, value in inputs)
