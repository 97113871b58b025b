import re

import pytest
from django.db import OperationalError
from django.test import Client

from fmeca.core import logs
from fmeca.web.systems import overview_views
from tests.support import text_of


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (ZeroDivisionError("inner detail"), 500, "Une erreur s’est produite"),
        (OperationalError("inner detail"), 503, "base de données"),
    ],
)
def test_a_failure_gets_a_page_with_the_id_that_is_in_the_log(
    error, status, words, facilitator, system, monkeypatch, caplog
):
    def fail(*args, **options):
        raise error

    monkeypatch.setattr(overview_views, "summarise", fail)
    caplog.handler.setFormatter(logs.Formatter("[{request_id}] {message}", style="{"))
    facilitator.patch("me/", {"language": "fr"})
    facilitator.browser.raise_request_exception = False
    response = facilitator.browser.get("/")
    shown = text_of(response.text)
    assert (response.status_code, "inner detail" in shown) == (status, False)
    assert words in shown
    assert response["X-Request-ID"] in shown
    assert re.search(rf"\[{response['X-Request-ID']}\].*inner detail", caplog.text, re.S)


def test_an_unknown_host_name_gets_a_page_that_says_so(transactional_db, settings):
    settings.ALLOWED_HOSTS = ["fmeca.example.org"]
    response = Client().get("/sign-in/")
    assert (response.status_code, "does not answer to that name" in response.text) == (400, True)
