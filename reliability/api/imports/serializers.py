from rest_framework import serializers

from fmeca.api.imports.serializers import UploadSerializer
from fmeca.core import limits
from reliability.domain.imports.values import UNITS


class LogUploadSerializer(UploadSerializer):
    date_order = serializers.ChoiceField(["dmy", "mdy"], required=False)
    duration_unit = serializers.ChoiceField(list(UNITS), required=False, help_text="Where a heading names none.")
    element = serializers.CharField(required=False, max_length=limits.NAME, help_text="For a file that names none.")
