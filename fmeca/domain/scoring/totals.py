"""What is computed over a whole system once its rows are scored."""

from django.db.models import Case, F, Max, Q, QuerySet, Sum, When
from django.utils import timezone

from fmeca.methods.catalogue import METHODS
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Method, Score, System


def _critical_index(rated: QuerySet[Score]) -> float | None:
    """CFMI = min(max S, max O, max D). None while no failure mode has all three ratings."""
    highest = list(rated.aggregate(*(Max(key) for key in STANDARD_CRITERIA)).values())
    return None if None in highest else min(highest)


def _count_if_reached(key: str, index: float) -> Case:
    return Case(When(Q(**{f"{key}__gte": index}), then=1), default=0)


def set_risk_priority_codes(system: System) -> None:
    """Stores each mode's code: how many of its S, O and D reach the critical index.

    This is `fmeca.methods.maths.scores.with_codes` in SQL, so that no row has to be read. The system is not saved.
    """
    system.critical_index = None
    system.top_code = None
    if Method.CODE not in system.methods:
        return
    rated = system.scores.exclude(action_priority="")
    index = _critical_index(rated)
    if index is None:
        return

    severity, occurrence, detection = (_count_if_reached(key, index) for key in STANDARD_CRITERIA)
    code = severity + occurrence + detection
    rated.alias(code=code).exclude(risk_priority_code=F("code")).update(risk_priority_code=code)
    system.critical_index = index
    system.top_code = rated.aggregate(top=Max("risk_priority_code"))["top"]


def record_total_risk(system: System) -> None:
    """Adds the sum of each method's scores to the system's curve: when one has moved, and once a minute at most."""
    methods = [info for info in METHODS.values() if info.adds_up]
    sums = system.scores.aggregate(*(Sum(info.shown_field) for info in methods))
    totals = {}
    for info in methods:
        total = sums[f"{info.shown_field}__sum"]
        if total is not None:
            totals[info.key.value] = round(total, 3)

    latest = system.risk_totals.last()
    previous_totals = latest.totals if latest else {}
    if totals != previous_totals:
        this_minute = timezone.now().replace(second=0, microsecond=0)
        system.risk_totals.update_or_create(at=this_minute, defaults={"totals": totals})
