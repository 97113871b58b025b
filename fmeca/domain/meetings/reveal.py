"""The reveal: a round's votes are counted, shown, and become expert ratings."""

import secrets
from decimal import Decimal

from django.db.models import Q
from django.utils import timezone

from fmeca.domain.changes import Change
from fmeca.domain.meetings import locking
from fmeca.domain.scoring.inputs import scales_of, scoring_inputs, weights_of
from fmeca.domain.worksheet.ratings import check_active, reaggregate
from fmeca.methods.maths.tally import Ballot, tally
from fmeca.models import ExpertRating, Meeting, Method, Round, Vote


def proposal_of(round_: Round) -> dict[str, float | None]:
    return {criterion["key"]: criterion["proposal"] for criterion in round_.result.get("criteria", [])}


def _detached(votes: list[Vote]) -> list[Vote]:
    """New rows with no author, in a random order: even the database no longer knows whose they were."""
    copies = [Vote(round_id=v.round_id, values=v.values, comment=v.comment, complete=v.complete) for v in votes]
    secrets.SystemRandom().shuffle(copies)
    Vote.objects.filter(pk__in=[vote.pk for vote in votes]).delete()
    return Vote.objects.bulk_create(copies)


def reveal_votes(change: Change, meeting: Meeting, round_: Round) -> None:
    if round_.revealed_at:
        return
    mode, system, criteria = round_.item.failure_mode, change.system, change.criteria()
    check_active(mode)
    locking.begin(change, meeting)
    votes = list(
        round_.votes.filter(participant__spectator=False, participant__removed=False).select_related("participant")
    )
    voters = sorted((vote.participant for vote in votes if vote.participant), key=lambda voter: voter.pk)
    if meeting.anonymous:
        votes = _detached(votes)
    Vote.objects.filter(pk__in=[vote.pk for vote in votes]).update(revealed=True)

    weights = weights_of(system)
    ballots, ratings = [], []
    for vote in votes:
        expert_id = vote.participant.user_id if vote.participant else None
        values = {key: None if v is None else Decimal(str(v)) for key, v in vote.values.items() if key in criteria}
        ballots.append(Ballot(values, weights[expert_id]))
        ratings += [
            ExpertRating(
                failure_mode=mode,
                criterion=criteria[key],
                expert_id=expert_id,
                vote=vote,
                round=round_.number,
                value=value,
                comment=vote.comment,
            )
            for key, value in values.items()
        ]
    if ratings:
        # Each person counts once: this round replaces earlier votes, and its voters' open ratings.
        replaced = Q(vote__isnull=False)
        for criterion in criteria.values():
            experts = {rating.expert_id for rating in ratings if rating.criterion == criterion}
            if meeting.anonymous:  # whose ratings stayed would show who had left that criterion out
                experts = {voter.user_id for voter in voters}
            replaced |= Q(criterion=criterion, expert__in=experts - {None})
        mode.expert_ratings.filter(replaced, is_current=True).update(is_current=False)
        ExpertRating.objects.bulk_create(ratings, batch_size=500)

    figures = {
        name: value for name, value in scoring_inputs(system, [mode.pk])[mode.pk].items() if name not in criteria
    }
    rulebase = system.rulebase_version.definition
    round_.result = tally(ballots, scales_of(criteria.values()), system.aggregation, rulebase, figures).to_json()
    round_.result["methods"] = [info.key for info in system.methods_in_use if info.key != Method.CODE]
    round_.result["rulebase"] = system.rulebase_version.address
    round_.result["voters"] = [voter.pk for voter in voters]
    round_.revealed_at = timezone.now()
    round_.save()
    meeting.timer_ends_at = None
    details = {"meeting": (None, meeting), "round": (None, round_.number), "votes": (None, len(votes))}
    change.log("meeting.revealed", mode, details)
    reaggregate(change, [mode.pk])
