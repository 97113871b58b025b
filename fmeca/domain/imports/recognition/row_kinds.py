"""Telling failure modes from the other rows under a header: titles, totals, keys and so on."""

import re
from enum import Enum, auto

from django.utils.translation import gettext_lazy as _

from fmeca.domain.imports.recognition.columns import rating_in
from fmeca.domain.imports.recognition.layout import Layout
from fmeca.domain.imports.recognition.meanings import FAILURE_TEXTS
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular import sheet_names
from fmeca.tabular.cells import Row, Sheet, number_of, text_of
from fmeca.tabular.headers import MergeIndex
from fmeca.tabular.vocabulary import STRONG, Vocabulary

#: A failure mode may go on over further rows in these columns.
CONTINUED_TEXTS = ("detection_method", "recommended_action")

_SUBSET_LABEL = re.compile(r"(?i)sub|sous|teil|bau")
_FEWEST_GUIDE_CELLS = 4
#: In a column of ratings, a longer text is an explanation.
_LONGEST_RATING_WORDS = 12


class RowKind(Enum):
    FAILURE_MODE = auto()
    LEGEND = auto()
    GUIDE = auto()
    SPECIMEN = auto()
    TOTAL = auto()
    SIGNATURE = auto()
    TITLE = auto()
    SECTION_HEADING = auto()
    CONTINUATION = auto()
    OTHER = auto()


SKIP_REASONS = {
    RowKind.LEGEND: _("Part of a key."),
    RowKind.GUIDE: _("A guide to the columns."),
    RowKind.SPECIMEN: _("An example."),
    RowKind.TOTAL: _("A total."),
    RowKind.SIGNATURE: _("A signature or a page number."),
    RowKind.TITLE: _("A title."),
    RowKind.SECTION_HEADING: _("A section heading."),
    RowKind.CONTINUATION: _("It continues the row above."),
    RowKind.OTHER: _("It describes no failure mode."),
}


def titles_in(row: Row, vocabulary: Vocabulary) -> dict[str, str]:
    """What a title row names, as in "Subsystem: Gearbox", by "system", "subset" or "element"."""
    cells = [text_of(row[index]) for index in sorted(row)]
    titles = {}
    for text, next_text in zip(cells, [*cells[1:], ""], strict=True):
        label, colon, name = (part.strip() for part in text.partition(":"))
        if not name and ":" not in next_text:
            name = next_text
        is_left_blank = not name.strip("_. ")
        if not colon or is_left_blank:
            continue
        fits = vocabulary.meanings(label)
        if fits.get("subset", 0) >= STRONG:
            # The vocabulary has "system" among its words for a subset.
            level = "subset" if _SUBSET_LABEL.match(label) else "system"
            titles[level] = name
        elif fits.get("element", 0) >= STRONG:
            titles["element"] = name
    return titles


