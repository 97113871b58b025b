"""Writes the same rows in each kind of container."""

import io
import quopri
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter

from fmeca.domain.imports.recognition.worksheets import Options, read_worksheet
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.readers import read_workbook

HEADER = ["Element", "Failure mode", "Severity", "Occurrence", "Detection"]
ROWS = [["Fan", "Blade cracks", 8, 3, 5], ["Fan", "Bearing seizes", 7, 4, 3], ["Screw", "Flight wears", 4, 5, 2]]


def worksheet(content, **options):
    return read_worksheet(content, Options(scales=dict.fromkeys(STANDARD_CRITERIA, Scale(1, 10)), **options))


def modes(reading):
    return [[row.element, row.texts["failure_mode"], *map(row.ratings.get, STANDARD_CRITERIA)] for row in reading.rows]


def cells(content, sheet=0):
    return [list(row.values()) for row in read_workbook(content).sheets[sheet].rows.values()]


def zipped(parts, method=ZIP_DEFLATED):
    content = io.BytesIO()
    with ZipFile(content, "w", method) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def _markup(rows, row_form, cell_form):
    """A text that starts with < is markup already, whether it stands for a cell or a row."""

    def cell(value):
        return value if str(value).startswith("<") else cell_form.format(escape(str(value)))

    return "".join(row if isinstance(row, str) else row_form.format("".join(map(cell, row))) for row in rows)


def xlsx(rows, finish=lambda book, sheet: None):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        finish(book, sheet)
    return content.getvalue()


def raw_xlsx(sheet, strings="", styles=""):
    links = {"worksheet": "sheet.xml", "sharedStrings": "strings.xml", "styles": "styles.xml"}
    relationships = "".join(f'<Relationship Id="{k}" Type="x/{k}" Target="{name}"/>' for k, name in links.items())
    return zipped(
        {
            "xl/_rels/workbook.xml.rels": f"<Relationships>{relationships}</Relationships>",
            "xl/workbook.xml": '<workbook><sheet name="Log" r:id="worksheet"/></workbook>',
            "xl/sheet.xml": f"<worksheet>{sheet}</worksheet>",
            "xl/strings.xml": f"<sst>{strings}</sst>",
            "xl/styles.xml": f"<styleSheet>{styles}</styleSheet>",
        }
    )


def ods_rows(rows, attributes=""):
    cell = "<table:table-cell><text:p>{}</text:p></table:table-cell>"
    return _markup(rows, f"<table:table-row {attributes}>{{}}</table:table-row>", cell)


def ods(rows):
    line = '<style:text-properties style:text-line-through-type="single"/>'
    strike = f'<style:style style:name="out">{line}</style:style>'
    return zipped({"content.xml": f'<d>{strike}<table:table table:name="Study">{ods_rows(rows)}</table:table></d>'})


def word_paragraph(text, style=""):
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr><w:r><w:t>{text}</w:t></w:r></w:p>'


def word_table(rows):
    return f"<w:tbl>{_markup(rows, '<w:tr>{}</w:tr>', '<w:tc>' + word_paragraph('{}') + '</w:tc>')}</w:tbl>"


def word(*body):
    styles = '<w:styles><w:style w:styleId="Titre1"><w:name w:val="heading 1"/></w:style></w:styles>'
    return zipped({"word/document.xml": f"<w:document>{''.join(body)}</w:document>", "word/styles.xml": styles})


def html_table(rows):
    return f"<table>{_markup(rows, '<tr>{}</tr>', '<td>{}</td>')}</table>"


def html(rows):
    return f"<html><body>{html_table(rows)}</body></html>".encode()


def mhtml(rows):
    head = b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="next"\n\n--next\n'
    part = b'Content-Type: text/html; charset="utf-8"\nContent-Transfer-Encoding: quoted-printable\n\n'
    return head + part + quopri.encodestring(html(rows)) + b"\n--next--\n"


def excel_xml(rows):
    table = _markup(rows, "<Row>{}</Row>", '<Cell><Data ss:Type="String">{}</Data></Cell>')
    styles = '<Styles><Style ss:ID="out"><Font ss:StrikeThrough="1"/></Style></Styles>'
    root = '<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">'
    return f'{root}{styles}<Worksheet ss:Name="Study"><Table>{table}</Table></Worksheet></Workbook>'.encode()


def markdown(rows):
    lines = [f"| {' | '.join(map(str, row))} |\n" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]]
    return "".join(lines).encode()


def sap_list(rows, rows_on_a_page=2):
    header, *lines = ["|" + "|".join(str(value).ljust(30) for value in row) + "|" for row in rows]
    rule = "-" * len(header)
    pages = []
    for start in range(0, len(lines), rows_on_a_page):
        body = lines[start : start + rows_on_a_page]
        pages += [f"21.03.2024   Dynamic List Display   {start}", rule, header, f"|{rule[2:]}|", *body, rule]
    return "\r\n".join(pages).encode()


def sap_tabs(rows):
    header, *lines = ["\t" + "\t".join(map(str, row)) for row in rows]
    return "\r\n".join(["21.03.2024   Dynamic List Display", "", "", header, "", *lines]).encode("utf-16")


WRITERS = {
    "xlsx": xlsx,
    "ods": ods,
    "docx": lambda rows: word(word_table(rows)),
    "html": html,
    "mhtml": mhtml,
    "excel xml": excel_xml,
    "markdown": markdown,
    "sap list": sap_list,
    "sap tabs": sap_tabs,
}
