import io
from datetime import date, datetime

import openpyxl
from dateutil.rrule import rrulestr
from icalendar import Calendar


def test_the_exports(add, facilitator, system):
    task = add(title="=Grease", interval=1, unit="months", first_due="2031-01-31")

    def export(kind):
        return facilitator.api.get(f"/api/v1/systems/{system.pk}/maintenance-plan/?format={kind}").getvalue()

    row = openpyxl.load_workbook(io.BytesIO(export("xlsx"))).active[5]
    assert (row[0].value, row[6].value, row[6].data_type) == (task["id"], "=Grease", "s")
    assert ",'=Grease," in export("csv").decode()
    [event] = Calendar.from_ical(export("ics")).walk("VEVENT")
    dates = rrulestr(event["rrule"].to_ical().decode(), dtstart=datetime.fromisoformat(str(event["dtstart"].dt)))[:3]
    assert [moment.date() for moment in dates] == [date(2031, 1, 31), date(2031, 2, 28), date(2031, 3, 31)]
