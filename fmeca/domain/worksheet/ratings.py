"""The agreed rating that gets scored, and the experts' aggregate that it follows until someone sets it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import Conflict
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.scoring.inputs import agreed_values, weights_of
from fmeca.domain.worksheet.structure import find_failure_modes
from fmeca.methods.maths.aggregation import Opinion, aggregate
from fmeca.methods.parsing import parse_rating
from fmeca.models import Action, ActionLink, AgreedRating, Criterion, ExpertRating, FailureMode, Origin, System, User

#: Criterion key → value. None clears an agreed rating, or is an expert's "don't know".
Values = Mapping[str, Decimal | None]


class _RatingChange(NamedTuple):
    """The two are equal if only the rating's origin changed."""

    before: Decimal | None
    after: Decimal | None


def check_active(mode: FailureMode) -> None:
    if mode.archived_at:
        raise Conflict(_("%(ref)s is archived. Restore it to change it.") % {"ref": mode.ref})


def _agreed_rows(mode_ids: Sequence[int]) -> dict[tuple[int, int], AgreedRating]:
    """By failure mode id and criterion id."""
    rows = AgreedRating.objects.filter(failure_mode__in=mode_ids)
    return {(row.failure_mode_id, row.criterion_id): row for row in rows}


class _PendingWrites:
    """Collects the agreed ratings of a batch, so that they are all written in two statements."""

    def __init__(self) -> None:
        self._to_save: list[AgreedRating] = []
        self._ids_to_delete: list[int] = []

    def save(self, row: AgreedRating) -> None:
        self._to_save.append(row)

    def delete(self, row: AgreedRating) -> None:
        self._ids_to_delete.append(row.pk)

    def write(self) -> None:
        # One "insert or update" saves new and stored rows alike, matching them by failure mode and criterion.
        # Django would send the rows that have an id in a second statement, so the ids are dropped.
        for row in self._to_save:
            row.pk = None
        AgreedRating.objects.bulk_create(
            self._to_save,
            update_conflicts=True,
            unique_fields=["failure_mode", "criterion"],
            update_fields=["value", "origin", "aggregate", "disputed"],
        )
        AgreedRating.objects.filter(pk__in=self._ids_to_delete).delete()


def set_agreed(
    change: Change, wanted: Mapping[FailureMode, Values], origin: Origin, action: str
) -> dict[FailureMode, Differences]:
    """Sets validated values, and says what changed. A cleared rating goes back to the experts' aggregate."""
    criteria = change.criteria()
    changed: dict[FailureMode, Differences] = {}
    for batch in batches(wanted.items()):
        changed |= _set_agreed_batch(dict(batch), criteria, origin)

    for mode, differences in changed.items():
        change.log(action, mode, differences)
    change.rescore(mode.pk for mode in changed)
    if origin == Origin.DECIDED:
        _end_reviews([mode.pk for mode, values in wanted.items() if mode.to_review and values])
    return changed


def _set_agreed_batch(
    wanted: Mapping[FailureMode, Values], criteria: Mapping[str, Criterion], origin: Origin
) -> dict[FailureMode, Differences]:
    existing = _agreed_rows([mode.pk for mode in wanted])
    changed: dict[FailureMode, Differences] = {}
    writes = _PendingWrites()
    for mode, values in wanted.items():
        for key, value in values.items():
            criterion = criteria[key]
            row = existing.get((mode.pk, criterion.pk))
            if value is None:
                rating_change = _clear_rating(row, writes) if row else None
            elif row is None:
                writes.save(AgreedRating(failure_mode_id=mode.pk, criterion=criterion, value=value, origin=origin))
                rating_change = _RatingChange(before=None, after=value)
            else:
                rating_change = _replace_rating(row, value, origin, writes)

            if rating_change:
                changed.setdefault(mode, {})[key] = rating_change
    writes.write()
    return changed


def _clear_rating(row: AgreedRating, writes: _PendingWrites) -> _RatingChange | None:
    """Hands the rating back to the experts' aggregate, or deletes it if there is none."""
    if row.aggregate is None:
        writes.delete(row)
        return _RatingChange(before=row.value, after=None)
    return _replace_rating(row, row.aggregate, Origin.AGGREGATED, writes)


def _replace_rating(row: AgreedRating, value: Decimal, origin: Origin, writes: _PendingWrites) -> _RatingChange | None:
    """Gives a stored rating that value and origin. None if it stays as it is."""
    if value == row.value and not _same_value_changes_origin(row.origin, origin):
        return None
    rating_change = _RatingChange(before=row.value, after=value)
    row.value = value
    row.origin = origin
    writes.save(row)
    return rating_change


def _same_value_changes_origin(old_origin: str, new_origin: Origin) -> bool:
    """Whether a rating gets the new origin when it is set to the value that it already has."""
    if new_origin == Origin.IMPORTED:
        # Importing an exported worksheet must not stop its ratings from following the experts.
        return False
    if new_origin == Origin.TYPED:
        # Whoever types the experts' value wants it to stay, even if the experts later change their minds.
        return old_origin == Origin.AGGREGATED
    return new_origin != old_origin


