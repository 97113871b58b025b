from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer, optional_output
from fmeca.models import ApiToken, User


class UserSerializer(ModelSerializer):
    single_sign_on = serializers.BooleanField(required=False, help_text="False unlinks it.")

    class Meta:
        model = User
        fields = ["id", "username", "full_name", "email", "language", "time_zone", "single_sign_on"]
        fields += ["is_administrator", "is_active"]
        read_only_fields = ["username"]


class MeSerializer(UserSerializer):
    class Meta(UserSerializer.Meta):
        read_only_fields = ["username", "is_administrator", "is_active"]


class TokenSerializer(ModelSerializer):
    token = optional_output(serializers.CharField)  # given once, on creation

    class Meta:
        model = ApiToken
        fields = ["id", "name", "read_only", "created_at", "last_used_at", "token"]
        read_only_fields = ["last_used_at"]
