import pytest


@pytest.fixture
def add(facilitator, mode):
    def task(status=201, **values):
        return facilitator.post(
            f"failure-modes/{mode.pk}/tasks/", {"title": "Look", "task_type": "inspection"} | values, status
        )

    return task
