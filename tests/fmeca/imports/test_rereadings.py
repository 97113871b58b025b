"""A worksheet that is imported again, read otherwise than the first time. The rows are made up."""

import json

import pytest

from tests.fmeca.imports.test_updating import counts, modes_of, open_subjects
from tests.support import import_file

HEADER = "No,Element,Failure mode,Cause,Effect,Severity,Occurrence,Detection\n"
LEAK = HEADER + "A7,Seal,Leak,Dry running,Spill,6,4,3\n"


@pytest.fixture
def send(facilitator, system):
    def worksheet(text, columns, **fields):
        return import_file(facilitator, system, text, columns=json.dumps({"No": "ignore", **columns}), **fields)

    return worksheet


def test_a_row_is_found_without_the_reference_that_it_was_stored_under(send, system):
    send(LEAK, {"No": "ref"})
    assert counts(send(LEAK, {})) == (0, 0, 1)
    assert modes_of(system) == {"A7": "Leak"}


def test_markup_makes_no_other_row(send, system):
    send(LEAK.replace("Dry running", "`Dry` [running](notes.md)"), {})
    assert counts(send(LEAK, {})) == (0, 1, 0)


@pytest.mark.parametrize(
    ("first", "second"), [({"Cause": "ignore"}, {}), ({"Element": "ignore"}, {}), ({}, {"No": "ref"})]
)
@pytest.mark.parametrize(("answer", "count"), [("update", 1), ("add", 2)])
def test_a_column_that_was_not_read_is_a_question(first, second, answer, count, send, system):
    send(LEAK, first)
    assert open_subjects(send(LEAK, second, preview=True)) == ["F1"]
    send(LEAK, second, matches=json.dumps({"F1": answer}))
    assert len(modes_of(system)) == count


def test_another_cause_is_another_row(send):
    send(LEAK, {})
    assert counts(send(LEAK.replace("Dry running", "Wear"), {})) == (1, 0, 0)
