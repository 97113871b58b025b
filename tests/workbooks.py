"""Writes tables into each kind of file, without the product's own writers."""

import csv
import io
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape, quoteattr

import openpyxl


def table(text):
    """Rows from lines with commas. A number becomes one, and an empty line is an empty row."""
    return [[_value(cell) for cell in line.strip().split(",")] for line in text.strip().splitlines()]


def _value(cell):
    try:
        return float(cell) if "." in cell else int(cell)
    except ValueError:
        return cell or None


def _text(value):
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes")
    return "" if value is None else str(value)


def _zipped(entries):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in entries.items():
            archive.writestr(name, text)
    return content.getvalue()


def as_xlsx(sheets, merged=()):
    """`sheets` has the rows of each, by its name. `merged` has ranges of the first."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        book.worksheets[0].merge_cells(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def as_csv(sheets):
    [rows] = sheets.values()
    content = io.StringIO()
    csv.writer(content).writerows([_text(value) for value in row] for row in rows)
    return content.getvalue().encode()


def _ods_cell(value):
    if isinstance(value, datetime):
        kind = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, int | float):
        kind = f'office:value-type="float" office:value="{value}"'
    else:
        kind = 'office:value-type="string"'
    return f"<table:table-cell {kind}><text:p>{escape(_text(value))}</text:p></table:table-cell>"


def as_ods(sheets):
    tables = ""
    for name, rows in sheets.items():
        lines = "".join(f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows)
        tables += f"<table:table table:name={quoteattr(name)}>{lines}</table:table>"
    namespaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{prefix}:1.0"' for prefix in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    document = f"<office:document-content {namespaces}>{body}</office:document-content>"
    return _zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": document})


def _docx_paragraph(value, style=""):
    return f"<w:p>{style}<w:r><w:t>{escape(_text(value))}</w:t></w:r></w:p>"


def as_docx(sheets):
    body = ""
    for name, rows in sheets.items():
        body += _docx_paragraph(name, '<w:pPr><w:outlineLvl w:val="0"/></w:pPr>') + "<w:tbl>"
        for row in rows:
            body += f"<w:tr>{''.join(f'<w:tc>{_docx_paragraph(value)}</w:tc>' for value in row)}</w:tr>"
        body += "</w:tbl>"
    namespace = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    return _zipped({"word/document.xml": f"<w:document {namespace}><w:body>{body}</w:body></w:document>"})


def as_html(sheets):
    body = ""
    for name, rows in sheets.items():
        lines = "".join(f"<tr>{''.join(f'<td>{escape(_text(value))}</td>' for value in row)}</tr>" for row in rows)
        body += f"<h2>{escape(name)}</h2><table>{lines}</table>"
    return f'<html><head><meta charset="utf-8"></head><body>{body}</body></html>'.encode()


def as_markdown(sheets):
    lines = []
    for name, (header, *rows) in sheets.items():
        lines += [f"## {name}", ""]
        lines += [f"| {' | '.join(map(_text, row))} |" for row in (header, ["---"] * len(header), *rows)]
        lines.append("")
    return "\n".join(lines).encode()
