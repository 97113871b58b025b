"""The advice from an element's dated stops. Each step may add a caution or a question, or overrule the fit.

It needs no database.
"""

from django.utils.translation import gettext as _

from reliability.domain.life import conclusions
from reliability.domain.life.date_checks import beside_a_late_rise, unless_found_at_tests
from reliability.domain.life.dated_log import DatedLog
from reliability.domain.life.histories import analyse_lives
from reliability.domain.life.mode_checks import among_other_modes, beside_the_elements_trend
from reliability.domain.life.results import Doubt, FitOptions, LifeAnalysis
from reliability.domain.life.unit_checks import with_units_in_mind
from reliability.maths.advice import Advice
from reliability.maths.lives import MINOR_SHARE, ModeKey

#: An element's advice is compared with that of this many of its failure modes, the most frequent.
MAX_MODES = 12
#: Mixing failure modes could be the cause of these. None stands for advice that has no doubt.
_DOUBTS_OF_A_MIX = (None, Doubt.FEW_FAILURES, Doubt.TREND_NOT_RULED_OUT, Doubt.REJECTED_FIT)


def analyse_dated(log: DatedLog, mode: ModeKey | None, options: FitOptions, *, thorough: bool = True) -> LifeAnalysis:
    """Of one failure mode, or of the element as a whole."""
    life = analyse_lives(log, mode, options, thorough)
    if options.typed_in is None:
        life = unless_found_at_tests(life, log, mode)
        life = among_other_modes(life, log, mode) if mode else _with_its_modes(life, log)
        life = with_units_in_mind(life, log, mode)
    if life.history:
        life = beside_a_late_rise(life, life.history)
    return beside_the_elements_trend(life, log, mode) if mode else life


def _with_its_modes(life: LifeAnalysis, log: DatedLog) -> LifeAnalysis:
    """Unless a repair replaces the whole element, the times between failures of several modes are nobody's lives."""
    modes = log.modes
    could_be_a_mix = len(log.failures_by_mode) > 1 and life.conclusion.doubt in _DOUBTS_OF_A_MIX
    if not could_be_a_mix or life.outlook or life.options.known_beta:
        return life

    by_mode = {_leaning(analyse_dated(log, mode, FitOptions(), thorough=False)) for mode in modes[:MAX_MODES]}
    has_one_main_mode = log.failures_by_mode[modes[0]] >= (1 - MINOR_SHARE) * log.failures_by_mode.total()
    whole = life.conclusion.advice_on_wear  # a mix hides wear-out, not a trend
    one_differs = bool(by_mode - {whole, Advice.UNKNOWN})
    if log.repair_renews_element or has_one_main_mode:
        if one_differs:
            return life.with_caution(_("One of its failure modes, taken alone, gets other advice."))
        return life
    if one_differs or (len(modes) > 1 and not _holds_for_a_mix(whole, by_mode)):
        return life.overruled_by(conclusions.mixed_modes())
    return life


def _leaning(life: LifeAnalysis) -> Advice:
    """A shape well above 1 speaks against calling the whole element random, even where its own fit is rejected."""
    bounds = life.estimate.conditional_bounds if life.estimate else None
    if life.is_fit_rejected and bounds and bounds["beta"].low > 1:
        return Advice.REPLACE
    return life.conclusion.advice_on_wear


def _holds_for_a_mix(advice: Advice, by_mode: set[Advice]) -> bool:
    """Random modes make a random whole. Wear-out that shows only in the whole is one mode under several names."""
    if advice == Advice.DO_NOT_REPLACE:
        return by_mode == {Advice.DO_NOT_REPLACE}
    return advice == Advice.REPLACE and by_mode == {Advice.UNKNOWN}
