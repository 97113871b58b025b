"""docs/tutorial.md from a first start, on a phone's screen and with nothing but the keyboard."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.installation import PASSWORD, Installation
from tests.support import EXAMPLES, ROOT

pytestmark = pytest.mark.browser

TUTORIAL = (ROOT / "docs/tutorial.md").read_text()


class Keys:
    def __init__(self, page):
        self.page = page

    def reach(self, target):
        expect(target := target.first).to_be_visible()
        self.page.wait_for_load_state()
        for _ in range(200):
            if target.evaluate("element => element === document.activeElement"):
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {target}")

    def press(self, *names, within=None):
        for name in names:
            assert f"**{name}**" in TUTORIAL or name == "Create my account"
            scope, words = within or self.page, re.compile(rf"^\s*{re.escape(name)}")
            self.reach(scope.get_by_role("link", name=words).or_(scope.get_by_role("button", name=words)))
            self.page.keyboard.press("Enter")
            self.page.wait_for_timeout(300)

    def fill(self, **values):
        for name, text in values.items():
            self.reach(self.page.locator(f'[name$="{name}"]:not([type=hidden])'))
            for part in text.split("\t")[:-1]:
                self.page.keyboard.type(part)
                self.page.keyboard.press("Tab")
            self.page.keyboard.type(text.split("\t")[-1])


def test_the_tutorial(visit, look, tmp_path):
    with Installation(tmp_path) as site:
        page = visit(site.serve().first_start_link().removeprefix(site.url), None, 360, 740, site, locale="en-US")
        keys, main = Keys(page), page.locator("main")
        keys.fill(username="chief", password=PASSWORD, password_again=PASSWORD)
        keys.press("Create my account", "New system")
        keys.fill(name="My crusher")
        keys.press("Create", "Import a file")
        keys.reach(page.locator("[type=file]"))
        with page.expect_file_chooser() as chooser:
            page.keyboard.press("Space")
        chooser.value.set_files(EXAMPLES / "crusher.csv")
        keys.press("Confirm the import", "See the result")
        expect(page.locator("tr[data-ref]")).to_have_count(15)
        look(page, "tutorial worksheet")

        keys.press("Meetings", "New meeting")
        keys.fill(title="First review")
        keys.press("Create", "Take part")
        for name, level in (("severity", 9), ("occurrence", 8), ("detection", 7)):
            keys.reach(page.locator(f"[name={name}]"))
            for _ in range(level - 1):
                page.keyboard.press("ArrowRight")
        expect(page.locator(".ballot-status")).to_contain_text("Your vote is saved")
        page.go_back()
        keys.press("Facilitate", "Reveal the votes", "Decide and move on", "End the meeting")
        expect(page.locator("#moves")).to_contain_text("504")

        keys.press("Ranking")
        expect(page.locator('tr[data-ref="F1"]')).to_contain_text("504")
        look(page, "tutorial ranking")
        keys.press("Critical items")
        keys.press("Add an action", within=page.locator("tr", has=page.get_by_role("link", name="F1", exact=True)))
        keys.fill(title="Fit new buffers", occurrence="3")
        keys.press("Save", "Close…")
        keys.fill(work_done="Fitted")
        keys.reach(page.locator("main form button.primary"))
        page.keyboard.press("Enter")
        expect(page.locator("#progress")).to_contain_text("311.7")

        keys.press("Reliability", "Log a stop")
        keys.fill(element="Gearbox", start="01052024\t0800A", end="01052024\t1030A")
        keys.press("Save", "Downtime")
        expect(main).to_contain_text("2.5 h")

        keys.press("Maintenance plan", "Analyse")
        for words, answer in (
            ("notice", "Yes"),
            ("safety", "No"),
            ("operate", "Yes"),
            ("lubric", "No"),
            ("inspec", "Yes"),
        ):
            expect(page.locator("#question h2")).to_contain_text(words)
            if page.locator("[name=reason]").count():
                keys.fill(reason="The team says so")
            keys.press(answer)
        keys.press("Add a task: Inspection")
        keys.fill(title="Measure vibration", pf_interval="60", time_to_act="7")
        keys.press("Save")
        expect(page.locator("#tasks")).to_contain_text("Every 30 days")

        keys.press("Overview", "Revisions")
        keys.fill(name="Rev. A")
        keys.press("Freeze and approve")
        keys.reach(page.get_by_role("link", name="Rev. A"))
        page.keyboard.press("Enter")
        for words in ("Approved by chief", "Fit new buffers", "Measure vibration", "Print or save as PDF"):
            expect(main).to_contain_text(words)
        look(page, "tutorial report")
