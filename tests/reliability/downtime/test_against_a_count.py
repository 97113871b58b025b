"""Random made-up logs, against a count of each hour of the period."""

import random
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from reliability.domain.downtime.analysis import analyse_log
from reliability.models import Event, Log

PARIS = ZoneInfo("Europe/Paris")
HOUR = timedelta(hours=1)
FIRST, LAST = datetime(2025, 3, 20, tzinfo=PARIS).astimezone(UTC), datetime(2025, 4, 11, tzinfo=PARIS).astimezone(UTC)
SHIFTS = {name: [["06:00", "22:00"]] for name in ("mon", "tue", "wed", "thu", "fri")} | {"sat": [["22:00", "06:00"]]}


def is_scheduled(moment):
    local = moment.astimezone(PARIS)
    if local.date() == date(2025, 4, 2):
        return False
    if local.weekday() == 5:
        return local.hour >= 22
    if local.weekday() == 6:
        return local.hour < 6
    return 6 <= local.hour < 22


def hours_down(events, hours):
    return sum(any(event.start <= hour < (event.end or LAST) for event in events) for hour in hours)


def test_availability_equals_a_count_of_hours(settings, system, mode):
    settings.TIME_ZONE = "Europe/Paris"
    log = Log(system=system, observed_from=date(2025, 3, 20), observed_to=date(2025, 4, 10), shifts=SHIFTS)
    log.closed_dates = [["2025-04-02", "2025-04-02"]]
    system.elements.update(quantity=2)
    scheduled = [FIRST + n * HOUR for n in range((LAST - FIRST) // HOUR) if is_scheduled(FIRST + n * HOUR)]
    april = [hour for hour in scheduled if hour.astimezone(PARIS).month == 4]

    for seed in range(25):
        chance = random.Random(seed)
        events = []
        for __ in range(14):
            start = FIRST + chance.randint(-50, 560) * HOUR
            end = start + chance.randint(1, 60) * HOUR if chance.random() < 0.97 else None
            details = {"unit": chance.choice("AB"), "planned": chance.random() < 0.3}
            details["repair_hours"] = chance.choice([None, 2, 80])
            details["waiting_hours"] = chance.choice([None, 1, 30])
            events.append(Event(system=system, element=mode.element, start=start, end=end, **details))
        Event.objects.all().delete()
        Event.objects.bulk_create(events)

        analysis = analyse_log(log)
        whole, element = analysis.system, analysis.elements[mode.element_id]
        by_unit = sum(hours_down([event for event in events if event.unit == unit], scheduled) for unit in "AB")
        assert whole.hours == pytest.approx(hours_down([event for event in events if not event.planned], scheduled))
        assert whole.operational_availability == pytest.approx(1 - hours_down(events, scheduled) / len(scheduled))
        assert element.operational_availability == pytest.approx(1 - by_unit / 2 / len(scheduled))
        assert analysis.months[1].operational_availability == pytest.approx(1 - hours_down(events, april) / len(april))
        assert sum(month.failures for month in analysis.months) == whole.failures
        assert (element.mttr or 0) <= element.mdt + 1e-6
