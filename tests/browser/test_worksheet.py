import pytest
from playwright.sync_api import expect

from benchmarks.installation import Installation, wait_for
from tests.support import PASSWORD

pytestmark = pytest.mark.browser


def cell(page, ref, column):
    return page.locator(f'tr[data-ref="{ref}"] [data-col="{column}"]')


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_newcomer_changes_a_rating(visit, tmp_path):
    with Installation(tmp_path) as fresh:
        page = visit(fresh.serve("--examples").first_start_link(), user=None, at=fresh)
        page.get_by_label("User name").fill("chief")
        for name in ("password", "password_again"):
            page.locator(f"[name={name}]").fill(PASSWORD)
        page.get_by_role("button", name="Create my account").click()
        page.get_by_role("link", name="Cement crusher").click()
        page.get_by_role("link", name="Worksheet", exact=True).click()
        cell(page, "F4", "occurrence").click()
        press(page, "9", "Enter")
        expect(cell(page, "F4", "rpn")).to_have_text("243")
        expect(cell(page, "F3", "rank")).to_contain_text("2")


def test_a_keyboard_edit_changes_the_ranking_in_a_second_browser(visit, study):
    ranking = visit(f"/systems/{study}/ranking/", "mechanic")
    leader = ranking.locator("table.ranking tbody tr").first
    expect(leader).to_have_attribute("data-ref", "F9")

    page = visit(f"/systems/{study}/worksheet/")
    page.get_by_label("Sort").focus()
    while not page.evaluate("document.activeElement.matches('td')"):
        press(page, "Tab")
    press(page, *["ArrowRight"] * 7, "1", "0")
    expect(page.locator(".levels .current")).to_contain_text("without warning")
    press(page, "Tab", "1", "0", "Tab", "1", "0", "Enter")

    expect(leader).to_have_attribute("data-ref", "F1")
    # Only the top rule fires: the centroid of the trapezoid 700, 900, 1000, 1000.
    expect(cell(ranking, "F1", "frpn")).to_have_text("891.7")
    expect(ranking.locator("#bars .xtick").first).to_have_text("F1")
    expect(cell(page, "F1", "rpn")).to_have_text("1000")
    expect(cell(page, "F2", "detection")).to_be_focused()
    expect(page.locator("#unsaved")).to_be_empty()


def test_the_second_of_two_people_keeps_their_text(visit, study, look):
    first, second = (visit(f"/systems/{study}/worksheet/") for _ in range(2))
    for page, text in ((second, "Second opinion"), (first, "First opinion")):
        cell(page, "F1", "cause").click()
        page.keyboard.type(text)
    press(first, "Enter")
    expect(cell(second, "F1", "cause")).to_have_text("First opinion")
    expect(second.locator("#editor textarea")).to_have_value("Second opinion")
    press(second, "Enter")
    expect(second.locator("#unsaved q")).to_have_text(["First opinion", "Second opinion"])
    look(second, "conflict")
    second.get_by_role("button", name="Save mine").click()
    expect(cell(first, "F1", "cause")).to_have_text("Second opinion")


def test_escape_cancels_and_a_bad_rating_is_kept_to_mend(visit, study):
    page = visit(f"/systems/{study}/worksheet/")
    cell(page, "F1", "severity").click()
    press(page, "3", "Escape", "1", "2", "Enter")
    expect(page.locator("#unsaved")).to_contain_text("Severity must be from 1 to 10, not 12.")
    expect(cell(page, "F1", "severity")).to_have_text("6")
    page.get_by_role("button", name="Edit mine").click()
    press(page, "Backspace", "Enter")
    expect(cell(page, "F1", "rpn")).to_have_text("18")


def test_an_edit_made_offline_is_not_lost(visit, study):
    page = visit(f"/systems/{study}/worksheet/")
    page.context.set_offline(True)
    cell(page, "F1", "severity").click()
    press(page, "2", "Enter")
    expect(page.locator("#connection-lost")).to_be_visible()
    page.context.set_offline(False)
    page.get_by_role("button", name="Try again").click()
    expect(cell(page, "F1", "rpn")).to_have_text("36")
    expect(page.locator("#connection-lost")).to_be_hidden()


def test_an_expert_rates_on_a_phone_and_the_facilitator_adopts_it(visit, study, look):
    page = visit(f"/systems/{study}/worksheet/")
    phone = visit(f"/systems/{study}/my-ratings/", "mechanic", 360, 740)
    card = phone.locator(".rating-card").first
    card.get_by_label("Severity").select_option("9")
    expect(card.get_by_role("status")).to_contain_text("Saved")
    look(phone, "my-ratings")

    expect(cell(page, "F1", "severity")).to_contain_text("experts 9")
    page.get_by_label("Select F1", exact=True).check()
    page.get_by_role("button", name="Adopt it for the ticked rows").click()
    expect(cell(page, "F1", "rpn")).to_have_text("162")


def test_the_panel_explains_duplicates_archives_and_restores(visit, study):
    page = visit(f"/systems/{study}/worksheet/")
    cell(page, "F9", "frpn").click()
    expect(page.locator("#why")).to_contain_text("8 × 6 × 8 = 384")
    page.get_by_role("button", name="Duplicate").click()
    expect(page.locator("#panel h2")).to_contain_text("F16")
    page.get_by_role("button", name="Archive").click()
    expect(cell(page, "F16", "ref")).to_have_count(0)
    page.get_by_role("button", name="Restore").click()
    expect(cell(page, "F16", "rpn")).to_have_text("384")
    page.get_by_role("link", name="Close").click()
    page.get_by_role("searchbox").fill("keyway")
    press(page, "Enter")
    page.wait_for_url("**/worksheet/?search=keyway")
    expect(page.locator("tr[data-ref]")).to_have_count(1)


def test_the_api_reference_renders(visit):
    page = visit("/api/v1/docs/", user=None)
    expect(page.get_by_text("/api/v1/").first).to_be_visible()
    rankings = page.get_by_text("/rankings/")
    # Swagger UI draws only the part of a long list that is on screen.
    wait_for(lambda: page.mouse.wheel(0, 400) or rankings.count())
    expect(rankings.first).to_be_visible()


def test_a_row_that_leaves_the_filter_can_still_be_finished_and_undone(visit, study):
    page = visit(f"/systems/{study}/worksheet/?show=critical")
    ranking = visit(f"/systems/{study}/ranking/")
    cell(page, "F13", "severity").click()
    press(page, "2", "Tab")
    expect(cell(ranking, "F13", "rpn")).to_have_text("48")
    press(page, "4", "Tab")
    expect(cell(ranking, "F13", "rpn")).to_have_text("64")
    press(page, "Control+z")
    expect(cell(ranking, "F13", "rpn")).to_have_text("48")