class RowClassifier:
    """It looks at a row's own cells, without those that merged cells bring down from above."""

    def __init__(self, sheet: Sheet, layout: Layout, vocabulary: Vocabulary) -> None:
        self._sheet = sheet
        self._layout = layout
        self._vocabulary = vocabulary
        self._merges = MergeIndex(sheet)

    def kind_of(self, number: int, *, before_first_mode: bool, in_legend: bool, adjoins_mode: bool) -> RowKind:
        """The first test that the row passes decides. `adjoins_mode`: it is next to, or merged with, a mode above."""
        row = self._sheet.rows[number]
        is_guide = before_first_mode and self._is_guide(row)
        if self._layout.is_self_contained(row) and not is_guide:
            return RowKind.FAILURE_MODE

        texts = self.texts(row)
        first_text = next(filter(None, texts), "")
        has_one_text = len(texts) == 1
        rated = self._rated_columns(row)

        starts_legend = has_one_text and not any(rated) and self._heads_legend(first_text)
        if in_legend or starts_legend:
            return RowKind.LEGEND
        if is_guide:
            return RowKind.GUIDE
        if self._vocabulary.is_one_of("totals", first_text):
            return RowKind.TOTAL
        # "Total loss of pressure" is a failure mode if it has other texts, or all its ratings.
        if has_one_text and not all(rated) and self._vocabulary.starts_with("totals", first_text):
            return RowKind.TOTAL
        if any(rated):
            return RowKind.FAILURE_MODE
        return self._kind_of_unrated(number, texts, adjoins_mode)

    def _heads_legend(self, text: str) -> bool:
        """Such as "Key" or "Severity scale". "Scale failures" is a section about a weighing scale."""
        if self._vocabulary.is_one_of("legends", text):
            return True
        return sheet_names.says(text, "criteria") and sheet_names.says_only(text, "scales")

    def _kind_of_unrated(self, number: int, texts: list[str], adjoins_mode: bool) -> RowKind:
        row = self._sheet.rows[number]
        first_text = next(filter(None, texts), "")
        if self._vocabulary.starts_with("signatures", first_text):
            return RowKind.SIGNATURE

        describes_failure = any(re.search(r"\w", self._layout.text(row, meaning)) for meaning in FAILURE_TEXTS)
        describes_failure_of_element = describes_failure and self._layout.text(row, "element")
        if titles_in(row, self._vocabulary) and not describes_failure_of_element:
            return RowKind.TITLE

        has_one_text = len(texts) == 1
        is_banner = has_one_text and self.has_wide_cell(number)
        if describes_failure and not is_banner:
            return RowKind.FAILURE_MODE

        is_lone_name = has_one_text and re.search(r"[^\W\d]", first_text)
        if is_lone_name and (is_banner or self._starts_in_first_level(row)):
            return RowKind.SECTION_HEADING
        if texts and adjoins_mode and any(self._layout.text(row, meaning) for meaning in CONTINUED_TEXTS):
            return RowKind.CONTINUATION
        return RowKind.OTHER

    def _starts_in_first_level(self, row: Row) -> bool:
        """Whether its first cell is no further right than the column of subsets, or whichever stands for it."""
        level_columns = self._layout.level_columns
        return bool(level_columns) and min(row) <= level_columns[0].index

    def texts(self, row: Row) -> list[str]:
        """The text cells in the imported columns, from the left. An error cell counts, as an empty text."""
        indices = sorted(row.keys() & self._layout.imported_indices)
        return [text_of(row[index]) for index in indices if isinstance(row[index], str)]

    def has_wide_cell(self, number: int) -> bool:
        """Whether one of the row's cells is merged across three columns or more."""
        return any(self._merges.at(number, index).right > index + 1 for index in self._sheet.rows[number])

    def _rated_columns(self, row: Row) -> list[bool]:
        """For each column of ratings, whether the row has one there."""
        rated = []
        for key, column in self._layout.rating_columns.items():
            if key in STANDARD_CRITERIA:
                rated.append(bool(column.rating_of(row.get(column.index))))
            else:
                rated.append(column.index in row)  # It may be a label, such as "II".
        return rated

    def _is_guide(self, row: Row) -> bool:
        """Whether the row numbers the columns, asks what goes in each, or explains the ratings."""
        if len(row) < _FEWEST_GUIDE_CELLS:
            return False
        numbers = [number_of(text_of(row[index]).strip("()")) for index in sorted(row)]
        numbers_the_columns = numbers == sorted({number for number in numbers if number})

        questions = sum(text_of(value).endswith("?") for value in row.values())
        asks_questions = questions > len(row) / 2

        rating_cells = [row.get(column.index) for column in self._layout.rating_columns.values()]
        explains_ratings = len(rating_cells) > 1 and all(
            len(text_of(value)) > _LONGEST_RATING_WORDS and rating_in(value) is None for value in rating_cells
        )
        return numbers_the_columns or asks_questions or explains_ratings
