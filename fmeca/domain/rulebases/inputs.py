"""Which criterion feeds which input of a rulebase."""

import re
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from fmeca.tabular.vocabulary import simplify
from fuzzy.engine.definition import Definition


@dataclass(frozen=True)
class _Spellings:
    """What people call an input that takes one criterion, in several languages."""

    whole_names: tuple[str, ...]
    word_stems: tuple[str, ...]

    def match(self, words: list[str]) -> bool:
        return " ".join(words) in self.whole_names or any(word.startswith(self.word_stems) for word in words)


_SPELLINGS = {
    "severity": _Spellings(
        whole_names=("s", "g", "sev"),
        word_stems=("severi", "severt", "gravit", "graved", "gravid", "schwere", "bedeutung"),
    ),
    "occurrence": _Spellings(
        whole_names=("o", "f", "occ"),
        word_stems=("occur", "ocur", "ocorr", "frequ", "frecu", "likelihood", "probab", "auftret"),
    ),
    "detection": _Spellings(
        whole_names=("d", "nd", "det"),
        word_stems=("detec", "nondetec", "undetec", "entdeck"),
    ),
}
_FILLER_WORDS = ("input", "in", "rating", "score")


def _criterion_named_by(name: str) -> str:
    """Its key. Empty if the name fits no criterion, or several."""
    camel_case_split = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    words = re.findall(r"[^\W\d]+", simplify(camel_case_split))
    words = [word for word in words if word not in _FILLER_WORDS]
    keys = [key for key, spellings in _SPELLINGS.items() if spellings.match(words)]
    return keys[0] if len(keys) == 1 else ""


def match_inputs(rulebase: Definition) -> Definition:
    """By name, never by position. An input whose name is unclear, or means the same as another's, gets no key."""
    keys = [_criterion_named_by(variable.name) for variable in rulebase.inputs]
    inputs = []
    for variable, key in zip(rulebase.inputs, keys, strict=True):
        is_unique = keys.count(key) == 1
        inputs.append(replace(variable, key=key if is_unique else ""))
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
