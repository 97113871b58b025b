"""The advice for each element of a system, and for each way in which one element has failed."""

from collections.abc import Sequence
from dataclasses import dataclass

from fmeca.models import Element, FailureMode
from reliability.domain.downtime.figures import Figures, elements_of
from reliability.domain.life.data import LifeData, life_data_by_element
from reliability.domain.life.dated import MAX_MODES
from reliability.domain.life.results import Doubt, LifeAnalysis
from reliability.maths.advice import Advice
from reliability.models import Log


@dataclass(frozen=True)
class ModeLine:
    #: None for a failure mode that only the log names.
    mode: FailureMode | None
    name: str
    failures: int
    life: LifeAnalysis

    def to_json(self) -> dict[str, object]:
        return {
            "failure_mode": self.mode.pk if self.mode else None,
            "name": self.name,
            "failures": self.failures,
            "advice": self.life.advice.value,
        }


@dataclass(frozen=True)
class ModeLines:
    #: The most frequent first.
    lines: list[ModeLine]
    #: How many rarer modes have no line, and how many failures name no mode.
    modes_left_out: int
    unnamed: int

    @property
    def has_unlinked(self) -> bool:
        return any(line.mode is None for line in self.lines)

    @property
    def adds_something(self) -> bool:
        """Whether they say more than the element's own analysis does."""
        return len(self.lines) > 1 or self.has_unlinked or bool(self.lines and self.unnamed)


@dataclass(frozen=True)
class ElementLine:
    element: Element
    figures: Figures | None
    #: None where there is nothing to go by.
    life: LifeAnalysis | None
    #: Those of its failure modes that call for action, where the element as a whole has other advice.
    modes: Sequence[ModeLine] = ()

    @property
    def is_advised_by_mode(self) -> bool:
        return self.life is not None and self.life.conclusion.doubt == Doubt.MIXED_MODES


def mode_lines(data: LifeData, modes: Sequence[FailureMode]) -> ModeLines:
    """`modes` holds the element's failure modes, archived ones too."""
    by_id = {mode.pk: mode for mode in modes}
    counts = data.failures_by_mode()
    keys = [key for key in counts if key]
    lines = []
    for key in keys[:MAX_MODES]:
        mode = by_id.get(key) if isinstance(key, int) else None
        if mode or isinstance(key, str):  # a mode may have moved to another element since
            lines.append(ModeLine(mode, str(mode or key), counts[key], data.analysis(key, thorough=False)))
    return ModeLines(lines, modes_left_out=len(keys) - len(lines), unnamed=counts.get(None, 0))


def elements_by_failures(log: Log) -> list[tuple[Element, Figures | None]]:
    """The system's elements, in order of the failure data that they have.

    First the elements that have a list of times, then those in the log, the most failures first, then the rest.
    """
    logged = dict(elements_of(log))
    ranked = sorted(logged, key=lambda element: (not logged[element].listed_failures, -logged[element].failures))
    active = log.system.elements.filter(archived_at=None).select_related("subset")
    unlogged = [element for element in active if element not in logged]
    return [(element, logged.get(element)) for element in [*ranked, *unlogged]]


def element_lines(log: Log, elements: Sequence[tuple[Element, Figures | None]]) -> list[ElementLine]:
    """For one page of `elements_by_failures`."""
    data_by_element = life_data_by_element(log, [element for element, __ in elements])
    mode_ids = [mode_id for data in data_by_element.values() for mode_id in data.mode_ids()]
    modes = list(FailureMode.objects.filter(pk__in=mode_ids))
    lines = []
    for element, figures in elements:
        data = data_by_element[element.pk]
        if not data.has_data:
            lines.append(ElementLine(element, figures, life=None))
            continue
        life = data.analysis(None, thorough=False)
        lines.append(ElementLine(element, figures, life, modes_that_differ(data, life, modes)))
    return lines


def modes_that_differ(data: LifeData, whole: LifeAnalysis, modes: Sequence[FailureMode]) -> list[ModeLine]:
    """The failure modes that have advice of their own, which the element's as a whole does not give."""
    if len(data.failures_by_mode()) < 2:
        return []
    lines = mode_lines(data, modes).lines
    return [line for line in lines if line.life.advice not in (whole.advice, Advice.UNKNOWN)]
