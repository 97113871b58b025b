import pytest


@pytest.fixture
def author(facilitator):
    facilitator.post("rulebases/", {"name": "ours", "copy_of": "tebessa"}, 201)
    return facilitator
