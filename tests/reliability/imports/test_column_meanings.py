"""What a log's columns are taken to mean. The rows are made up, under headings that real exports have."""

import random
from datetime import datetime

import pytest

from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log

SAP_NOTIFICATIONS = """\
Notification,Notif.date,Description,Functional Loc.,Description,Equipment,Order,Breakdown,Breakdown dur.,\
Required Start,Malfunct. start,Start Malfn (T),Malfunct.end,Malfunction end,Required End,System status
101,14.03.2025,Torn,PL1-A,Line A,Conveyor,401,X,4,20.03.2025,13.03.2025,08:00:00,13.03.2025,12:00:00,28.03.2025,NOCO
102,15.03.2025,Leak,PL1-B,Line B,,,X,2.5,21.03.2025,15.03.2025,08:00:00,15.03.2025,10:30:00,29.03.2025,NOCO
"""
MAXIMO_ORDERS = """\
wonum,worktype,assetnum,location,reportdate,schedstart,schedfinish,actstart,actfinish,problemcode,actlabcost,\
actmatcost,estlabcost,downtime
1,CM,P1,A,2025-03-13 07:00,2025-03-20 08:00,2025-03-25 08:00,2025-03-13 08:00,2025-03-13 10:00,LEAK,100,50,80,1
2,CM,P2,B,2025-03-14 07:00,2025-03-21 08:00,2025-03-26 08:00,2025-03-14 08:00,2025-03-14 13:00,NOISE,10,5,80,0
"""


def read(text, **options):
    return read_log(text.encode(), LogOptions(**options))


def meanings(text):
    return [column.meaning for column in read(text).sheets[0].columns]


def hours(log):
    return [round(row.hours, 3) for row in log.rows]


def open_questions(log):
    return [question for question in log.questions if question.is_open and not question.topic]


def test_sap_notifications_start_with_the_fault_and_fall_back_on_the_location():
    log = read(SAP_NOTIFICATIONS)
    assert [(row.external_id, row.element, row.description, row.start, row.hours) for row in log.rows] == [
        ("101", "Conveyor", "Torn", datetime.fromisoformat("2025-03-13 08:00"), 4),
        ("102", "PL1-B", "Leak", datetime.fromisoformat("2025-03-15 08:00"), 2.5),
    ]
    assert not open_questions(log)


def test_maximo_orders_take_what_is_actual_and_not_the_flag_called_downtime():
    rows = read(MAXIMO_ORDERS).rows
    assert [(row.element, row.failure_mode, row.hours, row.cost) for row in rows] == [
        ("P1", "LEAK", 2, 150),
        ("P2", "NOISE", 5, 15),
    ]


@pytest.mark.parametrize("table", [SAP_NOTIFICATIONS, MAXIMO_ORDERS])
@pytest.mark.parametrize("seed", range(5))
def test_the_order_of_the_columns_changes_no_figure(table, seed):
    def figures(text):
        return [(row.external_id, row.element, row.start, row.hours, row.cost) for row in read(text).rows]

    rows = [line.split(",") for line in table.splitlines()]
    order = random.Random(seed).sample(range(len(rows[0])), len(rows[0]))
    assert figures("\n".join(",".join(row[index] for index in order) for row in rows)) == figures(table)


def test_the_items_of_a_notification_are_one_stop():
    log = read(
        "Notification,Equipment,Malfunct. start,Breakdown dur.,ObjPartCodeText,Prob. code text\n"
        "101,Pump,13.03.2025,4,Seal,Leak\n101,Pump,13.03.2025,4,Bearing,Noise\n102,Pump,13.03.2025,4,Seal,Leak\n"
    )
    assert [(row.external_id, row.hours, row.failure_mode, row.description) for row in log.rows] == [
        ("101", 4, "Leak", "Seal\nBearing\nNoise"),
        ("102", 4, "Leak", "Seal"),
    ]
    assert [note.row for note in log.skipped] == [3]


