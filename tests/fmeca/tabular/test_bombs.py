"""Small files that would grow without bound. Each is read in a process whose memory and processor time are capped."""

import subprocess
import sys
from datetime import timedelta
from pathlib import Path
from zipfile import ZIP_BZIP2

import pytest
from django.utils import timezone

from fmeca.core import background
from fmeca.domain.imports import jobs
from fmeca.models import Import
from fmeca.tabular.readers import is_quick
from tests.fmeca.tabular import containers as files
from tests.fmeca.tabular.containers import HEADER, ROWS
from tests.support import import_file

LONG = "x" * 9000
TALL = 20_000
CAPPED_READER = """
import pathlib, resource, sys
from django.conf import settings
from django.core.exceptions import ValidationError
settings.configure(USE_I18N=False)
from fmeca.tabular.readers import read_workbook
resource.setrlimit(resource.RLIMIT_AS, (500 * 2**20, 500 * 2**20))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
try:
    read_workbook(pathlib.Path(sys.argv[1]).read_bytes())
except ValidationError as error:
    print(error.messages)
"""


def repeated_ods(cell, rows):
    return files.ods([HEADER, files.ods_rows([[cell]], f'table:number-rows-repeated="{rows}"')])


def ods_cell(content, repeats=1):
    return f'<table:table-cell table:number-columns-repeated="{repeats}"><text:p>{content}</text:p></table:table-cell>'


def tall_word_cell():
    top = f'<w:tc><w:tcPr><w:vMerge w:val="restart"/></w:tcPr>{files.word_paragraph(LONG)}</w:tc>'
    return files.word(files.word_table([[top, 1], *[["<w:tc><w:tcPr><w:vMerge/></w:tcPr></w:tc>", 1]] * TALL]))


def tall_html_cell():
    return [[f"<td rowspan={TALL}>{LONG}", 1], *[[1]] * TALL]


def tall_xlsx_cell():
    rows = '<row><c t="s"><v>0</v></c></row>' + "<row><c/><c><v>1</v></c></row>" * TALL
    return files.raw_xlsx(f'{rows}<mergeCell ref="A1:A{TALL}"/>', f"<si><t>{LONG}</t></si>")


def tall_xml_cell():
    top = f'<Cell ss:MergeDown="{TALL}"><Data>{LONG}</Data></Cell>'
    return files.excel_xml([[top], *[['<Cell ss:Index="2"><Data>1</Data></Cell>']] * TALL])


BOMBS = {
    "repeated rows": (lambda: repeated_ods(LONG, 99_000), "characters"),
    "repeated cells": (lambda: repeated_ods(ods_cell(1, 199), 99_000), "5,000,000 cells"),
    "endless rows": (lambda: repeated_ods("x", 10**12), "100,000 rows"),
    "endless columns": (lambda: repeated_ods(ods_cell(1, 10**12), 1), "200 columns"),
    "spaces": (lambda: repeated_ods(ods_cell('<text:s text:c="999999999"/>' * 250_000), 1), "a cell of more"),
    "a shared string": (
        lambda: files.raw_xlsx('<row><c t="s"><v>0</v></c></row>' * TALL, f"<si><t>{LONG}</t></si>"),
        "characters",
    ),
    "one long string": (lambda: files.raw_xlsx("", f"<si><t>{LONG * 2000}</t></si>"), "a cell of more"),
    "xlsx merge": (tall_xlsx_cell, "characters"),
    "word merge": (tall_word_cell, "characters"),
    "html merge": (lambda: files.html(tall_html_cell()), "characters"),
    "mhtml merge": (lambda: files.mhtml(tall_html_cell()), "characters"),
    "excel xml merge": (tall_xml_cell, "characters"),
    "many merges": (lambda: files.raw_xlsx('<mergeCell ref="A1:A2"/>' * 510_000), "merged cells"),
    "many tables": (lambda: b"<html>" + b"<h1>A</h1><table><td>a</table>" * 2000, "sheets or tables"),
    "many parts": (lambda: files.mhtml(ROWS).replace(b"--next\n", b"--next\n\n" * 10**6), "sheets or tables"),
    "nested elements": (lambda: files.word("<a>" * 5 * 10**6), "damaged"),
    "nested tables": (lambda: b"<table><td>" * 10**6, "damaged"),
    "one long tag": (lambda: files.word(f'<a b="{LONG * 2000}"/>'), "damaged"),
    "unclosed tags": (lambda: b"<html>" + b'<a b="' * 10**6, "no table"),
    "entities": (lambda: files.excel_xml(ROWS).replace(b"?>", b'?><!DOCTYPE a [<!ENTITY b "c">]>'), "damaged"),
    "zip": (lambda: files.word(" " * 30 * 2**20), "unpacks to"),
    "bzip2": (lambda: files.zipped({"content.xml": "<a/>"}, ZIP_BZIP2), "archive"),
}


@pytest.mark.sweep
@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the cap on memory.")
@pytest.mark.parametrize("kind", BOMBS)
def test_a_bomb_is_refused_under_the_caps(kind, tmp_path):
    make, reason = BOMBS[kind]
    path = tmp_path / "bomb"
    path.write_bytes(make())
    command = [sys.executable, "-c", CAPPED_READER, path]
    result = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[3], check=False)
    assert reason in result.stdout, result.stderr


def filled_down(rows):
    """The long text stands for each empty cell below it."""
    return f"Failure mode,Effect,S,O,D\nLeak,{LONG},1,2,3\n".encode() + b",,1,2,3\n" * rows


def test_what_grows_when_it_is_read_goes_to_the_background():
    assert is_quick(repeated_ods(LONG, 10))
    assert not is_quick(repeated_ods(LONG, 1000))
    assert not is_quick(filled_down(5000))


def test_a_bomb_writes_nothing_and_is_not_tried_again(facilitator, system):
    import_file(facilitator, system, filled_down(12_000), 202)
    background.wait_until_idle()
    Import.objects.update(touched_at=timezone.now() - timedelta(hours=1))
    jobs.sweep_imports()
    jobs.work_on_import(Import.objects.get().pk)
    background.wait_until_idle()

    job = Import.objects.get()
    assert (job.state, job.attempts, bytes(job.content)) == (Import.State.FAILED, 1, b"")
    assert "100,000,000 characters" in str(job.report)
    assert not system.failure_modes.exists()
