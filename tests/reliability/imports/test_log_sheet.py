import pytest

from reliability.models import Event
from tests.support import LOGS

FIELDS = [
    *("element__name", "unit", "failure_mode", "logged_mode", "start", "end", "timed", "length_known", "planned"),
    *("renews", "repair_hours", "waiting_hours", "cost", "crew", "description", "external_id"),
]
MORE_ROWS = """\
ID,Element,Failure mode,Start,Downtime (min),Repair time (min),Type,Renews,Description
7,Bearing,Seizure,2025-03-29 23:10,200,30,Corrective,,Ran dry
,Bearing,,2025-04-02,90,,Corrective,,
,Bearing,,2025-04-02,1600,,Corrective,,
,Bearing,,2025-04-05,,,Corrective,,
,Bearing,,2025-04-09 08:00,60,,Preventive,Not said,Replace bearing
"""


@pytest.mark.parametrize(("language", "sheet"), [("en", "Log"), ("fr", "Historique des pannes")])
def test_the_sheet_imports_back_equal(upload, facilitator, system, mode, stored, settings, language, sheet):
    settings.TIME_ZONE = "Europe/Paris"
    upload((LOGS / "rollers.csv").read_bytes())
    upload(MORE_ROWS)
    expected = stored(*FIELDS)
    content = facilitator.api.get(
        f"/api/v1/systems/{system.pk}/export/", headers={"Accept-Language": language}
    ).getvalue()
    assert upload(content, sheets=[sheet]).items() >= {"added": 0, "differences": [], "unchanged": 14}.items()

    Event.objects.all().delete()
    upload(content, sheets=[sheet])
    assert stored(*FIELDS) == expected