def _end_reviews(mode_ids: list[int]) -> None:
    """These modes were waiting to be rated after an action. Their new ratings are its result."""
    if not mode_ids:
        return
    values = agreed_values(mode_ids)
    for link in ActionLink.objects.filter(failure_mode__in=mode_ids, action__status=Action.Status.DONE):
        if not link.result:
            link.result = as_json(values[link.failure_mode_id])
            link.save(update_fields=["result"])
    FailureMode.objects.filter(pk__in=mode_ids).update(to_review=False)


def as_json(ratings: Values) -> dict[str, float]:
    """The ratings that are given, as an action or an acceptance stores them."""
    return {key: to_json_value(value) for key, value in ratings.items() if value is not None}


def reaggregate(change: Change, mode_ids: Iterable[int]) -> None:
    """Recomputes the experts' aggregate. It becomes the agreed rating only where nobody has set one."""
    criteria = {criterion.pk: criterion for criterion in change.system.criteria.all()}
    weights = weights_of(change.system)
    for ids in batches(mode_ids):
        changed = _reaggregate_batch(ids, criteria, weights, change.system.aggregation)
        for mode in FailureMode.objects.filter(pk__in=changed).only("ref", "failure_mode"):
            change.log("rating.aggregated", mode, changed[mode.pk])
        change.rescore(changed)


def _opinions(mode_ids: Sequence[int], weights: Mapping[int | None, Decimal]) -> dict[tuple[int, int], list[Opinion]]:
    """The experts' current ratings, by failure mode id and criterion id."""
    opinions = defaultdict(list)
    current = ExpertRating.objects.filter(failure_mode__in=mode_ids, is_current=True)
    for mode_id, criterion_id, expert_id, value in current.values_list("failure_mode", "criterion", "expert", "value"):
        opinions[mode_id, criterion_id].append(Opinion(value, weights[expert_id]))
    return opinions


def _reaggregate_batch(
    mode_ids: Sequence[int], criteria: Mapping[int, Criterion], weights: Mapping[int | None, Decimal], method: str
) -> dict[int, Differences]:
    """Gives the agreed ratings that changed with the aggregate, by failure mode id."""
    opinions = _opinions(mode_ids, weights)
    existing = _agreed_rows(mode_ids)
    changed: dict[int, Differences] = defaultdict(dict)
    writes = _PendingWrites()
    for mode_id, criterion_id in opinions.keys() | existing.keys():
        criterion = criteria[criterion_id]
        row = existing.get((mode_id, criterion_id))
        if row is None:
            row = AgreedRating(failure_mode_id=mode_id, criterion=criterion, origin=Origin.AGGREGATED)

        result = aggregate(opinions.get((mode_id, criterion_id), []), method, criterion.scale)
        value = result.value if result else None
        disputed = result.disputed if result else False
        if rating_change := _store_aggregate(row, value, disputed, writes):
            changed[mode_id][criterion.key] = rating_change
    writes.write()
    return changed


def _store_aggregate(
    row: AgreedRating, value: Decimal | None, disputed: bool, writes: _PendingWrites
) -> _RatingChange | None:
    """Stores the experts' aggregate, which is None if none of them gives a rating. Says how the agreed rating moved."""
    if row.aggregate == value and row.disputed == disputed:
        return None
    row.aggregate = value
    row.disputed = disputed

    if row.origin != Origin.AGGREGATED:
        # Somebody has set this rating, so it keeps its value.
        writes.save(row)
        return None

    before = row.value
    if value is None:
        writes.delete(row)
    else:
        row.value = value
        writes.save(row)
    return _RatingChange(before, after=value) if value != before else None


def reaggregate_system(change: Change) -> None:
    reaggregate(change, list(change.system.failure_modes.values_list("pk", flat=True)))


def adopt_aggregate(*, actor: User, system: System, mode_ids: Iterable[int], reason: str = "") -> int:
    """Hands the rows' ratings back to the experts' aggregate, wherever there is one. Counts the rows changed."""
    with changing(actor, system.pk, reason=reason) as change:
        wanted: dict[FailureMode, dict[str, None]] = defaultdict(dict)
        for ids in batches(set(mode_ids)):
            modes = find_failure_modes(system, ids, field="failure_modes")
            rated = AgreedRating.objects.filter(failure_mode__in=ids, criterion__in_use=True).exclude(aggregate=None)
            for mode_id, key in rated.values_list("failure_mode", "criterion__key"):
                wanted[modes[mode_id]][key] = None
        changed = set_agreed(change, wanted, Origin.AGGREGATED, "rating.adopted")
        raise_versions(changed)
        return len(changed)


def raise_versions(modes: Iterable[FailureMode]) -> None:
    """Raises the rows' versions, so that an edit that was begun earlier is refused as a conflict."""
    for ids in batches(mode.pk for mode in modes):
        FailureMode.objects.filter(pk__in=ids).update(version=F("version") + 1)


def parse_ratings(raw: Mapping[str, object], criteria: Mapping[str, Criterion]) -> dict[str, Decimal | None]:
    """Reads typed ratings as numbers. Every problem is reported at once, each under its criterion's key."""
    values, errors = {}, {}
    for key, value in raw.items():
        if key not in criteria:
            errors[key] = [_("This system has no such criterion.")]
            continue
        try:
            values[key] = parse_rating(value, criteria[key].name, criteria[key].scale)
        except ValidationError as error:
            errors[key] = error.messages
    if errors:
        raise ValidationError(errors)
    return values
