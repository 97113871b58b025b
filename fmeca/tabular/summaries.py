"""Says much about a file in few lines. What is cut is always counted."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

from django.utils.translation import gettext as _

from fmeca.tabular.questions import Confidence, Question
from fmeca.tabular.reading import Note, first_messages

_NOTES_OF_A_KIND = 100
_VALUES_LISTED = 40
_QUOTED = re.compile(r"“[^”]*”|«[^»]*»")
#: What differs between two notes of one kind: quoted text, and numbers, dates and times.
_PARTICULARS = re.compile(_QUOTED.pattern + r"|\d+(?:[-.,:/ ]+\d+)*")


@dataclass(frozen=True)
class NoteGroup:
    """Notes of one kind."""

    first: str
    count: int = 1
    others: Sequence[str] = ()


def _kind_of(note: Note) -> tuple[str, str]:
    """Of two quoted texts, the first names a column, and notes about other columns are of another kind."""
    quoted = _QUOTED.findall(note.text)
    return _PARTICULARS.sub("", note.text), quoted[0] if len(quoted) > 1 else ""


def group_notes(notes: Iterable[Note]) -> list[NoteGroup]:
    """Those about the whole file come first, each by itself. Then those about rows, the commonest kind first."""
    groups = []
    by_kind = defaultdict(list)
    for note in notes:
        if note.row:
            by_kind[_kind_of(note)].append(note)
        else:
            groups.append(NoteGroup(str(note)))

    for alike in sorted(by_kind.values(), key=len, reverse=True):
        first, *others = first_messages(alike, _NOTES_OF_A_KIND)
        groups.append(NoteGroup(first, len(alike), others))
    return groups


def by_topic(questions: Iterable[Question]) -> dict[str, list[Question]]:
    """The questions that are asked of each value of a column."""
    topics = defaultdict(list)
    for question in questions:
        if question.topic:
            topics[question.topic].append(question)
    return dict(topics)


def _values_with_counts(questions: Sequence[Question]) -> str:
    values = [
        _("“%(value)s” (%(count)s)") % {"value": question.subject, "count": question.rows}
        for question in questions[:_VALUES_LISTED]
    ]
    listed = ", ".join(values)
    if len(questions) <= _VALUES_LISTED:
        return listed
    return _("%(listed)s and %(count)s more") % {"listed": listed, "count": len(questions) - _VALUES_LISTED}


def is_settled(alike: Sequence[Question]) -> bool:
    """Whether every value of a topic is surely read the usual way, which is its first answer."""
    return all(item.confidence == Confidence.SURE and item.taken_answer is item.answers[0] for item in alike)


def topic_lines(questions: Sequence[Question]) -> list[str]:
    """A line for each topic and answer that was taken, with its values and their numbers of rows."""
    by_answer = defaultdict(list)
    unsettled = [alike for alike in by_topic(questions).values() if not is_settled(alike)]
    for question in chain.from_iterable(unsettled):
        if answer := question.taken_answer:
            by_answer[question.topic, answer.label].append(question)

    text = _("%(topic)s, read as “%(answer)s”: %(values)s.")
    return [
        text % {"topic": topic, "answer": label, "values": _values_with_counts(alike)}
        for (topic, label), alike in by_answer.items()
    ]


def lone_guesses(questions: Iterable[Question]) -> list[Question]:
    """Those that are used but not sure, and have no topic."""
    return [question for question in questions if question.confidence == Confidence.LIKELY and not question.topic]


def guess_lines(questions: Sequence[Question]) -> list[str]:
    """What was taken for granted, for a reader who gets only warnings."""
    return [*map(str, lone_guesses(questions)), *topic_lines(questions)]
