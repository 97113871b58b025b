from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.teams.serializers import InvitationSerializer, MemberChangeSerializer, MemberSerializer
from fmeca.api.views import ApiView
from fmeca.core.http import absolute_link
from fmeca.domain.permissions import Right, team_of
from fmeca.domain.teams import invitations, members
from fmeca.models import Invitation, Membership


class MemberListView(ApiView):
    serializer_class = MemberSerializer

    @extend_schema(responses=MemberSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        return self.respond_with_page(team_of(self.get_system()).select_related("user"))

    @extend_schema(responses={201: MemberSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Adds someone who has an account."""
        system = self.get_system()
        values = self.validated_data()
        username = values.pop("user")["username"]
        member = members.add_member(actor=self.user, system=system, username=username, **values)
        return self.respond_with(member, 201)


class MemberDetailView(ApiView):
    serializer_class = MemberChangeSerializer

    def get(self, request: Request, id: int) -> Response:
        return self.respond_with(self.get_in_system(Membership))

    def patch(self, request: Request, id: int) -> Response:
        member = self.get_in_system(Membership)
        return self.respond_with(members.update_member(actor=self.user, member=member, **self.validated_data()))

    def delete(self, request: Request, id: int) -> Response:
        """Ends their access. Their ratings still count, unless their weight is set to 0."""
        members.remove_member(actor=self.user, member=self.get_in_system(Membership))
        return Response(status=204)


class InvitationListView(ApiView):
    serializer_class = InvitationSerializer

    @extend_schema(responses=InvitationSerializer(many=True))
    def get(self, request: Request, id: int) -> Response:
        """The invitations that are still open. For facilitators."""
        system = self.get_system(Right.FACILITATE)
        return self.respond_with_page(invitations.open_invitations().filter(system=system))

    @extend_schema(responses={201: InvitationSerializer})
    def post(self, request: Request, id: int) -> Response:
        system = self.get_system()
        invitation, link = invitations.invite_to_team(actor=self.user, system=system, **self.validated_data())
        return Response({**InvitationSerializer(invitation).data, "link": absolute_link(request, link)}, status=201)


class InvitationDetailView(ApiView):
    serializer_class = InvitationSerializer

    def delete(self, request: Request, id: int) -> Response:
        """Withdraws it."""
        invitations.withdraw(actor=self.user, invitation_id=self.get_in_system(Invitation).pk)
        return Response(status=204)
