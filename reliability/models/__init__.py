from reliability.models.causes import Cause, Family, ModeLink
from reliability.models.log import Event, LifeStudy, Lifetime, Log, Total
from reliability.models.maintenance import RcmAnalysis, Task, TaskType

__all__ = [
    "Cause",
    "Event",
    "Family",
    "LifeStudy",
    "Lifetime",
    "Log",
    "ModeLink",
    "RcmAnalysis",
    "Task",
    "TaskType",
    "Total",
]