@pytest.mark.parametrize(
    "headings",
    [
        "Order,Equipment,Bas. start date,Basic fin. date",
        "Order,Equipment,Actual start,Actual Finish",
        "Auftrag,Techn. Platz,Eckstarttermin,Eckendtermin",
        "Ordre,Poste technique,Date début planifiée,Date fin planifiée",
        "Aviso,Equipo,Inicio deseado,Fin deseado",
        "work_order_id,asset_id,created_date,completed_date",
    ],
)
def test_the_days_of_an_order_date_it_but_give_no_downtime_unless_told_to(headings):
    text = f"{headings}\n401,Pump,2025-03-13,2025-03-15\n"
    [row] = read(text).rows
    assert (row.element, row.start.day, row.length_known) == ("Pump", 13, False)
    assert hours(read(text, columns={"D": "end"})) == [48]


@pytest.mark.parametrize(
    "headings",
    [
        "Macchina,Data guasto,Durata fermo (minuti),Costo",
        "Installatie,Storingsdatum,Stilstandtijd (min),Kosten",
        "Nama Mesin,Tanggal Kerusakan,Durasi (menit),Biaya",
        "设备名称,故障日期,停机时长(分钟),维修费用",
        "설비명,고장일자,정지시간(분),비용",
        "assetName,failureDate,downtimeMinutes,totalCost",
        "M/C No,B/D Date,BD mins,Cost (INR)",
        "Equipmnt,Start Dte,Dowtime (min),Cost",
        "Machine,Date,Minutes,Cost",
    ],
)
def test_headings_in_other_languages_and_spellings(headings):
    log = read(f"{headings}\nPress,2025-03-13,90,20\n")
    assert [(row.element, row.start.day, row.hours, row.cost) for row in log.rows] == [("Press", 13, 1.5, 20)]
    assert not open_questions(log)


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Time down,Time up", "08:00,09:30"),
        ("Stop,Start", "08:00,09:30"),
        ("Start time,Stop time", "08:00,09:30"),
        ("Start time,Stop time", "08:00,01:30"),
        ("Breakdown time,Repair start,Repair end", "08:00,08:45,09:30"),
        ("Heure d'arrêt,Heure de démarrage,Temps d'arrêt", "08:00,09:30,01:30"),
        ("Hora inic.des.,Hora in.avería,Hora fin avería", "06:00,08:00,09:30"),
    ],
)
def test_times_of_day_are_told_from_lengths(headings, cells):
    [row] = read(f"Machine,Date,{headings}\nPress,2025-03-13,{cells}\n").rows
    assert (row.start.hour, row.hours) == (8, 1.5)


@pytest.mark.parametrize(
    ("headings", "cells", "cost"),
    [
        ("Labour cost,Material cost", "10,20", 30),
        ("Labour cost,Material cost,Total cost", "10,20,35", 35),
        ("Parts cost,Repair cost,Labour cost", "10,30,20", 30),
        ("TotalPlnndCosts,Total act.costs", "10,20", 20),
        ("Cost center,Cost per hour,Cost", "4400,10,20", 20),
    ],
)
def test_costs_add_up_but_never_twice(headings, cells, cost):
    [row] = read(f"Machine,Date,{headings}\nPress,2025-03-13,{cells}\n").rows
    assert row.cost == cost


@pytest.mark.parametrize(
    ("heading", "cells", "meaning"),
    [
        ("Work order description", ("Repack gland", "Clear strainer"), "description"),
        ("Downtime ID", ("101", "102"), "external_id"),
        ("Order", ("1", "1"), "ignore"),
        ("Downtime reason", ("Jam", "Leak"), "reason"),
        ("System status", ("TECO", "DLFL"), "work_status"),
        ("Breakdown", ("X", ""), "breakdown"),
        ("Failure", ("1", "0"), "breakdown"),
        ("Class of job", ("Corrective", "Preventive"), "work_type"),
        ("Planned downtime (h)", ("2", "3"), "ignore"),
        ("Downtime minutes (per day)", ("20", "30"), "duration"),
        ("Downtime cost", ("200", "300"), "cost"),
        ("Hours at failure", ("200", "300"), "ignore"),
    ],
)
def test_a_meaning_rests_on_the_whole_heading_and_the_values(heading, cells, meaning):
    text = f"Machine,Date,{heading}\nPress,2025-03-13,{cells[0]}\nFan,2025-03-14,{cells[1]}\n"
    assert meanings(text) == ["element", "start", meaning]


def days(headings, cells, count=3):
    rows = [f"Press,2025-03-{13 + day}{cells}".replace("DAY", f"2025-03-{13 + day}") for day in range(count)]
    return "\n".join([f"Machine,{headings}", *rows])


