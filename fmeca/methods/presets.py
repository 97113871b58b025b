"""The standard criteria and the ready-made scales. Wording runs from level 1 upwards."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from fmeca.methods.maths.scales import Scale, plain_number


@dataclass(frozen=True)
class StandardCriterion:
    name: StrOrPromise
    symbol: StrOrPromise


@dataclass(frozen=True)
class Preset:
    title: StrOrPromise
    #: The highest level. The lowest is 1.
    top: int
    #: By criterion key.
    wording: dict[str, tuple[StrOrPromise, ...]]


CRITERIA = {
    "severity": StandardCriterion(_("Severity"), pgettext_lazy("symbol for severity", "S")),
    "occurrence": StandardCriterion(_("Occurrence"), pgettext_lazy("symbol for occurrence", "O")),
    "detection": StandardCriterion(_("Detection"), pgettext_lazy("symbol for detection", "D")),
    "severity_number": StandardCriterion(_("Severity number"), _("SN")),
    "probability_number": StandardCriterion(_("Probability number"), _("PN")),
    "severity_class": StandardCriterion(_("Severity class"), _("Class")),
    "probability_level": StandardCriterion(_("Probability level"), _("Level")),
    "frequency_factor": StandardCriterion(_("Frequency factor"), _("Freq.")),
    "protection_factor": StandardCriterion(_("Protection factor"), _("Prot.")),
    "downtime_factor": StandardCriterion(_("Downtime factor"), _("Down.")),
    "scrap_factor": StandardCriterion(_("Scrap factor"), _("Scrap")),
    "safety_factor": StandardCriterion(_("Safety factor"), _("Safety")),
}
#: These belong to a method, whose formula and limits assume their range.
FIXED_SCALES = {
    "severity_number": Scale(1, 4, whole=True),
    "probability_number": Scale(1, 4, whole=True),
    "severity_class": Scale(1, 4, whole=True, labels=("IV", "III", "II", "I")),
    "probability_level": Scale(1, 5, whole=True, labels=("E", "D", "C", "B", "A")),
    "frequency_factor": Scale(1, 15),
    "protection_factor": Scale(1, 10),
    "downtime_factor": Scale(1, 10),
    "scrap_factor": Scale(1, 5),
    "safety_factor": Scale(1, 20),
}
_FIXED_WORDING: dict[str, dict[int, StrOrPromise]] = {
    "severity_number": {1: _("Negligible"), 2: _("Major"), 3: _("Critical"), 4: _("Catastrophic")},
    "probability_number": {
        1: _("A probability of up to 1 in 100,000"),
        2: _("A probability of up to 1 in 10,000"),
        3: _("A probability of up to 1 in 100"),
        4: _("A probability of more than 1 in 100"),
    },
    "severity_class": {1: _("Minor"), 2: _("Marginal"), 3: _("Critical"), 4: _("Catastrophic")},
    "probability_level": {
        1: _("Extremely unlikely: up to 0.001 of the item's failure probability"),
        2: _("Remote: up to 0.01 of the item's failure probability"),
        3: _("Occasional: up to 0.10 of the item's failure probability"),
        4: _("Reasonably probable: up to 0.20 of the item's failure probability"),
        5: _("Frequent: more than 0.20 of the item's failure probability"),
    },
    "frequency_factor": {1: _("Hardly ever fails"), 8: _("Fails now and then"), 15: _("Fails all the time")},
    "protection_factor": {1: _("Fully protected"), 5: _("Partly protected"), 10: _("Not protected at all")},
    "downtime_factor": {1: _("No production is lost"), 5: _("A stop of some hours"), 10: _("A stop of weeks")},
    "scrap_factor": {1: _("No scrap"), 3: _("Some product is spoilt"), 5: _("Whole batches are spoilt")},
    "safety_factor": {1: _("No danger"), 10: _("Someone could be injured"), 20: _("Someone could be killed")},
}

_TEN_LEVELS: dict[str, tuple[StrOrPromise, ...]] = {
    "severity": (
        _("No noticeable effect"),
        _("Very minor: put right during normal running"),
        _("Minor: slight loss of performance, no stop"),
        _("Low: a stop of under an hour"),
        _("Moderate: a stop of a few hours, or some scrap"),
        _("Significant: a stop of up to a day"),
        _("High: a stop of several days"),
        _("Very high: a stop of a week or more, or major damage"),
        _("Hazardous to people or the environment, with warning"),
        _("Hazardous to people or the environment, without warning"),
    ),
    "occurrence": (
        _("More than ten years between failures"),
        _("Up to ten years between failures"),
        _("Up to five years between failures"),
        _("Up to two years between failures"),
        _("Up to a year between failures"),
        _("Up to six months between failures"),
        _("Up to three months between failures"),
        _("Up to a month between failures"),
        _("Up to a week between failures"),
        _("Up to a day between failures"),
    ),
    "detection": (
        _("Almost certain: monitored continuously, with an alarm"),
        _("Very high: obvious to the operator well beforehand"),
        _("High: routine measurements show it early"),
        _("Fairly high: routine rounds usually find it"),
        _("Moderate: found in time about half the time"),
        _("Low: only a careful inspection finds it"),
        _("Very low: found only with the machine stopped"),
        _("Remote: found only by dismantling"),
        _("Very remote: found only by chance"),
        _("None: no sign before the failure"),
    ),
}

DEFAULT = "1-10"
PRESETS = {
    "1-10": Preset(_("1 to 10, occurrence by time between failures"), 10, _TEN_LEVELS),
    "1-10-odds": Preset(
        _("1 to 10, occurrence by odds per cycle"),
        10,
        _TEN_LEVELS
        | {
            "occurrence": (
                _("1 in 1,500,000 cycles"),
                _("1 in 150,000 cycles"),
                _("1 in 15,000 cycles"),
                _("1 in 2,000 cycles"),
                _("1 in 400 cycles"),
                _("1 in 80 cycles"),
                _("1 in 20 cycles"),
                _("1 in 8 cycles"),
                _("1 in 3 cycles"),
                _("1 in 2 cycles"),
            )
        },
    ),
    "1-5": Preset(
        _("1 to 5"),
        5,
        {
            "severity": (
                _("Negligible: no stop"),
                _("Minor: a stop of a few hours"),
                _("Significant: a stop of up to a day"),
                _("Major: a stop of several days, or major damage"),
                _("Hazardous to people or the environment"),
            ),
            "occurrence": (
                _("More than five years between failures"),
                _("Up to five years between failures"),
                _("Up to a year between failures"),
                _("Up to a month between failures"),
                _("Up to a week between failures"),
            ),
            "detection": (
                _("Almost certain: monitored continuously, with an alarm"),
                _("High: routine measurements show it early"),
                _("Moderate: found in time about half the time"),
                _("Remote: found only by dismantling"),
                _("None: no sign before the failure"),
            ),
        },
    ),
    "1-4": Preset(
        _("1 to 4 (AMDEC)"),
        4,
        {
            "severity": (
                _("A stop of under 4 hours"),
                _("A stop of under a day"),
                _("A stop of under a week"),
                _("A stop of a week or more"),
            ),
            "occurrence": (
                _("Less often than yearly"),
                _("Less often than monthly"),
                _("Less often than weekly"),
                _("Weekly or more often"),
            ),
            "detection": (
                _("There is an early warning"),
                _("The warning is sometimes missed"),
                _("The warning is unreliable"),
                _("There is no warning"),
            ),
        },
    ),
}


def shown_rating(key: str, value: Decimal | float | None) -> float | str | None:
    """A rating as people and programs see it: a number, or a label such as II."""
    if value is None:
        return None
    scale = FIXED_SCALES.get(key)
    if scale and scale.labels:
        return scale.labels[int(value) - 1]
    return plain_number(value)


def shown_ratings(ratings: Mapping[str, Decimal | float | None]) -> dict[str, float | str | None]:
    return {key: shown_rating(key, value) for key, value in ratings.items()}


def criterion_key(name: str) -> str:
    """The key of a criterion with this name. It is how a rulebase's input finds it in any system."""
    key = slugify(name).replace("-", "_")[:40]
    if key:
        return key
    # A name with no Latin letter or digit has no slug.
    return "c" + hashlib.sha256(name.casefold().encode()).hexdigest()[:8]


def choices() -> list[tuple[str, StrOrPromise]]:
    return [(key, preset.title) for key, preset in PRESETS.items()]


def wording(preset: str, criterion: str) -> dict[int, str]:
    """The standard wording of a criterion's levels, in the reader's language. Empty if it has none."""
    if criterion in _FIXED_WORDING:
        return {level: str(text) for level, text in _FIXED_WORDING[criterion].items()}
    if not preset:
        return {}
    texts = PRESETS[preset].wording.get(criterion, ())
    return {level: str(text) for level, text in enumerate(texts, 1)}
