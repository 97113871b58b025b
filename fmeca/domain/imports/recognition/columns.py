"""What each column of a worksheet means, going by its heading and by its values."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular.cells import CellError, Percent, Row, Value, number_of, text_of
from fmeca.tabular.headers import Heading
from fmeca.tabular.vocabulary import EXACT, LETTER, PARTIAL, STRONG, Vocabulary

PLACES = ("subset", "element")
TEXTS = ("function", "functional_failure", "failure_mode", "cause", "effect", "detection_method", "recommended_action")
ACTION = ("action_taken", "owner", "due")
#: Several columns may have one of these meanings. Their texts are joined.
REPEATABLE = {
    *PLACES,
    "function",
    "cause",
    "effect",
    "detection_method",
    "recommended_action",
    "notes",
    "other",
    "ignore",
}
_WORDED = {*PLACES, *TEXTS, "action_taken", "owner"}
_ANY_VALUES = {"ref", "notes", "other", "ignore", "due"}
AFTER, INVERTED = "_after", "_inverted"
_SCORED = (*STANDARD_CRITERIA, "rpn")
_SAMPLE = 400


def rating_in(value: Value | None) -> float | None:
    """A number alone, or the one number in a cell such as "3 - Low"."""
    number = number_of(value)
    if number is None and isinstance(value, str) and len(value) <= 80 and not isinstance(value, CellError):
        match = re.fullmatch(
            r"(\d{1,3}(?:[.,]\d)?)\s*(?:[-–:=(.)/]\s*|\s)[^\W\d]\D*|[^\W\d][^\d]*?[\s(\[:=-](\d{1,3}(?:[.,]\d)?)[)\]]?",
            value,
        )
        return number_of(match[1] or match[2]) if match else None
    return number


@dataclass
class Column:
    index: int
    heading: Heading
    values: list[Value | None] = field(repr=False)
    meaning: str = "other"
    #: Someone has said what it means, so it is not questioned.
    chosen: bool = False
    #: It seems to be inverted, or has rivals.
    questioned: bool = False
    #: The meanings that its heading fits best, and the headings of other columns that fit its own as well.
    could_be: set[str] = field(default_factory=set)
    rivals: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.filled = [value for value in self.values if value is not None and not isinstance(value, CellError)]
        self.numbers = [rating_in(value) for value in self.values]

    def _share(self, count: int) -> float:
        return count / len(self.filled) if self.filled else 0

    @property
    def numeric(self) -> float:
        return self._share(sum(number is not None for number in self.numbers))

    @property
    def bare_numeric(self) -> float:
        return self._share(sum(number_of(value) is not None for value in self.filled))

    def mostly(self, pattern: str) -> bool:
        return self._share(sum(bool(re.fullmatch(pattern, text_of(value))) for value in self.filled)) > 0.6

    @property
    def counts_rows(self) -> bool:
        numbers = [number for number in self.numbers if number is not None]
        return len(numbers) > 3 and all(b - a == 1 for a, b in pairwise(numbers))

    @property
    def is_percentage(self) -> bool:
        return (
            "%" in self.heading.text
            or self._share(sum(isinstance(v, Percent) or text_of(v).endswith("%") for v in self.filled)) > 0.5
        )


def heading_fits(heading: Heading, vocabulary: Vocabulary) -> dict[str, float]:
    fits = dict(vocabulary.meanings(heading.text)) if heading.own else {}
    for part in heading.own[::-1] if len(heading.own) > 1 else ():
        for meaning, fit in vocabulary.meanings(part).items():
            fits[meaning] = max(fits.get(meaning, 0), fit - 3)
    if heading.groups and not fits:
        fits = {m: fit - (30 if heading.own else 1) for m, fit in vocabulary.meanings(heading.groups[-1]).items()}
    return fits


def is_worksheet_header(headings: Mapping[int, Heading], vocabulary: Vocabulary) -> bool:
    found = [heading_fits(heading, vocabulary) for heading in headings.values()]
    named = {meaning for fits in found for meaning in fits}
    rated = sum(any(meaning in (*STANDARD_CRITERIA, *FIXED_SCALES) for meaning in fits) for fits in found)
    if "failure_mode" in named:
        return bool(rated or named & {"cause", "effect", "element", "rpn"})
    return rated >= 2 and bool(named & {"cause", "effect", "element", "rpn"})


def _candidates(column: Column, vocabulary: Vocabulary) -> dict[str, float]:
    """The heading's meanings that the values allow."""
    fits = heading_fits(column.heading, vocabulary)
    if "severity" in fits and column.mostly("(I|II|III|IV)"):
        return {"severity_class": EXACT}
    if fits.keys() & {"occurrence", "failure_probability"} and column.mostly("[A-E]"):
        return {"probability_level": EXACT}
    if "failure_probability" in fits and max(filter(None, column.numbers), default=0) > 1:
        return {"occurrence": STRONG}
    has_words = bool(fits.keys() & _WORDED)
    allowed: dict[str, float] = {}
    for meaning, fit in fits.items():
        if meaning in _WORDED:
            # A column of numbers under "Item" is a reference, and an empty one could be anything.
            outright = (
                fit >= STRONG and fits.keys() <= _WORDED and not vocabulary.contains("numbered", column.heading.text)
            )
            ok = column.bare_numeric < 0.6 or outright
            if not ok and meaning == "element":
                allowed["ref"] = PARTIAL
            fit -= 10 * column.numeric + 6 * (not column.filled)
        elif meaning in _ANY_VALUES:
            ok = (
                meaning != "ref" or fit >= STRONG or column.counts_rows or (column.mostly(r"\S{1,12}") and fit > LETTER)
            )
        elif meaning in ("severity_class", "probability_level"):
            ok = True
        else:
            # A rating in words alone is still claimed, so that the import can say why it cannot be read.
            in_words = fit >= STRONG and not has_words
            ok = column.numeric >= 0.4 or not column.filled or in_words
            ok = ok and not (fit <= LETTER and column.counts_rows and column.index == 0)
            fit -= 45 * (column.numeric < 0.4 and bool(column.filled)) + 4 * (not column.filled)
        if ok:
            allowed[meaning] = fit
    return allowed


