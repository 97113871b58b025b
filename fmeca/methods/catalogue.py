"""The criticality methods: what each needs, what it ranks on, and how its score is written."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fmeca.methods.maths.criticality import CRITICALITY_FACTOR, CRITICALITY_NUMBER, MIL_RATINGS
from fmeca.methods.maths.scores import STANDARD_CRITERIA


class Method(models.TextChoices):
    RPN = "rpn", _("RPN")
    FRPN = "frpn", _("FRPN")
    ACTION_PRIORITY = "action-priority", _("Action Priority")
    CODE = "risk-priority-code", _("Risk priority code")
    NUMBER = "criticality-number", _("Criticality number")
    MIL = "mil-std-1629a", _("MIL-STD-1629A")
    FACTOR = "criticality-factor", _("Criticality factor")


@dataclass(frozen=True)
class MethodInfo:
    key: Method
    symbol: StrOrPromise
    description: StrOrPromise
    criteria: tuple[str, ...]
    #: The attribute of a score that it ranks on.
    ranked_field: str
    #: The attribute of a score that is shown, and compared with the threshold.
    shown_field: str
    #: None where the method itself says what is critical.
    default_threshold: float | None

    @property
    def name(self) -> str:
        return str(self.key.label)

    @property
    def adds_up(self) -> bool:
        """Whether a sum of its scores means anything."""
        return self.default_threshold is not None and self.key != Method.MIL


_ALL_METHODS = (
    MethodInfo(
        key=Method.RPN,
        symbol=_("RPN"),
        description=_("Severity × occurrence × detection"),
        criteria=STANDARD_CRITERIA,
        ranked_field="rpn",
        shown_field="rpn",
        default_threshold=100,
    ),
    MethodInfo(
        key=Method.FRPN,
        symbol=_("FRPN"),
        description=_("The fuzzy RPN, from a rulebase"),
        criteria=STANDARD_CRITERIA,
        ranked_field="frpn_shown",
        shown_field="frpn_shown",
        default_threshold=200,
    ),
    MethodInfo(
        key=Method.ACTION_PRIORITY,
        symbol=_("AP"),
        description=_("High, medium or low, from the AIAG-VDA table"),
        criteria=STANDARD_CRITERIA,
        ranked_field="priority_order",
        shown_field="priority_order",
        default_threshold=None,
    ),
    MethodInfo(
        key=Method.CODE,
        symbol=_("Code"),
        description=_("How many of the three ratings reach the study's critical index"),
        criteria=STANDARD_CRITERIA,
        ranked_field="risk_priority_code",
        shown_field="risk_priority_code",
        default_threshold=None,
    ),
    MethodInfo(
        key=Method.NUMBER,
        symbol=_("CN"),
        description=_("Severity number × probability number, each from 1 to 4"),
        criteria=CRITICALITY_NUMBER,
        ranked_field="criticality_number",
        shown_field="criticality_number",
        default_threshold=8,
    ),
    MethodInfo(
        key=Method.MIL,
        symbol=_("Cm"),
        description=_("Severity classes I to IV, with Cm = β·α·λp·t or a probability level"),
        criteria=MIL_RATINGS,
        ranked_field="mil_order",
        shown_field="mode_criticality",
        default_threshold=0.01,
    ),
    MethodInfo(
        key=Method.FACTOR,
        symbol=_("CF"),
        description=_("Frequency × (downtime + scrap + safety) × protection, with a recommended practice"),
        criteria=CRITICALITY_FACTOR,
        ranked_field="criticality_factor",
        shown_field="criticality_factor",
        default_threshold=500,
    ),
)
METHODS: dict[str, MethodInfo] = {info.key: info for info in _ALL_METHODS}


def default_methods() -> list[str]:
    return [Method.RPN.value, Method.FRPN.value, Method.ACTION_PRIORITY.value]


@dataclass(frozen=True)
class Band:
    """The maintenance that is recommended from one criticality factor up to the next band's."""

    start: float
    practice: str
    frequency: str

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Band":
        return cls(stored["start"], stored["practice"], stored["frequency"])

    def to_json(self) -> dict[str, float | str]:
        return {"start": self.start, "practice": self.practice, "frequency": self.frequency}


_DEFAULT_BANDS = (
    (1000, _("Time-based and condition-based"), _("Daily, or twice a day")),
    (500, _("Condition-based"), _("Daily, or twice a week")),
    (200, _("Condition-based"), _("Weekly")),
    (50, _("Condition-based, or run to failure"), _("Monthly or fortnightly")),
    (0, _("Run to failure"), _("At failure")),
)


def default_bands() -> list[Band]:
    """In the reader's language."""
    return [Band(start, str(practice), str(frequency)) for start, practice, frequency in _DEFAULT_BANDS]


def band_of(factor: float | None, bands: Sequence[Band]) -> Band | None:
    """The band that a criticality factor falls in. The bands run downwards, and the last starts at 0."""
    if factor is None:
        return None
    return next(band for band in bands if factor >= band.start)


class AnyScores(Protocol):
    """A stored `Score`, or `Scores` that have just been computed."""

    @property
    def criticality_factor(self) -> float | None: ...


def method_data(score: AnyScores, methods: Sequence[str], bands: Sequence[Band]) -> dict[str, float | str | None]:
    """The fields that a row of the API or of `fmeca rank` has only while their method is switched on."""
    fields = {}
    for key in (Method.CODE, Method.NUMBER, Method.MIL, Method.FACTOR):
        if key in methods:
            name = METHODS[key].shown_field
            fields[name] = getattr(score, name)
    if Method.FACTOR in methods:
        band = band_of(score.criticality_factor, bands)
        fields["maintenance_practice"] = band.practice if band else None
        fields["maintenance_frequency"] = band.frequency if band else None
    return fields
