"""The criticality methods: what each needs, what it ranks on, and how its score is written."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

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
    #: The attribute of a score that it ranks on, and the one that is shown and held against the threshold.
    ranked: str
    shown: str
    #: None where the method itself says what is critical.
    default_threshold: float | None

    @property
    def name(self) -> str:
        return str(self.key.label)

    @property
    def adds_up(self) -> bool:
        """Whether a sum of its scores means anything."""
        return self.default_threshold is not None and self.key != Method.MIL


METHODS: dict[str, MethodInfo] = {
    info.key: info
    for info in (
        MethodInfo(Method.RPN, _("RPN"), _("Severity × occurrence × detection"), STANDARD_CRITERIA, "rpn", "rpn", 100),
        MethodInfo(
            Method.FRPN,
            _("FRPN"),
            _("The fuzzy RPN, from a rulebase"),
            STANDARD_CRITERIA,
            "frpn_shown",
            "frpn_shown",
            200,
        ),
        MethodInfo(
            Method.ACTION_PRIORITY,
            _("AP"),
            _("High, medium or low, from the AIAG-VDA table"),
            STANDARD_CRITERIA,
            "priority_order",
            "priority_order",
            None,
        ),
        MethodInfo(
            Method.CODE,
            _("Code"),
            _("How many of the three ratings reach the study's critical index"),
            STANDARD_CRITERIA,
            "risk_priority_code",
            "risk_priority_code",
            None,
        ),
        MethodInfo(
            Method.NUMBER,
            _("CN"),
            _("Severity number × probability number, each from 1 to 4"),
            CRITICALITY_NUMBER,
            "criticality_number",
            "criticality_number",
            8,
        ),
        MethodInfo(
            Method.MIL,
            _("Cm"),
            _("Severity classes I to IV, with Cm = β·α·λp·t or a probability level"),
            MIL_RATINGS,
            "mil_order",
            "mode_criticality",
            0.01,
        ),
        MethodInfo(
            Method.FACTOR,
            _("CF"),
            _("Frequency × (downtime + scrap + safety) × protection, with a recommended practice"),
            CRITICALITY_FACTOR,
            "criticality_factor",
            "criticality_factor",
            500,
        ),
    )
}


def default_methods() -> list[str]:
    return [Method.RPN.value, Method.FRPN.value, Method.ACTION_PRIORITY.value]


_BANDS = (
    (1000, _("Time-based and condition-based"), _("Daily, or twice a day")),
    (500, _("Condition-based"), _("Daily, or twice a week")),
    (200, _("Condition-based"), _("Weekly")),
    (50, _("Condition-based, or run to failure"), _("Monthly or fortnightly")),
    (0, _("Run to failure"), _("At failure")),
)


def default_bands() -> list[dict[str, Any]]:
    return [{"start": start, "practice": str(practice), "frequency": str(often)} for start, practice, often in _BANDS]


def band_of(factor: float | None, bands: Sequence[dict[str, Any]]) -> dict[str, Any] | None:
    """The bands run downwards, and the last starts at 0."""
    return None if factor is None else next(band for band in bands if factor >= band["start"])


def method_data(score: Any, methods: Sequence[str], bands: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """The fields that the further methods add to a row of the API or of `fmeca rank`."""
    data = {}
    for key in (Method.CODE, Method.NUMBER, Method.MIL, Method.FACTOR):
        if key in methods:
            data[METHODS[key].shown] = getattr(score, METHODS[key].shown)
    if Method.FACTOR in methods:
        band = band_of(score.criticality_factor, bands) or {}
        data |= {"maintenance_practice": band.get("practice"), "maintenance_frequency": band.get("frequency")}
    return data
