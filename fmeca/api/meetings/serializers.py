from typing import Any

from rest_framework import serializers

from fmeca.api.serializers import IdField, ModelSerializer, NumberField, Serializer, id_field, version_field
from fmeca.api.systems.serializers import CriterionSerializer
from fmeca.api.worksheet.serializers import RatingsBodySerializer, ratings_data
from fmeca.core import limits
from fmeca.domain.meetings.minutes import MinutesEntry
from fmeca.domain.meetings.planning import SETTINGS
from fmeca.domain.meetings.progress import Attendee, MeetingProgress
from fmeca.domain.meetings.results import RoundResult, proposal_of
from fmeca.domain.meetings.seats import Seat
from fmeca.domain.meetings.voting import own_votes
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.models import Decision, FailureMode, Meeting, Participant, Round, Vote


def _optional_text(limit: int = limits.TEXT) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=limit)


def _read_only_objects(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=serializers.DictField(), read_only=True, help_text=help_text)


class ItemSerializer(Serializer):
    failure_mode = id_field()


class RoundSerializer(ItemSerializer):
    round = serializers.IntegerField(min_value=1, max_value=30_000)


class VoteSerializer(RoundSerializer, RatingsBodySerializer):
    comment = _optional_text()


class DecisionSerializer(RoundSerializer, RatingsBodySerializer):
    reason = _optional_text()
    settled_by = _optional_text(limits.NAME)


class ParkSerializer(RoundSerializer):
    note = _optional_text()


class TimerSerializer(Serializer):
    seconds = serializers.IntegerField(min_value=0, max_value=3600)


class JoinSerializer(Serializer):
    code = serializers.CharField(write_only=True, max_length=40)
    name = serializers.CharField(max_length=limits.NAME)
    department = _optional_text(limits.NAME)
    token = serializers.CharField(read_only=True)
    meeting = serializers.IntegerField(read_only=True)


class ParticipantSerializer(ModelSerializer):
    guest = serializers.SerializerMethodField()

    class Meta:
        model = Participant
        fields = ["id", "name", "department", "guest", "present", "spectator", "removed"]
        read_only_fields = ["name", "department", "present"]

    def get_guest(self, participant: Participant) -> bool:
        return participant.user_id is None


def vote_data(vote: Vote) -> dict[str, object]:
    author = vote.participant
    return {
        "name": author.name if author else None,
        "department": author.department if author else None,
        **ratings_data(vote.values),
        "comment": vote.comment,
    }


class ResultSerializer(serializers.Serializer[Any]):
    round = serializers.IntegerField()
    proposal = RatingsBodySerializer()
    votes = _read_only_objects(
        "Each has the ratings, `comment`, and `name` and `department`: null in an anonymous meeting."
    )
    criteria = _read_only_objects("Each has `key`, `counts` as [value, votes], `abstained`, `spread` and `disputed`.")
    rpn = NumberField()
    rpn_range = serializers.ListField(child=serializers.FloatField(), allow_null=True)
    frpn = NumberField()
    action_priority = serializers.CharField(allow_null=True)

    def to_representation(self, result: RoundResult) -> dict[str, object]:
        data: dict[str, object] = {
            "round": result.round.number,
            "proposal": ratings_data(proposal_of(result.round)),
            "votes": [vote_data(vote) for vote in result.votes],
        }
        stored = result.round.result
        for key in ("criteria", "rpn", "rpn_range", "frpn", "action_priority"):
            data[key] = stored[key]
        # A method that has criteria of its own adds its score.
        for method in result.methods:
            if method.criteria != STANDARD_CRITERIA:
                data[method.shown_field] = stored[method.shown_field]
        return data


def _decision_data(decision: Decision) -> dict[str, object]:
    return {
        **ratings_data(decision.values),
        "reason": decision.reason,
        "settled_by": decision.settled_by,
        "facilitator": decision.facilitator.username,
        "at": decision.at,
    }


