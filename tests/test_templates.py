"""A missing include fails only on the branch that reaches it, so these read the templates instead of rendering them."""

import re

from tests.support import ROOT

TEMPLATES = {path.relative_to(ROOT / "templates").as_posix(): path for path in (ROOT / "templates").rglob("*.*")}
MODULES = [path for package in ("config", "fmeca", "reliability") for path in (ROOT / package).rglob("*.py")]
TEMPLATE_NAME = re.compile(r"""["']((?:\w+/)*\w+\.(?:html|txt)|reliability/[\w/]+\.svg)["']""")


def names_in_use():
    sources = [*TEMPLATES.values(), *MODULES]
    return {name for path in sources for name in TEMPLATE_NAME.findall(path.read_text(encoding="utf-8"))}


def test_every_template_that_is_named_exists():
    assert names_in_use() - TEMPLATES.keys() == set()


def test_every_template_is_used():
    assert TEMPLATES.keys() - names_in_use() == set()
