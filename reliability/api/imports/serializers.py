from rest_framework import serializers

from fmeca.api.imports.serializers import MappingField, UploadSerializer
from fmeca.core import limits
from reliability.domain.imports.log_file import WORK_MARKS
from reliability.domain.imports.values import UNITS


class LogUploadSerializer(UploadSerializer):
    duration_unit = serializers.ChoiceField(list(UNITS), required=False, help_text="Where a heading names none.")
    element = serializers.CharField(required=False, max_length=limits.NAME, help_text="For a file that names none.")
    work_types = MappingField(
        choices=WORK_MARKS,
        required=False,
        help_text='As JSON: {"type, reason, status, or *": "failure, planned, renewal, ignore or keep"}.',
    )
