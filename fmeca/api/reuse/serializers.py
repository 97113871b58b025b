from rest_framework import serializers

from fmeca.api.serializers import Serializer, id_field
from fmeca.core import limits


class SystemCopySerializer(Serializer):
    name = serializers.CharField(max_length=limits.NAME)
    with_ratings = serializers.BooleanField(default=False)


class SubsetCopySerializer(SystemCopySerializer):
    to_system = id_field()


class ElementCopySerializer(SystemCopySerializer):
    to_subset = id_field()
