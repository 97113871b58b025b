from rest_framework import serializers

from fmeca.api.serializers import Serializer
from fmeca.domain.backups.system_import import ImportedSystem


class SystemFileSerializer(Serializer):
    file = serializers.FileField()


class ArrivalSerializer(serializers.Serializer[ImportedSystem]):
    id = serializers.IntegerField(source="system.pk")
    name = serializers.CharField(source="system.name")
    new_accounts = serializers.ListField(child=serializers.CharField(), help_text="They cannot sign in yet.")
    warnings = serializers.ListField(child=serializers.CharField())
