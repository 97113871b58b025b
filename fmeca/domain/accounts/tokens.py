"""Personal API tokens."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from fmeca.domain.accounts.credentials import digest, new_secret
from fmeca.domain.changes import history_entry
from fmeca.domain.edits import assign_fields
from fmeca.models import ApiToken, User

#: Noting every use would make every read a write.
_USE_NOTED_EVERY = timedelta(minutes=10)


def tokens_of(user: User) -> QuerySet[ApiToken]:
    return user.tokens.filter(revoked_at=None)


@transaction.atomic
def create_token(*, user: User, name: str, read_only: bool = True) -> tuple[ApiToken, str]:
    secret = new_secret("fmeca_")
    token = ApiToken(user=user, digest=digest(secret), read_only=read_only)
    assign_fields(token, {"name": name}, ["name"])
    token.save()
    history_entry(user, "apitoken.created", token, {"read_only": (None, read_only)}).save()
    return token, secret


@transaction.atomic
def revoke_token(*, user: User, token_id: int) -> None:
    token = get_object_or_404(tokens_of(user), pk=token_id)
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])
    history_entry(user, "apitoken.revoked", token).save()


def find_token(secret: str) -> ApiToken | None:
    valid = ApiToken.objects.filter(revoked_at=None, user__is_active=True).select_related("user")
    token = valid.filter(digest=digest(secret)).first()
    if token is None:
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > _USE_NOTED_EVERY:
        token.last_used_at = now
        token.save(update_fields=["last_used_at"])
    return token
