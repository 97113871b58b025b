import pytest

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log


def read(*rows, headings="Type"):
    lines = [f"Drive belt;2025-01-01 08:00;2;{row}" for row in rows]
    return read_log("\n".join([f"Element;Start;Downtime (h);{headings}", *lines]).encode())


def readings(log):
    return [(bool(row.planned), row.renews) for row in log.rows]


@pytest.mark.parametrize(
    ("work_types", "expected"),
    [
        ("Planned replacement;Overhaul;Scheduled exchange;Remplacement préventif;Geplanter Austausch", (True, True)),
        ("Révision générale;Cambio programado;Troca preventiva", (True, True)),
        ("Inspection;Lubrication;Cleaning;Calibration;Changeover;Graissage;Changement de format", (True, False)),
        ("Limpieza;Inspeção;Reinigung;PM inspection", (True, False)),
        ("Preventive;PM;Préventif;Wartung;Planned filter replacement;Inspection and overhaul", (True, None)),
        ("Corrective;Replacement;Emergency replacement;Unplanned cleaning;Lubrication fault", (False, None)),
    ],
)
def test_types_of_work(work_types, expected):
    names = work_types.split(";")
    assert readings(read(*names)) == [expected] * len(names)


def test_lubrication_among_trades_is_a_kind_of_failure():
    assert readings(read("Mechanical", "Electrical", "Lubrication")) == [(False, None)] * 3


@pytest.mark.parametrize(
    ("description", "renews"),
    [
        ("Replace belt", True),
        ("Replaced the drive belts with new", True),
        ("Replaced", True),
        ("Annual overhaul", True),
        ("Checked and greased", False),
        ("Inspect and replace if worn", None),
        ("Replace if worn", None),
        ("Belt not replaced", None),
        ("Oil change", None),
        ("Replace filter", None),
        ("Replace belt guard", None),
        ("Inspected, fitted a new one", None),
        ("", None),
    ],
)
def test_descriptions(description, renews):
    log = read(f"Preventive;{description}", f"Corrective;{description}", headings="Type;Description")
    assert readings(log) == [(True, renews), (False, None)]


def test_a_description_may_name_the_element_that_the_user_chose():
    content = b"Start,Downtime (h),Type,Description\n2025-01-01 08:00,2,Preventive,Replace belt\n"
    assert readings(read_log(content, LogOptions(element="Belt"))) == [(True, True)]


def test_a_column_of_yes_and_no_decides():
    log = read("Overhaul;No", "Inspection;Oui", "Overhaul;", "Overhaul;Not said", "PM;Partly", headings="Type;Renews")
    assert [row.renews for row in log.rows] == [False, True, True, None, None]
    assert "Row 6: “Renews” must be yes or no, not “Partly”. It was left out." in map(str, log.warnings)


def test_a_replacement_that_is_marked_as_planned_renews():
    assert readings(read("Replacement;Yes", "Replacement;No", headings="Type;Planned")) == [(True, True), (False, None)]


@pytest.mark.parametrize(
    "work_types",
    [
        "Repair after inspection;PM follow-up repair;Failed inspection;Found on PM;Overdue PM damage;Reactive cleaning",
        "Repair after scheduled inspection;Repair after planned stop;Inspection findings;PM defect",
        "Réparation suite à inspection;Défaut trouvé en préventif;Dépannage après visite programmée",
        "Reparación tras inspección;Daño en preventivo;Reparo após inspeção;Schaden bei Wartung;Reparatur nach Wartung",
    ],
)
def test_a_repair_or_a_finding_is_a_failure_and_is_named(work_types):
    names = work_types.split(";")
    log = read(*names)
    assert readings(log) == [(False, None)] * len(names)
    assert {question.subject: question.taken for question in log.questions} == dict.fromkeys(names, "failure")


def test_a_repair_that_was_itself_planned_stays_planned():
    names = [
        "Planned repair",
        "Scheduled repair",
        "Réparation planifiée",
        "Reparación programada",
        "Geplante Reparatur",
    ]
    assert readings(read(*names)) == [(True, None)] * len(names)
