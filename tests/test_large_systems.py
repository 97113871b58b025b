"""What changes when a system is large. The benchmark `scale` measures the real sizes."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from fmeca.domain.scoring import stability
from fmeca.web.reports import views as reports
from reliability.web.log import forms as log_forms
from tests.support import import_file, sod


def test_the_main_pages_take_as_many_queries_for_300_rows_as_for_15(facilitator, crusher):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for page in ("worksheet", "ranking", "critical-items", "rcm", "maintenance-plan", "events/new"):
                facilitator.html(f"/systems/{crusher.pk}/{page}/")
        return len(made)

    facilitator.html("/")
    few = queries()
    rows = (f"Subset {n // 30},Element {n // 3},Mode {n},9,{n % 10 + 1},{n % 7 + 1}" for n in range(285))
    import_file(facilitator, crusher, "\n".join(["Subset,Element,Failure mode,S,O,D", *rows]))
    assert queries() == few


def test_a_long_report_comes_in_volumes_that_hold_each_row_once(facilitator, crusher, monkeypatch):
    monkeypatch.setattr(reports, "_ROWS_PER_VOLUME", 6)
    volumes = [facilitator.html(f"/systems/{crusher.pk}/report/?page={number}") for number in (1, 2, 3)]
    assert "Volume 3 of 3" in volumes[2]
    for number in range(1, 16):
        assert sum(volume.count(f"<strong>F{number}</strong>") for volume in volumes) == 1


def test_among_many_failure_modes_a_stop_names_its_own_by_reference(facilitator, crusher, monkeypatch):
    monkeypatch.setattr(log_forms, "_MODES_LISTED", 10)
    mode, path = crusher.failure_modes.get(ref="F9"), f"/systems/{crusher.pk}/events/new/"
    stop = {"element": mode.element_id, "start": "2024-01-01T08:00", "end": "2024-01-01T09:00"}
    facilitator.submit(path, 400, failure_mode="F99", **stop)
    facilitator.submit(path, failure_mode="F9", **stop)
    [event] = facilitator.get(f"systems/{crusher.pk}/events/")["results"]
    facilitator.submit(f"/events/{event['id']}/edit/", crew="Night")
    assert facilitator.get(f"events/{event['id']}/").items() >= {"failure_mode": mode.pk, "crew": "Night"}.items()


def test_rank_stability_says_when_there_are_too_many(facilitator, expert, crusher, monkeypatch):
    monkeypatch.setattr(stability, "MOST_PANELS", 1)
    for mode in crusher.failure_modes.all()[:2]:
        for person in (facilitator, expert):
            person.put(f"failure-modes/{mode.pk}/my-rating/", sod(3, 4, 5))
    assert "covers 1 failure modes at most" in facilitator.reads(f"/systems/{crusher.pk}/ranking/?top=5")
