"""The wording of the RCM questions, and their diagram."""

from typing import Any

from django.utils.translation import gettext as _

from reliability.maths import rcm
from reliability.models import RcmAnalysis, TaskType
from reliability.models.maintenance import CATEGORIES

#: Each box of the diagram: where its middle is, the box above, and the answer that leads from there.
_BOXES: dict[Any, tuple[int, int, Any, bool]] = {
    "evident": (380, 28, None, True),
    "safety": (165, 108, "evident", True),
    "hidden": (590, 108, "evident", False),
    "operational": (295, 188, "safety", False),
    5: (75, 274, "safety", True),
    6: (222, 274, "operational", True),
    7: (369, 274, "operational", False),
    8: (516, 274, "hidden", True),
    9: (663, 274, "hidden", False),
}


def wording(analysis: RcmAnalysis, question: str) -> str:
    hidden = _("Together with one more failure, of a related or backup function, would it harm safety?")
    return {
        "evident": _("Would the operators notice this failure in their normal duties?"),
        "safety": _("Does the failure, or the damage that follows, directly harm safety?")
        if analysis.evident
        else hidden,
        "operational": _("Does it harm the ability to operate?"),
        "servicing": _("Is lubrication or servicing applicable and effective?"),
        "operational_check": _("Is a check that it still works applicable and effective?"),
        "inspection": _("Is an inspection for early signs applicable and effective?"),
        "restoration": _("Is restoring it at a set age applicable and effective?"),
        "discard": _("Is replacing it at a set age applicable and effective?"),
        "combination": _("Is a combination of tasks applicable and effective?"),
        "fallback": _("No task applies. What is to be done?"),
    }[question]


def steps(analysis: RcmAnalysis) -> list[dict[str, Any]]:
    """Every question on the path, answered or not."""
    found = [
        {"key": key, "answer": getattr(analysis, key), "reason": ""}
        for key in rcm.consequence_questions(analysis.evident, analysis.safety)
    ]
    for kind in rcm.task_questions(analysis.category) if analysis.category else ():
        answer = analysis.answers.get(kind, {})
        found.append(
            {
                "key": kind,
                "answer": answer.get("applies"),
                "reason": answer.get("reason", ""),
                "type": str(TaskType(kind).label),
            }
        )
    return [step | {"question": wording(analysis, step["key"])} for step in found]


def diagram(analysis: RcmAnalysis) -> list[dict[str, Any]]:
    labels: dict[Any, Any] = {
        "evident": _("Evident to the operators?"),
        "safety": _("Harms safety?"),
        "hidden": _("Unsafe with one more failure?"),
        "operational": _("Harms operations?"),
    } | {number: f"{number}. {name}" for number, name in CATEGORIES.items()}
    answers = {key: getattr(analysis, key.replace("hidden", "safety")) for key in labels if isinstance(key, str)}
    boxes: dict[Any, dict[str, Any]] = {}
    for key, (x, y, above, answer) in _BOXES.items():
        width = 140 if key in CATEGORIES else 216
        boxes[key] = {
            "x": x,
            "y": y,
            "left": x - width // 2,
            "width": width,
            "lines": str(labels[key]).replace(", ", ",\n").splitlines(),
            "is_end": key in CATEGORIES,
        }
        boxes[key]["taken"] = above is None or (boxes[above]["taken"] and answers[above] is answer)
        if above:
            boxes[key] |= {
                "from": boxes[above],
                "turn": boxes[above]["y"] + 36,
                "answer": _("Yes") if answer else _("No"),
            }
    return sorted(boxes.values(), key=lambda box: box["taken"])
