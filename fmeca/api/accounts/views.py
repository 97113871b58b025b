from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.base import ModelBody, Route, optional_output
from fmeca.core.http import absolute_link
from fmeca.domain.accounts import changes, tokens
from fmeca.domain.permissions import May, require_administrator, team_of
from fmeca.domain.teams import invitations, members
from fmeca.models import ApiToken, Invitation, Membership, User


class UserSerializer(ModelBody):
    single_sign_on = serializers.BooleanField(required=False, help_text="False unlinks it.")

    class Meta:
        model = User
        fields = ["id", "username", "full_name", "email", "language", "time_zone", "single_sign_on"]
        fields += ["is_administrator", "is_active"]
        read_only_fields = ["username"]


class MeSerializer(UserSerializer):
    class Meta(UserSerializer.Meta):
        read_only_fields = ["username", "is_administrator", "is_active"]


class TokenSerializer(ModelBody):
    token = optional_output(serializers.CharField)  # given once, on creation

    class Meta:
        model = ApiToken
        fields = ["id", "name", "read_only", "created_at", "last_used_at", "token"]
        read_only_fields = ["last_used_at"]


class MemberSerializer(ModelBody):
    username = serializers.CharField(source="user.username", max_length=150)
    name = serializers.CharField(source="user", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "username", "name", "role", "department", "weight", "removed_at"]
        read_only_fields = ["removed_at"]


class MemberChangeSerializer(MemberSerializer):
    username = serializers.CharField(source="user.username", read_only=True)


class InvitationSerializer(ModelBody):
    link = optional_output(serializers.CharField)  # given once, on creation

    class Meta:
        model = Invitation
        fields = ["id", "label", "role", "department", "weight", "expires_at", "link"]
        read_only_fields = ["expires_at"]


class Me(Route):
    serializer_class = MeSerializer

    def get(self, request: Request) -> Response:
        """The caller's account."""
        return self.one(self.user)

    def patch(self, request: Request) -> Response:
        return self.one(changes.update_account(actor=self.user, user=self.user, **self.body()))


class Users(Route):
    serializer_class = UserSerializer

    @extend_schema(responses=UserSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every account. For administrators."""
        require_administrator(self.user)
        return self.page(User.objects.all())


class OneUser(Route):
    serializer_class = UserSerializer

    def patch(self, request: Request, id: int) -> Response:
        """For administrators."""
        require_administrator(self.user)
        return self.one(changes.update_account(actor=self.user, user=get_object_or_404(User, pk=id), **self.body()))


class Tokens(Route):
    serializer_class = TokenSerializer

    @extend_schema(responses=TokenSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The caller's tokens."""
        return self.page(tokens.tokens_of(self.user))

    @extend_schema(responses={201: TokenSerializer})
    def post(self, request: Request) -> Response:
        token, secret = tokens.create_token(user=self.user, **self.body())
        return Response({**TokenSerializer(token).data, "token": secret}, status=201)


class OneToken(Route):
    serializer_class = TokenSerializer

    def delete(self, request: Request, id: int) -> Response:
        """Revokes it."""
        tokens.revoke_token(user=self.user, token_id=id)
        return Response(status=204)


class Members(Route):
    serializer_class = MemberSerializer

    @extend_schema(responses=MemberSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.page(team_of(self.system()).select_related("user"))

    @extend_schema(responses={201: MemberSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Adds someone who has an account."""
        system, values = self.system(), self.body()
        return self.one(members.add_member(actor=self.user, system=system, **values.pop("user"), **values), 201)


class OneMember(Route):
    serializer_class = MemberChangeSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.one(self.find(Membership))

    def patch(self, request: Request, id: int) -> Response:
        return self.one(members.update_member(actor=self.user, member=self.find(Membership), **self.body()))

    def delete(self, request: Request, id: int) -> Response:
        """Ends their access. Their ratings still count, unless their weight is set to 0."""
        members.remove_member(actor=self.user, member=self.find(Membership))
        return Response(status=204)


class Invitations(Route):
    serializer_class = InvitationSerializer

    @extend_schema(responses=InvitationSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The invitations that are still open. For facilitators."""
        return self.page(invitations.open_invitations().filter(system=self.system(May.FACILITATE)))

    @extend_schema(responses={201: InvitationSerializer})
    def post(self, request: Request, id: int) -> Response:
        invitation, link = invitations.invite_to_team(actor=self.user, system=self.system(), **self.body())
        return Response({**InvitationSerializer(invitation).data, "link": absolute_link(request, link)}, status=201)


class OneInvitation(Route):
    serializer_class = InvitationSerializer

    def delete(self, request: Request, id: int) -> Response:
        """Withdraws it."""
        invitations.withdraw(actor=self.user, invitation_id=self.find(Invitation).pk)
        return Response(status=204)


urlpatterns = [
    path("me/", Me.as_view(), name="me"),
    path("users/", Users.as_view(), name="users"),
    path("users/<int:id>/", OneUser.as_view(), name="user"),
    path("tokens/", Tokens.as_view(), name="tokens"),
    path("tokens/<int:id>/", OneToken.as_view(), name="token"),
    path("systems/<int:id>/members/", Members.as_view(), name="members"),
    path("members/<int:id>/", OneMember.as_view(), name="member"),
    path("systems/<int:id>/invitations/", Invitations.as_view(), name="invitations"),
    path("invitations/<int:id>/", OneInvitation.as_view(), name="invitation"),
]
