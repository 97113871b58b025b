import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

#: Made up. The first stop spans a weekend, and the last has no end.
LOG = b"""Subset,Element,Start,End,Type
Line,Press,2025-06-06 21:00,2025-06-09 07:00,Corrective
Line,Press,2025-06-18 10:00,2025-06-18 12:00,Corrective
Yard,Hoist,2025-06-11 06:00,2025-06-11 14:00,Overhaul
Yard,Hoist,2025-06-27 12:00,,Corrective
"""
TOTALS = b"Subset,Element,Downtime (h),Failures\nLine,Press,20,2\n"


@pytest.mark.parametrize("width", [1366, 360])
def test_from_shifts_to_a_subsets_availability(width, site, visit, study, look):
    for content in (TOTALS, LOG):
        site.upload(site.tokens["facilitator"], f"systems/{study}/events/import/", content)
    page = visit(f"/systems/{study}/downtime/", width=width, height=768)
    page.get_by_role("link", name="Set the period and shifts").click()
    page.get_by_label("Observed from").fill("2025-06-02")
    page.get_by_label("Observed up to").fill("2025-06-29")
    page.get_by_label("Monday", exact=True).fill("6h-22h")
    page.get_by_label("The same from Tuesday to Friday").check()
    look(page, f"shifts-{width}")
    page.get_by_role("button", name="Save").click()
    page.get_by_text("Are they the same failures?").click()
    page.get_by_text("Month by month").click()
    look(page, f"downtime-with-shifts-{width}")
    page.get_by_role("button", name="Yes: remove the totals").click()

    page.get_by_role("link", name="See the stops").click()
    page.get_by_role("button", name="Mark as still open").click()
    page.get_by_role("link", name="Logged stops").click()
    expect(page.get_by_role("button", name="Close now")).to_be_visible()
    look(page, f"log-{width}")
    page.get_by_role("link", name="Edit").first.click()
    look(page, f"open-stop-{width}")

    page.goto(f"/systems/{study}/downtime/")
    page.get_by_label("Subset", exact=True).select_option(label="Line")
    expect(page.locator(".counts")).to_contain_text("98.75%")
