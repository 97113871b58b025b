import pytest

from reliability.models import Log


@pytest.fixture
def observe(facilitator, system):
    def set_period(first=None, last=None, **calendar):
        facilitator.edit(f"systems/{system.pk}/observation/", observed_from=first, observed_to=last, **calendar)

    return set_period


@pytest.fixture
def log_stop(facilitator, system, mode):
    """Of the element that has `mode`, unless another is given."""

    def post(start, **values):
        body = {"element": mode.element_id, "start": start, **values}
        return facilitator.post(f"systems/{system.pk}/events/", body, 201)

    return post


@pytest.fixture
def page(facilitator, system):
    return lambda query="": facilitator.reads(f"/systems/{system.pk}/downtime/?{query}")


@pytest.fixture
def stored_log(system):
    return lambda: Log.objects.get(system=system)
