import json

import pytest

from fmeca.domain.examples.studies import load_examples
from fmeca.methods.maths import criticality
from fmeca.models import System
from tests.support import EXAMPLES, import_file

FACTORS = ("frequency_factor", "downtime_factor", "scrap_factor", "safety_factor", "protection_factor")
CF_HEADER = "Failure mode,Frequency factor,Downtime factor,Scrap factor,Safety factor,Protection factor\n"
MIL = (
    "Element,Failure mode,Severity class,Beta,Alpha,Failure rate,Operating time\n"
    "Valve,Open,II,0.5,0.3,7.2e-6,1\nValve,Shut,II,0.5,0.2,7.2e-6,1\nValve,Leak,IV,1,0.4,7.2e-6,1\n"
)


@pytest.fixture
def rank(command):
    def run(file, method):
        answer = json.loads(command("rank", file, "--method", method, "--format", "json"))
        return {row["ref"]: row for row in answer["results"]}, answer["warnings"]

    return run


def test_the_loaders_critical_breakdown_modes(rank, admin):
    load_examples()
    stored = admin.ranking(System.objects.get(example="loader"), "by=risk-priority-code")
    for rows in (stored, rank(EXAMPLES / "loader.csv", "risk-priority-code")[0]):
        codes = {ref: row["risk_priority_code"] for ref, row in rows.items()}
        assert {ref: code for ref, code in codes.items() if code >= 2} == {"F2": 2, "F3": 2}
        assert criticality.critical_index((r["severity"], r["occurrence"], r["detection"]) for r in rows.values()) == 7


def test_a_new_rating_that_moves_the_index_recodes_every_mode(facilitator, system):
    facilitator.edit(f"systems/{system.pk}/", methods=["rpn", "risk-priority-code"])
    import_file(facilitator, system, "Ref,Failure mode,S,O,D\nA,Leak,6,6,6\nB,Wear,9,9,2\n")
    assert facilitator.ranking(system)["A"]["risk_priority_code"] == 3
    facilitator.edit(f"failure-modes/{system.failure_modes.get(ref='B').pk}/", detection=8)
    assert facilitator.ranking(system)["A"]["risk_priority_code"] == 0


def test_the_coffee_makers_high_zone(admin):
    load_examples()
    system = System.objects.get(example="coffee-maker")
    rows = admin.ranking(system, "by=criticality-number")
    assert sum(row["criticality_number"] is not None for row in rows.values()) == 8
    matrix = admin.get(f"systems/{system.pk}/matrices/criticality-number/")
    high = [
        pk for row in matrix["rows"] for cell in row["cells"] if cell["zone"] == "H" for pk in cell["failure_modes"]
    ]
    found = {ref: (row["criticality_number"], row["rpn"]) for ref, row in rows.items() if row["id"] in high}
    assert found == {"C8": (8, 288), "C10": (8, 270), "C13": (8, 300)}


@pytest.mark.parametrize(
    ("probability", "number"), [(1e-5, 1), (1.1e-5, 2), (1e-4, 2), (1.1e-4, 3), (1e-2, 3), (1.1e-2, 4)]
)
def test_probability_numbers(probability, number, rank):
    rows, __ = rank(f"Failure mode,SN,Failure probability\nLeak,3,{probability}\n".encode(), "criticality-number")
    assert rows["F1"]["criticality_number"] == 3 * number


def test_mode_and_item_criticality(rank, facilitator, system):
    import_file(facilitator, system, MIL)
    rows, warnings = rank(MIL.encode(), "mil-std-1629a")
    for found in (rows, facilitator.ranking(system)):
        assert list(found) == ["F1", "F2", "F3"]
        assert [row["mode_criticality"] for row in found.values()] == pytest.approx([1.08e-6, 0.72e-6, 2.88e-6])
    assert rows["F1"]["item_criticality"] == pytest.approx(1.80e-6)
    assert "0.9" in warnings[0]
    [element] = facilitator.get(f"systems/{system.pk}/roll-up/")["results"][0]["elements"]
    assert element["item_criticality"] == pytest.approx({"II": 1.80e-6, "IV": 2.88e-6})
    assert element["ratio_sum"] == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("share", "level"),
    [("0.21", "A"), ("0.20", "B"), ("0.11", "B"), ("0.10", "C"), ("0.01", "D"), ("0.0011", "D"), ("0.001", "E")],
)
def test_probability_levels(share, level):
    assert "EDCBA"[criticality.probability_level(criticality.Decimal(share)) - 1] == level


#: The five factors, their CF, and the practice. Each edge has a row on it and the nearest easy one below.
BANDS = [
    ((10, 4, 1, 5, 10), 1000, "Time-based and condition-based", "Daily, or twice a day"),
    ((3, 10, 5, 18.3, 10), 999, "Condition-based", "Daily, or twice a week"),
    ((10, 4, 1, 5, 5), 500, "Condition-based", "Daily, or twice a week"),
    ((9, 5, 1, 5, 5), 495, "Condition-based", "Weekly"),
    ((10, 4, 1, 5, 2), 200, "Condition-based", "Weekly"),
    ((9, 5, 1, 5, 2), 198, "Condition-based, or run to failure", "Monthly or fortnightly"),
    ((5, 4, 1, 5, 1), 50, "Condition-based, or run to failure", "Monthly or fortnightly"),
    ((7, 1, 1, 5, 1), 49, "Run to failure", "At failure"),
]


def test_each_edge_of_the_criticality_factors_bands(rank, facilitator, system):
    content = CF_HEADER + "".join(f"Mode {cf},{','.join(map(str, factors))}\n" for factors, cf, *__ in BANDS)
    import_file(facilitator, system, content)
    for rows in (facilitator.ranking(system), rank(content.encode(), "criticality-factor")[0]):
        found = [
            (r["criticality_factor"], r["maintenance_practice"], r["maintenance_frequency"]) for r in rows.values()
        ]
        assert found == [band[1:] for band in BANDS]


@pytest.mark.parametrize(("key", "top"), list(zip(FACTORS, (15, 10, 5, 20, 10), strict=True)))
def test_a_factor_out_of_range_names_its_field(key, top, facilitator, system, mode):
    facilitator.edit(f"systems/{system.pk}/", ranking_method="criticality-factor")
    facilitator.edit(f"failure-modes/{mode.pk}/", other_ratings={key: top})
    for wrong in (0, top + 1):
        assert (
            f"from 1 to {top}" in facilitator.edit(f"failure-modes/{mode.pk}/", 400, other_ratings={key: wrong})[key][0]
        )
