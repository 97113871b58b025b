import pytest

pytestmark = pytest.mark.browser

#: Made up.
LOG = b"""Element,Failure mode,Start,Downtime (h)
Pump,Mechanical seal leaking,2025-02-03 10:00,2
Pump,Trip,2025-04-18 10:00,1
"""


def test_a_phone_shows_all_of_each_failure_modes_advice(site, visit, study):
    site.upload(site.tokens["facilitator"], f"systems/{study}/events/import/", LOG)
    page = visit(f"/systems/{study}/life/", width=360, height=740)
    page.get_by_role("link", name="Pump", exact=True).first.click()
    assert page.locator("#modes .scroll").evaluate("table => table.scrollWidth - table.clientWidth") == 0
