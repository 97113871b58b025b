"""The continuous caster. Its thesis gives totals and intervals, so it has no dated events."""

from importlib.resources import files

from fmeca.domain.changes import changing_as
from fmeca.domain.systems.changes import create_system
from fmeca.models import System
from reliability.domain.imports.importer import LogImporter
from reliability.domain.imports.planning import plan_import
from reliability.domain.imports.reading import read_log
from reliability.domain.life.changes import save_study
from reliability.domain.life.data import study_of

_SOURCE = (
    "R. Zouaoui, master's thesis on the availability of a continuous caster at SIDER Annaba, Badji Mokhtar "
    "University, 2017. The times are the author's figures, and the English wording is ours. The thesis does not say "
    "which roller table its 35 intervals belong to, so they have an element of their own. It gives the cylinder "
    "26.08 h of downtime in one table and 25.08 h of repairs in another: both stay as printed."
)
#: Each file, the element that it is about, and that element's repairs and their hours.
_FILES = (
    ("caster-downtime.csv", "", None),
    ("roller-table-tbf.csv", "Roller table (life study)", {"repairs": 36, "repair_hours": 56.5}),
    ("turret-cylinder-tbf.csv", "Turret cylinder", {"repairs": 17, "repair_hours": 25.08}),
)


def load_caster() -> None:
    if System.objects.filter(example="caster").exists():
        return
    context = "A continuous caster at a steel works. Its figures are under Reliability."
    system = create_system(
        actor=None, example="caster", name="Continuous caster", operating_context=context, source=_SOURCE
    )
    for name, element, repairs in _FILES:
        with changing_as(None, system.pk) as change:
            log = read_log((files("reliability") / "examples" / name).read_bytes(), {})
            LogImporter().write(change, plan_import(change.system, log, element))
            change.log("system.imported", name)
            if repairs:
                save_study(change, study_of(system.elements.get(name=element), None), dict(repairs))
