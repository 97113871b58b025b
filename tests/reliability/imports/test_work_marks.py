import pytest
from django.core.management import CommandError

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log


def log_with(headings, *rows):
    """A stop of one hour for each row, on a pump of its own."""
    lines = [f"Pump {number};2025-01-01 08:00;1;{row}" for number, row in enumerate(rows)]
    return "\n".join([f"Equipment;Start;Downtime (h);{headings}", *lines]).encode()


def read(headings, *rows, marks=None, **columns):
    return read_log(log_with(headings, *rows), LogOptions(work_types=marks or {}, columns=columns))


def listed(log):
    return {question.subject: (question.rows, question.taken) for question in log.questions if question.topic}


def failures(log):
    return sum(1 for row in log.rows if not row.planned)


def test_each_type_is_listed_once_with_its_count():
    log = read(
        "Type", *["Preventive"] * 200, *["Overhaul"] * 3, "Cleaning", "Corrective", "CORRECTIVE", "Replacement", ""
    )
    assert listed(log) == {
        "Preventive": (200, "planned"),
        "Overhaul": (3, "renewal"),
        "Corrective": (2, "failure"),
        "Cleaning": (1, "planned"),
        "Replacement": (1, "failure"),
        "(empty)": (1, "failure"),
    }
    assert {guess.subject for guess in log.guesses} == {"Replacement", "(empty)"}
    assert not log.is_blocked


@pytest.mark.parametrize("meaning", ["work_type", "reason"])
@pytest.mark.parametrize(
    ("values", "mark"),
    [
        ("Changeover;Set-up;Lunch break;Break;Shift change;Rüsten;Pausa;Cambio de formato;换模;휴식", "planned"),
        ("Preventive maintenance;Preditiva;Manutenzione programmata;Preventief onderhoud;예방정비", "planned"),
        ("No orders;Material shortage;Waiting for operator;Idle;Cancelled;Falta de material;待料", "ignore"),
        ("Belt break;Web break;Setup error;Can jam;No power;Unplanned cleaning;Guasto;非计划停机;고장", "failure"),
    ],
)
def test_what_is_no_failure(meaning, values, mark):
    names = values.split(";")
    assert listed(read("Why", *names, Why=meaning)) == dict.fromkeys(names, (1, mark))


def test_a_changeover_or_a_break_renews_nothing():
    assert [row.renews for row in read("Type", "Die change", "Shift change", "Break").rows] == [False] * 3


def test_poor_maintenance_is_a_reason_for_failing():
    reasons = ["Lack of preventive maintenance", "Poor lubrication", "Seized after overhaul", "Stopped 3 PM"]
    assert failures(read("Why", *reasons, "Inspection - leak fixed", Why="reason")) == 5


def test_the_marks_that_someone_gives_decide():
    marks = {"overhaul": "planned", "Job A": "renewal", "Inspection": "failure", "Corrective": "ignore"}
    log = read("Type", "Overhaul", "Job A", "Inspection", "Corrective", marks=marks)
    assert [(row.planned, row.renews) for row in log.rows] == [(True, False), (True, True), (False, None)]
    assert [str(note) for note in log.skipped] == ["Row 5: Its “Type” is “Corrective”, and such rows are ignored."]
    assert not log.guesses


def test_a_sites_own_order_types_are_asked_about_and_each_answer_works():
    log = read("Order Type", "PM01", "PM01", "PM02", "ZM03")
    assert [question.subject for question in log.open_questions] == ["PM01", "PM02", "ZM03"]
    for answer in log.open_questions[1].answers:
        answered = read("Order Type", "PM01", "PM02", marks={"PM01": "failure", answer.subject: answer.value})
        assert not answered.is_blocked
        assert failures(answered) == (2 if answer.value == "failure" else 1)


def test_a_list_of_one_order_type_and_codes_of_faults_raise_no_question():
    assert not read("Order Type", "PM01", "PM01").is_blocked
    assert not read("Category", "E01", "M2", "F3", Category="work_type").is_blocked


def test_cancelled_and_deleted_orders_are_left_out_even_without_dates():
    content = log_with("Type;State", "CM;COMP", "CM;CAN", "CM;TECO DLFL PRC", "CM;Annulé") + b"\nFan;;;CM;CAN"
    log = read_log(content, LogOptions(columns={"State": "work_status"}))
    assert [row.number for row in log.rows] == [2]
    assert [note.row for note in log.skipped] == [3, 4, 5, 6]
    assert not log.left_out
    assert failures(read_log(content, LogOptions(columns={"State": "work_status"}, work_types={"Annulé": "keep"}))) == 2


def test_a_reason_beside_a_type():
    rows = [
        "Unplanned;Changeover",
        "Corrective;Inspection",
        "Stop;Preventive maintenance",
        "Preventive;Other",
        "Other;",
    ]
    log = read("Type;Why", *rows, Why="reason")
    assert [bool(row.planned) for row in log.rows] == [True, False, True, True, False]

    log = read("Type;Why", *rows, Why="reason", marks={"Why: Other": "ignore"})
    assert [note.row for note in log.skipped] == [5]


def test_a_corrective_job_is_a_failure_although_it_is_not_flagged_as_a_breakdown():
    log = read("Type;Breakdown", "Corrective;", "Preventive;", "Preventive;X", "Routine round;")
    assert [row.planned for row in log.rows] == [False, True, False, True]


