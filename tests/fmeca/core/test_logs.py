import logging

import pytest

from fmeca.core import logs


@pytest.mark.parametrize(
    ("line", "logged"),
    [
        ("GET /welcome/0123abcd/ 200", "GET /welcome/***/ 200"),
        ("GET /password/Mg/cx1-0123abcd/ 302", "GET /password/Mg/***/ 302"),
        ("Bearer fmeca_0123456789ab, guest_0123456789ab", "Bearer fmeca_***, guest_***"),
        ("/join/?code=ABC234&key=0123", "/join/?code=***&key=***"),
        ("redis://:s3@cret@host/0 smtp+tls://me:pw@mail:587", "redis://:***@host/0 smtp+tls://me:***@mail:587"),
        ("fmeca_failuremode at http://host:8000/password/", "fmeca_failuremode at http://host:8000/password/"),
    ],
)
def test_secrets_are_taken_out_of_log_lines(line, logged):
    assert logs.Formatter().format(logging.makeLogRecord({"name": "fmeca", "msg": line})) == logged
