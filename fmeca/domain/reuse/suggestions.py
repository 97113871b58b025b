"""Wording from earlier work, offered while someone types."""

from django.db.models import Count

from fmeca.domain.permissions import visible_systems
from fmeca.models import FailureMode, User

_MAX_SUGGESTIONS = 6


def suggest_wording(user: User, field: str, text: str) -> list[str]:
    """The values of one of `FailureMode.TEXTS` that contain this text, most used first.

    They come only from the systems that the user may see. The text itself is not suggested.
    """
    modes = FailureMode.objects.filter(system__in=visible_systems(user), archived_at=None)
    matching = modes.filter(**{f"{field}__icontains": text}).exclude(**{f"{field}__in": [text, ""]})
    most_used = matching.values_list(field).annotate(uses=Count("*")).order_by("-uses", field)
    return [wording for wording, __ in most_used[:_MAX_SUGGESTIONS]]
