"""Each page with a full study: axe-core, the console, other hosts, and sideways scrolling."""

import pytest
from axe_playwright_python.base import AXE_SCRIPT

from benchmarks.installation import Installation
from tests import full_study

pytestmark = pytest.mark.browser

#: Files, and a fragment that other pages load.
NOT_PAGES = {"health", "readiness", "fis", "meeting-calendar", "mode-notes"}
SIGNED_OUT = ("sign-in", "forgotten-password", "join")
DRAWN = "() => [...document.querySelectorAll('[data-figure]')].every(chart => chart.querySelector('svg'))"
CHECK = """async () => (await axe.run({resultTypes: ["violations"]})).violations
    .filter(found => ["serious", "critical"].includes(found.impact))
    .map(found => `${found.id}: ${found.nodes[0].html.slice(0, 150)}`)"""


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("plant")) as site:
        token = site.user("chief", "--admin")
        site.study = full_study.build(site.serve(), token, site.user("expert"))
        site.link = site.api(token, "POST", "systems/1/invitations/", {})["link"].removeprefix(site.url)
        yield site


@pytest.mark.parametrize(("locale", "width"), [("en-GB", 1366), ("fr-FR", 360)])
def test_every_page(locale, width, plant, visit, look):
    pages = {name: address for name, address in full_study.addresses(plant.study).items() if name not in NOT_PAGES}
    pages |= {"invitation": plant.link, "not found": "/nothing/", "row": f"{pages['worksheet']}row=1"}
    member, stranger = (visit("/", user, width, 800, plant, locale=locale) for user in ("chief", None))
    faults = []
    for tab in (member, stranger):
        tab.add_init_script(AXE_SCRIPT)
        tab.on("response", lambda r: r.status >= 400 and "/nothing/" not in r.url and faults.append((r.url, r.status)))
    for name, address in pages.items():
        tab = stranger if name in (*SIGNED_OUT, "invitation") else member
        tab.goto(address)
        tab.wait_for_function(DRAWN)
        if name == "api-docs":
            tab.locator(".opblock").first.wait_for()
        faults += [(name, finding) for finding in tab.evaluate(CHECK)]
        try:
            look(tab, f"{locale} {name}")
        except AssertionError:
            faults.append((name, "scrolls sideways"))
    assert not faults, "\n".join(map(str, faults))
