"""Totals and dated stops of one element are never added without a word."""

import pytest

from tests.support import DATA


@pytest.fixture
def element(upload, observe, system):
    for name in ("totals-then-dated", "totals-then-dated-2"):
        upload((DATA / "lives" / f"{name}.csv").read_bytes())
    observe("2025-01-01", "2025-02-28")
    return system.elements.get(name="A").pk


def test_the_totals_are_set_aside_until_the_facilitator_answers(element, figures, page, facilitator, system):
    answer = figures()
    assert (answer["failures"], answer["system"]["failures"], answer["downtime_hours"]) == (2, 2, 20)
    assert answer["totals_set_aside"] == [{"element": element, "failures": 2, "hours": 20}]
    assert "The totals of A are left out" in answer["warnings"][0]
    assert "Are they the same failures?" in page()

    facilitator.browser.post(f"/systems/{system.pk}/totals/", {"element": element, "answer": "remove"})
    assert (figures()["failures"], figures()["warnings"]) == (2, [])
    assert "Removed the totals of" in facilitator.reads(f"/systems/{system.pk}/history/")


def test_totals_for_another_period_count_in_the_pareto_only(element, figures, page, facilitator, expert, system):
    path = f"systems/{system.pk}/totals/"
    body = {"elements": [element], "answer": "other_period"}
    expert.post(path, body, 403)
    assert "elements" in facilitator.post(path, body | {"elements": [element, element + 1]}, 400)
    facilitator.post(path, body, 204)

    answer = figures()
    assert (answer["failures"], answer["downtime_hours"], figures("level=mode")["failures"]) == (4, 40, 4)
    assert (answer["system"]["failures"], answer["system"]["mtbf"]) == (2, (59 * 24 - 20) / 2)
    assert answer["pareto"][0]["mtbf"] == answer["system"]["mtbf"]
    assert "count in the Pareto only" in page()

    facilitator.post(path, body | {"answer": "same_period"}, 204)
    assert figures()["failures"] == 2


def test_the_totals_of_another_element_count(element, upload, figures):
    upload("Element,Downtime (h),Failures\nB,6,3\n")
    assert (figures()["system"]["failures"], figures()["system"]["mtbf"]) == (5, (59 * 24 - 26) / 5)


@pytest.fixture
def pump_and_fan(upload):
    upload("Element,Start,End\nPump,2025-11-06 15:00,2025-11-06 19:00\n")
    upload("Element,Downtime (h),Failures\nPump,40,5\nFan,100,10\nMill,20,1\n")


def test_the_months_say_that_they_leave_totals_out(pump_and_fan, observe, figures, page):
    observe("2025-10-01", "2025-11-30")
    assert "Failures left out: 11, with 120 h" in figures()["months_note"]
    assert "The months leave out the totals" in page()


def test_totals_stay_aside_when_the_dated_failures_are_outside_the_period(pump_and_fan, observe, figures):
    observe("2025-10-01", "2025-10-31")
    assert (figures()["system"]["hours"], figures()["totals_set_aside"][0]["hours"]) == (120, 40)


def test_totals_that_exceed_the_period_give_no_mtbf_or_availability(pump_and_fan, observe, figures, system):
    observe("2025-10-01", "2025-10-03")
    for query in ("", f"element={system.elements.get(name='Mill').pk}"):
        answer = figures(query)
        assert "120 h of downtime, do not fit in the period's 72 h" in " ".join(answer["warnings"])
        for found in (answer["figures"], *answer["pareto"]):
            assert (found["mtbf"], found["inherent_availability"], found["operational_availability"]) == (None,) * 3