def _is_after(column: Column, vocabulary: Vocabulary) -> bool:
    heading = column.heading
    return any(vocabulary.contains("after", text) for text in (heading.text, *heading.groups)) or bool(
        re.search(r"([^\W\d]\s?2|['’′])$", heading.text)
    )


def multiplies_to(factors: Sequence[Column], product: Column, inverted: Column | None = None) -> bool:
    """Whether one column is the product of others, in most of the rows that have them all."""
    rows = [row for row in zip(product.numbers, *(column.numbers for column in factors), strict=True) if all(row)]

    def agrees(row: tuple[float | None, ...]) -> bool:
        values = [11 - (v or 0) if column is inverted else v or 0 for column, v in zip(factors, row[1:], strict=True)]
        return abs(math.prod(values) - (row[0] or 0)) <= 0.51

    return len(set(rows)) >= 2 and sum(map(agrees, rows)) >= 0.7 * len(rows)


def _use_products(columns: list[Column]) -> None:
    """A column that is the product of three others shows which they are, whatever their headings say."""
    by_meaning = {column.meaning: column for column in columns}
    known = [by_meaning[key] for key in STANDARD_CRITERIA if key in by_meaning and by_meaning[key].numeric]
    if len(known) < 2 or ("rpn" in by_meaning and len(known) == 3 and multiplies_to(known, by_meaning["rpn"])):
        return
    free = [
        c
        for c in columns
        if c.numeric > 0.6
        and not c.chosen
        and c.meaning in ("other", "ignore", "effect", *(k + AFTER for k in STANDARD_CRITERIA))
    ]
    for product in [by_meaning["rpn"]] if "rpn" in by_meaning else free[:12]:
        if len(known) == 3 and multiplies_to(known, product):
            product.meaning = "rpn"
            return
        for pair in combinations(known, 2):
            [key] = set(STANDARD_CRITERIA) - {column.meaning for column in pair}
            for third in (c for c in free[:12] if c is not product and len(set(filter(None, c.numbers))) > 1):
                replaced = by_meaning.get(key)
                # A named column gives way only to another of the same name, such as an after-action one.
                may_replace = replaced is None or not replaced.numeric or key in third.could_be
                if may_replace and not (replaced and replaced.chosen) and multiplies_to([*pair, third], product):
                    if replaced:
                        replaced.meaning = third.meaning
                    third.meaning, product.meaning = key, "rpn"
                    return


def _beside_the_table(columns: list[Column]) -> set[int]:
    """Columns past an empty one that name nothing: a key, or someone's jottings."""
    named = [c.index for c in columns if c.meaning not in ("other", "ignore") and not c.meaning.endswith(AFTER)]
    present = {column.index for column in columns}
    gap = next((n for n in range(max(named, default=0), max(present) + 1) if n not in present), math.inf)
    return {column.index for column in columns if column.index > gap and column.meaning == "other"}


