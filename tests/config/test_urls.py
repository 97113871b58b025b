import re

from tests.support import ROOT


def test_routes_are_declared_only_in_files_named_urls():
    modules = [path for app in ("config", "fmeca", "fuzzy", "reliability") for path in (ROOT / app).rglob("*.py")]
    with_routes = [path for path in modules if re.search(r"^urlpatterns\b", path.read_text(encoding="utf-8"), re.M)]
    assert {path.name for path in with_routes} == {"urls.py"}
