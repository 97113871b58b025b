"""docs/architecture.md stays true."""

import re
import tomllib

import pytest

from tests.support import ROOT

PAGE = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
CONTRACTS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["importlinter"]["contracts"]


def test_every_path_that_it_names_exists():
    paths = re.findall(r"`((?:config|fmeca|fuzzy|reliability|static|templates|tests)/[a-z_./]*)`", PAGE)
    assert len(paths) > 30
    assert [path for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize("app", ["fmeca", "reliability"])
def test_it_lists_the_subjects_in_the_order_that_is_enforced(app):
    table = PAGE.split(f"| Subject of `{app}` |")[1].split("\n\n")[0]
    listed = re.findall(r"^\| `(\w+)` \|", table, re.MULTILINE)

    [contract] = [contract for contract in CONTRACTS if contract.get("containers") == [f"{app}.domain"]]
    subjects = [layer for layer in contract["layers"] if (ROOT / app / "domain" / layer / "__init__.py").exists()]

    assert listed == subjects[::-1]
