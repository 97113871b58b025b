"""The reveal: a round's votes are counted, shown, and become expert ratings."""

import secrets
from collections.abc import Mapping
from decimal import Decimal

from django.db.models import Q
from django.utils import timezone

from fmeca.domain.changes import Change
from fmeca.domain.meetings.lifecycle import mark_started
from fmeca.domain.scoring.inputs import scales_of, scoring_inputs, weights_of
from fmeca.domain.worksheet.ratings import check_active, reaggregate
from fmeca.methods.maths.tally import Ballot, tally
from fmeca.models import Criterion, ExpertRating, Meeting, Method, Participant, Round, System, Vote


def _anonymise(votes: list[Vote]) -> list[Vote]:
    """Replaces them by new rows with no author, in a random order: even the database no longer knows whose they are."""
    copies = [
        Vote(round_id=vote.round_id, values=vote.values, comment=vote.comment, complete=vote.complete) for vote in votes
    ]
    secrets.SystemRandom().shuffle(copies)
    Vote.objects.filter(pk__in=[vote.pk for vote in votes]).delete()
    return Vote.objects.bulk_create(copies)


def _expert_id(vote: Vote) -> int | None:
    """None for a guest's vote, and for an anonymous one."""
    return vote.participant.user_id if vote.participant else None


def _values_of(vote: Vote, criteria: Mapping[str, Criterion]) -> dict[str, Decimal | None]:
    """Its values for the criteria that are still in use. None is "don't know"."""
    return {
        key: None if value is None else Decimal(str(value)) for key, value in vote.values.items() if key in criteria
    }


def _expert_ratings(round_: Round, votes: list[Vote], criteria: Mapping[str, Criterion]) -> list[ExpertRating]:
    ratings = []
    for vote in votes:
        for key, value in _values_of(vote, criteria).items():
            rating = ExpertRating(
                failure_mode=round_.item.failure_mode,
                criterion=criteria[key],
                expert_id=_expert_id(vote),
                vote=vote,
                round=round_.number,
                value=value,
                comment=vote.comment,
            )
            ratings.append(rating)
    return ratings


def _replaced_ratings(
    meeting: Meeting, criteria: Mapping[str, Criterion], ratings: list[ExpertRating], voters: list[Participant]
) -> Q:
    """Each person counts once: a round replaces all earlier votes, and its voters' own ratings."""
    replaced = Q(vote__isnull=False)
    for criterion in criteria.values():
        if meeting.anonymous:
            # Every voter's, since the ratings that stayed would show who had left this criterion out.
            expert_ids = {voter.user_id for voter in voters}
        else:
            expert_ids = {rating.expert_id for rating in ratings if rating.criterion == criterion}
        replaced |= Q(criterion=criterion, expert__in=expert_ids - {None})
    return replaced


def _store_result(
    system: System, round_: Round, criteria: Mapping[str, Criterion], votes: list[Vote], voters: list[Participant]
) -> None:
    weights = weights_of(system)
    ballots = [Ballot(_values_of(vote, criteria), weights[_expert_id(vote)]) for vote in votes]

    # The proposal's scores may also need figures that nobody votes on, such as the failure rate.
    mode_id = round_.item.failure_mode_id
    inputs = scoring_inputs(system, [mode_id])[mode_id]
    figures = {name: value for name, value in inputs.items() if name not in criteria}

    rulebase = system.rulebase_version
    round_.result = {
        **tally(ballots, scales_of(criteria.values()), system.aggregation, rulebase.definition, figures).to_json(),
        "methods": [info.key for info in system.methods_in_use if info.key != Method.CODE],
        "rulebase": rulebase.address,
        "voters": [voter.pk for voter in voters],
    }
    round_.revealed_at = timezone.now()
    round_.save()


def reveal_votes(change: Change, meeting: Meeting, round_: Round) -> None:
    """Reveals the round's votes, unless that has been done. Those of spectators and removed people stay hidden."""
    if round_.revealed_at:
        return
    mode = round_.item.failure_mode
    criteria = change.criteria()
    check_active(mode)
    mark_started(change, meeting)

    counted = round_.votes.filter(participant__spectator=False, participant__removed=False)
    votes = list(counted.select_related("participant"))
    voters = sorted((vote.participant for vote in votes if vote.participant), key=lambda voter: voter.pk)
    if meeting.anonymous:
        votes = _anonymise(votes)
    Vote.objects.filter(pk__in=[vote.pk for vote in votes]).update(revealed=True)

    if ratings := _expert_ratings(round_, votes, criteria):
        replaced = _replaced_ratings(meeting, criteria, ratings, voters)
        mode.expert_ratings.filter(replaced, is_current=True).update(is_current=False)
        ExpertRating.objects.bulk_create(ratings, batch_size=500)

    _store_result(change.system, round_, criteria, votes, voters)
    meeting.timer_ends_at = None
    details = {"meeting": (None, meeting), "round": (None, round_.number), "votes": (None, len(votes))}
    change.log("meeting.revealed", mode, details)
    reaggregate(change, [mode.pk])
