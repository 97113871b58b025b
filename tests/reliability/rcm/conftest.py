import pytest


@pytest.fixture
def rcm(facilitator, mode):
    return lambda status=200, **body: facilitator.put(f"failure-modes/{mode.pk}/rcm/", body, status)
