"""A fit takes the units to be alike, and all to be counted. These checks look for signs that they are not."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from string import ascii_uppercase

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.core.formatting import format_significant
from reliability.domain.life import conclusions
from reliability.domain.life.dated_log import DatedLog
from reliability.domain.life.results import LifeAnalysis
from reliability.maths.advice import Advice
from reliability.maths.fleet import worst_unit
from reliability.maths.lives import History, ModeKey

#: A life with less than this chance under the fitted law casts doubt on it.
_UNLIKELY = 1e-3
#: The mixed failures of several units do not show a shape above this.
_MOST_MIXED_SHAPE = 2


def with_units_in_mind(life: LifeAnalysis, log: DatedLog, mode: ModeKey | None) -> LifeAnalysis:
    history = life.history
    if history is None or history.is_mixed:
        return life
    if history.quantity == 1:
        life = _asking_if_one_unit(life, log)
    else:
        life = _with_gaps_in_positions(life, history, log, mode)
        life = _if_one_unit_stands_out(life, history)
        life = _asking_about_unseen_units(life, history, log)
    return _beside_long_survivors(life)


def _asking_if_one_unit(life: LifeAnalysis, log: DatedLog) -> LifeAnalysis:
    if log.quantity_is_said or life.estimate is None or life.conclusion.advice_on_wear == Advice.UNKNOWN:
        return life
    if life.estimate.distribution.parameters.get("beta", 1) >= _MOST_MIXED_SHAPE:
        return life
    text = _("Is this one unit? Several that share a name make lives look shorter and more random than they are.")
    return life.with_question("quantity", text, condition=_("this is one unit"))


def _with_gaps_in_positions(life: LifeAnalysis, history: History, log: DatedLog, mode: ModeKey | None) -> LifeAnalysis:
    if life.estimate is None:
        return life
    if history.unplaced:
        warning = ngettext(
            "%(count)s failure names no position and is left out, so one life is too long.",
            "%(count)s failures name no position and are left out, so some lives are too long.",
            history.unplaced,
        )
        life = life.with_caution(warning % {"count": history.unplaced})
    if not log.renewals_cover_all_units and log.unplaced_renewals(log.rules(mode)):
        life = life.with_caution(_("A planned renewal that names no position is taken to renew every unit."))
    return life


def _if_one_unit_stands_out(life: LifeAnalysis, history: History) -> LifeAnalysis:
    hours: dict[str, float] = defaultdict(float)
    for each in history.lives:
        if each.unit:
            hours[each.unit] += each.hours
    failures = Counter(unit for unit in history.failure_units if unit)
    unit = worst_unit(failures, hours)
    if unit is None:
        return life
    conclusion = conclusions.unlike_units(unit, failures[unit], failures.total())
    if life.estimate is None:
        return life.with_caution(conclusion.finding)
    return life.overruled_by(conclusion)


def _asking_about_unseen_units(life: LifeAnalysis, history: History, log: DatedLog) -> LifeAnalysis:
    """A log names only the units that stopped. Without the others' long lives, a new fleet seems to wear out."""
    if log.quantity_is_confirmed or not _may_miss_units(log):
        return life
    if history.starts_new and (life.estimate or life.outlook):
        life = replace(life, outlook=None).overruled_by(conclusions.unseen_units(history.quantity))
    return life.with_question("quantity", _("How many units are there, counting those that have never stopped?"))


def _may_miss_units(log: DatedLog) -> bool:
    """Whether the quantity is just that of the positions in the log, many are seen once, and some seem skipped."""
    stops_by_position = Counter(stop.unit for stop in log.stops if stop.unit)
    seen_once = sum(count == 1 for count in stops_by_position.values())
    if len(stops_by_position) < log.observation.quantity or 2 * seen_once < len(stops_by_position):
        return False
    return not _is_a_whole_series(list(stops_by_position))


def _is_a_whole_series(positions: list[str]) -> bool:
    """Such as 1, 2, 3, or R1, R2, R3, or A, B, C."""
    if {position.upper() for position in positions} == set(ascii_uppercase[: len(positions)]):
        return True
    matches = [re.search(r"[0-9]{1,9}$", position) for position in positions]
    numbers = {int(match[0]) for match in matches if match}
    return numbers in (set(range(len(positions))), set(range(1, len(positions) + 1)))


def _beside_long_survivors(life: LifeAnalysis) -> LifeAnalysis:
    """A life of unknown age is not fitted, but it can still show that the fit is not the whole story."""
    if life.estimate is None or life.history is None:
        return life
    longest = max((each.hours for each in life.history.lives if not each.from_new), default=0)
    is_unlikely = life.estimate.distribution.reliability(longest) < _UNLIKELY
    if not is_unlikely or longest < 2 * life.sample.times.max():
        return life
    text = _(
        "A unit ran %(hours)s h without failing, far longer than this law allows. The units may differ, something "
        "may have changed, or the log may have gaps."
    )
    return life.with_caution(text % {"hours": format_significant(longest)})