class MinutesEntrySerializer(serializers.Serializer[Any]):
    failure_mode = serializers.IntegerField(source="item.failure_mode_id")
    state = serializers.CharField(source="item.state")
    note = serializers.CharField(source="item.note")
    before = serializers.DictField(
        source="before.record", help_text="The wording, ratings, scores and rank at the start."
    )
    after = serializers.DictField(source="after.record")
    rounds = ResultSerializer(source="results", many=True)
    decisions = serializers.SerializerMethodField()

    def get_decisions(self, entry: MinutesEntry) -> list[dict[str, Any]]:
        return [_decision_data(decision) for decision in entry.decisions]


class MeetingSummarySerializer(ModelSerializer):
    status = serializers.ChoiceField(["scheduled", "live", "ended"], read_only=True)
    version = version_field()

    class Meta:
        model = Meeting
        fields = ["id", "system", *SETTINGS, "status", "started_at", "ended_at", "timer_ends_at", "version"]
        read_only_fields = ["system", "started_at", "ended_at", "timer_ends_at"]


class MinutesSerializer(serializers.Serializer[Any]):
    meeting = MeetingSummarySerializer()
    attendance = ParticipantSerializer(many=True)
    actions = serializers.ListField(child=IdField(), read_only=True)
    items = MinutesEntrySerializer(source="entries", many=True)


def _current_round_data(round_: Round) -> dict[str, object]:
    mode = round_.item.failure_mode
    texts = {name: getattr(mode, name) for name in ("ref", *FailureMode.TEXTS)}
    texts["subset"] = mode.element.subset.name
    texts["element"] = mode.element.name
    return {
        "failure_mode": mode.pk,
        "round": round_.number,
        "revealed": round_.revealed_at is not None,
        "texts": texts,
    }


def _own_vote_data(seat: Seat, round_: Round) -> dict[str, object] | None:
    votes = own_votes(seat, [round_.pk])
    return vote_data(votes[0]) if votes else None


def _attendees_data(attendees: list[Attendee]) -> list[dict[str, object]]:
    serializer = ParticipantSerializer()
    return [
        {**serializer.to_representation(attendee.participant), "progress": attendee.vote_status}
        for attendee in attendees
    ]


class MeetingSerializer(MeetingSummarySerializer):
    """The meeting as the caller may see it."""

    agenda = serializers.ListField(child=id_field(), max_length=limits.AGENDA, help_text="Failure mode ids, in order.")
    join_code = serializers.CharField(read_only=True, allow_null=True, help_text="For facilitators.")
    items = _read_only_objects("The agenda's `failure_mode`, `ref` and `state`.")
    criteria = CriterionSerializer(many=True, read_only=True)
    current = serializers.DictField(
        read_only=True, allow_null=True, help_text="`failure_mode`, `round`, `revealed`, and the row's `texts`."
    )
    participants = _read_only_objects("Each with `progress`: voted, voting or waiting. Never with their vote.")
    my_vote = serializers.DictField(read_only=True, allow_null=True)
    result = ResultSerializer(read_only=True, allow_null=True)

    class Meta(MeetingSummarySerializer.Meta):
        fields = [*MeetingSummarySerializer.Meta.fields, "agenda", "join_code", "items", "criteria", "current"]
        fields += ["participants", "my_vote", "result"]

    def to_representation(self, seat: Seat) -> dict[str, object]:
        meeting = seat.meeting
        progress = MeetingProgress(meeting)
        round_ = progress.round
        shows_code = seat.facilitates and meeting.join_code != ""
        return {
            **MeetingSummarySerializer(meeting).data,
            "agenda": [item.failure_mode_id for item in progress.items],
            "join_code": meeting.join_code if shows_code else None,
            "items": [
                {"failure_mode": item.failure_mode_id, "ref": item.failure_mode.ref, "state": item.state}
                for item in progress.items
            ],
            "criteria": CriterionSerializer(progress.criteria.values(), many=True).data,
            "current": _current_round_data(round_) if round_ else None,
            "participants": _attendees_data(progress.attendees) if seat.user else [],
            "my_vote": _own_vote_data(seat, round_) if round_ else None,
            "result": ResultSerializer(progress.result).data if progress.result else None,
        }
