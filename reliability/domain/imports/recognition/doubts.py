"""A question about a log's columns that needs words of its own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fmeca.tabular.column_questions import meaning_answer
from fmeca.tabular.questions import Confidence, Question
from reliability.domain.imports.columns import Column


class Choice(NamedTuple):
    label: str
    column: Column
    meaning: str


@dataclass(frozen=True)
class Doubt:
    text: str
    #: Unless the question is open, the first is the one that was taken.
    choices: Sequence[Choice]
    confidence: Confidence = Confidence.LIKELY

    @property
    def still_holds(self) -> bool:
        """A later step may have taken another column."""
        taken = self.choices[0]
        return taken.column.meaning == taken.meaning

    def question(self, sheet_name: str) -> Question:
        answers = [meaning_answer(*choice, sheet_name) for choice in self.choices]
        taken = self.choices[0].meaning if self.confidence == Confidence.LIKELY else None
        return Question(self.text, answers, self.confidence, taken)
