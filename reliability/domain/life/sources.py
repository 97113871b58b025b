"""Whose life data may give a failure mode its interval."""

from dataclasses import dataclass, replace

from fmeca.models import FailureMode
from reliability.domain.life.data import LifeData
from reliability.domain.life.results import Doubt, LifeAnalysis


@dataclass(frozen=True)
class ModeLife:
    life: LifeAnalysis
    #: False where it is the failure mode's own.
    is_of_element: bool
    #: Whether the element has failures or parameters that are not this failure mode's.
    element_has_more: bool


def life_for_mode(data: LifeData, mode: FailureMode, *, use_element: bool = False) -> ModeLife:
    """The failure mode's own analysis. It is its element's if someone chose so, or if it has too few failures and
    the element fails in no other way.

    Either way the target and the costs are the failure mode's, and its element's where it has none.
    """
    own_options = data.options(mode.pk)
    failing = data.failures_by_mode().keys()
    element_has_more = bool(failing - {mode.pk}) or data.options(None).has_given_shape
    if not use_element:
        life = data.analysis(mode.pk, own_options, thorough=False)
        lacks_failures = life.conclusion.doubt in (Doubt.FEW_FAILURES, Doubt.UNNAMED_FAILURES)
        stands_alone = not lacks_failures or own_options.has_given_shape
        if stands_alone or not element_has_more or not _is_only_mode(data, mode):
            return ModeLife(life, is_of_element=False, element_has_more=element_has_more)

    options = replace(
        data.options(None),
        target_reliability=own_options.target_reliability,
        planned_cost=own_options.planned_cost,
        failure_cost=own_options.failure_cost,
    )
    life = data.analysis(None, options, thorough=False)
    return ModeLife(life, is_of_element=True, element_has_more=element_has_more)


def _is_only_mode(data: LifeData, mode: FailureMode) -> bool:
    """Whether neither the log nor the worksheet knows another failure mode of its element."""
    return data.mode_count <= 1 and data.failures_by_mode().keys() <= {None, mode.pk}
