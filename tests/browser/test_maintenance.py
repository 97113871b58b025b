from itertools import combinations

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_from_a_critical_mode_to_a_task_in_the_exported_plan(visit, study, look):
    page = visit(f"/systems/{study}/maintenance-plan/")
    page.locator("#uncovered li", has_text="F9").get_by_role("link", name="Analyse").click()
    for words, answer, reason in [
        ("operators notice", "Yes", ""),
        ("harm safety", "No", ""),
        ("ability to operate", "Yes", ""),
        ("lubrication", "No", "It is greased automatically"),
        ("inspection", "Yes", "Vibration rises two months ahead"),
    ]:
        expect(page.locator("#question h2")).to_contain_text(words)
        if reason:
            page.get_by_label("Why?").fill(reason)
            look(page, "rcm")
        page.get_by_role("button", name=answer, exact=True).click()
    expect(page.locator("#outcome")).to_contain_text("Category 6")
    page.get_by_role("link", name="Add a task: Inspection").click()
    typed = {
        "title": "Measure vibration",
        "pf_interval": "60",
        "time_to_act": "7",
        "trade": "Fitter",
        "duration": "0.5",
    }
    for name, text in typed.items():
        page.locator(f"[name={name}]").fill(text)
    look(page, "task")
    page.keyboard.press("Enter")
    expect(page.locator("#tasks")).to_contain_text("Every 30 days")

    page.get_by_role("link", name="Plan", exact=True).click()
    expect(page.locator("#uncovered")).not_to_contain_text("F9")
    look(page, "plan")
    page.get_by_text("Export", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV, with commas").click()
    line = download.value.path().read_text("utf-8").splitlines()[1]
    assert "Measure vibration,Inspection or functional check,Condition-based,30.0,days" in line
    assert "F9 Worn or broken teeth,6," in line
    page.get_by_role("link", name="Worksheet", exact=True).click()
    expect(page.locator('tr[data-ref="F9"]')).to_contain_text("Scheduled tasks")


def test_a_fishbone_of_30_causes_has_no_overlap(visit, study, call, look):
    families, parent = ["machine", "method", "machine", "material", "people", "environment", "measurement"], None
    for n in range(30):
        text = f"Cause {n}: " + "worn coupling bolts after overload " * (n % 3)
        cause = {
            "text": text,
            "family": families[n % 7],
            "parent": parent if n % 4 == 3 else None,
            "is_root": n % 8 == 3,
        }
        parent = call("POST", f"systems/{study}/causes/", cause)["id"]
    page = visit(f"/systems/{study}/causes/")
    look(page, "fishbone")
    frame, *boxes = page.locator(".drawing, .drawing text").evaluate_all(
        "all => all.map(e => e.getBoundingClientRect())"
    )
    assert len(boxes) > 36
    assert all(
        frame["left"] <= box["left"] and box["bottom"] <= frame["bottom"] and box["height"] > 11 for box in boxes
    )
    for a, b in combinations(boxes, 2):
        apart = max(a["left"] - b["right"], b["left"] - a["right"], a["top"] - b["bottom"], b["top"] - a["bottom"])
        assert apart > -2
