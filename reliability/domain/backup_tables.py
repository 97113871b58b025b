"""This app's tables in a file of one whole system."""

from fmeca.domain.registry import SystemTable
from reliability import models

TABLES = [
    # The stored analysis holds this installation's ids, so it is left out, and computed again after an import.
    SystemTable(
        models.Log, redacted={"analysis": {}, "analysed_revision": 0, "analysed_as_of": None}, is_referred_to=False
    ),
    SystemTable(models.Event, is_referred_to=False),
    SystemTable(models.Total, is_referred_to=False),
    SystemTable(models.Lifetime, is_referred_to=False),
    SystemTable(models.LifeStudy),
    SystemTable(models.Cause),
    SystemTable(models.ModeLink),
    SystemTable(models.RcmAnalysis),
    SystemTable(models.Task),
]
