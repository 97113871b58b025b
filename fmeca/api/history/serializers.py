from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer
from fmeca.models import HistoryEntry


class HistoryEntrySerializer(ModelSerializer):
    actor = serializers.CharField(source="actor.username", allow_null=True)
    changes = serializers.DictField(help_text="Field or criterion → [before, after].")

    class Meta:
        model = HistoryEntry
        fields = ["id", "at", "revision", "actor", "action", "subject", "failure_mode", "changes", "reason"]
