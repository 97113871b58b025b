import pytest

from tests.support import sod


@pytest.fixture
def rated(facilitator, mode):
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 6, 5))
    return mode


@pytest.fixture
def plan(facilitator, rated):
    def add(status=201, **values):
        return facilitator.post(f"failure-modes/{rated.pk}/actions/", {"title": "Grease weekly", **values}, status)

    return add
