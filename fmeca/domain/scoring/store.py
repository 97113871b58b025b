"""Brings a system's stored scores up to its ratings. Runs may overlap, repeat, or stop half way."""

from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from fmeca.core.batches import batches
from fmeca.domain.scoring import totals
from fmeca.domain.scoring.inputs import scales_of, scoring_inputs
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import Scores, score
from fmeca.models import (
    FailureMode,
    Score,
    System,
)

_STORED_FIELDS = [field.name for field in Score._meta.fields if not field.primary_key]


def modes_to_score(system: System) -> QuerySet[FailureMode]:
    modes = system.failure_modes.filter(archived_at=None)
    if system.rescore_revision > system.scored_revision:
        return modes
    return modes.filter(rated_revision__gt=system.scored_revision)


def refresh_scores(system_id: int) -> None:
    """Scores the failure modes that wait for it, a batch at a time."""
    began = timezone.now()
    system = System.objects.select_related("rulebase_version").filter(pk=system_id).first()
    if system is None or not system.stale:
        return
    scales = scales_of(system.criteria_in_use())
    # With no row to score, as after an archiving, one empty batch still brings the totals up to date.
    pending = list(batches(modes_to_score(system).values_list("pk", flat=True))) or [[]]

    for mode_ids in pending:
        inputs = scoring_inputs(system, mode_ids)
        if not _still_wanted(system, System.objects.get(pk=system_id)):
            return  # the ratings just read may belong to other scales
        # The slow part runs outside the lock, so nobody's edit waits for it.
        scores = _compute(system, scales, inputs)
        with transaction.atomic():
            locked = System.objects.select_for_update(no_key=True).get(pk=system_id)
            if not _still_wanted(system, locked):
                return
            _save_scores(system, scores)
            if mode_ids is pending[-1]:
                _finish_run(locked, system.rated_revision, began)


def _still_wanted(at_start: System, now: System) -> bool:
    """False once the settings have changed again, a backup has been restored, or another run has done this work."""
    if now.rescore_revision != at_start.rescore_revision or now.stamp != at_start.stamp:
        return False
    return now.scored_revision < at_start.rated_revision


def _compute(system: System, scales: dict[str, Scale], inputs: dict[int, dict[str, Decimal]]) -> list[Score]:
    results = score(list(inputs.values()), scales, system.rulebase_version.definition)
    return [
        _score_row(system, mode_id, ratings, scores)
        for (mode_id, ratings), scores in zip(inputs.items(), results, strict=True)
    ]


def _score_row(system: System, mode_id: int, ratings: dict[str, Decimal], scores: Scores) -> Score:
    numbers = {key: float(value) for key, value in ratings.items()}
    return Score(
        failure_mode_id=mode_id,
        system=system,
        revision=system.rated_revision,
        rulebase_version_id=system.rulebase_version_id,
        ratings=numbers,
        severity=numbers.get("severity"),
        occurrence=numbers.get("occurrence"),
        detection=numbers.get("detection"),
        rpn=scores.rpn,
        frpn=scores.frpn,
        frpn_shown=scores.frpn_shown,
        frpn_outcome=scores.frpn_outcome,
        action_priority=scores.action_priority or "",
        priority_order=scores.priority_order,
        risk_priority_code=scores.risk_priority_code,
        criticality_number=scores.criticality_number,
        criticality_factor=scores.criticality_factor,
        mode_criticality=scores.mode_criticality,
        probability_level=scores.probability_level,
        mil_order=scores.mil_order,
        top_severity=scores.top_severity,
        complete=scores.complete,
    )


def _save_scores(system: System, scores: list[Score]) -> None:
    # A row that was rated or archived meanwhile is left to the run that this change started.
    changed_since = system.failure_modes.filter(rated_revision__gt=system.rated_revision)
    skipped_ids = set(changed_since.values_list("pk", flat=True))
    Score.objects.bulk_create(
        [row for row in scores if row.failure_mode_id not in skipped_ids],
        update_conflicts=True,
        unique_fields=["failure_mode"],
        update_fields=_STORED_FIELDS,
    )


def _finish_run(system: System, scored_revision: int, began: datetime) -> None:
    system.scored_revision = scored_revision
    # If it is still stale, that is from a change that came after this run began.
    system.stale_since = began if system.stale else None
    totals.set_risk_priority_codes(system)
    totals.record_total_risk(system)
    system.save(update_fields=["scored_revision", "stale_since", "critical_index", "top_code"])
