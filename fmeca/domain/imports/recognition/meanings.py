"""What a column of a worksheet can mean."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import CRITERIA
from fmeca.models import FailureMode

PLACES = ("subset", "element")
TEXTS = ("function", "functional_failure", "failure_mode", "cause", "effect", "detection_method", "recommended_action")
#: A worksheet needs at least one of these, to say what fails.
FAILURE_TEXTS = ("failure_mode", "cause", "effect")
ACTION = ("action_taken", "owner", "due")
#: Several columns may have one of these meanings. Their texts are joined.
REPEATABLE = {
    *PLACES,
    "function",
    "cause",
    "effect",
    "detection_method",
    "recommended_action",
    "notes",
    "other",
    "ignore",
}
#: Added to a criterion's key: its rating after the action, and its rating on a scale where higher is better.
AFTER = "_after"
INVERTED = "_inverted"
AFTER_RATINGS = tuple(key + AFTER for key in STANDARD_CRITERIA)
#: A file's ratings may run from 1 to one of these.
SCALE_TOPS = (4, 5, 10)


def criterion_names(custom_names: Mapping[str, str]) -> dict[str, str]:
    return {key: str(standard.name) for key, standard in CRITERIA.items()} | dict(custom_names)


def meaning_labels(custom_names: Mapping[str, str]) -> dict[str, str]:
    """Every meaning and its label, in the order of the preview's menus."""
    names = criterion_names(custom_names)
    return {
        "other": _("Keep in the notes"),
        "ignore": _("Leave out"),
        "ref": _("Reference"),
        "subset": _("Subset"),
        "element": _("Element"),
        **{name: FailureMode.label(name) for name in FailureMode.TEXTS},
        **{key: names[key] for key in STANDARD_CRITERIA},
        "rpn": _("RPN, to check against"),
        "owner": _("Owner of the action"),
        "due": _("Deadline of the action"),
        "action_taken": _("Action taken"),
        **{key + AFTER: _("%(name)s after the action") % {"name": names[key]} for key in STANDARD_CRITERIA},
        **{key + INVERTED: _("%(name)s, where higher is better") % {"name": names[key]} for key in STANDARD_CRITERIA},
        **names,
        **{name: FailureMode.label(name) for name in MIL_FIGURES},
        "failure_probability": _("Failure probability, for the probability number"),
    }
