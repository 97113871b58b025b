import pytest

from reliability.domain.imports.reading import read_log

STOPS = "Order,Date,Machine,Downtime (h)\n1,2025-03-13,Filler,1\n2,2025-03-13,Total station,2\n"


@pytest.mark.parametrize(
    "total",
    [",2025-03-13,Day total,3", ",2025-03-13,Total du jour,3", ",2025-03-13,TOTAL,3", ",,Filler Total,3", "**,,,3"],
)
def test_a_total_is_no_stop(total):
    log = read_log(f"{STOPS}{total}\n".encode())
    assert [row.element for row in log.rows] == ["Filler", "Total station"]
    assert [str(note) for note in log.skipped] == ["Row 4: A total."]
    assert not log.left_out