def test_where_few_rows_are_flagged_as_breakdowns_the_others_are_asked_about():
    rows = ["X"] * 3 + [""] * 40
    [question] = read("Breakdown", *rows).open_questions
    assert (question.subject, question.rows) == ("(empty)", 40)
    assert failures(read("Breakdown", *rows, marks={"(empty)": "failure"})) == 43
    assert failures(read("Breakdown", *rows, marks={"(empty)": "ignore"})) == 3


def test_without_types_a_description_that_names_only_planned_work_decides():
    texts = ["Monthly preventive maintenance", "Changeover", "Inspection found a crack", "Stopped at 3 PM", "Seal leak"]
    log = read("Description", *texts)
    assert listed(log) == dict.fromkeys(texts[:2], (1, "planned"))
    assert failures(log) == 3


def test_free_text_lists_only_what_is_no_failure_and_says_so():
    log = read("Why", *(f"Fault {number}" for number in range(300)), "Lunch", Why="reason")
    assert listed(log) == {"Lunch": (1, "planned")}
    assert any("has 301 different values" in note.text for note in log.warnings)


def test_the_command_names_its_flag_and_takes_the_answers(downtime):
    content = log_with("Order Type", "PM01", "PM02", "PM02")
    with pytest.raises(CommandError, match="--work-type PM02=planned"):
        downtime(content)
    result = downtime(content, "--work-type", "PM01=failure", "--work-type", "PM02=planned")
    assert (result["failures"], result["downtime_hours"]) == (1, 1)
    assert "The values of “Order Type”, read as “Planned”: “PM02” (2)." in result["warnings"]


def test_the_api_names_its_field_and_takes_the_answers(upload, stored):
    content = log_with("Order Type", "PM01", "PM02")
    assert 'work_types={"PM02": "renewal"}' in upload(content, 400)["file"][1]
    assert stored("planned") == []
    upload(content, work_types='{"PM01": "failure", "PM02": "renewal"}')
    assert stored("planned", "renews") == [(False, None), (True, True)]


def test_under_a_heading_of_failures_servicing_is_a_kind_of_failure():
    assert failures(read("Type_Panne", "Lubrification", "Def. Lubrification", "Fuite", Type_Panne="work_type")) == 3


def test_a_reason_that_names_no_fault_is_shown_as_a_guess():
    log = read("Why", "Motor fault", "Red signal", Why="reason")
    assert [guess.subject for guess in log.guesses] == ["Red signal"]


def test_in_a_production_log_the_rows_without_a_reason_are_asked_about():
    [question] = read("Why", "Changeover", "Jam", *[""] * 30, Why="reason").open_questions
    assert question.subject == "(empty)"
    assert not read("Why", "Jam", "Leak", *[""] * 30, Why="reason").is_blocked


def test_the_days_of_a_daily_log_on_which_nothing_stopped_are_no_failures():
    minutes = [0, 0, 45, 0, 0, 0, 30, 0]
    rows = [f"2025-03-{day:02};Press;{count}" for day, count in enumerate(minutes, 1)]
    content = "\n".join(["Date;Machine;Downtime (min)", *rows]).encode()
    log = read_log(content)
    assert (failures(log), listed(log)) == (2, {"0": (6, "ignore")})
    assert failures(read_log(content, LogOptions(work_types={"0": "keep"}))) == 8


def test_in_a_log_of_every_stop_a_reason_that_names_no_fault_is_asked_about():
    reasons = ["Breakdown", "Hose leak", "Bad weather", "Maintenance", "Blasting"]
    log = read("Why", *reasons, Why="reason")
    assert {question.subject for question in log.open_questions} == {"Maintenance", "Blasting"}

    log = read("Why", *reasons, Why="reason", marks={"Maintenance": "planned", "*": "ignore"})
    assert not log.is_blocked
    assert [row.planned for row in log.rows] == [False, False, True]


def test_in_a_log_of_maintenance_it_is_not():
    assert not read("Why", "Motor failure", "Sensor", "Preventive maintenance", Why="reason").is_blocked
    assert not read("Type", "Mechanical", "Sensor", "Changeover").is_blocked


def test_order_types_in_letters_are_asked_about_unless_they_are_known_words():
    log = read("Order Type", "PRM", "CRM", "PM", "CM", "MECH", "LEAK")
    assert {question.subject for question in log.open_questions} == {"PRM", "CRM"}


@pytest.mark.parametrize("heading", ["Causa", "Zq"])
def test_a_list_of_faults_and_other_stops_is_the_reason_whatever_its_heading(heading):
    log = read(heading, *["Falla de máquina", "Cambio de formato", "Ajustes de calidad"] * 4)
    assert [question.subject for question in log.open_questions] == ["Ajustes de calidad"]


def test_a_type_that_denies_a_repair_is_asked_about():
    log = read("Type", "Reactive", "Non-Repair", "Non-scheduled", "No power")
    assert [question.subject for question in log.open_questions] == ["Non-Repair"]


@pytest.mark.parametrize("heading", ["Planned/Unplanned", "P/U"])
def test_letters_that_say_whether_a_stop_was_planned_are_asked_about(heading):
    assert [question.subject for question in read(heading, "U", "U", "P").open_questions] == ["U", "P"]


def test_sap_statuses_in_another_language_are_shown_as_guesses():
    log = read("State", "TECO CNF", "MSEN ORDA", "MSEN MREL", State="work_status")
    assert {guess.subject: guess.taken for guess in log.guesses} == {"MSEN ORDA": "keep", "MSEN MREL": "ignore"}
