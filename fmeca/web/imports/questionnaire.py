"""An import's questions as the preview's form shows them, and the answers that it posts."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from django.http import QueryDict

from fmeca.domain.imports.report import ImportReport
from fmeca.tabular.questions import Answer, Question
from fmeca.tabular.summaries import by_topic, is_settled, lone_guesses

_TOKEN_LENGTH = 12


def _token(*parts: object) -> str:
    """It stands for what is said, not for its place, so an outdated page cannot answer another question."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:_TOKEN_LENGTH]


@dataclass(frozen=True)
class OfferedAnswer:
    answer: Answer
    token: str
    is_taken: bool


@dataclass(frozen=True)
class Asked:
    question: Question
    field: str
    offers: Sequence[OfferedAnswer]

    @classmethod
    def of(cls, question: Question) -> Self:
        offers = [
            OfferedAnswer(answer, _token(answer.option, answer.subject, answer.value), answer is question.taken_answer)
            for answer in question.answers
        ]
        return cls(question, f"answer-{_token(question.topic, question.text)}", offers)


@dataclass(frozen=True)
class Topic:
    """A table with a row for each value of a column."""

    heading: str
    values: Sequence[Asked]
    is_settled: bool


@dataclass(frozen=True)
class Questionnaire:
    open: Sequence[Asked]
    guesses: Sequence[Asked]
    topics: Sequence[Topic]
    has_open_values: bool
    not_shown: int

    @classmethod
    def of(cls, report: ImportReport) -> Self:
        open_questions = [question for question in report.questions if question.is_open]
        topics = by_topic(report.questions)
        return cls(
            open=[Asked.of(question) for question in open_questions if not question.topic],
            guesses=[Asked.of(question) for question in lone_guesses(report.questions)],
            topics=[Topic(name, list(map(Asked.of, alike)), is_settled(alike)) for name, alike in topics.items()],
            has_open_values=any(question.topic for question in open_questions),
            not_shown=report.question_count - len(report.questions),
        )


def posted_answers(report: ImportReport, posted: QueryDict) -> list[Answer]:
    """Those that differ from what the file was read with."""
    answers = []
    for asked in map(Asked.of, report.questions):
        token = posted.get(asked.field)
        answers += [offer.answer for offer in asked.offers if offer.token == token and not offer.is_taken]
    return answers
