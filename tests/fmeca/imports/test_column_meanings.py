"""What the columns of a worksheet are taken to mean, and what is asked about them."""

import random

import pytest

from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA

SOD = [(8, 3, 5), (7, 4, 3), (4, 5, 2)]
AFTER = [(8, 2, 2), (7, 2, 1), (4, 1, 2)]
TEXTS = [
    ("Fan", "Blade cracks", "Fatigue", "Kiln stops"),
    ("Fan", "Bearing seizes", "Dry grease", "Fan trips"),
    ("Screw", "Flight wears", "Abrasion", "Hopper fills"),
]
ACTIONS = ["Inspect", "Grease", "Measure"]
USUAL = "Element;Failure mode;Cause;Effect;Severity;Occurrence;Detection"


def study(header=USUAL):
    """Its columns, each with its heading first."""
    rows = [(*texts, *ratings) for texts, ratings in zip(TEXTS, SOD, strict=True)]
    return list(zip(header.split(";"), *rows, strict=True))


def after_columns(header):
    return list(zip(header.split(";"), *AFTER, strict=True))


def read(columns, scale=10, **options):
    return answered(columns, {"scale": scale, **options})


def answered(columns, options):
    text = "\n".join(";".join(map(str, row)) for row in zip(*columns, strict=True))
    scales = dict.fromkeys(STANDARD_CRITERIA, Scale(1, options.get("scale", 10)))
    return read_worksheet(text.encode(), Options.from_json(options, scales=scales))


def meanings(worksheet):
    return [column.meaning for column in worksheet.sheets[0].columns]


def ratings(worksheet, field="ratings"):
    return [tuple(getattr(row, field).get(key) for key in STANDARD_CRITERIA) for row in worksheet.rows]


def said(worksheet):
    return [str(note) for note in (*worksheet.questions, *worksheet.errors, *worksheet.warnings)]


@pytest.mark.parametrize(
    "header",
    [
        "Componente;Modo di guasto;Causa del guasto;Effetti del guasto;Gravità;Probabilità;Rilevabilità",
        "Onderdeel;Mogelijke faalwijze;Oorzaak;Gevolg;Ernst;Kans;Detectie",
        "Komponen;Mode Kegagalan Potensial;Penyebab Kegagalan;Dampak;Tingkat Keparahan;Kejadian;Deteksi",
        "零件名称;潜在失效模式;潜在失效起因/机理;潜在失效后果;严重度(S);频度(O);探测度(D)",
        "項目;潛在失效模式;失效原因;失效效應;嚴重度;發生度;難檢度",
        "부품명;잠재적 고장 형태;고장의 잠재적 원인;고장의 잠재적 영향;심각도;발생도;검출도",
        "Bileşen;Olası hata türü;Hata nedeni;Hata etkisi;ŞİDDET;OLASILIK;TESPİT",
        "Element;Potencjalna wada;Przyczyna;Skutek;Znaczenie;Występowanie;Wykrywalność",
        "Элемент;Вид отказа;Причина;Последствия;Значимость;Возникновение;Обнаружение",
        "部品名;故障モード;故障の原因;故障の影響;影響度;発生頻度;検出度",
        "ComponentName;FailureMode;RootCause;EndEffect;SevRating;OccRating;DetRating",
        "item_name;failure_mode;failure_cause;failure_effect;s_score;o_score;d_score",
        "Compnent;Failiure mode;Causes;Efects;Severty;Occurance;Detecton",
        "Part;Failure mode;Cause;Effect;Vakavuus (S);Esiintyvyys (O);Havaittavuus (D)",
        "Part;Failure mode;Cause;Effect;Severity before action;Pre-mitigation O;Initial detection",
    ],
)
def test_headings_are_read_with_nothing_to_ask(header):
    worksheet = read(study(header))
    assert meanings(worksheet) == ["element", "failure_mode", "cause", "effect", *STANDARD_CRITERIA]
    assert said(worksheet) == []


DESIGN_FORM = {
    "1. Next Higher Level": "subset",
    "2. Focus Element": "element",
    "3. Next Lower Level or Characteristic Type": "other",
    "2. Focus Element Function and Requirement": "function",
    "1. Failure Effects (FE) to the Next Higher Level Element and/or End User": "effect",
    "Severity (S) of FE": "severity",
    "2. Failure Mode (FM) of the Focus Element": "failure_mode",
    "3. Failure Cause (FC) of the Next Lower Element or Characteristic": "cause",
    "Current Prevention Control (PC) of FC": "other",
    "Occurrence (O) of FC": "occurrence",
    "Current Detection Controls (DC) of FC or FM": "detection_method",
    "Detection (D) of FC/FM": "detection",
    "DFMEA AP": "ignore",
    "DFMEA Preventive Action": "recommended_action",
    "DFMEA Detection Action": "recommended_action",
    "Responsible Person's Name": "owner",
    "Target Completion Date": "due",
    "Action Taken with Pointer to Evidence": "action_taken",
    "Completion Date": "other",
    "Severity (S)": "severity_after",
    "Occurrence (O)": "occurrence_after",
    "Detection (D)": "detection_after",
}


