"""How a row of a worksheet compares with a stored failure mode."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property

from fmeca.core import limits
from fmeca.domain.imports.places import Place, Places
from fmeca.domain.imports.recognition.results import FileRow, Worksheet
from fmeca.domain.imports.rereadings import Wording
from fmeca.domain.imports.sources import Sources, stored_sheets
from fmeca.domain.imports.title_sources import TitleSources, stored_title_blocks
from fmeca.domain.worksheet.structure import general_name
from fmeca.models import AgreedRating, FailureMode, System
from fmeca.tabular.cells import clean_text
from fmeca.tabular.id_matching import Likeness
from fmeca.tabular.matches import Clash
from fmeca.tabular.reading import Note
from fmeca.tabular.rewording import is_respelling, is_rewording

#: With its place, these say which failure mode a row is.
WORDING_FIELDS = ("failure_mode", "cause", "effect")

Key = tuple[str, ...]


def text_in(item: FileRow | FailureMode, name: str) -> str:
    return clean_text(item.texts.get(name, "") if isinstance(item, FileRow) else getattr(item, name))


def agrees(row: FileRow, mode: FailureMode, name: str) -> bool | None:
    """Whether that text is the stored one, or a rewording. None if either is blank."""
    text, stored_text = row.texts.get(name), getattr(mode, name)
    return is_rewording(text, stored_text) if text and stored_text else None


def wording_key(place: Place, item: FileRow | FailureMode) -> Key:
    return *place.key, *(text_in(item, name) for name in WORDING_FIELDS)


def _sheet_name(worksheet: Worksheet, row: FileRow) -> str:
    return row.sheet if len(worksheet.sheets) > 1 else ""


def warn(worksheet: Worksheet, row: FileRow, text: str) -> None:
    worksheet.warnings.append(Note(text, _sheet_name(worksheet, row), row.number))


def _wording_likeness(row: FileRow, mode: FailureMode) -> Likeness:
    """One word makes another failure mode: "fails to open", "fails to close". One failure mode may have many causes."""
    if not is_respelling(row.texts["failure_mode"], mode.failure_mode):
        return Likeness.OTHER
    return Likeness.UNCLEAR if agrees(row, mode, "cause") is False else Likeness.ALIKE


def _in_words(source: str, place: Place, item: FileRow | FailureMode, detail_names: Sequence[str]) -> str:
    words = f"{place}: {text_in(item, 'failure_mode')}"
    if source:
        words = f"{source}, {words}"
    detail = "; ".join(filter(None, (text_in(item, name) for name in detail_names)))
    return f"{words} ({detail})" if detail else words


class ModeComparison:
    id_length = limits.REF

    def __init__(self, system: System, worksheet: Worksheet, modes: Sequence[FailureMode]) -> None:
        self._system = system
        self._worksheet = worksheet
        sheets = stored_sheets(system)
        self._titles = TitleSources(worksheet.rows, stored_title_blocks(system))
        self.places = Places(worksheet, modes, sheets, self._titles.own_subsets(modes), general_name(system))
        self.sources = Sources(worksheet.rows, modes, sheets, self._titles)
        #: The rows that may be a stored one from elsewhere, by their `id()`, with the name of their own place.
        self.disputed_places: dict[int, str] = {}

    def stored_key(self, stored: FailureMode) -> Key:
        """No row has the key of one that is from elsewhere."""
        return () if self.sources.is_from_elsewhere(stored) else wording_key(Place.of(stored), stored)

    def row_keys(self, row: FileRow) -> list[Key]:
        return [wording_key(self.places.new(row), row)]

    def _wording(self, place: Place, item: FileRow | FailureMode) -> Wording:
        names = ("" if name == self.places.general_name else name for name in place)
        return Wording.of(*names, *(text_in(item, name) for name in WORDING_FIELDS))

    def stored_wording(self, stored: FailureMode) -> Wording:
        return self._wording(Place.of(stored), stored)

    def row_wording(self, row: FileRow) -> Wording:
        return self._wording(self.places.new(row), row)

    def likeness(self, row: FileRow, stored: FailureMode) -> Likeness:
        if self.sources.is_from_elsewhere(stored):
            return Likeness.OTHER
        place, stored_place = self.places.stated(row, stored), Place.of(stored)
        if place.key == stored_place.key:
            return _wording_likeness(row, stored)
        if all(map(is_respelling, place, stored_place)):
            # It may be a slip, but "Motor" and "Rotor" are as close.
            return min(Likeness.UNCLEAR, _wording_likeness(row, stored))
        return Likeness.OTHER

    def has_same_ratings(self, row: FileRow, stored: FailureMode) -> bool:
        return row.ratings.items() <= self._stored_ratings.get(stored.pk, {}).items()

    @cached_property
    def _stored_ratings(self) -> Mapping[int, Mapping[str, Decimal]]:
        ratings: dict[int, dict[str, Decimal]] = defaultdict(dict)
        agreed = AgreedRating.objects.filter(criterion__system=self._system)
        for mode_id, key, value in agreed.values_list("failure_mode", "criterion__key", "value"):
            ratings[mode_id][key] = value
        return ratings

    def clash(self, row: FileRow, stored: FailureMode) -> Clash:
        if self.sources.is_from_another_sheet(stored):
            self.disputed_places[id(row)] = row.sheet
        elif difference := self._titles.difference(row, stored):
            self.disputed_places[id(row)] = difference[1].value[: limits.NAME].strip()
        stored_words, row_words = self._both_in_words(row, self.places.stated(row, stored), stored)
        return Clash(row.ref or stored.ref, stored_words, row_words, _sheet_name(self._worksheet, row), row.number)

    def clash_of_twins(self, row: FileRow, stored: FailureMode) -> Clash:
        """For a row that would otherwise be new. It shows the reference and the place that the row would have."""
        stored_words, row_words = self._both_in_words(row, self.places.new(row), stored)
        in_file = f"{row.ref} {row_words}".strip()
        return Clash(stored.ref, stored_words, in_file, _sheet_name(self._worksheet, row), row.number)

    def _both_in_words(self, row: FileRow, place: Place, stored: FailureMode) -> tuple[str, str]:
        """The stored one first. Of their other texts, only the first that differs is quoted."""
        stored_source, source = self.sources.in_words(row, stored)
        names = ("cause", "function", "effect") if source else ("cause", "function", "effect", "notes")
        differing = [name for name in names if text_in(row, name) != text_in(stored, name)][:1]
        return _in_words(stored_source, Place.of(stored), stored, differing), _in_words(source, place, row, differing)
