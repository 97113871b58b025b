import os
import shutil
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import Locator, expect, sync_playwright

from benchmarks.installation import Installation
from tests.support import EXAMPLES, PASSWORD

expect.set_options(timeout=15_000)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
_ACTIONS = [
    "check",
    "click",
    "dblclick",
    "fill",
    "focus",
    "press",
    "select_option",
    "set_input_files",
    "tap",
    "uncheck",
]


def _once_scripts_have_run(action):
    def act(locator, *args, **options):
        locator.wait_for(state="attached")
        locator.page.wait_for_load_state("domcontentloaded")
        return action(locator, *args, **options)

    return act


@pytest.fixture(autouse=True)
def patient_user(monkeypatch):
    """Playwright acts as soon as an element shows, even if the page's scripts are still on their way."""
    for name in _ACTIONS:
        monkeypatch.setattr(Locator, name, _once_scripts_have_run(getattr(Locator, name)))


@pytest.fixture(scope="session")
def chromium():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    assert program, "Install Chromium, or name it in CHROMIUM."
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=[*_QUIET, "--enable-unsafe-swiftshader"])


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("site")) as site:
        site.tokens = {name: site.user(name) for name in ("facilitator", "mechanic", "operator")}
        yield site.serve()
        assert "Traceback" not in site.log.read_text()


@pytest.fixture
def call(site):
    return lambda method, path, body=None, user="facilitator": site.api(site.tokens[user], method, path, body)


@pytest.fixture
def study(site, call):
    """The id of a new copy of the crusher study, with two experts."""
    system = call("POST", "systems/", {"name": "Cement crusher", "rulebase": "tebessa", "threshold": 450})["id"]
    site.upload(site.tokens["facilitator"], f"systems/{system}/import/", (EXAMPLES / "crusher.csv").read_bytes())
    for name, department in (("mechanic", "Maintenance"), ("operator", "Production")):
        call("POST", f"systems/{system}/members/", {"username": name, "department": department})
    return system


@pytest.fixture
def visit(chromium, site):
    """Opens a page in a browser of its own. A script error, or a request to another host, fails the test."""
    contexts, problems = [], []

    def open_page(path, user="facilitator", width=1440, height=900, at=site, **options):
        context = chromium.new_context(base_url=at.url, viewport={"width": width, "height": height}, **options)
        context.set_default_timeout(15_000)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("console", lambda m: m.type == "error" and "Failed to load" not in m.text and problems.append(m.text))
        page.on("request", lambda r: r.url.startswith((at.url, "data:", "blob:")) or problems.append(r.url))
        page.on("dialog", lambda dialog: dialog.accept())
        if user:
            page.goto(f"/sign-in/?next={quote(path)}")
            page.locator("[name=username]").fill(user)
            page.locator("[name=password]").fill(PASSWORD)
            page.keyboard.press("Enter")
            page.wait_for_url(at.url + path)
        else:
            page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def look():
    """Checks that a page does not scroll sideways. With SCREENSHOTS set to a folder, also saves its picture."""

    def at(page, name):
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), name

    return at
