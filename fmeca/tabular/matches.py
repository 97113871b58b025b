"""What becomes of a row that would overwrite a stored row, where the two may be about different things."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.tabular.options import EVERY_MATCH, MATCH_ANSWERS
from fmeca.tabular.questions import Answer, Confidence, Question
from fmeca.tabular.reading import Note, Reading

#: Up to this many clashes get a question each. More share one, which shows the first.
_FEW_CLASHES = 3
#: In `FileOptions.matches`, every new row that only resembles a stored one.
EVERY_RESEMBLANCE = "*similar"
_QUOTED_LENGTH = 200


class Choice(StrEnum):
    UPDATE = "update"
    ADD = "add"
    SKIP = "skip"


@dataclass(frozen=True)
class Clash:
    """A row of the file, and the stored row that it would overwrite. Both are in words."""

    #: What `FileOptions.matches` knows it by.
    id: str
    stored: str
    in_file: str
    sheet: str
    row: int

    def __str__(self) -> str:
        words = {
            "id": self.id,
            "stored": Truncator(self.stored).chars(_QUOTED_LENGTH),
            "row": Truncator(self.in_file).chars(_QUOTED_LENGTH),
        }
        text = _("“%(id)s” is stored as “%(stored)s”, but the file has “%(row)s”.") % words
        return str(Note(text, self.sheet, self.row))


class Clashes:
    """Gathers the clashes of one file, so that many of them make one question."""

    #: The subject of the answer that is for all of them.
    _every = EVERY_MATCH

    def __init__(self, answers: Mapping[str, str], presumed: Choice | None = None) -> None:
        """`answers` is `FileOptions.matches`. Without a `presumed` choice, an unanswered clash stops the import."""
        self._answers = {name: Choice(answer) for name, answer in answers.items() if answer in MATCH_ANSWERS}
        self._presumed = presumed
        self._clashes: list[Clash] = []

    def settle(self, clash: Clash) -> Choice:
        """A row that waits for an answer is left out of the plan."""
        self._clashes.append(clash)
        return self._answer_to(clash.id) or self._presumed or Choice.SKIP

    def report(self, reading: Reading) -> None:
        """Adds the questions, and names the rows that someone has chosen to leave out."""
        clashes = sorted(self._clashes, key=lambda clash: (clash.sheet, clash.row))
        for clash in clashes:
            if self._answer_to(clash.id) == Choice.SKIP:
                text = _("It is left out, and the stored “%(id)s” stays as it is.") % {"id": clash.id}
                reading.skipped.append(Note(text, clash.sheet, clash.row))

        if len(clashes) <= _FEW_CLASHES:
            reading.questions += [self._question(self._facts([clash]), clash.id, rows=1) for clash in clashes]
        elif together := [clash for clash in clashes if clash.id not in self._answers]:
            reading.questions.append(self._question(self._facts(together), self._every, rows=len(together)))

    def _answer_to(self, subject: str) -> Choice | None:
        return self._answers.get(subject, self._answers.get(self._every))

    def _facts(self, clashes: Sequence[Clash]) -> str:
        if len(clashes) == 1:
            return str(clashes[0])
        text = _("The file differs from what is stored in %(count)s places. This is the first.")
        return f"{text % {'count': len(clashes)}} {clashes[0]}"

    def _question(self, facts: str, subject: str, rows: int) -> Question:
        answer = self._answer_to(subject)
        taken = answer or self._presumed
        answers = [Answer(label, "matches", choice.value, subject) for choice, label in _labels().items()]
        if taken is None:
            return Question(f"{facts} {_('Does the file correct what is stored, or add to it?')}", answers, rows=rows)
        confidence = Confidence.SURE if answer else Confidence.LIKELY
        return Question(f"{facts} {_outcome(taken)}", answers, confidence, taken.value, rows)


class Resemblances(Clashes):
    """New rows that look like stored ones. They are added unless someone says otherwise, of them in particular."""

    _every = EVERY_RESEMBLANCE

    def __init__(self, answers: Mapping[str, str]) -> None:
        super().__init__(answers, presumed=Choice.ADD)

    def _facts(self, clashes: Sequence[Clash]) -> str:
        text = ngettext(
            "%(count)s new row looks like a stored one.",
            "%(count)s new rows look like stored ones. This is the first.",
            len(clashes),
        )
        return f"{text % {'count': len(clashes)}} {clashes[0]}"


def _labels() -> dict[Choice, str]:
    """The one that loses nothing comes first."""
    return {
        Choice.ADD: _("Keep both: add what the file has"),
        Choice.UPDATE: _("Replace what is stored with what the file has"),
        Choice.SKIP: _("Keep what is stored, and leave out what the file has"),
    }


def _outcome(choice: Choice) -> str:
    if choice == Choice.ADD:
        return _("Both are kept.")
    if choice == Choice.UPDATE:
        return _("What the file has replaces what is stored.")
    return _("What is stored stays, and what the file has is left out.")
