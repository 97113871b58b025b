"""The age to act at that a task takes from life data, and whose data that is."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from reliability.domain.life.data import life_data_by_element
from reliability.domain.life.sources import ModeLife, life_for_mode
from reliability.maths import rcm
from reliability.maths.advice import Advice
from reliability.models import Log, Task, TaskType

LIFE_BASES = (Task.Basis.RELIABILITY, Task.Basis.COST)
FAILURE_FINDING_BASES = (Task.Basis.UNAVAILABILITY, Task.Basis.DEMANDS)


def renews_at_an_age(task: Task) -> bool:
    return task.is_scheduled and task.task_type in (TaskType.RESTORATION, TaskType.DISCARD)


def finds_failures(task: Task) -> bool:
    return task.is_scheduled and (task.basis in FAILURE_FINDING_BASES or task.task_type == TaskType.OPERATIONAL_CHECK)


def lives_of(log: Log, tasks: Sequence[Task]) -> list[ModeLife | None]:
    """For each task, the life data that bears on it. None for a task that does not depend on any."""
    elements = {task.failure_mode.element for task in tasks if _depends_on_life(task)}
    data = life_data_by_element(log, elements) if elements else {}
    lives: list[ModeLife | None] = []
    for task in tasks:
        mode = task.failure_mode
        if _depends_on_life(task):
            lives.append(life_for_mode(data[mode.element_id], mode, use_element=task.use_element_data))
        else:
            lives.append(None)
    return lives


def _depends_on_life(task: Task) -> bool:
    return task.basis in LIFE_BASES or renews_at_an_age(task) or finds_failures(task)


def source_of(task: Task, mode_life: ModeLife | None) -> str:
    """What `Task.source` holds."""
    if mode_life is None or task.basis not in LIFE_BASES:
        return ""
    return Task.Source.ELEMENT.value if mode_life.is_of_element else Task.Source.MODE.value


def age_from_life_data(task: Task, mode_life: ModeLife, category: rcm.Category | None) -> float:
    """In running hours: the age at the target reliability, or the cheapest. Raises ValidationError, saying why not."""
    if task.basis == Task.Basis.COST and category in rcm.SAFETY_CATEGORIES:
        text = _("Its failure concerns safety, so the lowest cost is no basis. Use the target reliability.")
        raise invalid("basis", text)

    life = mode_life.life
    if life.estimate is None or life.advice == Advice.UNKNOWN:
        raise invalid("basis", _why_no_age(mode_life))

    age = life.estimate.age_at_target if task.basis == Task.Basis.RELIABILITY else life.estimate.best_replacement_age
    if age:
        return age
    if life.advice == Advice.REPLACE:
        text = _("No age is cheaper than running to failure, or the two costs are not given under Life data.")
        raise invalid("basis", text)
    raise invalid("basis", life.verdict)


def _why_no_age(mode_life: ModeLife) -> str:
    life = mode_life.life
    if life.outlook:
        return life.verdict
    if mode_life.is_of_element:
        return f"{_('Its element has no life-data fit to go by.')} {life.verdict}"

    sentences = [_("This failure mode has no life-data fit of its own to go by."), life.verdict]
    if mode_life.element_has_more:
        sentences.append(_("Its element's data covers other failures too, so it is used only if you choose so."))
    return " ".join(sentences)
