import pytest
from django.core.management import CommandError

from fmeca.tabular.questions import Confidence
from fmeca.tabular.readers import read_workbook
from reliability.domain.imports.log_file import LogOptions
from reliability.domain.imports.reading import read_log
from tests.fmeca.tabular import containers as files
from tests.fmeca.tabular.containers import HEADER, ROWS, modes, worksheet
from tests.support import DATA, import_file

OLD = ["Belt", "Belt snaps", 9, 9, 9]
LOG = [["Equipment", "Date", "Downtime (h)"], *([f"Pump {n % 2}", f"2024-03-{n + 10}", n] for n in range(1, 9))]


def hiding(*numbers, **layout):
    def finish(book, sheet):
        for number in numbers:
            sheet.set_row(number - 1, options={"hidden": True, **layout})

    return finish


def striking(number, values, column=0):
    return lambda book, sheet: sheet.write_row(number - 1, column, values, book.add_format({"font_strikeout": True}))


def each(form):
    return "".join(form.format(value) for value in OLD)


def rich_xlsx(book, sheet):
    sheet.write_rich_string(1, 1, "Blade ", book.add_format({"font_strikeout": True}), "bends ", "cracks")


WORD_CELL = "<w:tc><w:p><w:r><w:t>{}</w:t></w:r></w:p></w:tc>"
XML_CELL = "<Cell><Data>{}</Data></Cell>"
HIDDEN = {
    "xlsx": files.xlsx([HEADER, *ROWS, OLD], hiding(5)),
    "ods": files.ods([HEADER, *ROWS, files.ods_rows([OLD], 'table:visibility="collapse"')]),
    "html": files.html([HEADER, *ROWS, f"<tr style='display: none'>{each('<td>{}')}"]),
    "docx": files.word(
        files.word_table([HEADER, *ROWS, f"<w:tr><w:trPr><w:hidden/></w:trPr>{each(WORD_CELL)}</w:tr>"])
    ),
    "excel xml": files.excel_xml([HEADER, *ROWS, f'<Row ss:Hidden="1">{each(XML_CELL)}</Row>']),
}
STRUCK = {
    "xlsx": files.xlsx([HEADER, *ROWS], striking(5, OLD)),
    "only its failure mode": files.xlsx([HEADER, *ROWS, OLD], striking(5, ["Belt snaps"], column=1)),
    "ods": files.ods(
        [HEADER, *ROWS, [each('<table:table-cell table:style-name="out"><text:p>{}</text:p></table:table-cell>')]]
    ),
    "html": b"<style>.out {text-decoration: line-through}</style>"
    + files.html([HEADER, *ROWS, [each("<td class=out>{}")]]),
    "docx": files.word(files.word_table([HEADER, *ROWS, f"<w:tr><w:trPr><w:del/></w:trPr>{each(WORD_CELL)}</w:tr>"])),
    "excel xml": files.excel_xml([HEADER, *ROWS, f'<Row ss:StyleID="out">{each(XML_CELL)}</Row>']),
    "markdown": files.markdown([HEADER, *ROWS, [f"~~{value}~~" for value in OLD]]),
}


def with_mode(markup):
    return [HEADER, ["Fan", markup, 8, 3, 5], *ROWS[1:]]


def word_mode(struck_run):
    run = "<w:r><w:t>{}</w:t></w:r>".format
    return files.word(
        files.word_table(with_mode(f"<w:tc><w:p>{run('Blade ')}{struck_run}{run('cracks')}</w:p></w:tc>"))
    )


STRUCK_WORDS = {
    "xlsx": files.xlsx([HEADER, *ROWS], rich_xlsx),
    "ods": files.ods(
        with_mode(
            '<table:table-cell><text:p>Blade <text:span text:style-name="out">bends </text:span>cracks</text:p>'
            "</table:table-cell>"
        )
    ),
    "html": files.html(with_mode("<td>Blade <del><b>bends</b> </del>cracks</td>")),
    "docx": word_mode("<w:r><w:rPr><w:strike/></w:rPr><w:t>bends </w:t></w:r>"),
    "tracked change": word_mode("<w:del><w:r><w:delText>bends </w:delText></w:r></w:del>"),
    "excel xml": files.excel_xml(with_mode("<Cell><ss:Data>Blade <S>bends </S>cracks</ss:Data></Cell>")),
    "markdown": files.markdown(with_mode("**Blade ~~bends~~ cracks**")),
}


@pytest.mark.parametrize("kind", HIDDEN)
def test_a_hidden_row_is_left_out_named_and_can_be_put_back(kind):
    reading = worksheet(HIDDEN[kind])
    assert modes(reading) == ROWS
    assert [str(note) for note in reading.skipped] == ["Row 5: The row is hidden."]
    [question] = reading.questions
    assert (question.text, question.confidence) == ("1 hidden row was left out: row 5.", Confidence.LIKELY)
    assert modes(worksheet(HIDDEN[kind], **question.answers[0].applied_to({}))) == [*ROWS, OLD]


