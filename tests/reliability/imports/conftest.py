import pytest

from reliability.models import Event


@pytest.fixture
def stored(system):
    """Those fields of the system's events, in the order of their starts."""

    def values(*fields):
        events = Event.objects.filter(system=system).order_by("start", "id")
        return list(events.values_list(*fields, flat=len(fields) == 1))

    return values
