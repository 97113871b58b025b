"""What the REST views are built from."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Model, QuerySet
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.generics import GenericAPIView
from rest_framework.response import Response

from fmeca.api.serializers import Serializer
from fmeca.domain import permissions
from fmeca.domain.permissions import Right
from fmeca.models import System, User

M = TypeVar("M", bound=Model)

ARCHIVED = OpenApiParameter("archived", bool, description="List the archived ones instead.")


class ApiView(GenericAPIView[Any]):
    """A view gets its object first, then reads the body: so 404 comes before 403, and 403 before 400."""

    _system_id: int | None = None

    @property
    def user(self) -> User:
        if not isinstance(self.request.user, User):
            raise PermissionDenied
        return self.request.user

    def _default_right(self) -> Right:
        return Right.VIEW if self.request.method in ("GET", "HEAD") else Right.FACILITATE

    def get_system(self, right: Right | None = None) -> System:
        """The system in the address. Unless a right is named, anything but reading takes a facilitator."""
        system = permissions.get_system(self.user, self.kwargs["id"], right or self._default_right())
        self._system_id = system.pk
        return system

    def get_in_system(self, model: type[M], right: Right | None = None) -> M:
        """The object in the address, if the caller holds the right in its system."""
        instance = permissions.get_in_system(self.user, model, self.kwargs["id"], right or self._default_right())
        self._system_id = instance.system_id  # type: ignore[attr-defined]
        return instance

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "system_id": self._system_id}

    def validated_data(self, serializer_class: Any = None) -> dict[str, Any]:
        """The request's body, read with the view's own serializer unless another is given."""
        serializer_class = serializer_class or self.get_serializer_class()
        serializer = serializer_class(
            data=self.request.data,
            partial=self.request.method == "PATCH",
            context=self.get_serializer_context(),
        )
        serializer.is_valid(raise_exception=True)
        values = dict(serializer.validated_data)
        if self.request.method == "POST" and "version" in values and not serializer.fields["version"].required:
            del values["version"]  # something new has no version to check
        return values

    def query_parameter(self, name: str, field: Any, default: Any = None) -> Any:
        """A value from the address, read as that field would read it."""
        text = self.request.query_params.get(name)
        field.bind(name, Serializer(context=self.get_serializer_context()))
        try:
            return field.run_validation(text) if text else default
        except serializers.ValidationError as error:
            raise serializers.ValidationError({name: error.detail}) from error

    def query_flag(self, name: str) -> bool:
        return bool(self.query_parameter(name, serializers.BooleanField()))

    def respond_with(self, item: object, status: int = 200) -> Response:
        return Response(self.get_serializer(item).data, status=status)

    def respond_with_page(self, items: Any, prepare: Callable[[list[Any]], Any] = list) -> Response:
        """`prepare` works on the items of this page alone, before they are serialized."""
        page = prepare(list(self.paginate_queryset(items) or []))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


def filtered_queryset(filters: Any) -> QuerySet[Any]:
    if not filters.is_valid():
        raise ValidationError(filters.errors.as_data())
    queryset: QuerySet[Any] = filters.qs
    return queryset
