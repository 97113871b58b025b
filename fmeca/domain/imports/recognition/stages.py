"""What a heading says of when its rating holds, and the qualifiers that the headings of one set share."""

import re
from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto

from fmeca.domain.imports.recognition.columns import Column
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.spelling import tokens
from fmeca.tabular.vocabulary import LETTER, Vocabulary

#: As in "S2" or "S′".
_SECOND_RATING_MARK = re.compile(r"([^\W\d][\s_]?2|['’′])$")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
#: The letters of a form's severity, occurrence and detection. Others, as in "Line A, Line B, Line D", name things.
#: The severity may be rated only once, and so have no qualifier.
_LETTER_SETS = ("sod", "spd", "sld", "sfd", "god", "gfd", "gpd", "gfn", "bae", "od")


class Stage(Enum):
    #: Of an earlier review.
    PAST = auto()
    #: Before the action. That is today, unless another set says that it is.
    BEFORE = auto()
    CURRENT = auto()
    UNSAID = auto()


def _says(list_name: str, column: Column, vocabulary: Vocabulary) -> bool:
    return any(vocabulary.heading_contains(list_name, text) for text in (column.heading.text, *column.heading.groups))


def says_after_action(column: Column, vocabulary: Vocabulary) -> bool:
    return _says("after", column, vocabulary) or bool(_SECOND_RATING_MARK.search(column.heading.text))


def stage_of(column: Column, vocabulary: Vocabulary) -> Stage:
    """Whether or not it also says "after". "Prior to action" is before, though "Prior" alone is past."""
    if _says("before", column, vocabulary):
        return Stage.BEFORE
    if _says("past", column, vocabulary):
        return Stage.PAST
    if _says("current", column, vocabulary):
        return Stage.CURRENT
    return Stage.UNSAID


def year_of(column: Column) -> int:
    """0 if its heading names none."""
    return max(map(int, _YEAR.findall(str(column.heading))), default=0)


def name_qualified_letters(columns: Sequence[Column]) -> None:
    """Under "Gross S, Gross O, Gross D" stand ratings, whatever the word that they have in common."""
    by_qualifier: dict[tuple[str, ...], dict[str, list[Column]]] = defaultdict(lambda: defaultdict(list))
    for column in columns:
        words = tokens(column.heading.text)
        if len(words) < 2 or column.holds_words:
            continue
        for letter, qualifier in ((words[-1], words[:-1]), (words[0], words[1:])):
            by_qualifier[tuple(qualifier)][letter].append(column)

    for by_letter in by_qualifier.values():
        letters = next((letters for letters in _LETTER_SETS if by_letter.keys() >= set(letters)), None)
        if letters is None or by_letter.keys() >= set("abc"):
            continue
        for letter, key in zip(letters, STANDARD_CRITERIA[-len(letters) :], strict=True):
            for column in by_letter[letter]:
                column.heading_fits = {key: max(LETTER, column.heading_fits.get(key, 0))}
