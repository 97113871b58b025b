"""What the styles of an xlsx workbook say about its cells' values."""

from dataclasses import dataclass, field
from zipfile import ZipFile

from fmeca.tabular.readers import xml
from fmeca.tabular.readers.number_formats import BUILT_IN_FORMATS

#: Excel's own limit is 65,490, which some programs pass by giving each cell a style.
_MOST_STYLES = 1_000_000


@dataclass(frozen=True)
class Styles:
    """Each goes by its number, as a cell gives it."""

    #: The number formats that may make a number something else.
    formats: dict[str, str] = field(default_factory=dict)
    struck: set[str] = field(default_factory=set)


class _Reader:
    def __init__(self) -> None:
        self.styles = Styles()
        self._section = ""
        self._codes_by_id = dict(BUILT_IN_FORMATS)
        self._font = -1
        self._struck_fonts: set[int] = set()
        self._style = -1

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs", "extLst"):
            self._section = tag
        elif tag == "numFmt" and self._section == "numFmts":
            self._codes_by_id[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
        elif tag == "font" and self._section == "fonts":
            self._font += 1
        elif tag == "strike" and self._section == "fonts" and xml.is_on(attributes):
            self._struck_fonts.add(self._font)
        elif tag == "xf" and self._section == "cellXfs":
            self._add_style(attributes)
        if max(self._style, self._font, len(self._codes_by_id)) > _MOST_STYLES:
            raise ValueError("There are too many styles.")

    def _add_style(self, attributes: dict[str, str]) -> None:
        self._style += 1
        if code := self._codes_by_id.get(int(attributes.get("numFmtId", 0))):
            self.styles.formats[str(self._style)] = code
        if int(attributes.get("fontId", 0)) in self._struck_fonts:
            self.styles.struck.add(str(self._style))


def read_styles(archive: ZipFile, name: str) -> Styles:
    reader = _Reader()
    xml.stream(archive, name, reader.start)
    return reader.styles
