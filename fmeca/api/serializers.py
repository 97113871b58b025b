"""What the REST serializers are built from."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from fmeca.api.hours_fields import DecimalHoursField, HoursField
from fmeca.core.json_values import to_json_value


class Serializer(serializers.Serializer[Any]):
    """Refuses a field that it does not know, since ignoring a misspelt one would lose it silently."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            # The names are escaped, because JSON can hold characters that UTF-8 cannot.
            unknown = [ascii(name)[1:-1] for name in data if name not in self.fields]
            errors = {name: [_("There is no such field.")] for name in unknown}
            if self.partial and "version" in self.fields and "version" not in data:
                errors["version"] = [_("Give the version that you read, so that nobody's change is overwritten.")]
            if errors:
                raise serializers.ValidationError(errors)
        return super().to_internal_value(data)


class ModelSerializer(Serializer, serializers.ModelSerializer[Any]):
    #: The fields that take "1h30" as well as a number of hours.
    hours_fields: tuple[str, ...] = ()

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, options = super().build_standard_field(field_name, model_field)
        if field_name not in self.hours_fields:
            return field_class, options
        options.setdefault("help_text", "In hours. It may also be sent as a text such as `1h30`, `1:30` or `90 min`.")
        return DecimalHoursField if field_class is serializers.DecimalField else HoursField, options

    def get_validators(self) -> list[Any]:
        return []  # the change functions check uniqueness, under their lock


@extend_schema_field({"type": "number"})
class NumberField(serializers.Field[Any, Any, Any, Any]):
    """A number, or null. Coming in it is passed on as it is, for the change function to check."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, required=False, **options)

    def to_internal_value(self, data: Any) -> Any:
        return data

    def to_representation(self, value: Any) -> Any:
        return to_json_value(value)


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class RatingField(NumberField):
    """A number or, for a severity class or a probability level, its label."""


def optional_output(kind: Any) -> Any:
    """A field of an answer that is not always there. The OpenAPI document then does not require it."""
    # A serializer copies its fields from their arguments, so an attribute would be lost.
    return kind(read_only=True, allow_null=True, style={"may_be_absent": True})


@extend_schema_field({"type": "integer"})
class InSystemField(serializers.Field[Any, Any, Any, Any]):
    """The id of something in the same system. Another system's id is answered like one that does not exist."""

    def __init__(self, model: type[Model], system_id: int | None = None, **options: Any) -> None:
        self.model = model
        self.system_id = system_id
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Any:
        pk = serializers.IntegerField().to_internal_value(data)
        system_id = self.system_id or self.context["system_id"]
        instance = self.model._default_manager.filter(pk=pk, system=system_id).first()
        if instance is None:
            raise serializers.ValidationError(_("This system has nothing with the id %(id)s.") % {"id": pk})
        return instance

    def to_representation(self, value: Model) -> Any:
        return value.pk


def id_field() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=2**62)


def version_field() -> serializers.IntegerField:
    return serializers.IntegerField(required=False, help_text="Required in a PATCH: the version that you read.")


def reason_field() -> serializers.CharField:
    return serializers.CharField(
        write_only=True, required=False, allow_blank=True, max_length=10_000, help_text="Kept in the history."
    )


class IdField(serializers.IntegerField):
    """Shows an object as its id."""

    def to_representation(self, value: Any) -> int:
        return int(value.pk)
