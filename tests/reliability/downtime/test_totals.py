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
