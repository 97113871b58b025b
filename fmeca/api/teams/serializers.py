from rest_framework import serializers

from fmeca.api.serializers import ModelSerializer, optional_output
from fmeca.models import Invitation, Membership


class MemberSerializer(ModelSerializer):
    username = serializers.CharField(source="user.username", max_length=150)
    name = serializers.CharField(source="user", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "username", "name", "role", "department", "weight", "removed_at"]
        read_only_fields = ["removed_at"]


class MemberChangeSerializer(MemberSerializer):
    username = serializers.CharField(source="user.username", read_only=True)


class InvitationSerializer(ModelSerializer):
    link = optional_output(serializers.CharField)  # given once, on creation

    class Meta:
        model = Invitation
        fields = ["id", "label", "role", "department", "weight", "expires_at", "link"]
        read_only_fields = ["expires_at"]
