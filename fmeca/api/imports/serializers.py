import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.fields import empty

from fmeca.api.serializers import Serializer
from fmeca.core import limits
from fmeca.core.http import absolute_link
from fmeca.domain.imports.recognition.meanings import SCALE_TOPS
from fmeca.domain.imports.report import ImportReport
from fmeca.models import Import
from fmeca.tabular.options import DATE_ORDERS, DECIMAL_MARKS, MATCH_ANSWERS


class MappingField(serializers.CharField):
    """A JSON object of texts, in one field of a multipart body."""

    def __init__(self, *, choices: Sequence[str] = (), **options: Any) -> None:
        self.choices = choices
        super().__init__(**options)

    def run_validation(self, data: Any = empty) -> dict[str, str]:
        text = super().run_validation(data)
        try:
            mapping = json.loads(text)
        except (ValueError, RecursionError):
            mapping = None
        if not isinstance(mapping, dict):
            raise serializers.ValidationError(_("Give a JSON object of names and values, in braces."))

        key_field = serializers.CharField(allow_blank=True)
        value_field = serializers.ChoiceField(self.choices) if self.choices else serializers.CharField()
        return {key_field.run_validation(key): value_field.run_validation(value) for key, value in mapping.items()}


class UploadSerializer(Serializer):
    """An option that is left out is taken from the profile, or else worked out from the file."""

    file = serializers.FileField()
    profile = serializers.CharField(required=False, help_text="The name of one of the system's import profiles.")
    sheets = serializers.ListField(child=serializers.CharField(), required=False, help_text="Left out, they are found.")
    columns = MappingField(required=False, help_text='As JSON: {"heading or letter": "meaning"}.')
    date_order = serializers.ChoiceField(DATE_ORDERS, required=False)
    decimal = serializers.ChoiceField(DECIMAL_MARKS, required=False, help_text="Where the numbers do not show it.")
    keep_hidden = serializers.BooleanField(required=False, help_text="Whether to read hidden rows too.")
    keep_struck = serializers.BooleanField(default=False, help_text="Read struck-through rows and words too.")
    matches = MappingField(
        choices=MATCH_ANSWERS,
        required=False,
        help_text='For rows whose id is that of another stored row. As JSON: {"id, or *": "update, add or skip"}.',
    )
    preview = serializers.BooleanField(default=False, help_text="Say what would happen, and wait to be confirmed.")


class WorksheetUploadSerializer(UploadSerializer):
    scale = serializers.ChoiceField(SCALE_TOPS, required=False, help_text="The file's. Left out, the system's.")
    keep_unrated = serializers.BooleanField(default=False, help_text="A missing or unreadable rating is no error.")


class ProfileSerializer(Serializer):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(max_length=limits.NAME)
    kind = serializers.CharField(read_only=True, help_text="`worksheet` or `log`.")
    columns = serializers.DictField(read_only=True, help_text="Each heading's meaning, or null if it raised no doubt.")
    sheets = serializers.DictField(read_only=True, help_text="If the sheets were chosen: whether each is read.")
    answers = serializers.DictField(read_only=True, help_text="Options, as an upload takes them.")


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
    difference_count = serializers.IntegerField(help_text="`differences` holds the first 20,000.")
    totals = serializers.DictField(help_text="Of the file, such as `failures`, `downtime_hours` and `first_date`.")
    questions = serializers.ListField(
        child=serializers.DictField(),
        help_text="Each has a `text`, a `confidence` and `answers`. An answer gives the upload's `option` a `value`, "
        "under the key `subject` if it has one. Nothing is imported while a `confidence` is `unknown`.",
    )
    question_count = serializers.IntegerField(help_text="`questions` holds the 500 most doubtful.")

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
            "difference_count": report.difference_count,
            "totals": {figure.key: figure.value for figure in report.totals},
            "questions": [asdict(question) for question in report.questions],
            "question_count": report.question_count,
        }
