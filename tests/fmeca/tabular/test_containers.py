import contextlib
import io
from datetime import datetime, timedelta
from zipfile import ZipFile

import pytest
from django.core.exceptions import ValidationError
from hypothesis import given, settings
from hypothesis import strategies as st

from fmeca.tabular.readers import read_workbook
from reliability.domain.imports.reading import read_log
from tests.fmeca.tabular import containers as files
from tests.fmeca.tabular.containers import HEADER, ROWS, WRITERS, cells, modes, worksheet

LOG = [["Equipment", "Date", "Downtime (h)"], *([f"Pump {n % 2}", f"2024-03-{n + 10}", n] for n in range(1, 6))]
NAMES = st.sampled_from(["Pump P_01_A", "Séchoir & four", "破碎机", 'Valve 3/4"', "Belt, left", "Fan; 2", "T > 80 °C"])
RATINGS = st.integers(1, 10)


def sheet_names(content):
    return [sheet.name for sheet in read_workbook(content).sheets]


@pytest.mark.parametrize("kind", WRITERS)
@settings(max_examples=8)
@given(rows=st.lists(st.tuples(NAMES, NAMES, RATINGS, RATINGS, RATINGS).map(list), min_size=1, max_size=6))
def test_a_worksheet_is_the_same_in_every_container(kind, rows):
    reading = worksheet(WRITERS[kind]([HEADER, *rows]))
    assert (modes(reading), reading.questions, reading.errors) == (rows, [], [])


@pytest.mark.parametrize("kind", WRITERS)
def test_a_log_is_the_same_in_every_container(kind):
    log = read_log(WRITERS[kind](LOG))
    assert ([row.hours for row in log.rows], log.is_blocked) == ([1, 2, 3, 4, 5], False)


@pytest.mark.parametrize("kind", ["html", "mhtml", "excel xml", "markdown", "sap list", "sap tabs"])
@given(share=st.floats(0, 1), cut=st.integers(0, 30), put=st.sampled_from([b"", b"<", b'"', b"|", b"\n", b"\xff"]))
def test_damaged_text_is_read_or_refused_but_never_crashes(kind, share, cut, put):
    content = WRITERS[kind]([HEADER, *ROWS])
    at = int(share * len(content))
    with contextlib.suppress(ValidationError):
        read_workbook(content[:at] + put + content[at + cut :])


def test_word_tables_are_named_by_their_headings():
    table = files.word_table([HEADER, *ROWS])
    heading = files.word_paragraph("Kiln", "Titre1")
    other = files.word_table([["Name", "Role"]])
    assert sheet_names(files.word(other, heading, files.word_paragraph("Prose."), table, heading, table)) == [
        "Table 1",
        "Kiln",
        "Kiln (2)",
    ]


@pytest.mark.parametrize("repeated", [[HEADER], []], ids=["with its header", "without"])
def test_a_word_table_continued_on_the_next_page_is_one(repeated):
    first, rest = files.word_table([HEADER, *ROWS[:2]]), files.word_table([*repeated, ROWS[2]])
    content = files.word(first, files.word_paragraph("(continued)"), rest)
    assert (len(sheet_names(content)), modes(worksheet(content))) == (1, ROWS)


def test_merged_cells_in_word_and_html():
    def word_cell(properties, text=""):
        return f"<w:tc><w:tcPr>{properties}</w:tcPr>{files.word_paragraph(text)}</w:tc>"

    title = [word_cell('<w:gridSpan w:val="2"/>', "Study"), "Kiln"]
    tall, below = word_cell('<w:vMerge w:val="restart"/>', 8), word_cell("<w:vMerge/>")
    word = files.word(files.word_table([title, HEADER, ["Fan", "A", tall, 3, 5], ["Fan", "B", below, 4, 3]]))
    html = files.html(
        [["<td colspan=2>Study", "Kiln"], HEADER, ["Fan", "A", "<td rowspan=2>8", 3, 5], ["Fan", "B", 4, 3]]
    )
    for content in (word, html):
        assert read_workbook(content).sheets[0].rows[1] == {0: "Study", 2: "Kiln"}
        assert modes(worksheet(content)) == [["Fan", "A", 8, 3, 5], ["Fan", "B", 8, 4, 3]]


def test_html_tables_inside_a_layout_and_a_layout_inside_a_cell():
    rows = [HEADER, ["Fan", f"<td>{files.html_table([['Blade cracks']])}</td>", 8, 3, 5], *ROWS[1:]]
    page = f"<script>write('<table><tr><td>')</script><table><tr><td>Menu<td>{files.html_table(rows)}</table>"
    assert modes(worksheet(page.encode())) == ROWS


