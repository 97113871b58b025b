"""Finding two sheets that hold steps of one analysis, and which row of one goes with which row of the other."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.layout import LEVELS
from fmeca.domain.imports.recognition.meanings import AFTER_RATINGS, FAILURE_TEXTS, PLACES
from fmeca.domain.imports.recognition.sheets import WorksheetPart
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.methods.presets import FIXED_SCALES
from fmeca.tabular import sheet_names
from fmeca.tabular.cells import Row, text_of
from fmeca.tabular.headers import MergeFiller
from fmeca.tabular.vocabulary import simplify

_ESSENTIALS = {"element", *FAILURE_TEXTS, *STANDARD_CRITERIA}
#: Two steps have at least this share of the shorter one's rows in common.
_COMMON_SHARE = 0.5
#: Each reworded row is compared with each, so there must not be many.
_MOST_REWORDED = 300

_Key = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Step:
    """A sheet with one table, which may hold only a part of what is known of each failure mode."""

    part: WorksheetPart

    @property
    def name(self) -> str:
        return self.part.sheet.name

    @cached_property
    def columns(self) -> dict[str, Column]:
        """By meaning, the first that is filled in."""
        columns: dict[str, Column] = {}
        for column in self.part.tables[0].columns:
            is_filled = column.holds_numbers if column.meaning in STANDARD_CRITERIA else column.filled
            if is_filled:
                columns.setdefault(column.meaning, column)
        return columns

    @property
    def is_rated(self) -> bool:
        return self.columns.keys() >= set(STANDARD_CRITERIA) or not self.columns.keys().isdisjoint(FIXED_SCALES)

    @property
    def is_whole(self) -> bool:
        return self.is_rated and len(self.columns.keys() & set(FAILURE_TEXTS)) > 1

    @property
    def is_optimisation(self) -> bool:
        """The step at which actions are chosen. Its ratings are those after them."""
        has_actions = not self.columns.keys().isdisjoint({"recommended_action", "action_taken", *AFTER_RATINGS})
        return has_actions and sheet_names.says(self.name, "optimisation")

    @cached_property
    def rows(self) -> dict[int, Row]:
        """By number, with what merged and empty cells stand for. A lone cell is a title, so it is not among them."""
        sheet = self.part.sheet
        levels = [self.columns[meaning].index for meaning in LEVELS if meaning in self.columns]
        filler = MergeFiller(sheet)
        rows = {}
        above: Row = {}
        for block in self.part.tables[0].blocks:
            for number in block.rows:
                row = filler.row(number, block.bottom)
                is_title = len(row) == 1
                for index in levels:
                    if index in row:
                        break
                    if index in above:
                        row[index] = above[index]
                above = row
                if not is_title:
                    rows[number] = row
        return rows

    def keys(self, meanings: Sequence[str]) -> dict[int, _Key]:
        """Of the rows that have one."""
        indices = [self.columns[meaning].index for meaning in meanings]
        keys = {number: tuple(simplify(text_of(row.get(i))) for i in indices) for number, row in self.rows.items()}
        return {number: key for number, key in keys.items() if any(key)}


@dataclass(frozen=True)
class Pair:
    """Each row of `main` takes further cells from a row of `other`."""

    main: Step
    other: Step
    #: The meanings of the columns that the rows are matched by.
    key: Sequence[str]
    #: From a row of `main` to its row of `other`.
    matches: Mapping[int, int]
    #: The rows of `main` whose key is worded more or less fully on `other`.
    reworded: Collection[int]


def complete_each_other(step: Step, other: Step) -> bool:
    """A summary or a copy has nothing essential that its source lacks."""
    if step.is_optimisation != other.is_optimisation and step.is_rated and other.is_rated:
        return True
    if step.is_whole or other.is_whole:
        return other.is_optimisation or step.is_optimisation
    own, others = (each.columns.keys() & _ESSENTIALS for each in (step, other))
    return bool(own - others) and bool(others - own)


def _possible_keys(step: Step, other: Step) -> Iterator[list[str]]:
    """The strictest first. Row numbers alone do not outweigh failure modes that differ."""
    shared = step.columns.keys() & other.columns.keys()
    texts = [meaning for meaning in (*PLACES, *FAILURE_TEXTS) if meaning in shared]
    names_failure = not shared.isdisjoint(FAILURE_TEXTS)
    if "ref" in shared:
        if texts:
            yield ["ref", *texts]
        if not names_failure or not step.columns["ref"].bare_numeric_share:
            yield ["ref"]
    if names_failure:
        yield texts
    if "failure_mode" in shared and not shared.isdisjoint({"cause", "effect"}):
        yield [meaning for meaning in texts if meaning not in ("cause", "effect")]


def _matches(keys: Mapping[int, _Key], other_keys: Mapping[int, _Key]) -> dict[int, int]:
    """Empty if a row could go with several. Rows that repeat a key go in order, if both sheets have the same list."""
    if list(keys.values()) == list(other_keys.values()):
        return dict(zip(keys, other_keys, strict=True))
    numbers = {key: number for number, key in other_keys.items()}
    if len(numbers) < len(other_keys):
        return {}
    return {number: numbers[key] for number, key in keys.items() if key in numbers}


def _reworded_matches(keys: Mapping[int, _Key], other_keys: Mapping[int, _Key]) -> dict[int, int]:
    """A later step may shorten "Flash over 0.1 mm at the parting line" to "Flash at the parting line".

    One must have all the words of the other, and neither may fit a third.
    """
    if max(len(keys), len(other_keys)) > _MOST_REWORDED:
        return {}
    words, other_words = (
        {number: set(" ".join(key).split()) for number, key in each.items()} for each in (keys, other_keys)
    )
    fitting = [
        (number, other_number)
        for number, own in words.items()
        for other_number, others in other_words.items()
        if len(own & others) == min(len(own), len(others)) > 1
    ]
    counts = Counter(number for number, __ in fitting)
    other_counts = Counter(other_number for __, other_number in fitting)
    return {number: other for number, other in fitting if counts[number] == other_counts[other] == 1}


def _pair_by(main: Step, other: Step, meanings: Sequence[str]) -> Pair:
    keys, other_keys = main.keys(meanings), other.keys(meanings)
    matches = _matches(keys, other_keys)
    if "ref" in meanings:
        return Pair(main, other, meanings, matches, reworded=())
    common = set(keys.values()).intersection(other_keys.values())
    left, other_left = (
        {number: key for number, key in each.items() if key not in common} for each in (keys, other_keys)
    )
    reworded = _reworded_matches(left, other_left)
    return Pair(main, other, meanings, matches | reworded, reworded.keys())


def may_have_same_rows(step: Step, other: Step) -> bool:
    """They have many keys in common. Or they are equally long, and only one has all the ratings."""
    if len(step.rows) == len(other.rows) and step.is_rated != other.is_rated:
        return True
    for key in _possible_keys(step, other):
        keys, other_keys = (set(each.keys(key).values()) for each in (step, other))
        if keys and other_keys and len(keys & other_keys) >= _COMMON_SHARE * min(len(keys), len(other_keys)):
            return True
    return False


def pair_up(main: Step, other: Step) -> Pair | None:
    """By the key that matches the most rows."""
    if main.is_optimisation and not other.is_optimisation:
        return None
    pairs = [_pair_by(main, other, meanings) for meanings in _possible_keys(main, other)]
    best = max(pairs, key=lambda pair: (len(pair.matches), -len(pair.reworded)), default=None)
    if best is None or not best.matches:
        return None
    return best if len(best.matches) >= _COMMON_SHARE * min(len(main.rows), len(other.rows)) else None
