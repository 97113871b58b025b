"""The continuous caster. Its thesis gives totals and intervals, so it has no dated events."""

from dataclasses import dataclass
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


@dataclass(frozen=True)
class _ExampleFile:
    name: str
    #: For a list of times: the element that it is about, and that element's repairs and their hours.
    element: str = ""
    repairs: int | None = None
    repair_hours: float | None = None


_FILES = (
    _ExampleFile("caster-downtime.csv"),
    _ExampleFile("roller-table-tbf.csv", element="Roller table (life study)", repairs=36, repair_hours=56.5),
    _ExampleFile("turret-cylinder-tbf.csv", element="Turret cylinder", repairs=17, repair_hours=25.08),
)


def load_caster() -> None:
    if System.objects.filter(example="caster").exists():
        return
    system = create_system(
        actor=None,
        example="caster",
        name="Continuous caster",
        operating_context="A continuous caster at a steel works. Its figures are under Reliability.",
        source=_SOURCE,
    )
    for file in _FILES:
        _import_file(system, file)


def _import_file(system: System, file: _ExampleFile) -> None:
    with changing_as(None, system.pk) as change:
        content = (files("reliability") / "examples" / file.name).read_bytes()
        log = read_log(content)
        LogImporter().write(change, plan_import(change.system, log, file.element))
        change.log("system.imported", file.name)

        if file.repairs:
            study = study_of(system.elements.get(name=file.element), mode=None)
            save_study(change, study, {"repairs": file.repairs, "repair_hours": file.repair_hours})
