"""This app's tables in a file of one whole system."""

from fmeca.domain.registry import SystemTable
from reliability import models

TABLES = [
    # The analysis is by id, so it is made again on arrival.
    SystemTable(models.Log, redacted={"analysis": {}, "analysed_revision": 0}, is_referred_to=False),
    *(SystemTable(model, is_referred_to=False) for model in (models.Event, models.Total, models.Lifetime)),
    *map(SystemTable, (models.LifeStudy, models.Cause, models.ModeLink, models.RcmAnalysis, models.Task)),
]
