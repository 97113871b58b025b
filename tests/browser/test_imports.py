import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

HEADER = "Order;Equipment;Order Type;Malfunction start;Breakdown duration (h);Zq\n"
MARCH = HEADER + "701;Fan;PM01;03/03/2025 08:00;4;Day\n702;Fan;PM02;10/03/2025 08:00;8;Night\n"
APRIL = HEADER + "703;Fan;PM01;02/04/2025 08:00;2;Night\n704;Pump;PM02;09/04/2025 08:00;1;Day\n"


def choose_file(page, text):
    page.locator("input[type=file]").set_input_files(
        {"name": "sap.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )


def test_questions_are_answered_once_and_the_next_export_goes_in_with_one_click(visit, study, call, look):
    address = f"/systems/{study}/events/import/"
    page = visit(address, width=1366, height=768)
    confirm = page.get_by_role("button", name="Confirm the import")
    choose_file(page, MARCH)
    expect(confirm).to_be_disabled()

    page.locator(".doubts").get_by_role("button", name="day first").click()
    page.get_by_role("radiogroup", name="PM01").get_by_label("Failure").check()
    page.locator("#mark-the-rest").get_by_role("button", name="Planned").click()
    look(page, "import-questions")
    page.get_by_role("button", name="Apply these marks").click()
    expect(confirm).to_be_enabled()

    with page.expect_navigation():
        page.get_by_role("combobox", name="Zq").select_option(label="Crew")
    confirm.click()
    page.get_by_label("Name").fill("SAP orders")
    page.get_by_role("button", name="Save the profile").click()
    expect(page.get_by_text("The profile “SAP orders” is saved")).to_be_visible()

    phone = visit(address, width=360, height=740)
    choose_file(phone, APRIL)
    expect(phone.get_by_label("Profile")).to_have_value("SAP orders")
    look(phone, "import-preview-phone")
    phone.get_by_role("button", name="Confirm the import").click()
    expect(phone.get_by_text("See the result")).to_be_visible()

    events = sorted(call("GET", f"systems/{study}/events/")["results"], key=lambda event: event["start"])
    expected = [(False, "Day"), (True, "Night"), (False, "Night"), (True, "Day")]
    assert [(event["planned"], event["crew"]) for event in events] == expected
