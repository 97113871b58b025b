"""The ratings that each expert gives: recording them, and listing them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.permissions import Right
from fmeca.domain.worksheet.ratings import Values, check_active, parse_ratings, reaggregate
from fmeca.models import Criterion, ExpertRating, FailureMode, Meeting, Membership, System, User


def rate(*, expert: User, mode: FailureMode, ratings: Mapping[str, object], comment: str | None = None) -> None:
    """Records the expert's own ratings as a new round. A comment alone goes on the ratings they have."""
    with changing(expert, mode.system_id, Right.RATE) as change:
        mode = change.fresh(mode)
        check_active(mode)
        criteria = change.criteria()
        values = parse_ratings(ratings, criteria)
        own = list(mode.expert_ratings.filter(expert=expert).select_related("criterion").order_by("pk"))
        current = {rating.criterion.key: rating for rating in own if rating.is_current and rating.criterion.in_use}
        changed_values = _changed_values(values, current)

        # An unsaved rating validates the comment.
        draft = ExpertRating(comment=own[-1].comment if own else "")
        differences = {} if comment is None else assign_fields(draft, {"comment": comment}, ["comment"])
        if "comment" in differences:
            # Each rating carries the comment, so they are all recorded again.
            to_record = {key: rating.value for key, rating in current.items()} | values
            if not to_record:
                raise invalid("comment", _("Give a rating before you comment on it."))
        else:
            to_record = changed_values
        if not to_record:
            return

        replaced_ids = [current[key].pk for key in to_record if key in current]
        ExpertRating.objects.filter(pk__in=replaced_ids).update(is_current=False)
        next_round = max((rating.round for rating in own), default=0) + 1
        ExpertRating.objects.bulk_create(
            ExpertRating(
                failure_mode=mode,
                criterion=criteria[key],
                expert=expert,
                round=next_round,
                value=value,
                comment=draft.comment,
            )
            for key, value in to_record.items()
        )

        for key, value in to_record.items():
            if key in changed_values:
                before = current[key].value if key in current else None
                differences[key] = before, value
        change.log("rating.expert", mode, differences)
        reaggregate(change, [mode.pk])


def _changed_values(values: Values, current: Mapping[str, ExpertRating]) -> dict[str, Decimal | None]:
    return {key: value for key, value in values.items() if key not in current or current[key].value != value}


@dataclass
class ExpertLine:
    """One person's ratings of a failure mode, as a line of a table."""

    #: None for an anonymous vote.
    name: str | None
    department: str = ""
    weight: Decimal = Decimal(1)
    #: The meeting that it was voted in.
    meeting: Meeting | None = None
    #: By criterion key.
    ratings: dict[str, ExpertRating] = field(default_factory=dict)
    comment: str = ""

    def add(self, rating: ExpertRating) -> None:
        """Adds a rating to the line, which takes its comment and its meeting from the latest one."""
        self.ratings[rating.criterion.key] = rating
        self.comment = rating.comment
        self.meeting = rating.vote.round.item.meeting if rating.vote else None


@dataclass(frozen=True)
class ExpertLines:
    #: A line for each person whose ratings count, by name.
    current: list[ExpertLine]
    #: A line for each person and earlier round, newest first.
    earlier: list[ExpertLine]


def _empty_line(rating: ExpertRating, member: Membership | None) -> ExpertLine:
    if member:
        return ExpertLine(rating.author, member.department, member.weight)
    if rating.vote and rating.vote.participant:
        return ExpertLine(rating.author, rating.vote.participant.department)
    return ExpertLine(rating.author)


def expert_lines(mode: FailureMode) -> ExpertLines:
    members: dict[int | None, Membership] = {member.user_id: member for member in mode.system.memberships.all()}
    ratings = mode.expert_ratings.select_related(
        "criterion", "expert", "vote__participant", "vote__round__item__meeting"
    )

    current: dict[object, ExpertLine] = {}
    earlier: dict[object, ExpertLine] = {}
    for rating in ratings.order_by("pk"):
        empty_line = _empty_line(rating, members.get(rating.expert_id))
        if rating.is_current:
            line = current.setdefault(rating.expert or rating.vote, empty_line)
        else:
            line = earlier.setdefault((rating.expert, rating.vote, rating.round), empty_line)
        line.add(rating)

    return ExpertLines(
        current=sorted(current.values(), key=lambda line: (line.name or "").casefold()),
        earlier=list(reversed(earlier.values())),
    )


@dataclass(frozen=True)
class RatingCard:
    """A failure mode with one expert's own ratings of it."""

    mode: FailureMode
    comment: str
    #: Each criterion, with None where the expert has not answered.
    ratings: list[tuple[Criterion, ExpertRating | None]]


def own_ratings(system: System, expert: User) -> QuerySet[ExpertRating]:
    return ExpertRating.objects.filter(
        failure_mode__system=system, expert=expert, is_current=True, criterion__in_use=True
    )


def unfinished(
    modes: QuerySet[FailureMode], own: QuerySet[ExpertRating], criteria: Sequence[Criterion]
) -> QuerySet[FailureMode]:
    """The failure modes where an expert's own ratings leave a criterion unanswered."""
    finished = own.values("failure_mode").alias(count=Count("*")).filter(count=len(criteria)).values("failure_mode")
    return modes.exclude(pk__in=finished)


def rating_cards(
    modes: Sequence[FailureMode], own: QuerySet[ExpertRating], criteria: Sequence[Criterion]
) -> list[RatingCard]:
    ratings: dict[tuple[int, int], ExpertRating] = {}
    latest_comments = {}
    for rating in own.filter(failure_mode__in=[mode.pk for mode in modes]).order_by("pk"):
        ratings[rating.failure_mode_id, rating.criterion_id] = rating
        latest_comments[rating.failure_mode_id] = rating.comment

    cards = []
    for mode in modes:
        answers = [(criterion, ratings.get((mode.pk, criterion.pk))) for criterion in criteria]
        cards.append(RatingCard(mode, latest_comments.get(mode.pk, ""), answers))
    return cards
