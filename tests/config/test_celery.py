from config.celery import app
from tests.support import ROOT


def test_a_worker_loads_every_module_that_defines_a_task():
    defining = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for package in ("fmeca", "fuzzy", "reliability")
        for path in (ROOT / package).rglob("*.py")
        if "@shared_task" in path.read_text(encoding="utf-8")
    }
    assert defining == set(app.conf.include)


def test_the_tasks_keep_their_released_names():
    """A message that an earlier release left in the broker must still find its task."""
    app.loader.import_default_modules()
    assert {name for name in app.tasks if not name.startswith("celery.")} >= {
        "fmeca.remind",
        "fmeca.score_system",
        "fmeca.sweep",
        "fmeca.sweep_imports",
        "fmeca.work_on_import",
        "fuzzy.build_control_system",
        "reliability.analyse",
        "reliability.sweep",
    }
