from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from fmeca.api.scoring.serializers import ScoresSerializer, scores_data
from fmeca.api.serializers import (
    InSystemField,
    ModelSerializer,
    NumberField,
    RatingField,
    Serializer,
    id_field,
    reason_field,
    version_field,
)
from fmeca.core import limits
from fmeca.core.json_values import to_json_value
from fmeca.domain.worksheet.rows import Row
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import shown_rating
from fmeca.models import AgreedRating, Element, ExpertRating, FailureMode, Origin, Subset


class SubsetSerializer(ModelSerializer):
    version = version_field()

    class Meta:
        model = Subset
        fields = ["id", "system", "name", "position", "version", "archived_at"]
        read_only_fields = ["system", "position", "archived_at"]


class ElementSerializer(SubsetSerializer):
    subset_id = InSystemField(Subset, source="subset")

    class Meta(SubsetSerializer.Meta):
        model = Element  # type: ignore[assignment]
        fields = [*SubsetSerializer.Meta.fields, "subset_id", *Element.SHEET]


class MoveSerializer(Serializer):
    by = serializers.IntegerField(help_text="Places down among its siblings, or up if negative.")


class RatingsBodySerializer(Serializer):
    """Gathers the values for a system's criteria under `ratings`."""

    severity = NumberField()
    occurrence = NumberField()
    detection = NumberField()
    other_ratings = serializers.DictField(
        child=RatingField(), required=False, help_text="The system's further criteria, by key."
    )

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        ratings = dict(values.pop("other_ratings", {}))
        for key in STANDARD_CRITERIA:
            if key in values:
                ratings[key] = values.pop(key)
        values["ratings"] = ratings
        return values


def ratings_data(values: Mapping[str, Decimal | float | None]) -> dict[str, object]:
    """Ratings by criterion key, in the shape that `RatingsBodySerializer` reads."""
    others = {key: shown_rating(key, value) for key, value in values.items() if key not in STANDARD_CRITERIA}
    return {key: to_json_value(values.get(key)) for key in STANDARD_CRITERIA} | {"other_ratings": others}


class AgreedSerializer(serializers.Serializer[Any]):
    value = RatingField()
    origin = serializers.ChoiceField(Origin.values)
    aggregate = RatingField(help_text="Of the experts' ratings.")
    disputed = serializers.BooleanField()


def _agreed_data(key: str, rating: AgreedRating) -> dict[str, object]:
    return {
        "value": shown_rating(key, rating.value),
        "aggregate": shown_rating(key, rating.aggregate),
        "origin": rating.origin,
        "disputed": rating.disputed,
    }


class FailureModeSerializer(ModelSerializer, RatingsBodySerializer, ScoresSerializer):
    ref = serializers.CharField(required=False, max_length=limits.REF, help_text="Left out, the next in the series.")
    element_id = InSystemField(Element, source="place", required=False)
    subset = serializers.CharField(
        required=False,
        max_length=limits.NAME,
        help_text="With `element`, instead of `element_id`: added if new.",
    )
    element = serializers.CharField(required=False, max_length=limits.NAME)
    agreed = serializers.DictField(child=AgreedSerializer(), read_only=True)
    stale = serializers.BooleanField(read_only=True)
    version = version_field()
    reason = reason_field()

    class Meta:
        model = FailureMode
        fields = [
            "id",
            "system",
            "ref",
            "subset",
            "element",
            "element_id",
            *FailureMode.TEXTS,
            *STANDARD_CRITERIA,
            *MIL_FIGURES,
            "to_review",
            "other_ratings",
            "agreed",
            *ScoresSerializer().fields,
            "stale",
            "version",
            "archived_at",
            "reason",
        ]
        read_only_fields = ["system", "to_review", "archived_at"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        subset_name = values.pop("subset", None)
        element_name = values.pop("element", None)
        if "place" in values:
            element = values.pop("place")
            if subset_name not in (None, element.subset.name) or element_name not in (None, element.name):
                raise serializers.ValidationError({"element_id": _("It is not the subset and element named.")})
            values["element"] = element
        elif subset_name and element_name:
            values["element"] = subset_name, element_name
        elif subset_name or element_name or not self.partial:
            raise serializers.ValidationError({"element": _("Give element_id, or both subset and element.")})
        return super().validate(values)

    def to_representation(self, row: Row) -> dict[str, Any]:
        mode = row.mode
        agreed = {key: cell.agreed for key, cell in row.cells.items() if cell.agreed}
        values = {key: cell.agreed.value if cell.agreed else None for key, cell in row.cells.items()}
        return {
            "id": mode.pk,
            "system": mode.system_id,
            "ref": mode.ref,
            "subset": mode.element.subset.name,
            "element": mode.element.name,
            "element_id": mode.element_id,
            **{name: getattr(mode, name) for name in (*FailureMode.TEXTS, *MIL_FIGURES, "to_review")},
            **ratings_data(values),
            "agreed": {key: _agreed_data(key, rating) for key, rating in agreed.items()},
            **scores_data(row.standing, row.system),
            "stale": row.stale,
            "version": mode.version,
            "archived_at": self.fields["archived_at"].to_representation(mode.archived_at),
        }


class OwnRatingSerializer(RatingsBodySerializer):
    comment = serializers.CharField(required=False, allow_blank=True, max_length=limits.TEXT)


class ExpertRatingSerializer(ModelSerializer):
    criterion = serializers.CharField(source="criterion.key")
    expert = serializers.CharField(source="author", allow_null=True, help_text="Null for an anonymous vote.")
    meeting = serializers.IntegerField(source="vote.round.item.meeting_id", allow_null=True)
    value = RatingField(source="shown_value", help_text="Null is “don't know”.")

    class Meta:
        model = ExpertRating
        fields = ["id", "criterion", "expert", "meeting", "round", "value", "comment", "is_current", "rated_at"]


class AdoptSerializer(Serializer):
    failure_modes = serializers.ListField(
        child=id_field(),
        write_only=True,
        max_length=limits.FAILURE_MODES,
    )
    reason = reason_field()
    changed = serializers.IntegerField(read_only=True)
