import pytest

from tests.preview_page import PreviewPage

HEADER = "Element,Start,Downtime (h),Type\n"


@pytest.fixture
def page(facilitator, system):
    return lambda content: PreviewPage(facilitator, f"/systems/{system.pk}/events/import/", content)


def test_the_totals_are_those_of_the_file(upload):
    rows = (
        "Fan,2025-03-03 08:00,4,Corrective\nFan,2025-03-10 08:00,8,Preventive\nPump,2025-04-01 08:00,1.5,Corrective\n"
    )
    assert upload(HEADER + rows, preview=True)["totals"] == {
        "failures": 2,
        "downtime_hours": 5.5,
        "planned": 1,
        "elements": 2,
        "first_date": "2025-03-03",
        "last_date": "2025-04-01",
    }


def test_doubts_come_before_the_file_and_hold_the_import_back(page, stored):
    preview = page(HEADER + "Fan,03/04/2025 08:00,4,Corrective\n")
    assert preview.is_blocked
    assert preview.text.index("must be settled first") < preview.text.index("what its columns mean")
    preview.confirm()
    assert stored("start") == []


def test_warnings_of_one_kind_are_one_line_with_a_count(page):
    rows = [f"Fan,2025-03-{day:02} 08:00,lost {day},Corrective" for day in range(1, 26)]
    rows += [f"Pump,2025-{month:02}-{day:02} 08:00,2,Corrective" for month in (4, 5) for day in range(1, 26)]
    assert "25 like this Row 2: “Downtime (h)” must be" in page(HEADER + "\n".join(rows)).text


def test_a_mark_that_comes_with_the_confirmation_is_previewed_first(page, stored):
    preview = page(HEADER + "Fan,2025-03-13 08:00,4,Corrective\n")
    preview.send(confirm="", **{"column-0-D": "crew"})
    assert "Your new answers change the preview" in preview.text
    assert stored("start") == []


def test_values_and_headings_stay_text(page):
    preview = page("Element,Start,Downtime (h),Type,<i>x</i>\nFan,2025-03-13 08:00,4,<b>odd</b>,<u>y</u>\n")
    for markup in ("<i>x", "<b>odd", "<u>y"):
        assert markup not in preview.html
        assert markup in preview.text
