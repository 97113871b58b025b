import json
from dataclasses import asdict
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from rest_framework import serializers

from fmeca.api.serializers import Serializer
from fmeca.core.http import absolute_link
from fmeca.domain.imports.recognition.worksheets import SCALE_TOPS
from fmeca.domain.imports.report import ImportReport
from fmeca.models import Import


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
        text_field = serializers.CharField()
        return {text_field.run_validation(key): text_field.run_validation(value) for key, value in mapping.items()}


class WorksheetUploadSerializer(UploadSerializer):
    scale = serializers.ChoiceField(SCALE_TOPS, required=False, help_text="The file's. Left out, the system's.")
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
        # While the job is busy, its stored report is that of an earlier preview.
        report = ImportReport() if job.is_busy else ImportReport.from_json(job.report)
        return {
            "id": job.pk,
            "file_name": job.file_name,
            "state": job.state,
            "progress": job.progress,
            "url": absolute_link(self.context["request"], reverse("api:import-job", args=[job.pk])),
            "added": report.added,
            "updated": report.updated,
            "unchanged": report.unchanged,
            "errors": report.errors,
            "warnings": report.warnings,
            "skipped": report.skipped,
            "sheets": [asdict(sheet) for sheet in report.sheets],
            "differences": report.differences,
        }
