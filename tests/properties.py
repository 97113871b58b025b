"""What the property tests of worksheets and logs share: changes to a file that should not change its result."""

from collections import Counter
from datetime import datetime, timedelta

from fmeca.tabular.questions import Confidence
from tests import workbooks

WRITERS = [
    workbooks.as_csv,
    workbooks.as_xlsx,
    workbooks.as_ods,
    workbooks.as_docx,
    workbooks.as_html,
    workbooks.as_markdown,
]


def _small_number(random):
    return random.randint(1, 4)


def _amount(random):
    return round(random.uniform(20, 900), 1)


def _code(random):
    return f"{random.choice('ABC')}-{random.randint(100, 104)}"


def _day(random):
    return datetime.fromisoformat("2023-01-01") + timedelta(days=random.randint(0, 300))


def _one_of(*words):
    return lambda random: random.choice(words)


#: By heading, what makes one of its values.
UNRELATED_COLUMNS = {
    "Gate number": _small_number,
    "Shift no": _small_number,
    "Cost centre": lambda random: random.choice([4100, 4200, 4350]),
    "Order date": _day,
    "Print date": _day,
    "Drawing number": _code,
    "Batch ID": _code,
    "Supplier code": _code,
    "Floor": _small_number,
    "Page": _small_number,
    "Ambient temperature": _amount,
    "Weight (kg)": _amount,
    "Lead time (days)": _small_number,
    "Operator age": lambda random: random.randint(20, 60),
    "Weather": _one_of("Dry", "Rain", "Frost"),
    "Paper type": _one_of("Kraft", "Liner", "Fluting"),
    "Photo taken": _one_of("Yes", "No"),
}


def with_column(rows, heading, random):
    place = random.randint(0, len(rows[0]))
    cells = [heading, *(UNRELATED_COLUMNS[heading](random) for __ in rows[1:])]
    return [[*row[:place], cell, *row[place:]] for row, cell in zip(rows, cells, strict=True)]


def with_columns_shuffled(rows, random):
    order = random.sample(range(len(rows[0])), len(rows[0]))
    return [[row[index] for index in order] for row in rows]


def shuffled(sheets, random):
    return dict(random.sample(list(sheets.items()), len(sheets)))


def _said(reading):
    doubts = [question for question in reading.questions if question.confidence != Confidence.SURE]
    return {str(message) for message in (*reading.warnings, *reading.errors, *doubts)}


def newly_says(reading, before, heading):
    """Whether it has a question, a warning or an error about that column, which the other reading has not."""
    return any(f"“{heading}”" in message for message in _said(reading) - _said(before))


def rows_not_accounted_for(sheets, reading, rows_read):
    """Each filled row must be exactly one of these: a header, read, skipped, or on a sheet that is left out.

    `rows_read` has the sheet and number of each row that was read, or that a warning leaves out.
    """
    left_out = {report.name for report in reading.sheets if report.left_out}
    filled = Counter(
        (name, number)
        for name, rows in sheets.items()
        for number, row in enumerate(rows, 1)
        if name not in left_out and any(cell is not None for cell in row)
    )
    accounted = Counter(rows_read)
    accounted.update((note.sheet, note.row) for note in reading.skipped if note.text)
    accounted.update((report.name, report.header_row) for report in reading.sheets if not report.left_out)
    return sorted((filled - accounted) + (accounted - filled))
