"""An order that was imported as a stop, and is cancelled in a later export."""

import pytest
from django.utils import timezone

from reliability.models import Event

HEADER = "Work order,Element,Start,Downtime (h),Description,Status\n"
FIRST = "WO-1,Pump,2025-03-03 08:00,4,Repack gland,Closed\n"
SECOND = "WO-2,Fan,2025-03-10 09:00,1,Belt slipped,Closed\n"
CANCELLED = SECOND.replace("Closed", "Cancelled")


@pytest.fixture
def advice(upload):
    upload(HEADER + FIRST + SECOND)

    def warnings(row):
        answer = upload(HEADER + FIRST + row, preview=True)
        return [text for text in answer["warnings"] if "archive it" in text]

    return warnings


@pytest.mark.parametrize("row", [CANCELLED, "WO-2,Fan,,,Belt slipped,Cancelled\n"])
def test_a_stored_stop_whose_row_is_now_ignored_is_named(row, advice):
    [warning] = advice(row)
    assert "“WO-2”" in warning
    assert "Fan" in warning


@pytest.mark.parametrize(
    "row",
    [CANCELLED.replace("WO-2", "WO-3"), "WO-2,Kiln,2025-04-20 09:00,1,Reline,Cancelled\n", SECOND + CANCELLED],
    ids=["never stored", "another stop with its id", "still read from another row"],
)
def test_other_ignored_rows_give_no_such_advice(row, advice):
    assert not advice(row)


def test_a_stop_that_is_archived_is_not_named_again(advice):
    Event.objects.filter(external_id="WO-2").update(archived_at=timezone.now())
    assert not advice(CANCELLED)
