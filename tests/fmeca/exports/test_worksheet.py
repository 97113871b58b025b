import io
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from fmeca.domain.examples.studies import load_examples
from fmeca.domain.systems.changes import create_system
from fmeca.models import System
from fmeca.tabular.cells import clean_text
from tests.support import import_file

FORMATS = ["format=xlsx", "format=csv", "format=csv&semicolons=true"]
KEPT = ("ref", "subset", "element", "failure_mode", "cause", "effect", "severity", "occurrence", "detection")


def export(person, system, query):
    response = person.api.get(f"/api/v1/systems/{system.pk}/export/?{query}")
    assert response.status_code == 200
    return response.getvalue()


def rows_of(person, system, names=KEPT):
    rows = person.get(f"systems/{system.pk}/failure-modes/")["results"]
    return [{name: row[name] for name in names} for row in rows]


def check_round_trip(person, system, query, names=KEPT):
    content = export(person, system, query)
    again = import_file(person, system, content)
    assert (again["added"], again["updated"], again["differences"]) == (0, 0, [])
    other = create_system(actor=person.user, name="Other")
    import_file(person, other, content)
    assert rows_of(person, other, names) == rows_of(person, system, names)


@pytest.mark.parametrize("query", FORMATS)
def test_the_examples_come_back_unchanged(query, admin):
    load_examples()
    for system in list(System.objects.exclude(failure_modes=None)):
        check_round_trip(admin, system, query, (*KEPT, "function", "recommended_action", "other_ratings"))


tricky = st.sampled_from(["=1+1", "+33 1", "-5", "@SUM(A1)", "'=a", "0012", "1,5", 'a;"b', "a\nb", "Total", "_x0041_"])
texts = tricky | st.text("aé=+-@'\",; 1<&", max_size=8).map(lambda text: clean_text(f"{text}z"))
ratings = st.none() | st.integers(10, 100).map(lambda tenths: Decimal(tenths) / 10)
rows = st.fixed_dictionaries(dict.fromkeys(KEPT[1:6], texts) | dict.fromkeys(KEPT[6:], ratings))


@pytest.mark.parametrize("query", FORMATS)
@settings(max_examples=12, phases=[Phase.generate], suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(rows, min_size=1, max_size=4))
def test_any_worksheet_comes_back_unchanged(query, facilitator, written):
    system = create_system(actor=facilitator.user, name="Mill")
    for row in written:
        places = {name: " ".join(row[name].split()) for name in ("subset", "element")}
        facilitator.post(f"systems/{system.pk}/failure-modes/", row | places, 201)
    check_round_trip(facilitator, system, query)


def test_only_the_rpn_is_a_formula(facilitator, crusher):
    facilitator.edit(f"failure-modes/{crusher.failure_modes.get(ref='F1').pk}/", failure_mode="=1+1", cause="@A1")
    book = openpyxl.load_workbook(io.BytesIO(export(facilitator, crusher, "format=xlsx")))
    assert book.sheetnames == ["Worksheet", "Ranking", "Matrices", "Actions", "Scales"]
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {cell.data_type for cell in cells if cell.value in ("=1+1", "@A1")} == {"s"}
    assert sum(cell.data_type == "f" for cell in cells) == 15
    sheet = book["Worksheet"]
    assert sheet.freeze_panes
    assert sheet.auto_filter.ref
    assert sheet.page_setup.orientation == "landscape"
    text = export(facilitator, crusher, "format=csv").decode()
    assert text.startswith("\ufeff")
    assert ",'=1+1,'@A1," in text


def test_the_blank_template_can_be_filled_in(facilitator, system):
    book = openpyxl.load_workbook(io.BytesIO(export(facilitator, system, "format=xlsx&blank=true")))
    header = next(row for row in book.active if row[0].value == "Ref")
    typed = {"Failure mode": "Leak", "Severity": 6, "Occurrence": 4, "Detection": 3}
    for cell in (cell for cell in header if cell.value in typed):
        cell.offset(1).value = typed[cell.value]
    book.save(filled := io.BytesIO())
    assert import_file(facilitator, system, filled.getvalue())["added"] == 1
    assert facilitator.ranking(system)["F1"]["rpn"] == 72
