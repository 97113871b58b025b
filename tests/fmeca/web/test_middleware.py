import re

from django.test import Client


def test_a_proxys_request_id_is_kept_if_it_is_only_an_id(transactional_db):
    assert Client().get("/healthz", headers={"X-Request-ID": "proxy-0042"})["X-Request-ID"] == "proxy-0042"
    assert re.fullmatch(
        "[0-9a-f]{12}", Client().get("/healthz", headers={"X-Request-ID": "a] ERROR forged"})["X-Request-ID"]
    )