def test_the_aiag_vda_form():
    columns = []
    for heading, meaning in DESIGN_FORM.items():
        is_rating = meaning.removesuffix("_after") in STANDARD_CRITERIA
        columns.append((heading, 8, 7, 4) if is_rating else (heading, *ACTIONS))
    worksheet = read(columns)
    assert meanings(worksheet) == list(DESIGN_FORM.values())
    assert worksheet.questions == []


@pytest.mark.parametrize(
    "header",
    [
        "Severity;Occurrence;Detection",
        "Severity.1;Occurrence.1;Detection.1",
        "New S;New O;New D",
        "S';O';D'",
        "Result - sev;Result - occur;Result - detec",
        "ResidualSeverity;ResidualOccurrence;ResidualDetection",
        "改进后严重度;改进后频度;改进后探测度",
    ],
)
def test_ratings_after_the_action(header):
    worksheet = read([*study(), ("Action", *ACTIONS), *after_columns(header)])
    assert (ratings(worksheet), ratings(worksheet, "after"), said(worksheet)) == (SOD, AFTER, [])


def test_a_second_set_that_only_its_place_marks_is_pointed_out():
    worksheet = read([*study(), *after_columns("Severity;Occurrence;Detection")])
    assert (ratings(worksheet), ratings(worksheet, "after")) == (SOD, AFTER)
    [guess] = worksheet.guesses
    assert [answer.subject for answer in guess.answers] == ["E", "H"]


def test_a_lone_rating_after_the_action_that_comes_first_is_pointed_out():
    worksheet = read([("POST detection", 9, 9, 1), *study()])
    assert (ratings(worksheet), [guess.taken for guess in worksheet.guesses]) == (SOD, ["detection_after"])


def test_an_rpn_of_the_second_set_does_not_make_it_the_first():
    second_set = [("S", 8, 7, 4), ("O", 3, 4, 5), ("D", 2, 1, 1), ("RPN", 48, 28, 20)]
    worksheet = read([*study(), ("Action", *ACTIONS), *second_set])
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])


@pytest.mark.parametrize("heading", ["Severity number", "Severity class"])
def test_the_name_of_another_method_s_criterion_over_higher_numbers_is_the_usual_rating(heading):
    assert ratings(read(study(USUAL.replace("Severity", heading)))) == SOD


def test_the_rpn_shows_which_unknown_column_is_a_rating():
    columns = [*study(USUAL.replace("Detection", "Xq")), ("Crew size", 2, 3, 1), ("RPN", 120, 84, 40)]
    assert ratings(read(columns)) == SOD


def test_a_criticality_of_two_ratings_is_not_checked_as_the_rpn():
    assert said(read([*study(), ("Criticality", 24, 28, 20)])) == []


@pytest.mark.parametrize(
    ("column", "refs"),
    [
        (("Failure mode ID", "K1", "K2", "K3"), ["K1", "K2", "K3"]),
        (("Item", 1, 2, 3), ["1", "2", "3"]),
        (("Gate number", 31, 32, 33), ["", "", ""]),
        (("Part number", "P1", "P2", "P3"), ["", "", ""]),
        (("Line", "North", "South", "East"), ["", "", ""]),
        (("Step", 10, 20, 30), ["", "", ""]),
        (("Reference", "See the manual of the fan", "See the chart of greases", "Ask the maker of it"), ["", "", ""]),
    ],
)
def test_a_reference_is_named_as_one_and_has_the_values_of_one(column, refs):
    worksheet = read([column, *study()])
    assert ([row.ref for row in worksheet.rows], worksheet.questions) == (refs, [])


def test_numbers_that_repeat_are_no_references_and_that_is_said():
    worksheet = read([("No.", 10, 10, 20), *study()])
    assert [row.ref for row in worksheet.rows] == ["", "", ""]
    assert "is no reference" in worksheet.guesses[0].text


def test_of_two_columns_that_could_be_the_failure_mode_the_other_is_offered():
    worksheet = read([*study(USUAL.replace("Failure mode", "Failure")), ("Problem", *ACTIONS)])
    [guess] = worksheet.guesses
    assert [answer.subject for answer in guess.answers] == ["B", "H"]


@pytest.mark.parametrize("heading", ["Risk", "Component / Failure"])
def test_another_column_stands_in_for_the_failure_mode(heading):
    worksheet = read(study(USUAL.replace("Failure mode", heading)))
    assert worksheet.rows[0].texts["failure_mode"] == "Blade cracks"
    assert [guess.taken for guess in worksheet.guesses] == ["failure_mode"]


