"""A rulebase in words."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy as lazy
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from fmeca.core.formatting import format_number
from fuzzy.engine.definition import Definition, Rule, Term, Variable

_OUR_NAMES = {gettext_noop("Severity"), gettext_noop("Occurrence"), gettext_noop("Detection"), gettext_noop("FRPN")}
SHAPES: dict[str, StrOrPromise] = {
    "trimf": lazy("Triangle"),
    "trapmf": lazy("Trapezoid"),
    "linzmf": lazy("Left shoulder"),
    "linsmf": lazy("Right shoulder"),
    "gaussmf": lazy("Gaussian"),
    "gauss2mf": lazy("Two-sided Gaussian"),
    "gbellmf": lazy("Bell"),
    "sigmf": lazy("Sigmoid"),
    "dsigmf": lazy("Difference of sigmoids"),
    "psigmf": lazy("Product of sigmoids"),
    "zmf": lazy("Z curve"),
    "smf": lazy("S curve"),
    "pimf": lazy("Pi curve"),
    "constant": lazy("Constant"),
    "linear": lazy("Linear function"),
}
SETTINGS: dict[str, StrOrPromise] = {
    "and_method": lazy("AND"),
    "or_method": lazy("OR"),
    "implication": lazy("Implication"),
    "aggregation": lazy("Aggregation"),
    "defuzzifier": lazy("Defuzzification"),
    "matlab_mode": lazy("MATLAB mode"),
}
METHODS: dict[str | bool, StrOrPromise] = {
    "min": lazy("Minimum"),
    "prod": lazy("Product"),
    "max": lazy("Maximum"),
    "probor": lazy("Probabilistic sum"),
    "sum": lazy("Sum"),
    "centroid": lazy("Centroid"),
    "bisector": lazy("Bisector"),
    "mom": lazy("Mean of maxima"),
    "som": lazy("Smallest of maxima"),
    "lom": lazy("Largest of maxima"),
    "wtaver": lazy("Weighted average"),
    "wtsum": lazy("Weighted sum"),
    True: lazy("On"),
    False: lazy("Off"),
}
REPAIRS: dict[str, StrOrPromise] = {
    "duplicates": lazy("Keep one of each set of duplicate rules"),
    "contradictions": lazy("Of contradictory rules, keep the one that concludes the most"),
    "gaps": lazy("Add the missing rules, each concluding as much as the rules below it"),
    "order": lazy("Raise each rule that is out of order to the highest conclusion below it"),
    "operators": lazy("Use product, product and sum, which follow ordered rules smoothly"),
    "unused": lazy("Remove the unused terms"),
}
#: The built-in terms are stored under their published abbreviations.
_ABBREVIATIONS: dict[str, StrOrPromise] = {
    "VL": lazy("very low"),
    "VL-L": lazy("very low to low"),
    "L": lazy("low"),
    "L-M": lazy("low to medium"),
    "M": lazy("medium"),
    "M-H": lazy("medium to high"),
    "H": lazy("high"),
    "H-VH": lazy("high to very high"),
    "VH": lazy("very high"),
}


def name_of(variable: Variable) -> str:
    """The names that the built-in rulebases use are ours, so each reader sees them in their language."""
    return _(variable.name) if variable.name in _OUR_NAMES else variable.name


def term_names(variable: Variable) -> list[str]:
    """Spelt out, if all are the usual abbreviations. Among other names, L could as well mean large."""
    names = [term.name for term in variable.terms]
    usual = set(names) <= _ABBREVIATIONS.keys() and {"L", "H"} <= set(names)
    return [str(_ABBREVIATIONS[name]) for name in names] if usual else names


def shape_of(term: Term) -> str:
    return f"{SHAPES[term.shape]} {' '.join(map(format_number, term.params))}"


def clause(variable: Variable, index: int) -> str:
    words = {"name": name_of(variable), "term": term_names(variable)[abs(index) - 1]}
    return (_("%(name)s is %(term)s") if index > 0 else _("%(name)s is not %(term)s")) % words


def conditions(definition: Definition, indices: tuple[int, ...], connective: str = "and") -> str:
    parts = (clause(variable, index) for variable, index in zip(definition.inputs, indices, strict=True) if index)
    return f" {_('and') if connective == 'and' else _('or')} ".join(parts)


def conclusion(definition: Definition, rule: Rule) -> str:
    pairs = zip(definition.outputs, rule.conclusions, strict=True)
    text = ", ".join(clause(variable, index) for variable, index in pairs if index) or _("nothing follows")
    return (
        text
        if rule.weight == 1
        else _("%(text)s (weight %(weight)s)") % {"text": text, "weight": format_number(rule.weight)}
    )


def sentence(definition: Definition, rule: Rule) -> str:
    return _("If %(conditions)s, then %(conclusion)s.") % {
        "conditions": conditions(definition, rule.conditions, rule.connective),
        "conclusion": conclusion(definition, rule),
    }


def at_point(definition: Definition, point: tuple[float, ...]) -> str:
    return ", ".join(
        f"{name_of(v)} {format_number(round(x, 3))}" for v, x in zip(definition.inputs, point, strict=True)
    )
