"""Brings a system's stored scores up to its ratings. Runs may overlap, repeat, or stop half way."""

from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from fmeca.core.batches import batches
from fmeca.domain.scoring import totals
from fmeca.domain.scoring.inputs import scales_of, scoring_inputs
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA, Scores, score
from fmeca.models import (
    FailureMode,
    Score,
    System,
)

_STORED = [field.name for field in Score._meta.fields if not field.primary_key]
_COPIED = [name for name in _STORED if name != "action_priority" and name in {*dir(Scores), *Scores.__annotations__}]


def modes_to_score(system: System) -> QuerySet[FailureMode]:
    modes = system.failure_modes.filter(archived_at=None)
    if system.rescore_revision > system.scored_revision:
        return modes
    return modes.filter(rated_revision__gt=system.scored_revision)


def refresh_scores(system_id: int) -> None:
    began = timezone.now()
    system = System.objects.select_related("rulebase_version").filter(pk=system_id).first()
    if not (system and system.stale):
        return
    scales = scales_of(system.criteria_in_use())
    pending = list(batches(modes_to_score(system).values_list("pk", flat=True))) or [[]]
    for mode_ids in pending:
        values = scoring_inputs(system, mode_ids)
        if not _still_wanted(system, System.objects.get(pk=system_id)):
            return  # the ratings just read may belong to other scales
        # The slow part runs outside the lock, so nobody's edit waits for it.
        scores = _compute(system, scales, values)
        with transaction.atomic():
            now = System.objects.select_for_update(no_key=True).get(pk=system_id)
            if not _still_wanted(system, now):
                return
            # A row that was rated or archived meanwhile is left to the run that this change started.
            newer = system.failure_modes.filter(rated_revision__gt=system.rated_revision)
            skip = set(newer.values_list("pk", flat=True))
            Score.objects.bulk_create(
                [item for item in scores if item.failure_mode_id not in skip],
                update_conflicts=True,
                unique_fields=["failure_mode"],
                update_fields=_STORED,
            )
            if mode_ids is pending[-1]:
                now.scored_revision = system.rated_revision
                now.stale_since = began if now.stale else None
                totals.set_codes(now)
                totals.note_total_risk(now)
                now.save(update_fields=["scored_revision", "stale_since", "critical_index", "top_code"])


def _still_wanted(started: System, now: System) -> bool:
    """False once another run has done this work, the settings have changed again, or a backup has been restored."""
    same = (now.rescore_revision, now.stamp) == (started.rescore_revision, started.stamp)
    return same and now.scored_revision < started.rated_revision


def _compute(system: System, scales: dict[str, Scale], values: dict[int, dict[str, Decimal]]) -> list[Score]:
    results = score(list(values.values()), scales, system.rulebase_version.definition)
    stored = []
    for (mode_id, ratings), result in zip(values.items(), results, strict=True):
        numbers = {key: float(value) for key, value in ratings.items()}
        stored.append(
            Score(
                failure_mode_id=mode_id,
                system=system,
                revision=system.rated_revision,
                rulebase_version_id=system.rulebase_version_id,
                ratings=numbers,
                action_priority=result.action_priority or "",
                **{key: numbers.get(key) for key in STANDARD_CRITERIA},
                **{name: getattr(result, name) for name in _COPIED},
            )
        )
    return stored
