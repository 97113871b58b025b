"""Which criterion feeds which input of a rulebase that came from a file."""

from dataclasses import replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca.scoring.maths.scores import STANDARD
from fmeca.spreadsheets.vocabulary import meaning_of
from fuzzy.engine.definition import Definition


def match_inputs(rulebase: Definition) -> Definition:
    """By name, never by position: a file may list its inputs in any order."""
    keys = [meaning_of(variable.name) for variable in rulebase.inputs]
    for variable, key in zip(rulebase.inputs, keys, strict=True):
        if key not in STANDARD or keys.count(key) > 1:
            raise ValidationError(
                _("Which rating does the input “%(name)s” take? Name it Severity, Occurrence or Detection.")
                % {"name": variable.name}
            )
    inputs = (replace(variable, key=str(key)) for variable, key in zip(rulebase.inputs, keys, strict=True))
    return replace(rulebase, inputs=tuple(inputs))
