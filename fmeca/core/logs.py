"""Log lines that carry the id of their request, and no secret."""

import logging
import re
import secrets
import time
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse

from fmeca.core.languages import Handler

request_id = ContextVar("request_id", default="-")
_requests = logging.getLogger("fmeca.requests")
_GIVEN_ID = re.compile(r"[\w-]{8,64}", re.ASCII)
_SECRETS = re.compile(
    r"""(?P<kept>
        /welcome/ | /password/[\w-]+/       # invitation and password links
        | \b(?:fmeca|guest)_(?=[0-9a-f]{8})  # tokens
        | [?&](?:code|key|state|invitation)=
    )[\w%-]+
    | (?P<user>://[^\s:/@]*:)[^\s/]+(?=@)    # the password in a database, broker or mail address""",
    re.VERBOSE,
)


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        # Django logs some responses after the middleware has finished.
        record.request_id = getattr(getattr(record, "request", None), "id", None) or request_id.get()
        if record.name.startswith("django.security."):  # the request's fault, which its message says in full
            record.exc_info = record.exc_text = None
        return _SECRETS.sub(r"\g<kept>\g<user>***", super().format(record))


def identify_requests(get_response: Handler) -> Handler:
    """A proxy's own X-Request-ID is kept, so that its log and ours can be matched."""

    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "")
        request.id = name = given if _GIVEN_ID.fullmatch(given) else secrets.token_hex(6)  # type: ignore[attr-defined]
        before, began = request_id.set(name), time.monotonic()
        try:
            response = get_response(request)
            response["X-Request-ID"] = name
            is_idle_poll = request.method == "GET" and response.status_code in (204, 304)
            _requests.log(
                logging.DEBUG if is_idle_poll else logging.INFO,
                "%s %s %s %.0f ms",
                request.method,
                request.get_full_path().partition("?")[0],
                response.status_code,
                1000 * (time.monotonic() - began),
            )
            return response
        finally:
            request_id.reset(before)

    return middleware
