import pytest
from playwright.sync_api import expect

from tests.support import DATA

pytestmark = pytest.mark.browser


def test_from_a_red_cell_to_a_lower_risk(visit, study, call, look):
    page = visit(f"/systems/{study}/revisions/")
    page.get_by_label("Name").fill("Before")
    page.get_by_role("button", name="Freeze and approve").click()
    [mode] = [row for row in call("GET", f"systems/{study}/rankings/")["results"] if row["ref"] == "F9"]
    was, now = (f"{mode['severity']}%2C{occurrence}" for occurrence in (mode["occurrence"], 1))

    page.get_by_role("link", name="Matrices").click()
    page.locator(f'.matrix [data-zone=H] a[href*="cell={was}"]').click()
    look(page, "matrix")
    page.locator("#cell li", has_text="F9").get_by_role("link", name="Add an action").click()
    page.get_by_label("Title").fill("Fit a lubrication pump")
    page.get_by_label("Owner").select_option(label="mechanic")
    page.get_by_label("F9, Occurrence").fill("2")
    look(page, "new-action")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Close…").click()
    page.get_by_label("Work done").fill("Fitted and tested")
    page.get_by_label("F9, Occurrence").fill("1")
    look(page, "close-action")
    page.keyboard.press("Enter")
    expect(page.locator("#progress")).to_contain_text("O\u00a01")
    look(page, "action")

    page.get_by_role("link", name="Matrices").click()
    page.locator(f'.matrix a[href*="cell={now}"]').click()
    expect(page.locator("#cell")).to_contain_text("F9")
    page.goto(f"/systems/{study}/matrices/?cell={was}")
    expect(page.locator("#cell")).not_to_contain_text("F9")
    page.goto(f"/systems/{study}/revisions/")
    page.get_by_role("link", name="Compare").click()
    expect(page.locator("main li", has_text="F9").first).to_contain_text(f"Occurrence: {mode['occurrence']} → 1")
    look(page, "revisions-compared")


def test_importing_correcting_a_column_and_undoing(visit, call, look):
    system = call("POST", "systems/", {"name": "Conveyor"})["id"]
    page = visit(f"/systems/{system}/import/")
    look(page, "import")
    page.locator("[type=file]").set_input_files(DATA / "worksheets" / "amdec-paged-fr.xlsx")
    page.get_by_role("button", name="The values suggest 1 to 4").click()
    with page.expect_navigation():
        page.get_by_label("B · Fonction").select_option("other")
    look(page, "import-preview")
    page.get_by_role("button", name="Confirm the import").click()
    expect(page.get_by_role("link", name="See the result")).to_be_visible()
    rows = call("GET", f"systems/{system}/failure-modes/")["results"]
    assert (len(rows), rows[0]["function"], rows[0]["notes"]) == (5, "", "Fonction: Entraîner la bande")

    page.get_by_role("button", name="Undo this import").click()
    expect(page.locator("h1")).to_contain_text("Undone")
    assert call("GET", f"systems/{system}/failure-modes/")["results"] == []
