import re
import subprocess
import sys

import pytest

from benchmarks.installation import Installation
from tests.support import ROOT

pytestmark = pytest.mark.install


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """A virtual environment outside the checkout. It gets only what the package declares."""
    folder = tmp_path_factory.mktemp("environment")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_styled_pages(source, programs, tmp_path):
    def pip(*words):
        subprocess.run([programs / "pip", "--quiet", *words], check=True, cwd=tmp_path)

    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        pip("wheel", "--no-deps", ROOT)
        [package] = tmp_path.glob("*.whl")
    pip("uninstall", "--yes", "fmeca-workbench")
    pip("install", "--no-compile", "--constraint", ROOT / "requirements.txt", package)

    with Installation(tmp_path, programs) as site:
        site.serve("--examples")
        status, page = site.fetch(site.first_start_link().removeprefix(site.url))
        assets = re.findall(r'(?:href|src)="(/static/[^"]+)"', page.decode())
        assert (status, "/static/css/base.css" in assets) == (200, True)
        assert {site.fetch(path)[0] for path in [*assets, "/static/plotly/plotly.min.js"]} == {200}
        assert "invité" in site.fetch("/sign-in/", **{"Accept-Language": "fr"})[1].decode()
        assert site.api(site.user("chief", "--admin"), "GET", "systems/1/rankings/")["results"][0]["ref"] == "F9"
