"""Users' text stays text, wherever it is written."""

import csv
import io
import json
from email import message_from_bytes
from html.parser import HTMLParser
from xml.etree import ElementTree

import icalendar
import openpyxl
import pytest

from fmeca.domain.actions.tasks import remind
from tests.full_study import addresses

pytestmark = pytest.mark.sweep

MARKUP = "=z9+\"'><z9 onz9=1></script></textarea>%{y}&amp;"
LINES = 'Mill\r\nBcc: z9@example.org\r\nEND:VEVENT\nX-Z9:1;"../z9'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.faults, self.charts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "z9" or any(name.startswith("on") or "z9" in name for name in attributes):
            self.faults.append((tag, attributes))
        if tag == "script" and "src" not in attributes and attributes.get("type") != "application/json":
            self.faults.append("inline script")
        if figure := attributes.get("data-figure"):
            self.charts.append(json.dumps(json.loads(figure)))


def test_markup_and_formulas_stay_text(full_study, admin):
    study, showing, charts = full_study(text=MARKUP), 0, []
    for name, address in addresses(study).items():
        response = admin.browser.get(address, follow=True)
        assert (name, response.status_code) == (name, 200)
        policy = dict(rule.split(maxsplit=1) for rule in response["Content-Security-Policy"].split("; "))
        assert (policy["default-src"], policy["script-src"]) == ("'self'", "'self'")
        if response["Content-Type"].startswith("text/html"):
            page = Page(response.text)
            assert (name, page.faults) == (name, [])
            showing += "&lt;z9 onz9=1&gt;" in response.text
            charts += page.charts
    assert showing > 80
    # Plotly reads tags in its labels.
    assert [chart for chart in charts if "<z9" in chart] == []
    assert sum("&lt;z9" in chart for chart in charts) >= 4

    def download(path):
        response = admin.api.get(f"/api/v1/systems/{study['system'][0]}/{path}")
        assert response.status_code == 200
        return response.content

    drawing = ElementTree.fromstring(download("fishbone/"))
    assert "<z9" in "".join(drawing.itertext())
    assert {element.tag.partition("}")[2] for element in drawing.iter()} <= {
        "svg",
        "title",
        "rect",
        "line",
        "path",
        "text",
        "tspan",
        "g",
    }
    for path in ("export/", "rankings/", "maintenance-plan/"):
        cells = [cell for row in csv.reader(io.StringIO(download(f"{path}?format=csv").decode())) for cell in row]
        assert (f"'{MARKUP}" in cells, [cell for cell in cells if cell.startswith("=")]) == (True, [])
    for path in ("export/", "maintenance-plan/"):
        book = openpyxl.load_workbook(io.BytesIO(download(f"{path}?format=xlsx")))
        assert {cell.data_type for sheet in book for row in sheet for cell in row if "z9" in str(cell.value)} == {"s"}


def test_line_breaks_add_no_header_and_no_calendar_property(full_study, admin, outsider, settings, mailoutbox):
    study = full_study(text=LINES)
    home = f"/api/v1/systems/{study['system'][0]}/"
    for response in (
        admin.browser.get(addresses(study)["meeting-calendar"]),
        admin.api.get(f"{home}maintenance-plan/?format=ics"),
    ):
        [event] = icalendar.Calendar.from_ical(response.content).walk("VEVENT")
        assert ("X-Z9:1" in event["summary"], {"X-Z9", "BCC"} & set(event)) == (True, set())
    for path in ("export/", "whole/", "rankings/?format=csv", "maintenance-plan/?format=xlsx"):
        name = admin.api.get(home + path)["Content-Disposition"].removeprefix('attachment; filename="')[:-1]
        assert name.startswith("mill-bcc")
        assert name.replace("-", "").replace(".", "", 1).isalnum()

    settings.MAIL_ENABLED = True
    outsider.patch("me/", {"email": "owner@example.org"})
    remind()
    [mail] = mailoutbox
    assert mail.recipients() == ["owner@example.org"]
    assert "z9" not in str(message_from_bytes(mail.message().as_bytes()).items()).lower()
    assert "X-Z9" in mail.body
