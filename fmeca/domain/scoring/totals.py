"""What is computed over a whole system once its rows are scored."""

from typing import Any

from django.db.models import Case, F, Max, Q, Sum, When
from django.utils import timezone

from fmeca.methods.catalogue import METHODS
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Method, System


def set_codes(system: System) -> None:
    """The risk priority codes, as fmeca.scoring.maths.criticality defines them, in two statements."""
    rated = system.scores.exclude(action_priority="")
    highest: Any = (
        rated.aggregate(*(Max(key) for key in STANDARD_CRITERIA)).values() if Method.CODE in system.methods else [None]
    )
    system.critical_index = None if None in highest else min(highest)
    system.top_code = None
    if system.critical_index is not None:
        first, second, third = (
            Case(When(Q(**{f"{key}__gte": system.critical_index}), then=1), default=0) for key in STANDARD_CRITERIA
        )
        code = first + second + third
        rated.alias(code=code).exclude(risk_priority_code=F("code")).update(risk_priority_code=code)
        system.top_code = rated.aggregate(top=Max("risk_priority_code"))["top"]


def note_total_risk(system: System) -> None:
    """One point a minute at most, and only when a total has moved."""
    fields = {info.key.value: info.shown for info in METHODS.values() if info.adds_up}
    sums = system.scores.aggregate(*(Sum(field) for field in fields.values()))
    totals = {key: round(total, 3) for key, field in fields.items() if (total := sums[f"{field}__sum"]) is not None}
    last = system.risk_totals.last()
    if totals != (last.totals if last else {}):
        system.risk_totals.update_or_create(
            at=timezone.now().replace(second=0, microsecond=0), defaults={"totals": totals}
        )
