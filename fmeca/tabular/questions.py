"""What the importer has guessed about a file, and what it must be told.

A question names no field, flag or button. The page, the API and the commands each say how to answer it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any, Self

from django.core.exceptions import ValidationError


class Confidence(StrEnum):
    #: It passes. What someone has answered is sure too.
    SURE = "sure"
    #: It is used, and shown.
    LIKELY = "likely"
    #: Nothing is imported until someone answers.
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Answer:
    """It sets one of the file's options."""

    label: str
    #: The name of a field of `FileOptions`, or of a subclass.
    option: str
    value: str | int | bool | list[str]
    #: For an option that is a mapping, such as `columns`: the key that gets the value.
    subject: str | None = None

    def applied_to(self, options: Mapping[str, Any]) -> dict[str, Any]:
        if self.subject is None:
            return {**options, self.option: self.value}
        others = {key: value for key, value in options.get(self.option, {}).items() if key != self.subject}
        return {**options, self.option: {**others, self.subject: self.value}}


@dataclass(frozen=True)
class Question:
    #: Whole sentences that stand alone. Unless it is open, they say what was taken.
    text: str
    #: Each of them must work: once it is given, the question is no longer open.
    answers: Sequence[Answer]
    confidence: Confidence = Confidence.UNKNOWN
    #: The value of the answer that the file was read with. None if the question is open.
    taken: str | int | bool | list[str] | None = None
    #: The number of rows that it concerns, where that helps to answer it.
    rows: int | None = None
    #: A heading for questions that are asked of each value of a column, and have the same answers, with that value as
    #: their subject. They are shown as one table, in which those that are sure are listed too.
    topic: str = ""

    def __str__(self) -> str:
        return self.text

    @property
    def is_open(self) -> bool:
        return self.confidence == Confidence.UNKNOWN

    @property
    def subject(self) -> str | None:
        return self.answers[0].subject

    @property
    def taken_answer(self) -> Answer | None:
        if self.is_open:
            return None
        taken = [answer for answer in self.answers if answer.value == self.taken]
        return taken[0] if taken else None

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        answers = [Answer(**answer) for answer in data["answers"]]
        return cls(**{**data, "answers": answers, "confidence": Confidence(data["confidence"])})


def without_repeats(questions: Sequence[Question]) -> list[Question]:
    """Several sheets may raise the same one. Its rows are then those of them all."""
    merged: dict[str, Question] = {}
    for question in questions:
        key = repr(replace(question, rows=None))
        if key in merged and question.rows is not None:
            merged[key] = replace(question, rows=question.rows + (merged[key].rows or 0))
        else:
            merged.setdefault(key, question)
    return list(merged.values())


class OpenQuestions(ValidationError):
    """The file cannot be imported until these are answered, and any other `problems` are mended."""

    def __init__(self, questions: Sequence[Question], problems: Sequence[str]) -> None:
        super().__init__([*map(str, questions), *problems])
        self.questions = questions
        self.problems = problems
