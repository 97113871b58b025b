"""The wording of the RCM questions, and an analysis's path through them."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from reliability.maths import rcm
from reliability.models import RcmAnalysis, TaskType

_QUESTIONS = {
    "evident": gettext_lazy("Would the operators notice this failure in their normal duties?"),
    "safety": gettext_lazy("Does the failure, or the damage that follows, directly harm safety or the environment?"),
    "operational": gettext_lazy("Does it harm the ability to operate?"),
    "servicing": gettext_lazy("Is lubrication or servicing applicable and effective?"),
    "operational_check": gettext_lazy("Is a check that it still works applicable and effective?"),
    "inspection": gettext_lazy("Is an inspection for early signs applicable and effective?"),
    "restoration": gettext_lazy("Is restoring it at a set age applicable and effective?"),
    "discard": gettext_lazy("Is replacing it at a set age applicable and effective?"),
    "combination": gettext_lazy("Is a combination of tasks applicable and effective?"),
    "fallback": gettext_lazy("No task applies. What is to be done?"),
}


@dataclass(frozen=True)
class Step:
    """One question on an analysis's path."""

    key: str
    question: str
    #: None until it is answered.
    answer: bool | None
    #: Only a question about a type of task has a reason, and the name of that type.
    reason: str = ""
    task_type_name: str | None = None

    @property
    def answer_text(self) -> str:
        if self.answer is None:
            return "–"
        return _("Yes") if self.answer else _("No")

    @property
    def calls_for_a_task(self) -> bool:
        return self.task_type_name is not None and self.answer is True

    def to_json(self) -> dict[str, object]:
        data: dict[str, object] = {"key": self.key, "answer": self.answer, "reason": self.reason}
        if self.task_type_name is not None:
            data["type"] = self.task_type_name
        data["question"] = self.question
        return data


def question_text(analysis: RcmAnalysis, key: str) -> str:
    if key == "safety" and not analysis.evident:
        return _(
            "Together with one more failure, of a related or backup function, would it harm safety or the environment?"
        )
    return str(_QUESTIONS[key])


def steps_of(analysis: RcmAnalysis) -> list[Step]:
    """Every question on the path, answered or not."""
    steps = [
        Step(key, question_text(analysis, key), answer=getattr(analysis, key))
        for key in rcm.consequence_questions(analysis.evident, analysis.safety)
    ]
    for task_type in rcm.task_questions(analysis.category):
        answer = analysis.answers.get(task_type, {})
        steps.append(
            Step(
                key=task_type,
                question=question_text(analysis, task_type),
                answer=answer.get("applies"),
                reason=answer.get("reason", ""),
                task_type_name=str(TaskType(task_type).label),
            )
        )
    return steps


def answered_steps(analysis: RcmAnalysis) -> list[Step]:
    return [step for step in steps_of(analysis) if step.answer is not None]


def editable_steps(analysis: RcmAnalysis) -> list[Step]:
    """Those that are answered and, once no question is waiting, those that the path passed over too."""
    if analysis.next_question:
        return answered_steps(analysis)
    return steps_of(analysis)


def question_to_ask(analysis: RcmAnalysis, requested: str | None) -> str | None:
    """The requested question if it is on the path, and otherwise the next one that is open, if any."""
    on_path = [step.key for step in steps_of(analysis)]
    if requested in on_path or requested == "fallback":
        return requested
    return analysis.next_question
