"""The API's error shapes: 400 maps each field to its messages, and every other status has a `detail`."""

from typing import Any

from django.core import exceptions as django
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from fmeca.core.errors import Conflict, Throttled
from fuzzy.engine.problems import RulebaseError

_WHOLE_BODY = "non_field_errors"


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Conflict):
        return Response({"detail": error.message, **error.details}, status=409)
    if isinstance(error, Throttled):
        return Response({"detail": str(error)}, status=429, headers={"Retry-After": str(error.seconds)})
    if isinstance(error, Http404):
        # The same words whether it does not exist or the caller may not see it.
        error = exceptions.NotFound()
    elif isinstance(error, django.ValidationError):
        fields = error.message_dict if hasattr(error, "error_dict") else {_WHOLE_BODY: error.messages}
        error = exceptions.ValidationError(fields)
    elif isinstance(error, RulebaseError):
        error = exceptions.ValidationError({_WHOLE_BODY: [error.describe(_)]})
    elif isinstance(error, exceptions.ParseError):
        error = exceptions.ValidationError({_WHOLE_BODY: [str(error.detail)]})
    elif isinstance(error, django.RequestDataTooBig):
        error = exceptions.ValidationError({_WHOLE_BODY: [_("The request is too large.")]})
    return exception_handler(error, context)
