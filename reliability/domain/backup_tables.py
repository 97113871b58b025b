"""This app's tables in a file of one whole system."""

from fmeca.domain.backups.system_export import Part
from reliability import models

PARTS = [
    # The analysis is by id, so it is made again on arrival.
    Part(models.Log, withheld={"analysis": {}, "analysed_revision": 0}, is_referred_to=False),
    *(Part(model, is_referred_to=False) for model in (models.Event, models.Total, models.Lifetime)),
    *map(Part, (models.LifeStudy, models.Cause, models.ModeLink, models.RcmAnalysis, models.Task)),
]
