"""What the REST views and serializers are built from."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema_field
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response

from fmeca.core.json_values import plain
from fmeca.domain import permissions
from fmeca.domain.permissions import May
from fmeca.models import System, User

M = TypeVar("M", bound=Model)

ARCHIVED = OpenApiParameter("archived", bool, description="List the archived ones instead.")


class Body(serializers.Serializer[Any]):
    """Refuses a field that it does not know, since ignoring a misspelt one would lose it silently."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            errors = {ascii(name)[1:-1]: [_("There is no such field.")] for name in data if name not in self.fields}
            if self.partial and "version" in self.fields and "version" not in data:
                errors["version"] = [_("Give the version that you read, so that nobody's change is overwritten.")]
            if errors:
                raise serializers.ValidationError(errors)
        return super().to_internal_value(data)


class ModelBody(Body, serializers.ModelSerializer[Any]):
    def get_validators(self) -> list[Any]:
        return []  # the change functions check uniqueness, under their lock


@extend_schema_field({"type": "number"})
class Number(serializers.Field[Any, Any, Any, Any]):
    """A number, or null. Coming in it is passed on as it is, for the change function to check."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, required=False, **options)

    def to_internal_value(self, data: Any) -> Any:
        return data

    def to_representation(self, value: Any) -> Any:
        return plain(value)


@extend_schema_field({"oneOf": [{"type": "number"}, {"type": "string"}]})
class Rating(Number):
    """A number or, for a severity class or a probability level, its label."""


def optional_output(kind: Any) -> Any:
    """A field of an answer that is not always there. The OpenAPI document then does not require it."""
    # A serializer copies its fields from their arguments, so an attribute would be lost.
    return kind(read_only=True, allow_null=True, style={"may_be_absent": True})


@extend_schema_field({"type": "integer"})
class InSystem(serializers.Field[Any, Any, Any, Any]):
    """The id of something in the same system. Another system's id is answered like one that does not exist."""

    def __init__(self, model: type[Model], system_id: int | None = None, **options: Any) -> None:
        self.model, self.system_id = model, system_id
        super().__init__(**options)

    def to_internal_value(self, data: Any) -> Any:
        pk = serializers.IntegerField().to_internal_value(data)
        found = self.model._default_manager.filter(pk=pk, system=self.system_id or self.context["system_id"]).first()
        if found is None:
            raise serializers.ValidationError(_("This system has nothing with the id %(id)s.") % {"id": pk})
        return found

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


class Route(GenericAPIView[Any]):
    """A view gets its object first, then reads the body: so 404 comes before 403, and 403 before 400."""

    _system_id: int | None = None

    @property
    def user(self) -> User:
        if not isinstance(self.request.user, User):
            raise PermissionDenied
        return self.request.user

    def _needed(self, right: May | None) -> May:
        return right or (May.VIEW if self.request.method in ("GET", "HEAD") else May.FACILITATE)

    def system(self, right: May | None = None) -> System:
        """The system in the address. Unless a right is named, anything but reading takes a facilitator."""
        system = permissions.get_system(self.user, self.kwargs["id"], self._needed(right))
        self._system_id = system.pk
        return system

    def find(self, model: type[M], right: May | None = None) -> M:
        found = permissions.get_in_system(self.user, model, self.kwargs["id"], self._needed(right))
        self._system_id = found.system_id  # type: ignore[attr-defined]
        return found

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "system_id": self._system_id}

    def body(self, serializer: Any = None) -> dict[str, Any]:
        reader: Any = (serializer or self.get_serializer_class())(
            data=self.request.data,
            partial=self.request.method == "PATCH",
            context=self.get_serializer_context(),
        )
        reader.is_valid(raise_exception=True)
        values = dict(reader.validated_data)
        if self.request.method == "POST" and "version" in values and not reader.fields["version"].required:
            values.pop("version", None)
        return values

    def parameter(self, name: str, field: Any, default: Any = None) -> Any:
        """A value from the address, read as that field would read it."""
        text = self.request.query_params.get(name)
        field.bind(name, Body(context=self.get_serializer_context()))
        try:
            return field.run_validation(text) if text else default
        except serializers.ValidationError as error:
            raise serializers.ValidationError({name: error.detail}) from error

    def flag(self, name: str) -> bool:
        return bool(self.parameter(name, serializers.BooleanField()))

    def one(self, item: object, status: int = 200) -> Response:
        return Response(self.get_serializer(item).data, status=status)

    def page(self, items: Any, prepare: Callable[[list[Any]], Any] = list) -> Response:
        found = prepare(list(self.paginate_queryset(items) or []))
        return self.get_paginated_response(self.get_serializer(found, many=True).data)


def filtered(filters: Any) -> QuerySet[Any]:
    if not filters.is_valid():
        raise ValidationError(filters.errors.as_data())
    found: QuerySet[Any] = filters.qs
    return found


class Identifier(serializers.IntegerField):
    """Shows an object as its id."""

    def to_representation(self, value: Any) -> int:
        return int(value.pk)
