"""Log lines that carry the id of their request, and no secret."""

import logging
import re
from contextvars import ContextVar

request_id = ContextVar("request_id", default="-")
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