@dataclass(frozen=True)
class _Claim:
    column: Column
    meaning: str
    fit: float
    #: No other meaning fits this column better.
    is_best: bool
    is_after: bool

    def order(self) -> tuple[float, ...]:
        """Of two columns of one rating, the first that holds numbers is the initial one, however it is spelt."""
        strength = -(self.column.numeric >= 0.4) if self.meaning in _SCORED else -self.fit
        return not self.is_best, self.is_after, strength, self.column.index


def recognise(
    headings: Mapping[int, Heading], rows: Sequence[Row], vocabulary: Vocabulary, chosen: Mapping[int, str]
) -> list[Column]:
    sample = rows[:: len(rows) // _SAMPLE + 1]
    indices = sorted({*headings, *chosen, *(index for row in rows for index in row)})
    columns = [Column(n, headings.get(n, Heading()), [row.get(n) for row in sample]) for n in indices]
    taken: dict[str, Column] = {}
    for column in columns:
        if column.index in chosen:
            column.meaning, column.chosen = chosen[column.index], True
            taken[column.meaning.removesuffix(INVERTED)] = column
    claims = [
        _Claim(column, meaning, fit, fit == max(fits.values()), meaning in _SCORED and _is_after(column, vocabulary))
        for column in columns
        if not column.chosen and (fits := _candidates(column, vocabulary))
        for meaning, fit in fits.items()
    ]
    placed = {column.index for column in columns if column.chosen}
    for claim in sorted(claims, key=_Claim.order):
        column, meaning = claim.column, claim.meaning
        column.could_be |= {meaning} if claim.is_best else set()
        if meaning in STANDARD_CRITERIA and meaning in taken:
            meaning = meaning + AFTER if column.numeric >= 0.4 or not column.filled else "other"
        elif meaning == "rpn" and meaning in taken:
            meaning = "ignore" if column.bare_numeric else "other"
        if column.index not in placed and (
            meaning not in taken or (meaning in REPEATABLE and claim.fit >= PARTIAL - 4)
        ):
            column.meaning, taken[meaning] = meaning, column
            placed.add(column.index)
    _use_products(columns)
    _find_rivals(columns, vocabulary)
    _settle(columns, vocabulary)
    return columns


def _find_rivals(columns: list[Column], vocabulary: Vocabulary) -> None:
    """A second column of one rating is the after-action one only if it says so, or repeats the first further on."""
    first = {column.meaning: column for column in columns if column.meaning in STANDARD_CRITERIA}
    product = next((column for column in columns if column.meaning == "rpn"), None)
    confirmed = len(first) == 3 and product and multiplies_to(list(first.values()), product)
    last = max((column.index for column in first.values()), default=0)
    further_on = {column.meaning for column in columns if column.meaning.endswith(AFTER) and column.index > last}
    for key, taken in first.items():
        for column in columns:
            if key not in column.could_be or column.meaning not in (key + AFTER, "other"):
                continue
            repeats = column.index > last and (len(further_on) > 1 or column.heading.text == taken.heading.text)
            if repeats or _is_after(column, vocabulary):
                continue
            column.meaning = "other"
            past_the_score = product and taken.index < product.index < column.index
            if column.numeric >= 0.4 and not (confirmed or taken.chosen or past_the_score):
                taken.rivals.append(str(column.heading))


def _settle(columns: list[Column], vocabulary: Vocabulary) -> None:
    free = [column for column in columns if not column.chosen]
    meanings = {column.meaning for column in columns}
    start = next((column.index for column in columns if column.meaning == "failure_mode"), 0)
    leading = {column.meaning for column in columns if column.index < start}
    for column in free:
        describes = column.index < start and vocabulary.is_one_of("descriptions", column.heading.text)
        if describes and column.meaning == "other" and "element" not in meanings:
            column.meaning = "element"
        misplaced = (
            # A date before the analysis is when the row was written, not when an action is due.
            (column.meaning in ACTION and column.index < start)
            or (column.meaning in (*PLACES, "function") and column.meaning in leading and column.index > start)
            or (column.meaning in MIL_FIGURES and "severity_class" not in meanings)
        )
        if misplaced or column.meaning == "other":
            column.meaning = "other" if str(column.heading) else "ignore"
    beside = _beside_the_table(columns)
    for column in free:
        if column.index in beside:
            column.meaning = "ignore"
