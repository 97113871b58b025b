from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer
from fmeca.domain.reports.comparison import ChangedItem
from fmeca.models import Revision


class RevisionSerializer(ModelSerializer):
    approved_by = serializers.CharField(source="approver_name", read_only=True)

    class Meta:
        model = Revision
        fields = ["id", "system", "name", "note", "approved_by", "approved_at"]
        read_only_fields = ["system"]


class WholeRevisionSerializer(RevisionSerializer):
    content = serializers.DictField(
        source="for_reader", read_only=True, help_text="By section: `study`, `worksheet`, `ranking` and so on."
    )

    class Meta(RevisionSerializer.Meta):
        fields = [*RevisionSerializer.Meta.fields, "content"]


class ChangedSerializer(serializers.Serializer[ChangedItem]):
    kind = serializers.CharField()
    ref = serializers.CharField()
    title = serializers.CharField()
    state = serializers.ChoiceField(["added", "removed", "changed"])
    differences = serializers.ListField(child=serializers.ListField(), help_text="Each is [what, before, after].")