@pytest.mark.parametrize("kind", STRUCK)
def test_a_struck_row_is_left_out_named_and_can_be_put_back(kind):
    reading = worksheet(STRUCK[kind])
    assert modes(reading) == ROWS
    assert [note.text for note in reading.skipped] == ["It is struck through."]
    [question] = reading.guesses
    assert modes(worksheet(STRUCK[kind], **question.answers[0].applied_to({}))) == [*ROWS, OLD]


@pytest.mark.parametrize("kind", STRUCK_WORDS)
def test_struck_words_are_left_out_named_and_can_be_put_back(kind):
    reading = worksheet(STRUCK_WORDS[kind])
    assert modes(reading) == ROWS
    assert [note.text for note in reading.warnings] == [
        "“Blade bends cracks” was read without its struck-through words."
    ]
    assert [question.rows for question in reading.guesses] == [1]
    assert modes(worksheet(STRUCK_WORDS[kind], keep_struck=True))[0][1] == "Blade bends cracks"


def filtering(book, sheet):
    sheet.autofilter(0, 0, 8, 2)
    sheet.filter_column(2, "x > 1")
    hiding(2)(book, sheet)


@pytest.mark.parametrize(
    ("finish", "shown_hours"),
    [(filtering, 35), (hiding(3, level=1), 34), (hiding(2, 3, 4, 5, 6), 21)],
    ids=["filter", "folded group", "many"],
)
def test_rows_that_may_be_hidden_only_from_view_are_an_open_question(finish, shown_hours):
    content = files.xlsx(LOG, finish)
    [question] = read_log(content).open_questions
    logs = [read_log(content, LogOptions(**answer.applied_to({}))) for answer in question.answers]
    assert [log.is_blocked for log in logs] == [False, False]
    assert [sum(row.hours for row in log.rows) for log in logs] == [36, shown_hours]


def test_a_command_names_the_flags_that_answer_and_they_work(command):
    content = files.xlsx([HEADER, OLD, *ROWS], hiding(2, level=1))
    with pytest.raises(CommandError, match="--no-keep-hidden"):
        command("rank", content)
    assert "Belt snaps" in str(command("rank", content, "--keep-hidden"))
    assert "Belt snaps" not in str(command("rank", content, "--no-keep-hidden"))


def test_the_api_takes_the_answer_that_hidden_rows_do_not_count(facilitator, system):
    content = files.xlsx([HEADER, OLD, *ROWS], hiding(2, level=1))
    assert "keep_hidden" in str(import_file(facilitator, system, content, 400))
    assert import_file(facilitator, system, content, keep_hidden=False)["added"] == 3


def test_the_old_excel_format():
    """LibreOffice wrote it: row 2 has a struck word, row 4 is struck, row 5 is hidden, and “Log” is filtered."""
    content = (DATA / "containers" / "concealed.xls").read_bytes()
    assert [mode[1] for mode in modes(worksheet(content))] == ["Blade cracks", "Bearing", "Wear"]
    kept = worksheet(content, keep_hidden=True, keep_struck=True)
    assert [mode[1] for mode in modes(kept)] == ["Blade bends cracks", "Bearing", "Gone", "Den", "Wear"]
    assert [sheet.is_filtered for sheet in read_workbook(content).sheets] == [False, True]


def test_a_row_that_is_left_out_still_names_the_element_of_those_below():
    reading = worksheet(files.xlsx([HEADER, *ROWS, OLD, ["", "Belt slips", 3, 3, 3]], hiding(5)))
    assert modes(reading)[-1] == ["Belt", "Belt slips", 3, 3, 3]


def test_a_struck_element_does_not_become_the_one_above():
    reading = worksheet(files.xlsx([HEADER, *ROWS], striking(4, ["Screw"])))
    assert modes(reading) == ROWS
    assert "nothing takes its place" in reading.warnings[0].text


def test_a_struck_rating_is_no_rating():
    reading = worksheet(files.xlsx([HEADER, *ROWS], striking(4, [2], column=4)))
    assert modes(reading)[-1] == ["Screw", "Flight wears", 4, 5, None]


def test_a_hidden_header_and_hidden_spare_rows_raise_no_question():
    rows = [["No.", *HEADER, "RPN"], [1, *ROWS[0], 120], *([n, "", "", "", "", "", 0] for n in range(2, 12))]
    reading = worksheet(files.xlsx(rows, hiding(1, *range(3, 13))))
    assert (modes(reading), reading.questions) == (ROWS[:1], [])
