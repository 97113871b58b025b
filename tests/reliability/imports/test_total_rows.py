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


def hours_read(*rows, headings="Machine,Downtime (h),Fault"):
    lines = [f"Date,{headings}", *(f"2025-03-13,{row}" for row in rows)]
    return [row.hours for row in read_log("\n".join(lines).encode()).rows]


@pytest.mark.parametrize("total", ["Total Filler,3,", "Sum,3,", "All machines,3,", "Filler,3,Total for week 11"])
def test_a_dated_row_that_speaks_of_a_total_is_one_if_it_has_the_sum(total):
    assert hours_read("Filler,1,Jam", "Filler,2,Leak", total, "Capper,3,Jam", total) == [1, 2, 3]
    assert hours_read("Filler,1,Jam", "Filler,4,Leak", total) == [1, 4, 3]


@pytest.mark.parametrize(
    "stop", ["Filler,3,Total loss of power", "All machines,3,Power cut", "Total carbon analyser,3,Lamp failed"]
)
def test_a_fault_is_no_total_even_with_that_sum(stop):
    assert hours_read("Filler,1,Jam", "Filler,2,Leak", stop) == [1, 2, 3]


def test_nor_is_a_row_with_an_order_of_its_own():
    assert hours_read("Filler,1,71", "Filler,2,72", "All machines,3,73", headings="Machine,Downtime (h),Order") == [
        1,
        2,
        3,
    ]


@pytest.mark.parametrize("other", ["Planned downtime (h)", "Changeover downtime (h)"])
def test_a_row_with_only_planned_time_is_no_failure(other):
    rows = ["Filler,1.5,", "Capper,2,1", "Filler,,4"]
    assert hours_read(*rows, headings=f"Machine,Mechanical downtime (h),{other}") == [1.5, 2]


def test_hours_and_minutes_run_together():
    assert hours_read("Filler,0130", "Capper,0045", headings="Machine,Downtime (hhmm)") == [1.5, 0.75]
