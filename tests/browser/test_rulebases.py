import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def test_a_rule_is_edited_audited_published_and_changes_the_ranking(visit, study, look):
    ranking = visit(f"/systems/{study}/ranking/", "mechanic")
    page = visit("/rulebases/tebessa/1/rules/")
    follow(page, "Make a copy to edit")
    page.get_by_label("Name").fill("Plant rules")
    page.get_by_role("button", name="Create").click()
    rule = page.get_by_label("Severity is very high and Occurrence is low and Detection is very high")
    rule.select_option(label="VH")
    expect(rule.locator("..")).to_have_attribute("data-shade", "8")
    look(page, "rules")
    page.get_by_role("button", name="Save the draft").click()

    follow(page, "Audit")
    expect(page.get_by_role("row", name="Rules out of order")).to_contain_text("18")
    look(page, "audit")
    page.get_by_role("button", name="Preview the repair").click()
    look(page, "repair")
    follow(page, "Publish…")
    expect(page.get_by_text("You can publish it, but the audit has warnings")).to_be_visible()
    page.get_by_role("button", name="Publish").click()
    look(page, "versions")
    page.locator(f'[href^="/systems/{study}/rulebase/"]').click()
    expect(page.locator("#moves tbody tr").first).to_contain_text("F5")
    look(page, "move")
    page.get_by_role("button", name="Move to plant-rules v1").click()

    leader = ranking.locator("table.ranking tbody tr").first
    expect(leader).to_have_attribute("data-ref", "F5")
    leader.locator('[data-col="frpn"] a').click()
    expect(ranking.locator("#fired tbody tr").first.locator("td")).to_contain_text(["then FRPN is very high.", "0.67"])
    expect(ranking.locator("#output-chart .annotation", has_text="Centroid")).to_be_visible()
    look(ranking, "why")


def test_the_plots_follow_typing_and_sliders(visit, call, look):
    call("POST", "rulebases/", {"name": "plots", "copy_of": "tebessa"})
    page = visit("/rulebases/plots/draft/try/?x=9&x=8&x=1")
    expect(page.locator("#verdict")).to_contain_text("456.61")
    page.get_by_label("Occurrence").first.fill("9")
    expect(page.locator("#verdict")).to_contain_text("75.00")
    look(page, "viewer")

    follow(page, "Surface")
    expect(page.locator("#solid canvas").first).to_be_visible()
    corner = "document.querySelector('#flat > div').data[0].z[36][36]"
    page.locator("input[type=range]:visible").fill("10")
    expect(page.locator("#surfaces tbody tr").first.locator("td").last).to_have_text("891.7")
    assert page.evaluate(corner) == pytest.approx(891.67, abs=0.01)
    look(page, "surface")

    follow(page, "Terms and operators")
    look(page, "terms")
    follow(page, "Edit the terms")
    page.get_by_label("Parameters 3").fill("7 5 5 1")
    expect(page.locator("#plot-problem")).to_contain_text("rising order")
    page.get_by_label("Shape 3").select_option("gaussmf")
    page.get_by_label("Parameters 3").fill("1 5")
    page.get_by_label("Term 3").fill("<b>Mid</b>")
    expect(page.locator("#plot .annotation", has_text="<b>Mid</b>")).to_be_visible()
    look(page, "variable")
