from rest_framework import serializers

from fmeca.api.serializers import Serializer
from reliability.domain.life.kolmogorov import Verdict

_VERDICTS = [verdict.value for verdict in Verdict]


class LifeTableRowSerializer(Serializer):
    rank = serializers.FloatField(allow_null=True, help_text="Adjusted for suspensions. Null at a round time.")
    hours = serializers.FloatField(help_text="t.")
    observed = serializers.FloatField(allow_null=True, help_text="F from the plotting positions.")
    reliability = serializers.FloatField(help_text="R(t).")
    unreliability = serializers.FloatField(help_text="F(t).")
    density = serializers.FloatField(help_text="f(t), per hour.")
    hazard = serializers.FloatField(help_text="λ(t), per hour.")
    maintainability = serializers.FloatField(allow_null=True, help_text="M(t), for a repair of t hours.")
    availability = serializers.FloatField(allow_null=True, help_text="A(t), t hours after it was known to run.")
    gap = serializers.FloatField(allow_null=True, help_text="Between F(t) and `observed`.")
    is_largest_gap = serializers.BooleanField()


class OutcomeSerializer(Serializer):
    verdict = serializers.ChoiceField(_VERDICTS)
    reason = serializers.CharField(allow_blank=True, help_text="Why it is not tested.")


class KolmogorovTestSerializer(Serializer):
    alpha = serializers.FloatField()
    n = serializers.IntegerField(source="size", help_text="Failures and suspensions.")
    d = serializers.FloatField(source="distance")
    largest_gap = serializers.FloatField(help_text="To the plotting positions. The verdicts go by `d`.")
    critical_value = serializers.FloatField(allow_null=True, help_text="Null for data with suspensions.")
    by_table = OutcomeSerializer(help_text="It holds only for parameters that were not fitted to this data.")
    p = serializers.FloatField(allow_null=True, help_text="From simulation.")
    by_simulation = OutcomeSerializer()


class LifeTableSerializer(Serializer):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    previous = serializers.URLField(allow_null=True)
    results = LifeTableRowSerializer(many=True)
    test = KolmogorovTestSerializer(allow_null=True, help_text="Null with no estimate, or no failure.")
    notes = serializers.ListField(child=serializers.CharField(), help_text="How to read it, or why it is empty.")
