"""The values of one column of types, reasons or statuses: each with its mark and its number of rows."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from fmeca.tabular.questions import Answer, Confidence, Question
from reliability.domain.imports.log_file import Mark, matching_key
from reliability.domain.imports.work_guesses import Guess

#: What an empty cell is called in an answer. It is not translated, as profiles and scripts hold it.
EMPTY = "(empty)"
#: In an answer, it stands for every value that would be asked about.
EVERY_DOUBT = "*"
#: A column with more values is free text. Only those that are not plain failures are listed.
_MOST_VALUES_LISTED = 200


def _label(mark: Mark) -> str:
    labels = {
        Mark.FAILURE: _("Failure"),
        Mark.PLANNED: _("Planned"),
        Mark.RENEWAL: _("Renewal"),
        Mark.IGNORE: _("Ignore"),
        Mark.KEEP: _("Keep"),
    }
    return labels[mark]


@dataclass
class MarkedValue:
    heading: str
    #: What an answer calls it.
    subject: str
    mark: Mark
    confidence: Confidence
    is_answered: bool
    rows: int = 0

    @property
    def is_plain(self) -> bool:
        """Its rows are read as they would be without it."""
        return self.mark in (Mark.KEEP, Mark.FAILURE) and not self.is_answered and self.confidence != Confidence.UNKNOWN

    @property
    def has_a_say(self) -> bool:
        """An empty cell does not overrule what someone has since said of a stored stop."""
        return self.mark != Mark.KEEP and not (self.subject == EMPTY and self.is_plain)


@dataclass
class MarkedColumn:
    meaning: str
    heading: str
    offered: Sequence[Mark]
    guess: Callable[[str], Guess]
    #: The option `work_types`.
    marks: Mapping[str, str]
    #: The matching keys of another column's values. Where this one has them too, its heading tells them apart.
    taken_names: Collection[str] = ()
    lists_every_value: bool = True
    _by_text: dict[str, MarkedValue] = field(default_factory=dict)
    _by_key: dict[str, MarkedValue] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._marks_by_key = {matching_key(subject): Mark(mark) for subject, mark in self.marks.items()}

    def count(self, text: str) -> MarkedValue:
        """Counts one more row with this text. Spellings that differ only in case or accents are one value."""
        if text not in self._by_text:
            key = matching_key(text)
            if key not in self._by_key:
                self._by_key[key] = self._new_value(text)
            self._by_text[text] = self._by_key[key]
        value = self._by_text[text]
        value.rows += 1
        return value

    def _new_value(self, text: str) -> MarkedValue:
        subject = text or EMPTY
        decides = Mark.KEEP not in self.offered
        if matching_key(text) in self.taken_names or not (text or decides):
            subject = f"{self.heading}: {subject}"

        answer = self._marks_by_key.get(matching_key(subject))
        if answer and answer not in self.offered:
            answer = None if decides else Mark.KEEP
        if answer:
            return MarkedValue(self.heading, subject, answer, Confidence.SURE, is_answered=True)
        guess = self.guess(text)
        for_the_rest = self._marks_by_key.get(EVERY_DOUBT)
        if guess.confidence == Confidence.UNKNOWN and for_the_rest and for_the_rest in self.offered:
            return MarkedValue(self.heading, subject, for_the_rest, Confidence.LIKELY, is_answered=True)
        return MarkedValue(self.heading, subject, guess.mark, guess.confidence, is_answered=False)

    def _question(self, value: MarkedValue) -> Question:
        words = {"name": self.heading, "value": value.subject, "mark": _label(value.mark)}
        is_open = value.confidence == Confidence.UNKNOWN
        if is_open:
            text = _("Are the rows whose “%(name)s” is “%(value)s” failures? The file does not show it.")
        else:
            text = _("The rows whose “%(name)s” is “%(value)s” were read as “%(mark)s”.")
        return Question(
            text % words,
            [Answer(_label(mark), "work_types", mark.value, value.subject) for mark in self.offered],
            value.confidence,
            taken=None if is_open else value.mark.value,
            rows=value.rows,
            topic=_("The values of “%(name)s”") % words,
        )

    def questions(self) -> list[Question]:
        """The commonest value first."""
        values = sorted(self._by_key.values(), key=lambda value: (-value.rows, value.subject))
        if self.lists_every_value and len(values) <= _MOST_VALUES_LISTED:
            return [self._question(value) for value in values]
        return [self._question(value) for value in values if not value.is_plain]

    def unlisted_note(self) -> str | None:
        if not self.lists_every_value or len(self._by_key) <= _MOST_VALUES_LISTED:
            return None
        text = _("“%(name)s” has %(count)s different values. Only those that make a row no failure are listed.")
        return text % {"name": self.heading, "count": len(self._by_key)}