@pytest.mark.parametrize(
    ("text", "hours_by_answer"),
    [
        (days("Start,End,Downtime (h)", " 08:00,DAY 16:00,2"), [2, 8]),
        (days("Date,Downtime (h),Stoppage (h)", ",2,5"), [2, 5, 7]),
        (days("Date,Total hours", ",900"), [900, 0]),
    ],
)
def test_rival_downtimes_are_asked_about_and_each_answer_works(text, hours_by_answer):
    [question] = open_questions(read(text))
    answered = [read(text, **answer.applied_to({})) for answer in question.answers]
    assert [hours(log)[0] for log in answered] == hours_by_answer
    assert not any(open_questions(log) for log in answered)


def test_one_downtime_in_two_units_is_no_question():
    log = read(days("Date,Downtime (h),Downtime (min)", ",1.5,90"))
    assert (hours(log), open_questions(log)) == ([1.5] * 3, [])


@pytest.mark.parametrize(
    "text",
    [
        "Part,Description,Qty,Unit price\nA1,Bearing,4,12.5\nA2,Seal,8,2.5\n",
        "timestamp,machine,temperature,vibration\n2025-03-13 08:00,M1,60.1,0.2\n2025-03-13 09:00,M1,61.1,0.3\n",
        "Asset,Manufacturer,Install date,Operating hours\nA1,Acme,2019-03-13,12000\nA2,Acme,2018-03-13,22000\n",
        "Machine,Operating hours,Number of failures\nA1,12000,3\nA2,22000,5\n",
    ],
)
def test_a_table_that_may_be_no_log_is_read_only_on_a_yes(text):
    [question] = open_questions(read(text))
    yes, no = (read(text, **answer.applied_to({})) for answer in question.answers)
    assert yes.rows
    assert not yes.is_blocked
    assert no.kind != yes.kind or no.is_blocked


def test_a_log_with_columns_for_its_calendar_is_no_question():
    log = read(days("Date,Duration (h),Year,Month,Week,Priority,Model", ",2,2025,3,11,1,X2"))
    assert (hours(log), open_questions(log)) == ([2] * 3, [])


def test_a_chosen_meaning_that_the_values_rule_out_is_refused():
    log = read(days("Date,Crew", ",Nights"), columns={"Crew": "duration"})
    assert [str(note) for note in log.errors] == [
        "“Crew” (column C) cannot be “Downtime”: it holds values such as “Nights”."
    ]


def test_a_description_of_the_downtime_is_a_description():
    log = read("Date,Machine,Downtime (h),Downtime description,Duration text\n2025-03-04,Pump,2,Seal torn,2 h\n")
    assert [row.description for row in log.rows] == ["Seal torn"]


def test_a_second_column_may_class_the_work_as_planned():
    rows = (
        "2025-03-04,Pump,2,Corrective,Unplanned\n2025-03-05,Pump,2,Corrective,Planned\n2025-03-06,Fan,1,Corrective,\n"
    )
    log = read("Date,Machine,Downtime (h),Work type,Work classification\n" + rows)
    assert [row.planned for row in log.rows] == [False, True, False]


def test_a_scheduled_downtime_of_zero_is_no_answer_to_whether_it_was_planned():
    rows = "2025-03-04,Pump,0,2,Corrective\n2025-03-05,Pump,0,2,Preventive\n"
    log = read("Date,Machine,Scheduled downtime duration,Unscheduled downtime (h),Work type\n" + rows)
    assert [row.planned for row in log.rows] == [False, True]


def test_a_uuid_describes_nothing():
    row = "2025-03-04,Pump,2,Seal torn,00000000-aaaa-4bbb-8ccc-000000000001\n"
    assert read("Date,Machine,Downtime (h),Reason,Reason UniversalID\n" + row).rows[0].description == "Seal torn"


def test_a_problem_code_beside_a_failure_code_joins_the_description():
    content = b"ASSETNUM,DESCRIPTION,ACTSTART,FAILURECODE,PROBLEMCODE\nP-1,Seal worn,2025-03-13 08:00,PUMPS,LEAK"
    [row] = read_log(content).rows
    assert (row.failure_mode, row.description) == ("PUMPS", "Seal worn\nLEAK")
