import io

import openpyxl
import pytest

from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.domain.scoring.inputs import scales_of
from reliability.domain.imports.reading import read_log
from tests.support import LOGS


def test_the_workbook_holds_the_log(upload, facilitator, system):
    upload((LOGS / "pannes-fr.csv").read_bytes())
    content = facilitator.api.get(f"/api/v1/systems/{system.pk}/export/").getvalue()
    assert openpyxl.load_workbook(io.BytesIO(content))["Downtime"]["A5"].value == "Portique 10 t"
    assert upload(content, sheets=["Log"]).items() >= {"added": 0, "unchanged": 6}.items()


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_system_and_its_months_have_a_sheet_that_no_importer_reads(upload, observe, facilitator, system, language):
    upload("Element,Start,Downtime (h)\nPump,2025-01-13 08:00,10\nFan,2025-01-13 13:00,10\n")
    observe("2025-01-01", "2025-02-28")
    path = f"/api/v1/systems/{system.pk}/export/"
    content = facilitator.api.get(path, headers={"Accept-Language": language}).getvalue()
    book = openpyxl.load_workbook(io.BytesIO(content))
    place = next(place for place, sheet in enumerate(book) if sheet["A6"].value == "2025-01")
    elements, ours = book.worksheets[place - 1 : place + 1]

    whole, january, february = ours.iter_rows(min_row=5, values_only=True)
    assert "2025-02-28" in whole[0]
    assert (whole[1:5], january[1:5], february[1:3]) == ((1, 15, 0, 59 * 24 - 15), (1, 15, 0, 31 * 24 - 15), (0, 0))
    assert elements["S5"].value == whole[0]
    assert elements["I4"].value in ("Inherent availability", "Disponibilité intrinsèque")

    log = read_log(content)
    assert [(row.element, row.hours) for row in log.rows] == [("Fan", 10), ("Pump", 10)]
    worksheet = read_worksheet(content, Options(scales=scales_of(system.criteria.all())))
    for reading in (log, worksheet):
        assert all(sheet.left_out for sheet in reading.sheets if sheet.name == ours.title)
        assert not [note for note in reading.warnings if note.sheet == ours.title]
