"""A work order that nobody closed, while its element went on running and failing."""

import pytest

from reliability.maths.stale_stops import stale_stops
from reliability.maths.stoppages import Stop
from reliability.models import Event

LOG = """Element,Start,End
Pump,2025-01-10 08:00,2025-01-10 10:00
Pump,2025-02-10 08:00,open
Pump,2025-03-10 08:00,2025-03-10 10:00
Pump,2025-03-10 09:00,2025-03-10 11:00
Pump,2025-04-10 08:00,2025-04-10 10:00
Pump,2025-05-10 08:00,2025-05-10 10:00
Fan,2025-06-10 08:00,2025-06-10 10:00
"""
HIDES = (
    "This open stop hides 3 later failures, which show that the element ran again. "
    "The figures are probably wrong until it is closed"
)
OPEN = Stop(100, 9000, is_open=True)


def test_every_place_says_so_until_it_is_closed(plant, facilitator, system, figures):
    plant.observe("2025-01-01", "2025-06-30")
    plant.upload(LOG)
    stop = Event.objects.get(end=None)
    pages = [f"/systems/{system.pk}/downtime/", f"/systems/{system.pk}/life/", f"/{plant.path('Pump')}life/"]
    for path in pages:
        assert facilitator.reads(path).count(f"Pump (10 Feb 2025): {HIDES}") == 1, path
        assert f'href="/events/{stop.pk}/edit/?next=' in facilitator.browser.get(path).text
    assert HIDES in figures()["warnings"][0]
    assert HIDES in plant.life("Pump")["warnings"][0]
    assert HIDES in facilitator.reads(f"/systems/{system.pk}/report/")
    assert "This open stop" not in plant.page("Fan")

    facilitator.edit(f"events/{stop.pk}/", end="2025-02-10T10:00Z")
    for path in pages:
        assert "This open stop" not in facilitator.reads(path)


def test_the_preview_and_the_command_say_so_first(upload, downtime, tmp_path):
    assert upload(LOG, preview=True)["warnings"][0].startswith(f"Row 3: {HIDES}")
    file = tmp_path / "log.csv"
    file.write_text(LOG)
    assert any(warning.startswith(f"Row 3: {HIDES}") for warning in downtime(file)["warnings"])


def test_those_beyond_the_first_three_are_counted(upload, page):
    rows = [f"Pump {name},2025-01-10 08:00,open\nPump {name},2025-03-10 08:00,2025-03-10 10:00\n" for name in "ABCDE"]
    upload("Element,Start,End\n" + "".join(rows))
    assert page().count("This open stop hides 1 later failure,") == 3
    assert "2 other open stops are followed by failures too." in page()


@pytest.mark.parametrize(
    ("stops", "quantity", "found"),
    [
        ([Stop(10, 12), OPEN], 1, []),
        ([OPEN, Stop(101, 103)], 1, []),
        ([OPEN, Stop(500, 502, planned=True)], 1, []),
        ([OPEN, Stop(500, 502)], 2, []),
        ([OPEN._replace(unit="A"), Stop(500, 502, unit="B")], 2, []),
        ([OPEN._replace(element_named=False), Stop(500, 502, element_named=False)], 1, []),
        ([OPEN._replace(unit="A"), Stop(500, 502, unit="A"), Stop(600, 602, unit="B")], 2, [(1, True)]),
        ([OPEN, OPEN._replace(start=300), Stop(500, 502)], 1, [(2, True), (1, True)]),
        ([OPEN._replace(planned=True), Stop(500, 502)], 1, [(1, False)]),
        ([OPEN._replace(timed=False), Stop(500, 502, timed=False)], 1, [(1, False)]),
    ],
)
def test_only_a_later_failure_of_the_same_unit_shows_that_it_ran(stops, quantity, found):
    assert [(stale.later_failures, stale.hides_them) for stale in stale_stops(stops, quantity)] == found
