"""The life data in the report."""

from dataclasses import dataclass

from fmeca.models import Element
from reliability.domain.downtime.figures import elements_of
from reliability.domain.life.data import life_analysis_of
from reliability.domain.life.results import Estimate, LifeAnalysis
from reliability.models import LifeStudy, Log

_MAX_FITS = 20


@dataclass(frozen=True)
class ElementFit:
    element: str
    life: LifeAnalysis
    estimate: Estimate

    def to_json(self) -> dict[str, object]:
        return self.life.to_json() | {"element": self.element}


def _elements_to_fit(log: Log) -> list[Element]:
    """First those that have a life study, then those with a list of times, then the rest by downtime."""
    studies = LifeStudy.objects.filter(system=log.system).select_related("element")
    elements = [study.element for study in studies]

    logged = dict(elements_of(log))
    elements += sorted(logged, key=lambda element: (not logged[element].listed_failures, -logged[element].hours))
    return list(dict.fromkeys(elements))[:_MAX_FITS]


def life_fits(log: Log) -> list[ElementFit]:
    fits = []
    for element in _elements_to_fit(log):
        life = life_analysis_of(log, element)
        if life.estimate:
            fits.append(ElementFit(element.name, life, life.estimate))
    return fits
