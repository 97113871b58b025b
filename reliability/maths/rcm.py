"""The RCM decision logic, based on MSG-3.

The consequence questions put a failure in a category. The category says which types of task are then asked about.
An answer of None is one that has not been given yet.
"""

from collections.abc import Collection, Mapping
from enum import IntEnum, StrEnum


class Category(IntEnum):
    """The consequences of a failure, with MSG-3's numbers."""

    EVIDENT_SAFETY = 5
    EVIDENT_OPERATIONAL = 6
    EVIDENT_ECONOMIC = 7
    HIDDEN_SAFETY = 8
    HIDDEN_NON_SAFETY = 9


class Outcome(StrEnum):
    OPEN = "open"
    TASKS = "tasks"
    REDESIGN = "redesign"
    RUN_TO_FAILURE = "run_to_failure"


SAFETY_CATEGORIES = (Category.EVIDENT_SAFETY, Category.HIDDEN_SAFETY)
HIDDEN_CATEGORIES = (Category.HIDDEN_SAFETY, Category.HIDDEN_NON_SAFETY)

#: Each type of task, in the order in which they are asked about, with the categories that ask.
_ASKED_FOR = {
    "servicing": tuple(Category),
    "operational_check": HIDDEN_CATEGORIES,
    "inspection": tuple(Category),
    "restoration": tuple(Category),
    "discard": tuple(Category),
    "combination": SAFETY_CATEGORIES,
}
TASK_TYPES = tuple(_ASKED_FOR)


def consequence_questions(evident: bool | None, safety: bool | None) -> tuple[str, ...]:
    """The questions on the path so far, answered or not."""
    if evident is None:
        return ("evident",)
    if evident and safety is False:
        return ("evident", "safety", "operational")
    return ("evident", "safety")


def category(evident: bool | None, safety: bool | None, operational: bool | None) -> Category | None:
    """Where the answers lead in the decision diagram. None while a question on the path is unanswered."""
    if evident is None or safety is None:
        return None

    if not evident:
        if safety:
            return Category.HIDDEN_SAFETY
        return Category.HIDDEN_NON_SAFETY

    if safety:
        return Category.EVIDENT_SAFETY
    if operational is None:
        return None
    if operational:
        return Category.EVIDENT_OPERATIONAL
    return Category.EVIDENT_ECONOMIC


def task_questions(category: Category | None) -> tuple[str, ...]:
    """The types of task to ask about. There are none until the category is known."""
    return tuple(task_type for task_type, categories in _ASKED_FOR.items() if category in categories)


def next_question(category: Category | None, applies: Mapping[str, bool]) -> str | None:
    """The next type of task to ask about, given whether each one so far applies.

    In a safety category every question is asked. In the others they stop at the first yes after servicing.
    """
    may_stop_early = category not in SAFETY_CATEGORIES
    for task_type in task_questions(category):
        if task_type not in applies:
            return task_type
        if may_stop_early and applies[task_type] and task_type != "servicing":
            return None
    return None


def missing_task_types(applies: Mapping[str, bool], scheduled: Collection[str]) -> list[str]:
    """The types of task that were chosen, and are not among the scheduled ones.

    A combination is there as a task of that type, or as tasks of two other types that were both chosen.
    """
    chosen = [task_type for task_type in TASK_TYPES if applies.get(task_type)]
    present = {task_type for task_type in chosen if task_type in scheduled}
    if len(present) >= 2:
        present.add("combination")
    return [task_type for task_type in chosen if task_type not in present]


def outcome(category: Category | None, applies: Mapping[str, bool], fallback: str) -> Outcome:
    """`fallback` is what the team chose to do if no task applies. A safety category leaves it no choice."""
    if category is None or next_question(category, applies):
        return Outcome.OPEN
    if any(applies.values()):
        return Outcome.TASKS
    if category in SAFETY_CATEGORIES:
        return Outcome.REDESIGN
    if fallback:
        return Outcome(fallback)
    return Outcome.OPEN
