"""Which criterion feeds which input of a rulebase."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from fmeca.tabular.vocabulary import simplify
from fuzzy.engine.definition import Definition

#: A whole name, or the start of one of its words.
_NAMES = {
    "severity": ({"s", "g", "sev"}, ("severi", "severt", "gravit", "graved", "gravid", "schwere", "bedeutung")),
    "occurrence": ({"o", "f", "occ"}, ("occur", "ocur", "ocorr", "frequ", "frecu", "likelihood", "probab", "auftret")),
    "detection": ({"d", "nd", "det"}, ("detec", "nondetec", "undetec", "entdeck")),
}


def _meaning(name: str) -> str:
    words = re.findall(r"[^\W\d]+", simplify(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)))
    words = [word for word in words if word not in ("input", "in", "rating", "score")]
    found = [
        key
        for key, (whole, stems) in _NAMES.items()
        if " ".join(words) in whole or any(word.startswith(stems) for word in words)
    ]
    return found[0] if len(found) == 1 else ""


def match_inputs(rulebase: Definition) -> Definition:
    """By name, never by position. An input whose name is unclear, or means the same as another's, gets no key."""
    keys = [_meaning(variable.name) for variable in rulebase.inputs]
    inputs = (replace(v, key=key if keys.count(key) == 1 else "") for v, key in zip(rulebase.inputs, keys, strict=True))
    return replace(rulebase, inputs=tuple(inputs))


def open_questions(rulebase: Definition) -> list[str]:
    """What someone must say before the rulebase can score failure modes."""
    keys = [variable.key for variable in rulebase.inputs]
    questions = [
        _("Which rating does the input “%(name)s” take?") % {"name": variable.name}
        for variable in rulebase.inputs
        if not variable.key or keys.count(variable.key) > 1
    ]
    if len(rulebase.outputs) > 1 and not rulebase.outputs[0].key:
        names = ", ".join(output.name for output in rulebase.outputs)
        questions.append(_("Which output is the score: %(names)s?") % {"names": names})
    return questions
