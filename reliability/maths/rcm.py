"""The RCM decision logic, based on MSG-3."""

from collections.abc import Mapping

TASK_TYPES = ("servicing", "operational_check", "inspection", "restoration", "discard", "combination")
SAFETY, HIDDEN = (5, 8), (8, 9)


def consequence_questions(evident: bool | None, safety: bool | None) -> tuple[str, ...]:
    """Those that are on the path so far, answered or not."""
    if evident is None:
        return ("evident",)
    return ("evident", "safety", "operational") if evident and safety is False else ("evident", "safety")


def category(evident: bool | None, safety: bool | None, operational: bool | None) -> int | None:
    if evident is None or safety is None:
        return None
    if not evident:
        return 8 if safety else 9
    return 5 if safety else None if operational is None else 6 if operational else 7


def task_questions(number: int) -> tuple[str, ...]:
    only_for = {"operational_check": HIDDEN, "combination": SAFETY}
    return tuple(kind for kind in TASK_TYPES if number in only_for.get(kind, (number,)))


def next_question(number: int, answers: Mapping[str, bool]) -> str | None:
    """For safety every question is asked. Otherwise they may stop at the first yes after servicing."""
    for kind in task_questions(number):
        if kind not in answers:
            return kind
        if answers[kind] and kind != "servicing" and number not in SAFETY:
            break
    return None


def outcome(number: int | None, answers: Mapping[str, bool], fallback: str) -> str:
    """One of open, tasks, redesign and run_to_failure."""
    if number is None or next_question(number, answers):
        return "open"
    if any(answers.values()):
        return "tasks"
    return "redesign" if number in SAFETY else fallback or "open"
