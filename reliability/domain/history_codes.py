"""The wording of this app's history codes. A code that has been released keeps its meaning."""

from django.utils.translation import gettext_lazy as _

from reliability.models import TaskType

ACTIONS = {
    "event.created": _("Logged a stop of"),
    "event.changed": _("Changed the stop of"),
    "event.archived": _("Archived the stop of"),
    "event.restored": _("Restored the stop of"),
    "event.linked": _("Linked stops of the log to"),
    "log.changed": _("Changed the observation period of"),
    "total.changed": _("Changed the totals of"),
    "total.removed": _("Removed the totals of"),
    "lifestudy.changed": _("Changed the life study of"),
    "cause.created": _("Added the cause"),
    "cause.changed": _("Changed the cause"),
    "cause.removed": _("Removed the cause"),
    "modelink.created": _("Linked"),
    "modelink.removed": _("Unlinked"),
    "rcmanalysis.changed": _("Worked on the RCM analysis of"),
    "rcmanalysis.copied": _("Copied the answers on safety to"),
    "task.created": _("Planned the task"),
    "task.changed": _("Changed the task"),
    "task.archived": _("Archived the task"),
    "task.restored": _("Restored the task"),
}
#: An RCM answer is logged under its task type.
LABELS = dict(TaskType.choices) | {
    "total_failures": _("Failures"),
    "total_hours": _("Downtime (h)"),
    "total_cost": _("Cost"),
    "linked_stops": _("Stops"),
    "shifts_1": _("Shifts on Monday"),
    "shifts_2": _("Shifts on Tuesday"),
    "shifts_3": _("Shifts on Wednesday"),
    "shifts_4": _("Shifts on Thursday"),
    "shifts_5": _("Shifts on Friday"),
    "shifts_6": _("Shifts on Saturday"),
    "shifts_7": _("Shifts on Sunday"),
}
