"""The life data in the report."""

from dataclasses import dataclass

from fmeca.core.formatting import labelled
from fmeca.models import Element, FailureMode
from reliability.domain.downtime.figures import elements_of
from reliability.domain.life.assumptions import assumptions_of
from reliability.domain.life.data import LifeData, life_data_by_element
from reliability.domain.life.json_output import analysis_json
from reliability.domain.life.listing import mode_lines, modes_that_differ
from reliability.domain.life.results import Doubt, LifeAnalysis
from reliability.maths.lives import ModeKey
from reliability.models import LifeStudy, Log

_MAX_ELEMENTS = 20


@dataclass(frozen=True)
class ElementFit:
    """The analysis of an element, or of one of its failure modes."""

    element: Element
    life: LifeAnalysis
    assumptions: list[str]
    #: For a failure mode: its name, and its id if it is on the worksheet.
    mode_name: str = ""
    mode_id: int | None = None

    @property
    def name(self) -> str:
        return labelled(self.element, self.mode_name) if self.mode_name else self.element.name

    def to_json(self) -> dict[str, object]:
        names = {"element": self.element.name, "failure_mode": self.mode_name or None}
        return (
            analysis_json(self.life)
            | names
            | {"assumptions": self.assumptions, "is_set_aside": not self.life.gives_ages}
        )


def _elements_to_fit(log: Log) -> list[Element]:
    """First those that have a life study, then those with a list of times, then the rest by downtime."""
    studies = LifeStudy.objects.filter(system=log.system).select_related("element")
    elements = [study.element for study in studies]

    logged = dict(elements_of(log))
    elements += sorted(logged, key=lambda element: (not logged[element].listed_failures, -logged[element].hours))
    return list(dict.fromkeys(elements))[:_MAX_ELEMENTS]


def _has_something_to_say(life: LifeAnalysis) -> bool:
    return bool(life.estimate or life.set_aside or life.outlook or (life.history and life.history.is_mixed))


def _fits_of(log: Log, data: LifeData, modes: list[FailureMode]) -> list[ElementFit]:
    """The element as a whole, then the failure modes that have a study or other advice.

    Where the element's advice is to go by each failure mode, each is given, even if it has too few failures to fit.
    """
    whole = data.analysis(None)
    is_advised_by_mode = whole.conclusion.doubt == Doubt.MIXED_MODES
    fits = [ElementFit(data.element, whole, assumptions_of(log, data, None))]

    names: dict[ModeKey, str] = {mode.pk: str(mode) for mode in modes if mode.pk in data.studies}
    lines = mode_lines(data, modes).lines if is_advised_by_mode else modes_that_differ(data, whole, modes)
    for line in lines:
        names[line.mode.pk if line.mode else line.name] = line.name
    for key, name in names.items():
        mode_id = key if isinstance(key, int) else None
        fits.append(ElementFit(data.element, data.analysis(key), assumptions_of(log, data, key), name, mode_id))
    return [fit for fit in fits if is_advised_by_mode or _has_something_to_say(fit.life)]


def life_fits(log: Log) -> list[ElementFit]:
    data_by_element = life_data_by_element(log, _elements_to_fit(log))
    mode_ids = [mode_id for data in data_by_element.values() for mode_id in data.mode_ids()]
    modes = list(FailureMode.objects.filter(pk__in=mode_ids).order_by("ref_order"))
    return [fit for data in data_by_element.values() for fit in _fits_of(log, data, modes)]
