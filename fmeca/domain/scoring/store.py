"""Brings a system's stored scores up to its ratings. Runs may overlap, repeat, or stop half way."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from fmeca.core.batches import batches
from fmeca.domain.scoring import totals
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA, Scores, score
from fmeca.models import (
    AgreedRating,
    Criterion,
    FailureMode,
    Method,
    Score,
    System,
)

_STORED = [field.name for field in Score._meta.fields if not field.primary_key]
_COPIED = [name for name in _STORED if name != "action_priority" and name in {*dir(Scores), *Scores.__annotations__}]


def scales_of(criteria: Iterable[Criterion]) -> dict[str, Scale]:
    return {criterion.key: criterion.scale for criterion in criteria}


def modes_to_score(system: System) -> QuerySet[FailureMode]:
    modes = system.failure_modes.filter(archived_at=None)
    if system.rescore_revision > system.scored_revision:
        return modes
    return modes.filter(rated_revision__gt=system.scored_revision)


def agreed_values(mode_ids: Iterable[int]) -> dict[int, dict[str, Decimal]]:
    values: dict[int, dict[str, Decimal]] = defaultdict(dict)
    rows = AgreedRating.objects.filter(failure_mode__in=mode_ids, criterion__in_use=True)
    for mode_id, key, value in rows.values_list("failure_mode", "criterion__key", "value"):
        values[mode_id][key] = value
    return values


def scoring_inputs(system: System, mode_ids: Sequence[int]) -> dict[int, dict[str, Decimal]]:
    """The agreed ratings and, where that method is on, the figures of MIL-STD-1629A."""
    values = agreed_values(mode_ids)
    if Method.MIL in system.methods:
        for pk, *figures in FailureMode.objects.filter(pk__in=mode_ids).values_list("pk", *MIL_FIGURES):
            values[pk] |= {name: Decimal(str(x)) for name, x in zip(MIL_FIGURES, figures, strict=True) if x is not None}
    return {pk: values[pk] for pk in mode_ids}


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


def weights_of(system: System) -> dict[int | None, Decimal]:
    """By user id. Guests and anonymous votes, which have none, weigh 1."""
    return defaultdict(lambda: Decimal(1), system.memberships.values_list("user", "weight"))
