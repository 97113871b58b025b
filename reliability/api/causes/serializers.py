from fmeca.api.serializers import InSystemField, ModelSerializer, version_field
from fmeca.models import Element, FailureMode
from reliability.domain.causes import changes
from reliability.models import Cause, ModeLink


class CauseSerializer(ModelSerializer):
    parent = InSystemField(Cause, required=False, allow_null=True, help_text="What it explains.")  # type: ignore[assignment]
    version = version_field()

    class Meta:
        model = Cause
        fields = ["id", "element", "failure_mode", *changes.FIELDS, "action", "version"]
        read_only_fields = ["element", "failure_mode", "action"]


class NewCauseSerializer(CauseSerializer):
    element = InSystemField(Element, required=False, allow_null=True)
    failure_mode = InSystemField(FailureMode, required=False, allow_null=True)


class ModeLinkSerializer(ModelSerializer):
    leads_to = InSystemField(FailureMode)

    class Meta:
        model = ModeLink
        fields = ["id", "failure_mode", "leads_to"]
        read_only_fields = ["failure_mode"]
