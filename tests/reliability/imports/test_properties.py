"""Generated logs give what they were generated from, whatever is changed that should not matter."""

from collections import Counter
from datetime import datetime, timedelta
from random import Random

import pytest

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log
from tests import properties
from tests.workbooks import as_csv, as_xlsx, table

SEEDS = range(8)
HEADERS = [
    ["Work order", "Machine", "Start", "Downtime (h)", "Type of work", "Cost"],
    ["WO number", "Equipment", "Failure date", "Duration (hours)", "Work type", "Total cost"],
    ["N° OT", "Équipement", "Date de la panne", "Durée d'arrêt (h)", "Type d'intervention", "Coût"],
    ["work_order_id", "asset", "start_time", "downtime_hours", "maintenance_type", "cost"],
]
MACHINES = ["Feed pump", "Gearbox", "Kiln fan", "Dust screw"]
SUMMARY = table("Machine,Failures,Downtime (h)\nGearbox,2,5\nKiln fan,1,2")
REGISTER = [["Machine", "Purchase date"], *([name, datetime.fromisoformat("2015-05-20")] for name in MACHINES)]


def generate(random):
    """A header and its rows, over January and February. Half of the logs have no ids, and half no costs."""
    rows = [random.choice(HEADERS)]
    for number in range(12):
        start = datetime.fromisoformat("2025-01-02") + timedelta(days=5 * number, hours=random.randint(1, 20))
        work = random.choice(["Corrective", "Corrective", "Preventive"])
        hours = random.randint(1, 40) / 4
        rows.append([f"WO-{700 + number}", random.choice(MACHINES), start, hours, work, random.randint(50, 900)])
    first = random.choice([0, 1])
    last = random.choice([5, 6])
    return [row[first:last] for row in rows]


def expected(rows):
    stops = Counter()
    for row in rows[1:]:
        with_id = row if isinstance(row[2], datetime) else ["", *row]
        order, machine, start, hours, work, cost = [*with_id, None][:6]
        stops[order, machine, start, hours, work == "Preventive", cost] += 1
    return stops


def result(log):
    if log.is_blocked:
        return None
    return Counter(
        (row.external_id, row.element, row.start, row.hours, bool(row.planned), row.cost) for row in log.rows
    )


def workbook(rows):
    """A sheet for each month, among sheets that are not the log."""
    return {
        "Jan": rows[:7],
        "Feb": [rows[0], *rows[7:]],
        "Jan (2)": rows[:7],
        "Sheet1": SUMMARY,
        "Sheet2": REGISTER,
    }


@pytest.mark.parametrize("heading", properties.UNRELATED_COLUMNS)
def test_an_unrelated_column_changes_nothing_unless_it_is_named(heading):
    for seed in SEEDS:
        random = Random(f"{heading} {seed}")
        rows = generate(random)
        before = read_log(as_csv({"Stops": rows}))
        after = read_log(as_csv({"Stops": properties.with_column(rows, heading, random)}))
        assert result(before) == expected(rows)
        assert result(after) == expected(rows) or properties.newly_says(after, before, heading), rows[0]


@pytest.mark.parametrize("heading", properties.UNRELATED_COLUMNS)
def test_an_unrelated_column_changes_no_lifetime_unless_it_is_named(heading):
    random = Random(heading)
    times = [(random.randint(100, 9000), random.choice("FFS")) for __ in range(10)]
    rows = [["Time to failure (h)", "Status"], *map(list, times)]
    before, after = (
        read_log(as_csv({"Times": each}), LogOptions(prefer_lifetimes=True))
        for each in (rows, properties.with_column(rows, heading, random))
    )
    is_right = [(row.hours, row.failed, row.count) for row in after.rows] == [(t, s == "F", 1) for t, s in times]
    assert (is_right and not after.is_blocked) or properties.newly_says(after, before, heading)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_columns_changes_nothing(seed):
    random = Random(seed)
    for __ in range(5):
        rows = generate(random)
        shuffled = properties.with_columns_shuffled(rows, random)
        assert result(read_log(as_csv({"Stops": shuffled}))) == expected(rows), shuffled[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_sheets_changes_nothing(seed):
    random = Random(seed)
    rows = generate(random)
    sheets = properties.shuffled(workbook(rows), random)
    assert result(read_log(as_xlsx(sheets))) == expected(rows), list(sheets)


@pytest.mark.parametrize("write", properties.WRITERS)
def test_the_container_changes_nothing(write):
    for seed in SEEDS:
        rows = generate(Random(seed))
        assert result(read_log(write({"Stops": rows}))) == expected(rows)


@pytest.mark.parametrize("write", properties.WRITERS[1:])
def test_the_container_of_several_tables_changes_nothing(write):
    for seed in SEEDS:
        rows = generate(Random(seed))
        assert result(read_log(write(workbook(rows)))) == expected(rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_row_is_accounted_for(seed):
    random = Random(seed)
    rows = generate(random)
    sheets = workbook(rows)
    header, *february = sheets["Feb"]
    undated = ["Soon" if isinstance(cell, datetime) else cell for cell in rows[1]]
    for extra in (["---"], [], header, ["Total"], undated):
        february.insert(random.randint(1, len(february)), extra)
    sheets["Feb"] = [["Monthly report"], [], header, *february, [], *SUMMARY]

    log = read_log(as_xlsx(sheets))
    places = [(row.sheet, row.number) for row in log.rows]
    assert len(log.rows) == len(rows) - 1
    assert properties.rows_not_accounted_for(sheets, log, [*places, *log.left_out]) == []
    assert set(log.left_out) <= {(note.sheet, note.row) for note in log.warnings}
    assert sum(report.rows for report in log.sheets if not report.left_out) == len(rows) - 1


def test_a_time_with_no_units_is_accounted_for():
    log = read_log(b"Time to failure (h),Count\n410,2\n520,0\n630,1\n", LogOptions(prefer_lifetimes=True))
    assert ([row.number for row in log.rows], [note.row for note in log.skipped]) == ([2, 4], [3])