def test_a_missing_cause_is_pointed_out_where_an_unknown_column_could_hold_it():
    columns = study(USUAL.replace("Cause", "Syy"))
    [warning] = said(read(columns))
    assert "No column was found for: Cause" in warning
    assert "“Syy” (column C)" in warning
    assert said(read([*columns[:2], ("Xq", "High", "Low", "Low"), *columns[3:]])) == []


def test_placeholders_do_not_make_a_column_one_of_words():
    worksheet = read([*study()[:6], ("Detection", 5, "N/A", "-")])
    assert ratings(worksheet) == [(8, 3, 5), (7, 4, None), (4, 5, None)]


INVERTED = study(USUAL.replace("Detection", "Detection (10 = best)"))


@pytest.mark.parametrize(
    ("columns", "options", "results"),
    [
        (INVERTED, {}, [(8, 3, 6), (8, 3, 5)]),
        ([*study(), ("RPN", 144, 224, 180)], {}, [(8, 3, 6), (8, 3, 5)]),
        (study(USUAL.replace("Detection", "Xq")), {}, [(8, 3, 5), (8, 3, None)]),
        (study()[:6], {}, [(8, 3, None)]),
        (
            [*study()[:4], ("Severity", "High", "Low", "Low"), ("Xq", 9, 2, 2), *study()[5:]],
            {},
            [(9, 3, 5), (None, 3, 5)],
        ),
        ([*study(), ("Likelihood", 9, 9, 1)], {}, [(8, 3, 5), (8, 9, 5)]),
        (study(), {"scale": 5}, [(8, 3, 5)]),
        ([("Xq", *ACTIONS), *study()[4:]], {}, [(8, 3, 5)]),
        ([*study(), ("Xq", 9, 2, 2)], {"columns": {"Severity": "severity", "Xq": "severity"}}, [(9, 3, 5), (8, 3, 5)]),
    ],
    ids=["said inverted", "inverted", "unknown", "missing", "words", "rival", "scale", "no mode", "marked twice"],
)
def test_each_answer_settles_its_question(columns, options, results):
    [question] = answered(columns, options).open_questions
    worksheets = [answered(columns, answer.applied_to(options)) for answer in question.answers]
    assert not any(worksheet.is_blocked for worksheet in worksheets)
    assert [ratings(worksheet)[0] for worksheet in worksheets] == results


def test_an_inverted_column_may_be_right_as_it_is():
    assert read(INVERTED).open_questions[0].answers[1].label == "It is right as it is"


UNRELATED = [
    ("Gate number", 31, 32, 33),
    ("Inspection frequency", 2, 6, 1),
    ("Detection time", 4, 2, 9),
    ("Impact cost", 5000, 120, 800),
    ("Motor current (A)", 4, 9, 2),
    ("Failure date", "2024-03-01", "2024-03-02", "2024-04-01"),
    ("Failure code", "BRK", "SZE", "WER"),
    ("Problem", "Noise", "Heat", "Dust"),
    ("Criticality", 24, 28, 20),
    ("Supplier", "North works", "South works", "East works"),
]


@pytest.mark.parametrize("seed", range(25))
def test_neither_the_order_of_the_columns_nor_unrelated_ones_change_the_result(seed):
    chance = random.Random(seed)
    columns = [*study(), ("ID", "K1", "K2", "K3"), ("RPN", 120, 84, 40), ("Action", *ACTIONS), ("Owner", *"XYZ")]
    columns = chance.sample(columns[7:], 2 + seed % 3) + columns[:7] + after_columns("New S;New O;New D")
    shuffled = columns + chance.sample(UNRELATED, 4)
    chance.shuffle(shuffled)

    def result(worksheet):
        texts = [{name: text for name, text in row.texts.items() if name != "notes"} for row in worksheet.rows]
        return texts, [(row.ref, row.element, row.ratings, row.after, row.owner, row.due) for row in worksheet.rows]

    worksheet = read(shuffled)
    assert result(worksheet) == result(read(columns))
    assert (ratings(worksheet), said(worksheet)) == (SOD, [])


def test_a_first_row_of_short_chinese_words_is_not_part_of_the_header():
    header = ["部件", "失效模式", "原因", "后果", "严重度", "频度", "探测度"]
    rows = [["风扇", "裂纹", "疲劳", "停窑", "", "", ""], ["风扇", "卡死", "缺油", "跳机", 7, 4, 3]]
    worksheet = read(list(zip(header, *rows, strict=True)))
    assert [row.texts["failure_mode"] for row in worksheet.rows] == ["裂纹", "卡死"]


def test_an_unknown_header_that_is_repeated_is_no_row():
    columns = [(heading, first, heading, *rest) for heading, first, *rest in study("Qa;Qb;Qc;Qd;Qe;Qf;Qg")]
    chosen = {"Qb": "failure_mode", "Qe": "severity", "Qf": "occurrence", "Qg": "detection"}
    assert ratings(answered(columns, {"columns": chosen})) == SOD
