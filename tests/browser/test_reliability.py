import random
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def made_up_log():
    """The pinion wears out about every three weeks, and two other elements fail now and then."""
    chance, lines = random.Random(2), ["Equipment;Failure mode;Start;Downtime (min)"]
    for element, mode, beta, eta in (("Pinion", "F9", 3, 500), ("Housing", "", 1, 1500), ("Feeder", "", 1, 600)):
        moment = datetime.fromisoformat("2024-01-01")
        while (moment := moment + timedelta(hours=chance.weibullvariate(eta, beta))).year < 2026:
            lines.append(f"{element};{mode};{moment:%d/%m/%Y %H:%M};{chance.randint(30, 100 * beta)}")
    return {"name": "log.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}


def test_from_a_log_to_an_agenda(visit, study, call, look):
    page = visit(f"/systems/{study}/downtime/")
    page.get_by_role("link", name="Import a log").click()
    page.locator("[type=file]").set_input_files(made_up_log())
    page.get_by_role("button", name="Confirm the import").click()
    page.get_by_role("link", name="See the result").click()
    bar = page.locator("#pareto .bars .point").first
    expect(bar).to_be_visible()
    look(page, "downtime")
    bar.click(force=True)
    expect(page.locator("h1")).to_have_text("Pinion")
    expect(page.locator("#verdict")).to_contain_text("Failures become more likely with age")
    page.get_by_role("link", name="Costs, target and parameters").click()
    page.get_by_label("Cost of a planned replacement").fill("1000")
    page.get_by_label("Cost of a failure").fill("6000")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Cost of replacing at each age")).to_be_visible()
    look(page, "life")

    page.get_by_role("link", name="Ratings against the log").click()
    look(page, "evidence")
    page.locator("#evidence tr", has_text="F9").get_by_role("button", name="Put on an agenda").click()
    expect(page.locator("main")).to_contain_text("Review of the log")
    expect(page.locator("main")).to_contain_text("F9")
    [meeting] = call("GET", f"systems/{study}/meetings/")["results"]
    call("POST", f"meetings/{meeting['id']}/start/", {})
    for screen in ("facilitate", "projector"):
        shown = visit(f"/meetings/{meeting['id']}/{screen}/")
        expect(shown.locator("[id^=log-line]")).to_contain_text("That is an occurrence of 8.")
        look(shown, f"{screen}-with-log")
    page.get_by_role("link", name="Worksheet", exact=True).click()
    expect(page.locator('tr[data-ref="F9"]')).to_contain_text("O 8")
    look(page, "worksheet-with-log")


def test_logging_a_stop_on_a_phone(visit, study, look):
    page = visit(f"/systems/{study}/events/new/", "mechanic", 390, 800)
    page.locator("[name=element]").select_option(label="Pinion shaft › Pinion")
    page.get_by_label("Start").fill("2025-05-04T08:00")
    page.locator("[name=end]").fill("2025-05-04T10:30")
    look(page, "phone-stop")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("tbody tr")).to_contain_text("2.5")
