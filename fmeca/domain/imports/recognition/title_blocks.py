"""What the rows above a worksheet's header say of the line or site that it is about."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fmeca.domain.imports.recognition.subjects import WORDS, place_key, says, subject_words
from fmeca.tabular.cells import Row, Sheet, text_of
from fmeca.tabular.vocabulary import simplify

#: A longer text is a remark.
_LONGEST_TEXT = 200
_MOST_LABEL_WORDS = 3
#: The line under the title of this product's exports, whose title is only the system's name.
_EXPORT_SUBTITLE = re.compile(r"(FMECA|AMDEC) \w+ \d{4}-\d\d-\d\d\s·\s.+\s·\s.+")
_NUMBER_LABEL = re.compile(r"\b(no|number|id|code)\b|n°|#", re.IGNORECASE)
#: Not the colon of 10:30.
_COLON = re.compile(r"[:：](?!\d\d\b)|(?<!\d)[:：]")
#: Between the labelled values of one cell.
_SEPARATOR = re.compile(r"\n|[|;]| {3,}|,(?=[^,]*:)")


class Labelled(NamedTuple):
    label: str
    value: str

    def __str__(self) -> str:
        return f"{self.label}: {self.value}" if self.label else self.value


@dataclass(frozen=True)
class TitleBlock:
    sheet: str
    title: str
    places: tuple[Labelled, ...]

    def difference(self, other: "TitleBlock") -> tuple[Labelled, Labelled] | None:
        """What this one says, then the other, if they are about different things. A title has no label."""
        other_places = {simplify(place.label): place for place in other.places}
        for place in self.places:
            other_place = other_places.get(simplify(place.label))
            if other_place and place_key(place.value) != place_key(other_place.value):
                return place, other_place

        words, other_words = subject_words(self.title), subject_words(other.title)
        if words - other_words and other_words - words:
            return Labelled("", self.title), Labelled("", other.title)
        return None

    def names(self, name: str) -> bool:
        """Whether that is one of its places, or an edition of its title."""
        if any(place_key(name) == place_key(place.value) for place in self.places):
            return True
        return bool(subject_words(name)) and subject_words(name) <= subject_words(self.title)


def read_title_block(sheet: Sheet, header_row: int, used_names: Collection[str]) -> TitleBlock | None:
    """None if it says nothing. `used_names` are those that the rows are filed under, which tell them apart already."""
    rows = [row for number, row in sheet.rows.items() if number < header_row]
    if any(_EXPORT_SUBTITLE.fullmatch(text_of(value)) for row in rows for value in row.values()):
        return None

    texts = [text for text in _texts(rows) if len(text.value) <= _LONGEST_TEXT and text.value not in used_names]
    places: dict[str, Labelled] = {}
    for text in texts:
        if _is_label_of(text.label, "places") and place_key(text.value):
            places.setdefault(simplify(text.label), text)
    title = " – ".join(_title_lines(texts))
    if not places and not subject_words(title):
        return None
    return TitleBlock(sheet.name, title, tuple(places.values()))


def _is_label_of(text: str, kind: str) -> bool:
    """The label "Plant name" is that of a place, and "Plant manager" is not."""
    words = set(simplify(text.replace("N°", "")).split()) - WORDS["fillers"]
    return bool(words) and words <= WORDS[kind]


def _is_label(text: str) -> bool:
    """With no colon to show it."""
    return any(_is_label_of(text, kind) for kind in ("places", "titles", "editions"))


def _title_lines(texts: Sequence[Labelled]) -> Iterator[str]:
    """The first text, and those that name a study or a place. Others may be authors or remarks."""
    for position, (label, value) in enumerate(texts):
        if label:
            # "FMEA No." numbers the document, which may be numbered anew at each edition.
            is_title = _is_label_of(label, "titles") and not _NUMBER_LABEL.search(label)
        else:
            names_subject = says(value, "titles") or says(value, "places")
            is_title = position == 0 or (names_subject and not value.endswith("."))
        if is_title:
            yield value


def _texts(rows: Sequence[Row]) -> Iterator[Labelled]:
    """A label's value is in its own cell or the next, or under it in a row of labels."""
    taken: set[tuple[int, int]] = set()
    for position, row in enumerate(rows):
        cells = {index: text_of(row[index]) for index in sorted(row) if (position, index) not in taken}
        below = rows[position + 1] if position + 1 < len(rows) else {}
        is_row_of_labels = len(cells) > 1 and all(map(_is_label, cells.values()))
        if is_row_of_labels and not any(_is_label(text_of(value)) for value in below.values()):
            taken |= {(position + 1, index) for index in cells}
            yield from (Labelled(text.rstrip(":： "), text_of(below.get(index))) for index, text in cells.items())
        else:
            yield from _texts_in_row(list(cells.values()))


def _texts_in_row(cells: Sequence[str]) -> Iterator[Labelled]:
    label = ""
    for cell in cells:
        if _COLON.search(cell):
            parts = [_split_label(part) for part in _SEPARATOR.split(cell) if part.strip()]
            yield from (part for part in parts if part.value)
            label = "" if parts[-1].value else parts[-1].label
        elif _is_label(cell) and len(cells) > 1:
            label = cell
        elif cell:
            yield Labelled(label, " ".join(cell.split()))
            label = ""


def _split_label(text: str) -> Labelled:
    """In "FMEA of the Leeds plant - date: 2024-03-01", what stands before the colon is no label."""
    text = " ".join(text.split())
    label, *values = _COLON.split(text, maxsplit=1)
    is_title = says(label, "titles") and len(label.split()) > _MOST_LABEL_WORDS
    if not values or is_title:
        return Labelled("", text)
    return Labelled(label.strip(), values[0].strip())
