"""Where a table rates its rows several times: which set of ratings is today's. It is decided for a set as a whole."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils import timezone

from fmeca.domain.imports.recognition.after_action import ByCriterion, follows_action, is_mostly_higher
from fmeca.domain.imports.recognition.columns import Column
from fmeca.domain.imports.recognition.meanings import AFTER, INVERTED
from fmeca.domain.imports.recognition.products import multiplies_to
from fmeca.domain.imports.recognition.rating_columns import RatingHeadings
from fmeca.domain.imports.recognition.stages import Stage, says_after_action, stage_of, year_of
from fmeca.tabular.questions import Confidence
from fmeca.tabular.spelling import tokens
from fmeca.tabular.vocabulary import Vocabulary


@dataclass(frozen=True, eq=False)
class RatingSet:
    #: By criterion key. A criterion that is rated only once is in no set.
    by_key: Mapping[str, Column]
    stage: Stage
    says_after: bool

    @property
    def columns(self) -> list[Column]:
        return list(self.by_key.values())

    @property
    def start(self) -> int:
        return min(column.index for column in self.columns)

    @property
    def year(self) -> int:
        return min(map(year_of, self.columns))

    @property
    def qualifiers(self) -> set[str]:
        """The words that all its headings have."""
        return set.intersection(*map(_words, self.columns))

    @property
    def is_chosen(self) -> bool:
        return any(each.chosen and each.meaning.removesuffix(INVERTED) == key for key, each in self.by_key.items())

    def agrees_with(self, other: "RatingSet") -> bool:
        return all(column.agrees_with(other.by_key[key]) for key, column in self.by_key.items())


@dataclass(frozen=True)
class SetChoice:
    today: RatingSet
    confidence: Confidence
    #: The set after the action, if there is one, and those that are only kept in the notes.
    after: Sequence[RatingSet]
    set_aside: Sequence[RatingSet]


def _words(column: Column) -> set[str]:
    return set(tokens(str(column.heading)))


class RatingSets:
    def __init__(
        self, named: ByCriterion, columns: Sequence[Column], headings: RatingHeadings, vocabulary: Vocabulary
    ) -> None:
        self._named = named
        self._columns = columns
        self._headings = headings
        self._vocabulary = vocabulary
        members = {key: self._members(key) for key in named}
        self._rated_once = [each[0] for each in members.values() if len(each) == 1]
        self._sets = self._sets_among(members)

    def _members(self, key: str) -> list[Column]:
        """Those that are named outright, or share a qualifier. "Inspection frequency" is in no set."""
        others = [_words(column) for other, named in self._named.items() if other != key for column in named]
        members = [
            column
            for column in self._named[key]
            if column.holds_numbers
            and self._headings.may_hold_ratings(column)
            and (self._headings.is_sure(column, key) or any(_words(column) & words for words in others))
        ]
        precise = [column for column in members if not self._vocabulary.heading_is("vague", column.heading.text)]
        words_of_precise = {word for column in precise for word in tokens(column.heading.text)}
        return [each for each in members if not precise or words_of_precise.intersection(tokens(each.heading.text))]

    def _sets_among(self, members: ByCriterion) -> list[RatingSet]:
        """From left to right. Columns that are labelled alike go together, and otherwise those in the same place."""
        counts = sorted(map(len, members.values()))
        count = counts[-2]
        repeated = {key: columns for key, columns in members.items() if len(columns) == count}
        if count < 2 or len(repeated) < 2:
            return []
        ordered = [self._in_order_of_labels(key, repeated) for key in repeated]
        sets = [self._set_of(dict(zip(repeated, alike, strict=True))) for alike in zip(*ordered, strict=True)]
        return sorted(sets, key=lambda each: each.start)

    def _in_order_of_labels(self, key: str, repeated: ByCriterion) -> Sequence[Column]:
        """That is only if every criterion has the same labels."""

        def is_after(column: Column) -> tuple[int, ...]:
            return (says_after_action(column, self._vocabulary),)

        def label(column: Column) -> tuple[int, ...]:
            return *is_after(column), stage_of(column, self._vocabulary).value, year_of(column)

        for order in (label, is_after):
            if len({tuple(sorted(map(order, columns))) for columns in repeated.values()}) == 1:
                return sorted(repeated[key], key=order)
        return repeated[key]

    def _set_of(self, by_key: Mapping[str, Column]) -> RatingSet:
        """A word counts if two of its headings have it: "Current controls" may stand over the detection alone."""
        stages = [stage_of(column, self._vocabulary) for column in by_key.values()]
        stage = next((stage for stage in stages if stages.count(stage) > 1), Stage.UNSAID)
        marked = sum(says_after_action(column, self._vocabulary) for column in by_key.values())
        is_chosen_as_after = any(column.chosen and column.meaning.endswith(AFTER) for column in by_key.values())
        return RatingSet(by_key, stage, says_after=marked > 1 or is_chosen_as_after)

    def choose(self) -> SetChoice | None:
        """None if there is only one set. Where there is a doubt, choosing one column chooses its set."""
        if not self._sets:
            return None
        today, confidence = self._guess()
        if confidence != Confidence.SURE:
            if chosen := next((each for each in self._sets if each.is_chosen), None):
                today, confidence = chosen, Confidence.SURE
            elif all(each.agrees_with(today) for each in self._sets):
                confidence = Confidence.SURE

        others = [each for each in self._sets if each is not today]
        after = [each for each in others if each.says_after and each.stage is not Stage.PAST]
        after = after or [each for each in others if self._is_placed_after(each, today)]
        return SetChoice(today, confidence, after[:1], [each for each in others if each not in after[:1]])

    def _guess(self) -> tuple[RatingSet, Confidence]:
        unmarked = [each for each in self._sets if not each.says_after]
        if not unmarked:
            return self._guess_among(self._sets)[0], Confidence.LIKELY
        if any(each.stage is not Stage.PAST for each in unmarked):
            return self._guess_among(unmarked)
        # "Old" and "New" are before and after if an action stands between them. Otherwise they may be two reviews.
        old, last = unmarked[-1], self._sets[-1]
        is_before_action = follows_action(last.columns[0], old.columns[0], self._columns)
        return old, Confidence.LIKELY if is_before_action else Confidence.UNKNOWN

    def _guess_among(self, sets: Sequence[RatingSet]) -> tuple[RatingSet, Confidence]:
        sets = [each for each in sets if each.stage is not Stage.PAST] or sets
        first, *later = sets
        if not later:
            return first, Confidence.SURE

        if current := [each for each in sets if each.stage is Stage.CURRENT]:
            return current[0], Confidence.SURE if current == [first] else Confidence.LIKELY
        dated = [each for each in sets if 0 < each.year <= timezone.localdate().year]
        if len({each.year for each in dated}) > 1:
            return max(dated, key=lambda each: each.year), Confidence.LIKELY
        if all(self._is_rated_again(each, first) for each in later):
            return first, Confidence.SURE
        if all(self._stands_beyond(each, first) for each in later):
            return first, Confidence.LIKELY
        if with_rpn := [each for each in sets if self._has_typed_rpn(each)]:
            return with_rpn[0], Confidence.LIKELY
        return first, Confidence.UNKNOWN

    def _is_rated_again(self, later: RatingSet, first: RatingSet) -> bool:
        """As on the usual forms: the same headings again, beyond the action, over ratings that are no worse."""
        if not later.qualifiers <= first.qualifiers or not self._stands_beyond(later, first):
            return False
        pairs = [(column, first.by_key[key]) for key, column in later.by_key.items()]
        return all(follows_action(*pair, self._columns) and not is_mostly_higher(*pair) for pair in pairs)

    def _stands_beyond(self, later: RatingSet, first: RatingSet) -> bool:
        return all(column.index < later.start for column in (*first.columns, *self._rated_once))

    def _is_placed_after(self, later: RatingSet, today: RatingSet) -> bool:
        """A set with a name of its own, such as "Team B", is that only beyond the action."""
        if later.stage is not Stage.UNSAID or not self._stands_beyond(later, today):
            return False
        is_named_alike = later.qualifiers <= today.qualifiers and later.year == today.year
        return is_named_alike or follows_action(later.columns[0], today.columns[0], self._columns)

    def _has_typed_rpn(self, rating_set: RatingSet) -> bool:
        factors = [column.numbers for column in (*rating_set.columns, *self._rated_once)]
        return any(multiplies_to(factors, each.numbers) for each in self._columns if each.best_meaning == "rpn")
