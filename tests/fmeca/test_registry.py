"""An app adds to the product through its `Plugin`, and `fmeca` names nothing of it."""

import copy
import io
import re

import openpyxl
import pytest
from django.core.exceptions import ImproperlyConfigured
from django.urls import URLResolver, get_resolver

from fmeca.domain import registry
from fmeca.domain.changes import changing
from fmeca.domain.registry import Link, ModeNotes, Plugin, ReportSection, Tab
from fmeca.tabular.xlsx_output import Column
from tests.support import ROOT, sod


def write_spares_sheet(book, system):
    book.table("Spares", [Column("Part")], [[f"Bearing for {system.name}"]])


#: A made-up app. It has no pages, so its tab and its link borrow two of the product's.
SPARES = Plugin(
    name="spares",
    tabs=[Tab("spares", "Spare parts", route="revisions")],
    critical_item_links=[Link("Order a spare", route="failure-mode")],
    report_sections=[ReportSection("spares", template="spares/report.html", data=lambda system: {"in_stock": 3})],
    sheet_writers=[write_spares_sheet],
    history_actions={"spare.ordered": "Ordered the spare"},
    history_labels={"on_order": "Parts on order"},
)


@pytest.fixture
def spares(settings, tmp_path):
    """Installs the made-up app for one test."""
    (tmp_path / "spares").mkdir()
    (tmp_path / "spares" / "report.html").write_text("<p>{{ data.in_stock }} spares in stock</p>")
    templates = copy.deepcopy(settings.TEMPLATES)
    templates[0]["DIRS"].append(tmp_path)
    settings.TEMPLATES = templates
    registry.register(SPARES)
    yield
    registry.register(Plugin(name=SPARES.name))  # a name registered again is replaced


def links_on(html):
    """The address of each link, by its text, in the page's order."""
    links = re.findall(r'<a\s[^>]*href="([^"]*)"[^>]*>(.*?)</a>', html, re.S)
    return {text.strip(): address for address, text in links}


def test_a_plugins_tab_follows_those_of_earlier_apps(spares, facilitator, system):
    links = links_on(facilitator.html(f"/systems/{system.pk}/worksheet/"))
    assert links["Spare parts"] == f"/systems/{system.pk}/revisions/"
    titles = list(links)
    assert titles.index("Spare parts") == titles.index("Maintenance plan") + 1


def test_a_plugins_link_stands_beside_a_critical_item(spares, facilitator, system, mode):
    page = f"/systems/{system.pk}/critical-items/"
    assert "Order a spare" not in links_on(facilitator.html(page))
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 6, 5))
    assert links_on(facilitator.html(page))["Order a spare"] == mode.get_absolute_url()


def test_a_plugins_section_is_in_the_report_and_in_a_revision(spares, facilitator, system):
    assert facilitator.get(f"systems/{system.pk}/report/")["spares"] == {"in_stock": 3}
    assert "3 spares in stock" in facilitator.reads(f"/systems/{system.pk}/report/")
    revision = facilitator.post(f"systems/{system.pk}/revisions/", {"name": "A"}, 201)
    assert "3 spares in stock" in facilitator.reads(f"/revisions/{revision['id']}/")


def test_a_plugins_sheet_is_in_the_workbook(spares, facilitator, system):
    content = facilitator.api.get(f"/api/v1/systems/{system.pk}/export/").getvalue()
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Spares"]
    assert (sheet["A4"].value, sheet["A5"].value) == ("Part", "Bearing for Mill")


def test_a_plugin_words_its_own_history(spares, facilitator, system):
    with changing(facilitator.user, system.pk) as change:
        change.log("spare.ordered", "Bearing 6204", {"on_order": (1, 4)})
    history = facilitator.reads(f"/systems/{system.pk}/history/")
    assert "Ordered the spare Bearing 6204" in history
    assert "Parts on order: 1 → 4" in history


def test_a_history_code_without_wording_is_refused_with_its_change(facilitator, system):
    def order_a_spare():
        with changing(facilitator.user, system.pk) as change:
            change.system.name = "Kiln"
            change.system.save()
            change.log("spare.ordered", "Bearing 6204")

    with pytest.raises(ValueError, match=r"'spare\.ordered' has no wording"):
        order_a_spare()
    assert facilitator.get(f"systems/{system.pk}/")["name"] == "Mill"
    assert not system.history.filter(action="spare.ordered").exists()


def test_a_second_app_with_mode_notes_is_refused():
    notes, tabs = registry.mode_notes(), registry.tabs()
    rival = Plugin(name="rival", tabs=SPARES.tabs, mode_notes=ModeNotes(route="rival-notes"))
    with pytest.raises(ImproperlyConfigured, match="rival offers notes on failure modes, and so does another app"):
        registry.register(rival)
    assert (registry.mode_notes(), registry.tabs()) == (notes, tabs)


def test_a_second_app_with_a_rule_for_critical_items_is_refused():
    with pytest.raises(ImproperlyConfigured, match="rival has a rule for critical items, and so does another app"):
        registry.register(Plugin(name="rival", critical_rule=registry.critical_rule()))


def route_names(resolver):
    for entry in resolver.url_patterns:
        if isinstance(entry, URLResolver):
            yield from route_names(entry)
        else:
            yield entry.name


def routes_of(app):
    pages = set(route_names(get_resolver(f"{app}.web.urls")))
    api = {f"api:{name}" for name in route_names(get_resolver(f"{app}.api.urls"))}
    return pages | api


def routes_named_in(path):
    """What could be a route's name. One plain word, such as "plan", counts only where a route is expected."""
    text = path.read_text(encoding="utf-8")
    compound_names = re.findall(r"""["'](\w+[-:][\w-]+)["']""", text)
    plain_names = re.findall(r"""(?:reverse\(|reverse_lazy\(|redirect\(|route ?=|\{% url)\s*["'](\w+)["']""", text)
    return {*compound_names, *plain_names}


def test_fmeca_names_no_route_of_the_reliability_app():
    foreign = routes_of("reliability") - routes_of("fmeca")
    assert {"rcm", "mode-notes"} <= routes_named_in(ROOT / "reliability" / "plugin.py") & foreign
    templates = set((ROOT / "templates").rglob("*.html")) - set((ROOT / "templates" / "reliability").rglob("*.html"))
    files = [*(ROOT / "fmeca").rglob("*.py"), *templates]
    assert [(path, name) for path in files for name in routes_named_in(path) & foreign] == []
