import io

import openpyxl

from tests.support import LOGS


def test_the_workbook_holds_the_log(upload, facilitator, system):
    upload((LOGS / "pannes-fr.csv").read_bytes())
    content = facilitator.api.get(f"/api/v1/systems/{system.pk}/export/").getvalue()
    assert openpyxl.load_workbook(io.BytesIO(content))["Downtime"]["A5"].value == "Portique 10 t"
    assert upload(content, sheets=["Log"]).items() >= {"added": 0, "unchanged": 6}.items()
