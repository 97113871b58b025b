"""What happens to the ratings already given when their scale's range changes."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import F, QuerySet, TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fmeca.core.batches import batches
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.changes import Change
from fmeca.domain.worksheet.ratings import reaggregate_system
from fmeca.methods.maths.scales import Scale, round_half_up
from fmeca.models import ActionLink, AgreedRating, Criterion, ExpertRating, FailureMode, Origin

_ACTION_RATING_FIELDS = ("initial", "target", "before", "result")


class ExistingRatings(TextChoices):
    """What becomes of the ratings when their scale's range changes."""

    CONVERT = "convert", gettext_lazy("Convert them to the new range, end to end")
    KEEP = "keep", gettext_lazy("Keep the numbers as they are")
    CLEAR = "clear", gettext_lazy("Clear them, and rate again")


@dataclass(frozen=True)
class _Rescaling:
    #: It already has its new range.
    criterion: Criterion
    old_scale: Scale
    #: One of `ExistingRatings`, or empty if nobody said.
    choice: str

    def convert(self, value: Decimal) -> Decimal:
        return round_half_up(self.old_scale.onto(self.criterion.scale, value), 1)

    def new_value(self, value: Decimal | None) -> Decimal | None:
        """What a rating becomes when the numbers are not kept. None if it is cleared."""
        if value is None or self.choice == ExistingRatings.CLEAR:
            return None
        return self.convert(value)


def rescale_ratings(change: Change, criterion: Criterion, old_scale: Scale, choice: str) -> None:
    """Converts, keeps or clears every rating of a criterion that has just been given another range."""
    meeting = change.system.meetings.filter(ended_at=None, items__rounds__votes__isnull=False).first()
    if meeting:
        raise Conflict(_("“%(title)s” has votes on the present scale. End that meeting first.") % {"title": meeting})

    # An agreed rating that follows the experts is recomputed from theirs at the end.
    agreed = criterion.agreed_ratings.exclude(origin=Origin.AGGREGATED)
    expert = criterion.expert_ratings.filter(is_current=True).exclude(value=None)
    if choice not in ExistingRatings.values and (agreed.exists() or expert.exists()):
        message = _("There are ratings on the old scale. Say whether to convert, keep or clear them.")
        raise invalid("existing_ratings", message)

    rescaling = _Rescaling(criterion, old_scale, choice)
    if choice == ExistingRatings.KEEP:
        _check_in_range(criterion, agreed)
        _check_in_range(criterion, expert)
    else:
        _rescale_expert_ratings(rescaling, expert)
        _rescale_agreed_ratings(change, rescaling, agreed)
    _rescale_records(change, rescaling)

    # An edit begun on the old scale must not land on the new one.
    FailureMode.objects.filter(system=change.system).update(version=F("version") + 1)
    reaggregate_system(change)
    change.rescore_all()


def _check_in_range(criterion: Criterion, ratings: QuerySet[AgreedRating] | QuerySet[ExpertRating]) -> None:
    outside = ratings.exclude(value__range=(criterion.minimum, criterion.maximum))
    if rating := outside.select_related("failure_mode").first():
        message = _("%(ref)s has a rating outside the new range, so the numbers cannot be kept.")
        raise invalid("existing_ratings", message % {"ref": rating.failure_mode.ref})


def _rescale_expert_ratings(rescaling: _Rescaling, ratings: QuerySet[ExpertRating]) -> None:
    """Each rating stays as an earlier round, and a converted copy becomes the next."""
    for ids in batches(list(ratings.values_list("pk", flat=True))):
        copies = list(ExpertRating.objects.filter(pk__in=ids))
        ExpertRating.objects.filter(pk__in=ids).update(is_current=False)
        for copy in copies:
            copy.pk = None
            copy.round += 1
            copy.value = rescaling.new_value(copy.value)
        ExpertRating.objects.bulk_create(copy for copy in copies if copy.value is not None)


def _rescale_agreed_ratings(change: Change, rescaling: _Rescaling, ratings: QuerySet[AgreedRating]) -> None:
    criterion = rescaling.criterion
    for rating in ratings.select_related("failure_mode"):
        difference = rating.value, rescaling.new_value(rating.value)
        change.log("rating.rescaled", rating.failure_mode, {criterion.key: difference})

    # There are few distinct values, so one statement rescales many rows.
    ids_by_value = defaultdict(list)
    for pk, value in ratings.values_list("pk", "value"):
        ids_by_value[value].append(pk)
    for value, ids in ids_by_value.items():
        new_value = rescaling.new_value(value)
        for batch in batches(ids):
            rows = criterion.agreed_ratings.filter(pk__in=batch)
            if new_value is None:
                rows.delete()
            else:
                rows.update(value=new_value)


def _rescale_records(change: Change, rescaling: _Rescaling) -> None:
    """Actions and acceptances hold ratings too, and are compared with today's."""
    for link in ActionLink.objects.filter(action__system=change.system):
        for field in _ACTION_RATING_FIELDS:
            _rescale_stored_ratings(rescaling, getattr(link, field))
        link.save(update_fields=_ACTION_RATING_FIELDS)
    for acceptance in change.system.acceptances.all():
        _rescale_stored_ratings(rescaling, acceptance.ratings)
        acceptance.save(update_fields=["ratings"])


def _rescale_stored_ratings(rescaling: _Rescaling, ratings: dict[str, float]) -> None:
    """Changes the dictionary in place. A value that cannot be kept is dropped."""
    criterion = rescaling.criterion
    value = ratings.pop(criterion.key, None)
    if value is None:
        return
    if rescaling.choice == ExistingRatings.CONVERT:
        ratings[criterion.key] = float(rescaling.convert(Decimal(str(value))))
    elif rescaling.choice == ExistingRatings.KEEP and criterion.minimum <= value <= criterion.maximum:
        ratings[criterion.key] = value
