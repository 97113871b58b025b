"""How a command's flags answer the importer's questions."""

import shlex

from fmeca.tabular.options import FILE_CHOICES
from fmeca.tabular.questions import Answer, Question

#: Where a flag is not simply the option's name with hyphens.
_FLAGS = {"sheets": "--sheet", "columns": "--column", "work_types": "--work-type"}


def _as_flags(answer: Answer) -> str:
    flag = _FLAGS.get(answer.option, "--" + answer.option.replace("_", "-"))
    if answer.value is False and answer.option in FILE_CHOICES:
        return flag.replace("--", "--no-")
    if isinstance(answer.value, bool):
        return flag if answer.value else f"no {flag}"
    if isinstance(answer.value, list):
        return " ".join(f"{flag} {shlex.quote(value)}" for value in answer.value)
    value = str(answer.value) if answer.subject is None else f"{answer.subject}={answer.value}"
    return f"{flag} {shlex.quote(value)}"


def with_flags(question: Question) -> str:
    """The question, then a line for each answer with the flags that give it."""
    return "\n".join([question.text, *(f"  {_as_flags(answer)}  ({answer.label})" for answer in question.answers)])


def guess_with_flags(guess: Question) -> str:
    """On one line, with the flags that give its other answers."""
    others = [f"{_as_flags(answer)} ({answer.label})" for answer in guess.answers if answer is not guess.taken_answer]
    return f"{guess.text} Otherwise: {'; '.join(others)}."
