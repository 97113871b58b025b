from typing import Any

from rest_framework import serializers

from fmeca.api.serializers import NumberField, RatingField, Serializer, optional_output
from fmeca.core.json_values import to_json_value
from fmeca.domain.scoring.ranking import Standing
from fmeca.methods.catalogue import method_data
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import shown_rating
from fmeca.models import Score, System


class ScoresSerializer(Serializer):
    """Describes what `scores_data` gives."""

    rpn = NumberField(read_only=True)
    rpn_rank = serializers.IntegerField(read_only=True, allow_null=True)
    frpn = NumberField(read_only=True)
    frpn_rank = serializers.IntegerField(read_only=True, allow_null=True)
    frpn_outcome = serializers.ChoiceField(Score.Outcome.values, read_only=True)
    action_priority = serializers.ChoiceField(["H", "M", "L"], read_only=True, allow_null=True)
    critical = serializers.BooleanField(read_only=True)
    rank = serializers.IntegerField(read_only=True, allow_null=True, help_text="By the system's own method.")
    # Each of these is there only while its method is switched on.
    risk_priority_code = optional_output(serializers.IntegerField)
    criticality_number = optional_output(serializers.FloatField)
    mode_criticality = optional_output(serializers.FloatField)
    criticality_factor = optional_output(serializers.FloatField)
    maintenance_practice = optional_output(serializers.CharField)
    maintenance_frequency = optional_output(serializers.CharField)


def scores_data(standing: Standing, system: System) -> dict[str, object]:
    """The fields of `ScoresSerializer`. They are built by hand, because DRF's fields are slow over many rows."""
    score = standing.score or Score(frpn_outcome=Score.Outcome.UNRATED)
    return {
        "rpn": to_json_value(score.rpn),
        "rpn_rank": standing.rpn_rank,
        "frpn": score.frpn,
        "frpn_rank": standing.frpn_rank,
        "frpn_outcome": str(score.frpn_outcome),
        "action_priority": score.action_priority or None,
        "critical": standing.critical,
        "rank": standing.rank,
        **method_data(score, system.methods, system.bands),
    }


class RankingRowSerializer(ScoresSerializer):
    id = serializers.IntegerField()
    ref = serializers.CharField()
    subset = serializers.CharField()
    element = serializers.CharField()
    failure_mode = serializers.CharField()
    severity = NumberField()
    occurrence = NumberField()
    detection = NumberField()
    other_ratings = serializers.DictField(child=RatingField())
    outranked_by = serializers.CharField(
        allow_null=True, help_text="A failure mode with a higher FRPN, although none of its ratings is higher."
    )

    def to_representation(self, standing: Standing) -> dict[str, Any]:
        mode = standing.mode
        # The ratings that were scored, so that a row agrees with itself even while it is stale.
        ratings = standing.score.ratings if standing.score else {}
        outranked_by = self.context.get("outranked", {}).get(mode.pk)
        return {
            "id": mode.pk,
            "ref": mode.ref,
            "subset": mode.element.subset.name,
            "element": mode.element.name,
            "failure_mode": mode.failure_mode,
            **{key: to_json_value(ratings.get(key)) for key in STANDARD_CRITERIA},
            "other_ratings": {
                key: shown_rating(key, value) for key, value in ratings.items() if key not in STANDARD_CRITERIA
            },
            **scores_data(standing, self.context["system"]),
            "outranked_by": outranked_by.ref if outranked_by else None,
        }


class RankingSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = RankingRowSerializer(many=True)
    stale = serializers.BooleanField(help_text="A change is waiting to be scored. Ask again shortly.")
    rulebase = serializers.CharField()
    rulebase_version = serializers.IntegerField()
    by = serializers.CharField()
    threshold = serializers.FloatField()
    revision = serializers.IntegerField()


class StabilitySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    ref = serializers.CharField()
    best_rank = serializers.IntegerField(source="stability.best")
    worst_rank = serializers.IntegerField(source="stability.worst")
    chance_in_top = serializers.FloatField(source="stability.chance_in_top")


class MethodGapSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="standing.mode.pk")
    ref = serializers.CharField(source="standing.mode.ref")
    ranks = serializers.DictField(source="standing.ranks", child=serializers.IntegerField(allow_null=True))
    gap = serializers.IntegerField(help_text="The places that the methods differ by, however ties are broken.")
