"""What the pages say beside their figures."""

from datetime import timedelta

from django.utils import timezone


def test_a_long_stop_with_only_hours_per_week(log_stop, observe, page):
    """November has 720 h × 40 / 168 = 171 running hours."""
    observe("2025-11-01", "2025-11-30", hours_per_week=40)
    stop = {"start": "2025-11-06T15:00Z", "end": "2025-11-06T17:00Z"}
    log_stop(**stop)
    assert "too low until shifts are given" not in page()
    log_stop(**stop | {"end": "2025-11-16T09:00Z"})
    assert "too low until shifts are given" in page()
    assert "234 h of downtime against 171 running hours" in page()


def test_stops_of_unknown_length(log_stop, observe, page, facilitator, system):
    observe("2025-11-01", "2025-11-30")
    log_stop("2025-11-03T08:00Z", end="2025-11-07T06:00:29Z")
    log_stop("2025-11-10T08:00Z", length_known=False)
    log_stop("2025-11-12T08:00Z", length_known=False, planned=True)
    text = page()
    assert "Inherent availability is below operational" in text
    assert "1 planned stop is of unknown length" in text
    assert "90% bounds" in text
    assert "94.0 h" in text
    assert "Stops with no end (2)" in facilitator.reads(f"/systems/{system.pk}/events/")
    assert "Its elements are added up here" in facilitator.reads("/downtime/")


def test_notices_on_stops_with_no_end_are_folded_into_one(log_stop, observe, page):
    observe("2025-11-01", "2025-11-30")
    log_stop("2025-11-10T08:00Z", length_known=False)
    log_stop("2025-11-11T08:00Z", length_known=False)
    assert "2 failures are of unknown length" in page()
    assert "have no end" not in page()

    log_stop("2025-11-12T08:00Z", length_known=False, planned=True)
    log_stop("2025-11-29T08:00Z", end=None)
    text = page()
    assert "4 stops have no end, so the downtime may be wrong. See the stops How they count 1 stop is still" in text
    assert text.count("See the stops") == 1


def test_closing_asks_first(log_stop, facilitator, system):
    log_stop((timezone.now() - timedelta(hours=30.5)).isoformat(), end=None)
    assert "It will have lasted about 30.5 h" in facilitator.browser.get(f"/systems/{system.pk}/events/").text


def test_the_history_is_in_the_plants_time(log_stop, facilitator, system, settings):
    settings.TIME_ZONE = "Europe/Paris"
    stop = log_stop("2025-11-02T23:30Z", end="2025-11-03T17:00Z")
    facilitator.edit(f"events/{stop['id']}/", end="2025-11-03T10:00+01:00")
    history = facilitator.reads(f"/systems/{system.pk}/history/")
    assert "3 Nov. 2025, 18:00 CET → 3 Nov. 2025, 10:00 CET" in history
    assert "2025-11-02" not in history


def test_a_closed_date_is_refused_as_it_was_typed(facilitator, system):
    answer = facilitator.submit(f"/systems/{system.pk}/observation/", 400, closed_dates="31/02/2026")
    assert "“31/02/2026” is not a date such as 25/12/2025" in answer.text
