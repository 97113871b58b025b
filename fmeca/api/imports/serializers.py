import json
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from rest_framework import serializers

from fmeca.api.serializers import Serializer
from fmeca.core.http import absolute_link
from fmeca.models import Import

_REPORTED = ("added", "updated", "unchanged", "errors", "warnings", "skipped", "sheets", "differences")


class UploadSerializer(Serializer):
    file = serializers.FileField()
    sheets = serializers.ListField(child=serializers.CharField(), required=False, help_text="Left out, they are found.")
    columns = serializers.CharField(required=False, help_text='As JSON: {"heading or letter": "meaning"}.')
    preview = serializers.BooleanField(default=False, help_text="Say what would happen, and wait to be confirmed.")

    def validate_columns(self, text: str) -> dict[str, str]:
        try:
            mapping = json.loads(text)
        except (ValueError, RecursionError):
            mapping = None
        if not isinstance(mapping, dict):
            raise serializers.ValidationError(_("Give a JSON object that maps columns to meanings."))
        names = serializers.CharField()
        return {names.run_validation(key): names.run_validation(value) for key, value in mapping.items()}


class WorksheetUploadSerializer(UploadSerializer):
    scale = serializers.ChoiceField([4, 5, 10], required=False, help_text="The file's. Left out, the system's.")
    keep_unrated = serializers.BooleanField(default=False, help_text="A missing or unreadable rating is no error.")


class ImportSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    url = serializers.URLField(help_text="Ask here until `state` is neither `reading` nor `running`.")
    file_name = serializers.CharField()
    state = serializers.ChoiceField(Import.State.values)
    progress = serializers.FloatField()
    added = serializers.IntegerField(allow_null=True)
    updated = serializers.IntegerField(allow_null=True)
    unchanged = serializers.IntegerField(allow_null=True)
    errors = serializers.ListField(child=serializers.CharField())  # type: ignore[assignment]
    warnings = serializers.ListField(child=serializers.CharField())
    skipped = serializers.ListField(child=serializers.CharField())
    sheets = serializers.ListField(child=serializers.DictField())
    differences = serializers.ListField(child=serializers.ListField(), help_text="[ref, what, before, after]")

    def to_representation(self, job: Import) -> dict[str, Any]:
        report = {} if job.is_busy else job.report
        return {
            **{name: getattr(job, name) for name in ("id", "file_name", "state", "progress")},
            "url": absolute_link(self.context["request"], reverse("api:import-job", args=[job.pk])),
            **{name: report.get(name, None if name in _REPORTED[:3] else []) for name in _REPORTED},
        }
