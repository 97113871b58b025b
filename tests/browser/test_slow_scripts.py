"""On a slow network a page can be filled in before its scripts arrive."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

WARNS_BEFORE_LEAVING = "!dispatchEvent(new Event('beforeunload', {cancelable: true}))"


@pytest.fixture
def patient_user():
    """Here nobody waits for the scripts."""


@contextmanager
def before_scripts_arrive(page, path):
    held = []
    is_holding = True
    page.route("**/static/js/**", lambda route: held.append(route) if is_holding else route.continue_())
    page.goto(path, wait_until="commit")
    page.wait_for_function("() => document.readyState === 'interactive'")
    yield
    is_holding = False
    for route in held:
        route.continue_()


def test_a_changed_rule_is_shaded_and_counts_as_unsaved(visit, call):
    call("POST", "rulebases/", {"name": "slow", "copy_of": "tebessa"})
    page = visit("/rulebases/slow/edit/rules/")
    assert not page.evaluate(WARNS_BEFORE_LEAVING)
    rule = page.get_by_label("Severity is very high and Occurrence is low and Detection is very high")
    with before_scripts_arrive(page, "/rulebases/slow/edit/rules/?again"):
        rule.select_option(label="VH")
        expect(rule.locator("..")).to_have_attribute("data-shade", "4")
    expect(rule.locator("..")).to_have_attribute("data-shade", "8")
    assert page.evaluate(WARNS_BEFORE_LEAVING)


def test_a_filter_is_applied(visit, study):
    page = visit("/")
    path = f"/systems/{study}/my-ratings/"
    with before_scripts_arrive(page, path):
        page.get_by_label("Only those that I have not finished").check()
    page.wait_for_url(re.compile("todo=on"))


def test_a_rating_is_saved(visit, study):
    page = visit("/", "mechanic")
    card = page.locator(".rating-card").first
    with before_scripts_arrive(page, f"/systems/{study}/my-ratings/"):
        card.locator("select").first.select_option("7")
    expect(card.get_by_role("status")).to_contain_text("✓")
    page.reload()
    expect(card.locator("select").first).to_have_value("7")