def test_html_from_excel_gives_the_numbers_behind_its_texts():
    row = ['<td x:num="45355">03/04/2024', '<td x:num="1020">1,020', '<td x:num="0.0625">1:30', '<td x:num="7">007']
    assert cells(files.html([row])) == [[datetime.fromisoformat("2024-03-04"), 1020, timedelta(minutes=90), "007"]]


def test_markdown_marks_are_not_text():
    row = [r"a \| b", "**Leak**<br>at _the_ seal", "[P-1](p1.md)", "S*O*D", "`a_b_c`", "< 5 &amp; more"]
    content = files.markdown([list("abcdef"), row])
    assert cells(content)[1] == ["a | b", "Leak\nat the seal", "P-1", "S*O*D", "a_b_c", "< 5 & more"]


def test_each_markdown_table_is_a_sheet_and_a_blank_line_does_not_end_one():
    study = files.markdown([HEADER, *ROWS]).replace(b"| Screw", b"\n| Screw")
    content = b"# Kiln\nEither | or.\n\n" + study + b"\n## Key\nMark | Word\n:-- | --:\n1 | Slight\n"
    assert sheet_names(content) == ["Kiln", "Key"]
    assert modes(worksheet(content)) == ROWS
    assert cells(content, sheet=1) == [["Mark", "Word"], ["1", "Slight"]]


def test_prose_with_a_bar_is_no_row_of_the_table_above():
    content = files.markdown([["Mark", "Word"], [1, "Slight"]]) + b"\nSay yes | no.\n"
    assert cells(content) == [["Mark", "Word"], ["1", "Slight"]]


def test_a_sap_list_may_have_a_bar_in_a_text_and_a_box_of_statistics():
    rows = [["Fan", "Cracks | bends", 8, 3, 5], *ROWS]
    box = b"-----------\n|Data statistics|Number of|\n|---------|\n|Records passed|4|\n-----------\n"
    assert modes(worksheet(box + files.sap_list([HEADER, *rows]))) == rows


def test_the_pages_of_a_sap_list_are_one_sheet_though_each_has_a_framed_title():
    pages = [
        b"\n-------\n|Stops|\n" + files.sap_list([LOG[0], *rows]).partition(b"\n")[2] for rows in (LOG[1:3], LOG[3:])
    ]
    content = b"".join(pages)
    assert len(sheet_names(content)) == 2
    assert [row.hours for row in read_log(content).rows] == [1, 2, 3, 4, 5]


def test_a_stray_quotation_mark_in_tab_text_swallows_no_rows():
    rows = [["Fan", '"Blade cracks', 8, 3, 5], ROWS[1], ["Pipe", 'Leak at 2"', 4, 5, 2]]
    assert modes(worksheet(files.sap_tabs([HEADER, *rows]))) == rows


def test_rows_that_stray_quotation_marks_swallow_in_csv_are_pointed_out():
    content = b'Element;Mode;S;O;D\nFan;"Cracks;8;3;5\nPipe;Leak at 2";4;5;2\nBelt;"Slips;\nsnaps";1;2;3\n'
    [warning] = read_workbook(content).warnings
    assert "row 2 seems to hold further rows" in warning


def test_text_between_bars_with_no_rules_is_still_csv():
    assert cells(b'Mode|Cause\n"a|b"|c\n') == [["Mode", "Cause"], ["a|b", "c"]]


def test_csv_with_a_table_inside_a_cell_is_still_csv():
    for table in (files.markdown(ROWS).decode().strip(), files.html_table(ROWS)):
        assert cells(f'Mode,Notes\nLeak,"See:\n{table}"\n'.encode() + b"Wear,None\n" * 5)[1] == [
            "Leak",
            f"See:\n{table}",
        ]


@pytest.mark.parametrize("title", ["# Kiln, 2024\n\n", "Kiln study<br>"])
def test_an_html_table_under_a_bare_title(title):
    assert modes(worksheet((title + files.html_table([HEADER, *ROWS])).encode())) == ROWS


@pytest.mark.parametrize("text", ["Se\u0301choir", "Séchoir\0\0\0\0", "\x1b[32mSéchoir\x1b[0m"])
def test_texts_that_look_the_same_are_the_same(text):
    assert cells(f"Element,Mode\n{text},Leak\n".encode())[1] == ["Séchoir", "Leak"]


