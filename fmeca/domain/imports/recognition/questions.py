"""What someone must settle about a table's columns before its rows can be read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from fmeca.domain.imports.recognition.columns import Column, top_in
from fmeca.domain.imports.recognition.context import Context
from fmeca.domain.imports.recognition.fits import describes_things
from fmeca.domain.imports.recognition.meanings import FAILURE_TEXTS, INVERTED, REPEATABLE, SCALE_TOPS, meaning_labels
from fmeca.domain.imports.recognition.products import multiplies_to
from fmeca.methods.maths.scales import Scale
from fmeca.methods.maths.scores import STANDARD_CRITERIA
from fmeca.tabular.cells import text_of
from fmeca.tabular.column_questions import column_label, meaning_answer
from fmeca.tabular.questions import Answer, Confidence, Question
from fmeca.tabular.vocabulary import LETTER, STRONG

_EXAMPLE_LENGTH = 30


def keep_unrated_answer() -> Answer:
    return Answer(_("Import the rows unrated"), "keep_unrated", True)


def _scale_answer(top: int) -> Answer:
    return Answer(_("1 to %(top)s") % {"top": top}, "scale", top)


def _is_on_another_scale(column: Column, scale: Scale) -> bool:
    numbers = column.nonzero_numbers
    if not numbers:
        return False
    outside = sum(not scale.low <= number <= scale.high for number in numbers)
    mostly_outside = outside > 1 and outside > len(numbers) / 2
    return column.is_percentage or mostly_outside


def _set_label(columns: Sequence[Column]) -> str:
    return ", ".join(map(column_label, columns))


class TableCheck:
    def __init__(self, columns: Sequence[Column], context: Context, sheet_name: str) -> None:
        self._columns = columns
        self._context = context
        self._sheet_name = sheet_name if context.has_several_sheets else ""
        self._labels = meaning_labels(context.names)
        self._by_meaning = {column.meaning: column for column in columns}
        self._ratings = [self._by_meaning[key] for key in STANDARD_CRITERIA if key in self._by_meaning]
        self._off_scale = [
            column for column in self._ratings if _is_on_another_scale(column, context.scales[column.meaning])
        ]

    def questions(self) -> list[Question]:
        questions = [
            *self._about_sets(),
            *self._about_repeated_meanings(),
            *self._about_words(),
            *self._about_inverted(),
        ]
        if not self._says_what_fails() and (answers := self._failure_mode_answers()):
            questions.append(Question(_("No column holds the failure mode. Say which one does."), answers))
        if tops := self._fitting_scale_tops():
            text = _("%(columns)s, but the scale ends at %(high)s. Which scale does the file use?")
            words = {"columns": self._ranges(), "high": self._context.scales["severity"].high}
            answers = [_scale_answer(top) for top in tops]
            questions.append(Question(text % words, answers))
        return questions

    def errors(self) -> list[str]:
        """What no answer would mend."""
        errors = []
        if not self._says_what_fails() and not self._failure_mode_answers():
            errors.append(_("No column holds the failure mode. Say which one does."))
        if self._off_scale and not self._fitting_scale_tops():
            scale = self._context.scales["severity"]
            text = _(
                "%(columns)s. These are percentages or another scale, not ratings from %(low)s to %(high)s. "
                "Convert them in the file, so that higher is worse."
            )
            errors.append(text % {"columns": self._ranges(), "low": scale.low, "high": scale.high})
        return errors

    def warnings(self) -> list[str]:
        """Where the failure mode, the cause or the effect may be in a column that was not recognised."""
        missing = [self._labels[meaning] for meaning in FAILURE_TEXTS if meaning not in self._by_meaning]
        unrecognised = [
            column
            for column in self._columns
            if column.meaning == "other" and not column.chosen and not column.fits and self._describes_things(column)
        ]
        if not missing or not unrecognised or not self._says_what_fails():
            return []
        text = _(
            "No column was found for: %(names)s. These were not recognised, and are kept in the notes: %(columns)s."
        )
        return [text % {"names": ", ".join(missing), "columns": ", ".join(map(column_label, unrecognised))}]

    def rating_answers(self, key: str) -> list[Answer]:
        """One for each column of numbers that could hold that criterion's ratings."""
        scale = self._context.scales[key]
        return [
            meaning_answer(column_label(column), column, key, self._sheet_name)
            for column in self._columns
            if self._is_free(column) and column.holds_numbers and column.is_within(scale.high)
        ]

    def _is_free(self, column: Column) -> bool:
        if column.chosen or column.meaning in (*STANDARD_CRITERIA, "ref"):
            return False
        is_called_rpn = column.heading_fits.get("rpn", 0) > LETTER
        if is_called_rpn and not self._context.vocabulary.heading_contains("vague", column.heading.text):
            return False
        return column.meaning != "rpn" or column.heading_fits.get("rpn", 0) < STRONG

    def _describes_things(self, column: Column) -> bool:
        return describes_things(column, self._context.vocabulary)

    def _says_what_fails(self) -> bool:
        return not self._by_meaning.keys().isdisjoint(FAILURE_TEXTS)

    def _failure_mode_answers(self) -> list[Answer]:
        return [
            meaning_answer(column_label(column), column, "failure_mode", self._sheet_name)
            for column in self._columns
            if column.holds_words
        ]

    def _about_sets(self) -> Iterator[Question]:
        for column in self._columns:
            doubt = column.set_doubt
            if doubt is None:
                continue
            key = column.best_meaning
            answers = [meaning_answer(_set_label(each), each[0], key, self._sheet_name) for each in doubt.sets]
            taken, *others = (answer.label for answer in answers)
            words = {"taken": taken, "others": " / ".join(others)}
            if doubt.confidence == Confidence.UNKNOWN:
                text = _("The rows are rated more than once: %(taken)s / %(others)s. Which ratings hold today?")
                yield Question(text % words, answers)
            else:
                text = _("The rows are rated more than once. Today’s ratings were read from %(taken)s, not %(others)s.")
                yield Question(text % words, answers, Confidence.LIKELY, taken=key)

    def _about_repeated_meanings(self) -> Iterator[Question]:
        by_meaning = defaultdict(list)
        for column in self._columns:
            if column.meaning not in REPEATABLE:
                by_meaning[column.meaning.removesuffix(INVERTED)].append(column)

        for meaning, columns in by_meaning.items():
            if len(columns) > 1:
                text = _("Only one of %(columns)s can be “%(name)s”. Which one should be kept in the notes instead?")
                words = {"columns": ", ".join(map(column_label, columns)), "name": self._labels[meaning]}
                answers = [meaning_answer(column_label(each), each, "other", self._sheet_name) for each in columns]
                yield Question(text % words, answers)

    def _about_words(self) -> Iterator[Question]:
        if self._context.keep_unrated:
            return
        for column in self._ratings:
            if column.mostly(top_in):
                yield from self._about_fractions(column)
            elif len(column.filled) > 1 and column.holds_words and column not in self._off_scale:
                text = _("“%(name)s” holds words, such as “%(example)s”, and not ratings. Replace them with numbers.")
                words = {"name": column.heading, "example": text_of(column.filled[0])[:_EXAMPLE_LENGTH]}
                other_columns = [] if column.chosen else self.rating_answers(column.meaning)
                yield Question(text % words, [*other_columns, keep_unrated_answer()])

    def _about_fractions(self, column: Column) -> Iterator[Question]:
        """Such as "3/5" on a scale that ends at 10."""
        high = self._context.scales[column.meaning].high
        if column.out_of == high:
            return
        text = _(
            "“%(name)s” holds values such as “%(example)s”. "
            "They are read only if every one is out of %(high)s, the top of the scale."
        )
        example = next(value for value in column.filled if top_in(value) != high)
        words = {"name": column.heading, "example": text_of(example)[:_EXAMPLE_LENGTH], "high": high}
        highest = max((number for each in self._ratings for number in each.nonzero_numbers), default=0)
        tops = [top for top in SCALE_TOPS if top == column.out_of and highest <= top]
        yield Question(text % words, [*map(_scale_answer, tops), keep_unrated_answer()])

    def _ranges(self) -> str:
        ranges = []
        for column in self._off_scale:
            words = {"name": column.heading, "low": min(column.nonzero_numbers), "high": max(column.nonzero_numbers)}
            ranges.append(_("“%(name)s” runs from %(low)g to %(high)g") % words)
        return "; ".join(ranges)

    def _fitting_scale_tops(self) -> list[int]:
        """Those that would hold the ratings, where some are off the scale that they were read on."""
        if not self._off_scale or any(column.is_percentage for column in self._off_scale):
            return []
        numbers = [number for column in self._ratings for number in column.nonzero_numbers]
        return [top for top in SCALE_TOPS if min(numbers) >= 1 and max(numbers) <= top]

    def _about_inverted(self) -> Iterator[Question]:
        for column in self._ratings:
            if not column.chosen and not column.rivals and self._seems_inverted(column):
                text = _("“%(name)s” seems to be inverted: here higher must be worse. Should it be turned round?")
                turned = column.meaning + INVERTED
                answers = [
                    meaning_answer(_("Turn it round: in the file, higher is better"), column, turned, self._sheet_name),
                    meaning_answer(_("It is right as it is"), column, column.meaning, self._sheet_name),
                ]
                yield Question(text % {"name": column.heading}, answers)

    def _seems_inverted(self, column: Column) -> bool:
        """Its heading says so, or the file's own RPN comes out only if it is turned round."""
        if self._context.vocabulary.contains("inverted", str(column.heading)):
            return True
        rpn = self._by_meaning.get("rpn")
        if rpn is None or len(self._ratings) < len(STANDARD_CRITERIA):
            return False
        scale = self._context.scales[column.meaning]
        turned = [number and scale.low + scale.high - number for number in column.numbers]
        others = [other.numbers for other in self._ratings if other is not column]
        is_product_as_it_is = multiplies_to([*others, column.numbers], rpn.numbers)
        return not is_product_as_it_is and multiplies_to([*others, turned], rpn.numbers)
