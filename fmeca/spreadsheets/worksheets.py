"""From a table to worksheet rows. It needs no database, so the import and `fmeca rank` share it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fmeca import limits
from fmeca.models import FailureMode
from fmeca.scoring.maths.scales import Scale
from fmeca.spreadsheets.tables import read_table
from fmeca.spreadsheets.vocabulary import meaning_of
from fmeca.systems.presets import CRITERIA
from fmeca.worksheet.values import parse_rating

_LENGTHS = {"ref": limits.REF, "subset": limits.NAME, "element": limits.NAME}
_REQUIRED = ("failure_mode", *CRITERIA)
_MESSAGES_SHOWN = 30


@dataclass
class FileRow:
    number: int
    ref: str
    subset: str
    element: str
    #: The row names its element itself, and does not just take it from the row above.
    names_element: bool
    texts: dict[str, str]
    ratings: dict[str, Decimal]


@dataclass
class Worksheet:
    rows: list[FileRow] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def in_row(number: int, problem: str) -> str:
    return _("Row %(row)s: %(problem)s") % {"row": number, "problem": problem}


def shortened(messages: list[str]) -> list[str]:
    if len(messages) <= _MESSAGES_SHOWN:
        return messages
    return [
        *messages[:_MESSAGES_SHOWN],
        _("And %(count)s more.") % {"count": len(messages) - _MESSAGES_SHOWN},
    ]


def _label(meaning: str) -> str:
    return str(CRITERIA[meaning].name) if meaning in CRITERIA else _("Failure mode")


def _columns(header: list[str], warnings: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, heading in enumerate(header):
        meaning = meaning_of(heading)
        if meaning in columns:
            raise ValidationError(
                _("The columns “%(first)s” and “%(second)s” mean the same. Rename or remove one.")
                % {"first": header[columns[meaning]], "second": heading}
            )
        if meaning:
            columns[meaning] = index
        elif heading:
            warnings.append(_("The column “%(name)s” is not one that is read.") % {"name": heading[:80]})
    if missing := [meaning for meaning in _REQUIRED if meaning not in columns]:
        raise ValidationError([_("The file has no column “%(name)s”.") % {"name": _label(m)} for m in missing])
    return columns


def read_worksheet(content: bytes, scales: Mapping[str, Scale]) -> Worksheet:
    """Raises ValidationError, naming each bad row, unless every row can be read."""
    table = read_table(content)
    sheet = Worksheet(warnings=table.warnings)
    start = max(range(min(20, len(table.rows))), key=lambda n: sum(bool(meaning_of(c)) for c in table.rows[n][1]))
    header = table.rows[start][1]
    columns = _columns(header, sheet.warnings)
    errors: list[str] = []
    first_with_ref: dict[str, int] = {}
    subset = element = ""
    for number, cells in table.rows[start + 1 :]:
        text = {meaning: cells[index] if index < len(cells) else "" for meaning, index in columns.items()}
        problems = [
            _("“%(name)s” is longer than %(most)s characters.") % {"name": header[columns[meaning]], "most": most}
            for meaning, value in text.items()
            if len(value) > (most := _LENGTHS.get(meaning, limits.TEXT))
        ]
        if any(cells[len(header) :]):
            problems.append(_("It has more cells than the header. Put quotation marks round text with commas."))
        if len(cells) <= max(columns[key] for key in CRITERIA) and any(text[key] for key in CRITERIA):
            problems.append(_("It has fewer cells than the header, so its ratings may be in the wrong columns."))
        if not text["failure_mode"]:
            problems.append(_("The failure mode is empty."))
        ref = text.get("ref", "")
        if ref and first_with_ref.setdefault(ref, number) != number:
            problems.append(
                _("%(ref)s is also the reference of row %(row)s.") % {"ref": ref, "row": first_with_ref[ref]}
            )
        ratings = {}
        for key in CRITERIA:
            try:
                value = parse_rating(text[key], _label(key), scales[key])
            except ValidationError as error:
                problems += error.messages
                continue
            if value is None:
                sheet.warnings.append(in_row(number, _("%(name)s is empty.") % {"name": _label(key)}))
            else:
                ratings[key] = value
        errors += [in_row(number, problem) for problem in problems]
        # An empty subset or element means "as above".
        if text.get("subset") and text["subset"] != subset:
            subset, element = text["subset"], ""
        element = text.get("element") or element
        texts = {name: text[name] for name in FailureMode.TEXTS if name in text}
        sheet.rows.append(FileRow(number, ref, subset, element, bool(text.get("element")), texts, ratings))
    if errors:
        raise ValidationError(shortened(errors))
    if not sheet.rows:
        raise ValidationError(_("The file has a header but no rows."))
    highest = max((value for row in sheet.rows for value in row.ratings.values()), default=None)
    if highest is not None and highest <= 5 < min(scales[key].high for key in CRITERIA):
        sheet.warnings.insert(
            0,
            _(
                "No rating is above 5, but the scale runs to %(top)s. If the file uses a scale of 1 to 4 or "
                "1 to 5, choose that scale: FRPN and Action Priority depend on it."
            )
            % {"top": scales["severity"].high},
        )
    return sheet