def test_a_zip_whose_names_have_backslashes():
    archive = ZipFile(io.BytesIO(files.xlsx([HEADER, *ROWS])))
    content = files.zipped({name.replace("/", "\\"): archive.read(name) for name in archive.namelist()})
    assert modes(worksheet(content)) == ROWS


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("gb18030", "设备,故障模式\n水泵,轴承磨损"),
        ("cp949", "설비,고장 모드\n펌프,베어링 마모"),
        ("cp949", "Date,Hours\n2024년 3월 21일,3시간"),
        ("cp950", "設備,故障模式\n水泵,軸承磨損"),
        ("cp932", "設備,故障モード\nポンプ,軸受の摩耗"),
        ("cp1251", "Оборудование,Вид отказа\nНасос,Износ подшипника"),
        ("cp1252", "Élément,Défaillance\nPompe créée à 80 °C,L’arbre s’use « très » vite"),
        ("cp1252", "AÇÃO,MANUTENÇÃO\nINSPEÇÃO,LUBRIFICAÇÃO"),
        ("cp1252", "Größe,Maß\nÜbermäßig,Stöße"),
        ("utf-16", "Élément\tMode\nPompe\tFuite"),
        ("utf-16-le", "设备名称\t故障模式\n循环水泵\t轴承磨损"),
        ("utf-16-be", "Élément\tMode\nPompe\tFuite"),
    ],
)
def test_encodings(encoding, text):
    expected = [line.replace("\t", ",").split(",") for line in text.splitlines()]
    book = read_workbook(text.encode(encoding))
    assert [list(row.values()) for row in book.sheets[0].rows.values()] == expected
    assert len(book.warnings) == (0 if encoding.startswith("utf") else 1)


def test_a_page_is_read_in_the_encoding_that_it_declares():
    page = '<html><meta charset="windows-1250">' + files.html_table([["Łożysko", "Zużycie"]])
    assert cells(page.encode("cp1250")) == [["Łożysko", "Zużycie"]]


def test_one_cut_letter_does_not_spoil_a_utf8_file():
    book = read_workbook("Élément,Défaillance\nSéchoir,Arrêt r".encode() + b"\xc3")
    assert book.sheets[0].rows[2] == {0: "Séchoir", 1: "Arrêt r�"}
    assert "could not be read" in book.warnings[0]


@pytest.mark.parametrize(
    ("text", "format_id", "expected"),
    [
        ("2024-03-21T08:29:59.99999999999680", 22, datetime.fromisoformat("2024-03-21 08:30")),
        ("08:29:59.99999999999680", 20, timedelta(hours=8.5)),
        ("T08:30:00Z", 20, timedelta(hours=8.5)),
        ("PT26H30M", 46, timedelta(hours=26.5)),
        ("1899-12-31T02:30:00", 46, timedelta(hours=26.5)),
        ("soon", 14, "soon"),
    ],
)
def test_strict_workbooks_cells(text, format_id, expected):
    styles = f'<cellXfs><xf numFmtId="{format_id}"/></cellXfs>'
    assert cells(files.raw_xlsx(f'<row><c t="d"><v>{text}</v></c></row>', styles=styles)) == [[expected]]


@pytest.mark.parametrize(
    ("format_ids", "number", "expected"),
    [
        (
            [14, 22, 27, 28, 29, 30, 31, 34, 36, 50, 55, 57, 58, 71, 74, 77, 81],
            45372,
            datetime.fromisoformat("2024-03-21"),
        ),
        ([18, 21, 32, 33, 34, 35, 45, 55, 56, 75, 76, 78, 79, 80], 0.25, timedelta(hours=6)),
        ([0, 4, 37, 44, 48, 49, 59, 70], 45372, 45372),
    ],
)
def test_built_in_formats(format_ids, number, expected):
    styles = "".join(f'<xf numFmtId="{format_id}"/>' for format_id in format_ids)
    row = "".join(f'<c s="{style}"><v>{number}</v></c>' for style in range(len(format_ids)))
    content = files.raw_xlsx(f"<row>{row}</row>", styles=f"<cellXfs>{styles}</cellXfs>")
    assert cells(content) == [[expected] * len(format_ids)]


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (bytes(range(256)), "Save it as xlsx"),
        (b"%PDF-1.7\n", "file that it was made from"),
        (b"{\\rtf1 Study}", "save it as docx"),
        (files.zipped({"log.csv": "a,b"}), "Unpack it"),
        (files.zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), "Save it as xlsx"),
        (files.word(files.word_paragraph("Prose.")), "has no table"),
        (b"<html><frameset><frame src='log_files/sheet001.htm'></frameset></html>", "Open it in Excel"),
        (b"<?xml version='1.0'?><orders/>", "Save it as xlsx"),
    ],
    ids=["binary", "pdf", "rtf", "zip", "xlsb", "prose", "frames", "xml"],
)
def test_a_refusal_says_what_to_do(content, advice):
    with pytest.raises(ValidationError, match=advice):
        read_workbook(content)
