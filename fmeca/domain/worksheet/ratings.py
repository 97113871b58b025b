"""Expert ratings, their aggregate, and the agreed rating that gets scored."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db.models import F
from django.utils.translation import gettext as _

from fmeca.core.batches import batches
from fmeca.core.errors import Conflict, invalid
from fmeca.core.json_values import to_json_value
from fmeca.domain.changes import Change, Differences, changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.permissions import Right
from fmeca.domain.scoring.inputs import agreed_values, weights_of
from fmeca.methods.maths.aggregation import Opinion, aggregate
from fmeca.methods.parsing import parse_rating
from fmeca.models import Action, ActionLink, AgreedRating, Criterion, ExpertRating, FailureMode, Origin, System, User

#: Criterion key → value. None clears an agreed rating, or is an expert's "don't know".
Values = Mapping[str, Decimal | None]


def check_active(mode: FailureMode) -> None:
    if mode.archived_at:
        raise Conflict(_("%(ref)s is archived. Restore it to change it.") % {"ref": mode.ref})


def _agreed(mode_ids: Sequence[int]) -> dict[tuple[int, int], AgreedRating]:
    rows = AgreedRating.objects.filter(failure_mode__in=mode_ids)
    return {(row.failure_mode_id, row.criterion_id): row for row in rows}


def _write(changed: list[AgreedRating], gone: list[AgreedRating]) -> None:
    for row in changed:
        row.pk = None
    AgreedRating.objects.bulk_create(
        changed,
        update_conflicts=True,
        unique_fields=["failure_mode", "criterion"],
        update_fields=["value", "origin", "aggregate", "disputed"],
    )
    AgreedRating.objects.filter(pk__in=[row.pk for row in gone]).delete()


def set_agreed(
    change: Change, wanted: Mapping[FailureMode, Values], origin: Origin, action: str
) -> dict[FailureMode, Differences]:
    """Sets validated values, and says what changed. A cleared rating goes back to the experts' aggregate."""
    criteria = change.criteria()
    result: dict[FailureMode, Differences] = {}
    for modes in batches(wanted):
        existing = _agreed([mode.pk for mode in modes])
        changed, gone = [], []
        for mode in modes:
            for key, value in wanted[mode].items():
                row = existing.get((mode.pk, criteria[key].pk))
                before = row.value if row else None
                after = value if value is not None else row.aggregate if row else None
                new_origin = Origin.AGGREGATED if value is None else origin
                if before == after and not (row and _takes_origin(row, new_origin)):
                    continue
                result.setdefault(mode, {})[key] = before, after
                if after is not None:
                    row = row or AgreedRating(failure_mode_id=mode.pk, criterion=criteria[key])
                    row.value, row.origin = after, new_origin
                    changed.append(row)
                elif row:
                    gone.append(row)
        _write(changed, gone)
    for mode, differences in result.items():
        change.log(action, mode, differences)
    change.rescore(mode.pk for mode in result)
    if origin == Origin.DECIDED:
        _end_reviews([mode.pk for mode in wanted if mode.to_review and wanted[mode]])
    return result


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
    return {key: to_json_value(value) for key, value in ratings.items() if value is not None}


def _takes_origin(row: AgreedRating, origin: Origin) -> bool:
    """Whether setting the value that a rating already has still changes something."""
    if origin in (Origin.AGGREGATED, Origin.DECIDED):
        return row.origin != origin
    # Typing the aggregate fixes it. A file that merely repeats it does not.
    return origin == Origin.TYPED and row.origin == Origin.AGGREGATED


