import contextlib
import io
import tracemalloc
import zipfile

import pytest
import xlsxwriter
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from fmeca.core import limits
from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.cells import CellError, clean_text, number_of
from fmeca.tabular.readers import read_workbook
from tests.support import DATA

FILES = {path.name: path.read_bytes() for path in sorted((DATA / "worksheets").iterdir())}
OPTIONS = Options(scales=dict.fromkeys(STANDARD_CRITERIA, Scale(1, 10)))


def workbook(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Failure mode", "S", "O", "D"])
        sheet.write_row(1, 0, ["Leak", 6, 4, 3])
        fill(sheet)
    return content.getvalue()


def repacked(content, change):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return result.getvalue()


@pytest.mark.parametrize(
    ("text", "number"),
    [("2,5", 2.5), ("1 234,5", 1234.5), ("1\u202f234", 1234), ("7", 7), ("nan", None), ("1_0", None)],
)
def test_numbers_stored_as_text(text, number):
    assert number_of(clean_text(text)) == number


def test_formulas_give_their_cached_values_and_errors():
    def fill(sheet):
        sheet.write_formula(2, 0, "=1+1", None, 7)
        sheet.write_formula(2, 1, "=1/0", None, "#DIV/0!")

    row = read_workbook(workbook(fill)).sheets[0].rows[3]
    assert row[0] == 7
    assert isinstance(row[1], CellError)


def test_the_old_excel_format_reads_like_the_new():
    old, new = (read_worksheet(FILES[f"company-form.{kind}"], OPTIONS).rows for kind in ("xls", "xlsx"))
    assert old == new != []


def test_a_stray_cell_in_the_far_corner_costs_nothing():
    content = workbook(lambda sheet: sheet.write(1_048_575, 16_383, "x"))
    tracemalloc.start()
    rows = read_worksheet(content, OPTIONS).rows
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert [row.texts["failure_mode"] for row in rows] == ["Leak"]
    assert peak < 20 * 2**20


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"", "empty"),
        (lambda: FILES["company-form.xlsx"][:3000], "damaged"),
        (lambda: b"x" * (limits.UPLOAD_BYTES + 1), "larger than 25 MB"),
        (lambda: repacked(FILES["fmea-de.ods"], lambda name, part: part + b" " * 12 * 2**20), "unpacks to"),
        (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (lambda: b"%PDF-1.7\n\x00\x01\x02", "cannot be read"),
    ],
    ids=["empty", "cut short", "oversized", "highly compressed", "encrypted", "another kind"],
)
def test_a_file_that_cannot_be_opened_says_why(make, message):
    with pytest.raises(ValidationError, match=message):
        read_workbook(make())


@pytest.mark.parametrize("name", FILES)
@given(share=st.floats(0, 1), cut=st.integers(0, 30), put=st.binary(max_size=4) | st.sampled_from([b"9999999", b"-1"]))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(name, share, cut, put):
    def damage(content):
        at = int(share * len(content))
        return content[:at] + put + content[at + cut :]

    damaged = [damage(FILES[name])]
    if FILES[name].startswith(b"PK"):
        wanted = ("content.xml", "xl/worksheets/sheet2.xml", "xl/worksheets/sheet1.xml")
        damaged.append(repacked(FILES[name], lambda part, xml: damage(xml) if part in wanted else xml))
    for content in damaged:
        with contextlib.suppress(ValidationError):
            for row in read_worksheet(content, OPTIONS).rows:
                assert all(1 <= value <= 10 for value in row.ratings.values())
