from typing import Any

from rest_framework import serializers

from fmeca.api.serializers import IdField, InSystemField, ModelSerializer, Serializer, id_field, version_field
from fmeca.api.worksheet.serializers import RatingsBodySerializer, ratings_data
from fmeca.core import limits
from fmeca.domain.actions.changes import PLAN_FIELDS, REPORT_FIELDS, RatingsByMode
from fmeca.domain.actions.critical_items import RankedCover, cover_of
from fmeca.domain.registry import Shortfall
from fmeca.models import Acceptance, Action, ActionComment, ActionLink, Meeting, User, YearlyCost


class ModeRatingsSerializer(RatingsBodySerializer):
    failure_mode = id_field()


class RatingsByModeField(serializers.ListField):
    """A list of ratings, each with its failure mode, as the change functions take it."""

    def __init__(self, **options: Any) -> None:
        super().__init__(
            child=ModeRatingsSerializer(), max_length=limits.MODES_OF_AN_ACTION, write_only=True, **options
        )

    def run_validation(self, data: object = serializers.empty) -> RatingsByMode:
        items = super().run_validation(data)
        if any("failure_mode" not in item for item in items):
            raise serializers.ValidationError({"failure_mode": [self.error_messages["required"]]})
        return {item["failure_mode"]: item["ratings"] for item in items}


class LinkSerializer(serializers.Serializer[ActionLink]):
    failure_mode = serializers.IntegerField()
    ref = serializers.CharField()
    initial_ratings = RatingsBodySerializer()
    target = RatingsBodySerializer()
    result = RatingsBodySerializer(allow_null=True)

    def to_representation(self, link: ActionLink) -> dict[str, object]:
        return {
            "failure_mode": link.failure_mode_id,
            "ref": link.failure_mode.ref,
            "initial_ratings": ratings_data(link.initial),
            "target": ratings_data(link.target),
            "result": ratings_data(link.result) if link.result else None,
        }


class UsernameField(serializers.SlugRelatedField[User]):
    def __init__(self) -> None:
        super().__init__(slug_field="username", queryset=User.objects.all(), required=False, allow_null=True)

    def to_internal_value(self, data: object) -> User:
        # Only valid text may reach the query.
        username = serializers.CharField().run_validation(data)
        return super().to_internal_value(username)


class ActionSerializer(ModelSerializer):
    hours_fields = ("hours",)
    ref = serializers.CharField(read_only=True)
    owner = UsernameField()
    overdue = serializers.BooleanField(read_only=True)
    needs_owner = serializers.BooleanField(read_only=True)
    failure_modes = LinkSerializer(source="links", many=True, read_only=True)
    targets = RatingsByModeField(
        required=False, help_text="Every failure mode that it serves, each with any target ratings."
    )
    version = version_field()

    class Meta:
        model = Action
        fields = [
            "id",
            "system",
            "ref",
            *PLAN_FIELDS,
            "status",
            *REPORT_FIELDS,
            "overdue",
            "needs_owner",
            "meeting",
            "failure_modes",
            "targets",
            "version",
        ]
        read_only_fields = ["system", "meeting"]


class NewActionSerializer(ModelSerializer):
    owner = UsernameField()
    meeting = InSystemField(Meeting, required=False, help_text="The meeting whose minutes it goes in.")
    target = RatingsBodySerializer(required=False, help_text="For the failure mode in the address.")
    targets = RatingsByModeField(required=False, help_text="Further failure modes that it serves.")

    class Meta:
        model = Action
        fields = [*PLAN_FIELDS, "status", "actual_cost", "meeting", "target", "targets"]


class CloseSerializer(ModelSerializer):
    hours_fields = ("hours",)
    version = serializers.IntegerField()
    ratings = RatingsByModeField(required=False, help_text="A failure mode that is left out goes to the next meeting.")

    class Meta:
        model = Action
        fields = ["version", *REPORT_FIELDS, "ratings"]


class CommentSerializer(ModelSerializer):
    author = serializers.CharField(read_only=True)

    class Meta:
        model = ActionComment
        fields = ["id", "author", "text", "at"]


class AcceptanceSerializer(ModelSerializer):
    class Meta:
        model = Acceptance
        fields = ["accepted_by", "reason", "until", "recorded_at"]
        extra_kwargs = {"accepted_by": {"required": False}}


class RecordedAcceptanceSerializer(AcceptanceSerializer):
    warning = serializers.SerializerMethodField(help_text="Empty, unless an acceptance does not cover this mode.")

    class Meta(AcceptanceSerializer.Meta):
        fields = [*AcceptanceSerializer.Meta.fields, "warning"]

    def get_warning(self, acceptance: Acceptance) -> str:
        return cover_of(acceptance.failure_mode).acceptance_warning


class ShortfallSerializer(serializers.Serializer[Shortfall]):
    text = serializers.CharField()
    url = serializers.CharField(help_text="The path of the page where it is mended.")


class CriticalItemSerializer(serializers.Serializer[RankedCover]):
    id = serializers.IntegerField(source="cover.mode.pk")
    ref = serializers.CharField(source="cover.mode.ref")
    failure_mode = serializers.CharField(source="cover.mode.failure_mode")
    reason = serializers.CharField(help_text="Why it is critical.")
    covered = serializers.BooleanField(source="cover.covered")
    state = serializers.CharField(source="cover.state")
    missing = ShortfallSerializer(source="cover.shortfalls", many=True, help_text="While the state is rule_not_met.")
    covered_by = serializers.CharField(source="cover.covered_by", help_text="While the state is rule_met.")
    cautions = serializers.ListField(
        source="cover.cautions", child=serializers.CharField(), help_text="The weaknesses of what `covered_by` names."
    )
    actions = serializers.ListField(source="cover.actions", child=IdField(), read_only=True)
    acceptance = AcceptanceSerializer(source="cover.acceptance", allow_null=True)
    acceptance_warning = serializers.CharField(
        source="cover.acceptance_warning", help_text="Empty, unless an acceptance does not cover this mode."
    )


class YearlyCostSerializer(ModelSerializer):
    class Meta:
        model = YearlyCost
        fields = ["year", "total"]
        extra_kwargs = {"total": {"required": True}}


def _nullable_number(**options: Any) -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, **options)


class KindCostSerializer(Serializer):
    kind = serializers.CharField()
    count = serializers.IntegerField()
    budget = _nullable_number()
    actual_cost = _nullable_number()


class YearSerializer(Serializer):
    year = serializers.IntegerField()
    improvements = _nullable_number()
    total = _nullable_number()
    e19 = _nullable_number()


class WorthSerializer(Serializer):
    id = serializers.IntegerField(source="action.pk")
    risk_removed = _nullable_number(source="removed")
    cost = _nullable_number()
    risk_removed_per_cost = _nullable_number(source="per_cost")


class CostsSerializer(Serializer):
    kinds = KindCostSerializer(many=True)
    years = YearSerializer(many=True)
    actions = WorthSerializer(many=True)
