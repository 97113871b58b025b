from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from fmeca.api.accounts.serializers import MeSerializer, TokenSerializer, UserSerializer
from fmeca.api.views import ApiView
from fmeca.domain.accounts import changes, tokens
from fmeca.domain.permissions import require_administrator
from fmeca.models import User


class MeView(ApiView):
    serializer_class = MeSerializer

    def get(self, request: Request) -> Response:
        """The caller's account."""
        return self.respond_with(self.user)

    def patch(self, request: Request) -> Response:
        return self.respond_with(changes.update_account(actor=self.user, user=self.user, **self.validated_data()))


class UserListView(ApiView):
    serializer_class = UserSerializer

    @extend_schema(responses=UserSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every account. For administrators."""
        require_administrator(self.user)
        return self.respond_with_page(User.objects.all())


class UserDetailView(ApiView):
    serializer_class = UserSerializer

    def patch(self, request: Request, id: int) -> Response:
        """For administrators."""
        require_administrator(self.user)
        user = get_object_or_404(User, pk=id)
        return self.respond_with(changes.update_account(actor=self.user, user=user, **self.validated_data()))


class TokenListView(ApiView):
    serializer_class = TokenSerializer

    @extend_schema(responses=TokenSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The caller's tokens."""
        return self.respond_with_page(tokens.tokens_of(self.user))

    @extend_schema(responses={201: TokenSerializer})
    def post(self, request: Request) -> Response:
        token, secret = tokens.create_token(user=self.user, **self.validated_data())
        return Response({**TokenSerializer(token).data, "token": secret}, status=201)


class TokenDetailView(ApiView):
    serializer_class = TokenSerializer

    def delete(self, request: Request, id: int) -> Response:
        """Revokes it."""
        tokens.revoke_token(user=self.user, token_id=id)
        return Response(status=204)
