from typing import Any

from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer, version_field
from reliability.domain.plan import changes
from reliability.models import Task


class TaskSerializer(ModelSerializer):
    hours_fields = ("duration",)
    ref = serializers.CharField(read_only=True)
    interval_hours = serializers.FloatField(read_only=True, allow_null=True, help_text="In calendar time.")
    source = serializers.CharField(  # type: ignore[assignment]
        read_only=True, help_text="Whose life data gave the proposal: `failure_mode` or `element`. Otherwise empty."
    )
    warnings = serializers.ListField(child=serializers.CharField(), read_only=True)
    version = version_field()

    class Meta:
        model = Task
        fields = [
            "id",
            "ref",
            "system",
            "failure_mode",
            *changes.FIELDS,
            "proposed",
            "source",
            "interval_hours",
            "warnings",
            "archived_at",
            "version",
        ]
        read_only_fields = ["system", "failure_mode", "proposed", "archived_at"]


class PlannedTaskSerializer(TaskSerializer):
    """Gives a `PlannedTask` in the shape of `TaskSerializer`, taking the model's fields from its `task`."""

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        fields = super().get_fields()
        for name, field in fields.items():
            if name not in ("interval_hours", "warnings"):
                field.source = f"task.{name}"
        return fields
