"""A raised digit never joins the number beside it."""

import pytest

from tests.fmeca.tabular import containers as files
from tests.fmeca.tabular.containers import HEADER, cells, modes, worksheet

SUPERSCRIPT = '<w:vertAlign w:val="superscript"/>'


def table(cell):
    return [HEADER, ["Fan", "Cracks", 8, cell, 5], ["Fan", "Seizes", 7, 4, 3]]


def word(properties):
    runs = f"<w:r><w:t>1</w:t></w:r><w:r><w:rPr>{properties}</w:rPr><w:t>0</w:t></w:r>"
    document = files.word_table(table(f"<w:tc><w:p>{runs}</w:p></w:tc>"))
    styles = f'<w:styles><w:style w:styleId="Mark"><w:rPr>{SUPERSCRIPT}</w:rPr></w:style></w:styles>'
    return files.zipped({"word/document.xml": f"<w:document>{document}</w:document>", "word/styles.xml": styles})


def ods():
    style = '<style:style style:name="up"><style:text-properties style:text-position="super 58%"/></style:style>'
    cell = '<table:table-cell><text:p>1<text:span text:style-name="up">0</text:span></text:p></table:table-cell>'
    return files.zipped({"content.xml": f"<d>{style}<table:table>{files.ods_rows(table(cell))}</table:table></d>"})


def xlsx():
    def finish(book, sheet):
        sheet.write_rich_string(1, 3, "1", book.add_format({"font_script": 1}), "0")

    return files.xlsx(table(""), finish)


FILES = {
    "html": lambda: files.html(table("<td>1<sup>0</sup></td>")),
    "html style": lambda: files.html(table('<td>1<span style="vertical-align: super">0</span></td>')),
    "markdown": lambda: files.markdown(table("1<sup>0</sup>")),
    "excel xml": lambda: files.excel_xml(table("<Cell><Data>1<Sup>0</Sup></Data></Cell>")),
    "word": lambda: word(SUPERSCRIPT),
    "word style": lambda: word('<w:rStyle w:val="Mark"/>'),
    "ods": ods,
    "xlsx": xlsx,
}


@pytest.mark.parametrize("kind", FILES)
def test_a_footnote_mark_is_no_part_of_a_rating(kind):
    reading = worksheet(FILES[kind]())
    assert modes(reading) == [["Fan", "Cracks", 8, 1, 5], ["Fan", "Seizes", 7, 4, 3]]
    assert [note.text for note in reading.warnings] == ["Occurrence is “1⁰”. Its footnote mark was left out."]


def test_powers_stay_raised_and_units_stay_plain():
    row = ["<td>10<sup>-6</sup>", "<td>5 m<sup>3</sup>", "<td>2<sup>nd</sup>", "<td><sup>1</sup>8"]
    assert cells(files.html([row])) == [["10⁻⁶", "5 m3", "2nd", "¹8"]]