def reaggregate(change: Change, mode_ids: Iterable[int]) -> None:
    """Recomputes the experts' aggregate. It becomes the agreed rating only where nobody has set one."""
    criteria = {criterion.pk: criterion for criterion in change.system.criteria.all()}
    weights = weights_of(change.system)
    for ids in batches(mode_ids):
        opinions: dict[tuple[int, int], list[Opinion]] = defaultdict(list)
        current = ExpertRating.objects.filter(failure_mode__in=ids, is_current=True)
        for mode_id, criterion_id, expert_id, value in current.values_list(
            "failure_mode", "criterion", "expert", "value"
        ):
            opinions[mode_id, criterion_id].append(Opinion(value, weights[expert_id]))
        existing = _agreed(ids)
        changed, gone = [], []
        moved: dict[int, Differences] = defaultdict(dict)
        for mode_id, criterion_id in opinions.keys() | existing.keys():
            criterion, row = criteria[criterion_id], existing.get((mode_id, criterion_id))
            result = aggregate(opinions[mode_id, criterion_id], change.system.aggregation, criterion.scale)
            value, disputed = (result.value, result.disputed) if result else (None, False)
            if (value, disputed) == ((row.aggregate, row.disputed) if row else (None, False)):
                continue
            before = row.value if row else None
            row = row or AgreedRating(failure_mode_id=mode_id, criterion=criterion, origin=Origin.AGGREGATED)
            row.aggregate, row.disputed = value, disputed
            if row.origin == Origin.AGGREGATED:
                if before != value:
                    moved[mode_id][criterion.key] = before, value
                if value is None:
                    gone.append(row)
                    continue
                row.value = value
            changed.append(row)
        _write(changed, gone)
        for mode in FailureMode.objects.filter(pk__in=moved).only("ref", "failure_mode"):
            change.log("rating.aggregated", mode, moved[mode.pk])
        change.rescore(moved)


def reaggregate_system(change: Change) -> None:
    reaggregate(change, list(change.system.failure_modes.values_list("pk", flat=True)))


def rate(*, expert: User, mode: FailureMode, ratings: Mapping[str, object], comment: str | None = None) -> None:
    """Records the expert's own ratings as a new round. A comment alone goes on the ratings they have."""
    with changing(expert, mode.system_id, Right.RATE) as change:
        mode = change.fresh(mode)
        check_active(mode)
        criteria = change.criteria()
        values = parse_ratings(ratings, criteria)
        own = list(mode.expert_ratings.filter(expert=expert).select_related("criterion").order_by("pk"))
        current = {rating.criterion.key: rating for rating in own if rating.is_current and rating.criterion.in_use}
        draft = ExpertRating(comment=own[-1].comment if own else "")
        changes = assign_fields(draft, {} if comment is None else {"comment": comment}, ["comment"])
        if changes:
            values = {key: rating.value for key, rating in current.items()} | values
            if not values:
                raise invalid("comment", _("Give a rating before you comment on it."))
        new = {k: v for k, v in values.items() if changes or k not in current or current[k].value != v}
        if not new:
            return
        ExpertRating.objects.filter(pk__in=[current[key].pk for key in new if key in current]).update(is_current=False)
        ExpertRating.objects.bulk_create(
            ExpertRating(
                failure_mode=mode,
                criterion=criteria[key],
                expert=expert,
                round=max((rating.round for rating in own), default=0) + 1,
                value=value,
                comment=draft.comment,
            )
            for key, value in new.items()
        )
        for key, value in new.items():
            if key not in current or current[key].value != value:
                changes[key] = current[key].value if key in current else None, value
        change.log("rating.expert", mode, changes)
        reaggregate(change, [mode.pk])


def adopt_aggregate(*, actor: User, system: System, mode_ids: Iterable[int], reason: str = "") -> int:
    """Hands the rows' ratings back to the experts' aggregate, wherever there is one. Counts the rows changed."""
    with changing(actor, system.pk, reason=reason) as change:
        wanted: dict[FailureMode, dict[str, None]] = defaultdict(dict)
        for ids in batches(set(mode_ids)):
            modes = system.failure_modes.filter(archived_at=None).in_bulk(ids)
            if missing := set(ids) - modes.keys():
                raise invalid("failure_modes", _("This worksheet has no failure mode %(id)s.") % {"id": min(missing)})
            rated = AgreedRating.objects.filter(failure_mode__in=ids, criterion__in_use=True).exclude(aggregate=None)
            for mode_id, key in rated.values_list("failure_mode", "criterion__key"):
                wanted[modes[mode_id]][key] = None
        changed = set_agreed(change, wanted, Origin.AGGREGATED, "rating.adopted")
        raise_versions(changed)
        return len(changed)


def raise_versions(modes: Iterable[FailureMode]) -> None:
    for ids in batches(mode.pk for mode in modes):
        FailureMode.objects.filter(pk__in=ids).update(version=F("version") + 1)


def parse_ratings(raw: Mapping[str, object], criteria: Mapping[str, Criterion]) -> dict[str, Decimal | None]:
    """Every problem is reported at once, each under its criterion's key."""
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
