"""What the OpenAPI document says beyond what drf-spectacular can see."""

from typing import Any

from django import forms
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

_DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
_ERRORS: dict[str, tuple[str, dict[str, Any]]] = {
    "400": ("Bad input. Each key names a field.", {"type": "object"}),
    "401": ("No token, or one that is not valid.", _DETAIL),
    "403": ("The caller may see this, but not do that.", _DETAIL),
    "404": ("It does not exist, or the caller may not see it.", _DETAIL),
    "409": ("Too late: a stale version, or something archived or closed.", _DETAIL),
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            for status, (description, schema) in _ERRORS.items():
                if status != "409" or self.method != "GET":
                    content = {"application/json": {"schema": schema}}
                    operation["responses"].setdefault(status, {"description": description, "content": content})
        return operation

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        absent = {name for name, field in serializer.fields.items() if field.style.get("may_be_absent")}
        if required := [name for name in schema.pop("required", []) if name not in absent]:
            schema["required"] = required
        return schema


def filter_parameters(filter_class: Any) -> list[OpenApiParameter]:
    """The query parameters of a django-filter FilterSet."""
    parameters = []
    for name, item in filter_class.base_filters.items():
        takes_an_id = issubclass(item.field_class, forms.ModelChoiceField)
        choices = [key for key, __ in item.extra.get("choices", [])]
        parameters.append(
            OpenApiParameter(name, int if takes_an_id else str, enum=choices or None, description=str(item.label))
        )
    return parameters
