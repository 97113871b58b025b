"""What the tests of safety cover share."""

import io

import openpyxl

from tests.reliability.rcm.answers import all_no

NO_CHECK = "Its analysis chose an operational check, and no such task exists."


def choosing(*task_types, category=8):
    return all_no(category) | {task_type: {"applies": True, "reason": "It works"} for task_type in task_types}


def download(person, path):
    return person.api.get(f"/api/v1/{path}").getvalue()


def sheet_rows(content, name):
    return list(openpyxl.load_workbook(io.BytesIO(content))[name].iter_rows(min_row=5, values_only=True))
