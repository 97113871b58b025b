from typing import Any

from rest_framework import serializers

from fmeca.api.serializers import Serializer


class SystemFileSerializer(Serializer):
    file = serializers.FileField()


class ArrivalSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="system.pk")
    name = serializers.CharField(source="system.name")
    new_accounts = serializers.ListField(child=serializers.CharField(), help_text="They cannot sign in yet.")
    warnings = serializers.ListField(child=serializers.CharField())
