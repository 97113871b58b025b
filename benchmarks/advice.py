"""How often the advice from a breakdown log is right, `unknown` and wrong, on made-up plants whose laws are known."""

import math
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from random import Random
from typing import TYPE_CHECKING

from benchmarks import simulator
from benchmarks.installation import PASSWORD, in_this_process
from benchmarks.simulator import Calendar, Element, History, Mode, Replacement

if TYPE_CHECKING:
    from fmeca.models import System, User

TARGETS = {
    "most_wrong": (None, 0.12),
    "most_replace_on_exponential": (None, 0.08),
    "least_replace_on_30_of_beta_3": (0.9, None),
}
LOGS = 1000
#: This keeps the longest file well under the limit on rows.
_LOGS_IN_A_SYSTEM = 250

_FIRST_DAY = date(2022, 1, 1)
_LAST_DAY = date(2024, 12, 31)
_DAY_AND_NIGHT = Calendar(_FIRST_DAY, _LAST_DAY)
_TWO_SHIFTS = Calendar(
    _FIRST_DAY,
    _LAST_DAY,
    shifts={weekday: [("06:00", "14:00"), ("14:00", "22:00")] for weekday in simulator.WEEKDAYS[:5]},
    closed_dates=[(date(year, 8, 1), date(year, 8, 21)) for year in (2022, 2023, 2024)],
)


@dataclass(frozen=True)
class Case:
    name: str
    #: The advice is asked for its first failure mode.
    element: Element
    #: Every log has exactly so many of that mode, and ends at a date.
    failures: int
    calendar: Calendar = _DAY_AND_NIGHT
    #: What the element's settings say of its "Preventive" work.
    planned_work_renews: bool | None = None
    #: Whether the element's date in service is given, if it has one.
    date_in_service_said: bool = True

    @property
    def mode(self) -> Mode:
        return self.element.modes[0]

    @property
    def right_advice(self) -> str:
        if self.mode.repair_renews:
            return "replace" if self.mode.beta > 1 else "do_not_replace"
        return "deteriorating" if self.mode.beta > 1 else "improving"

    @property
    def hides_the_lives(self) -> bool:
        """Whether the log leaves out what the lives depend on, so that `unknown` is the best possible answer."""
        renewals_unsaid = self.element.replacement is not None and self.planned_work_renews is None
        return renewals_unsaid or not self.element.logs_positions


def _weibull(beta: float, failures: float, calendar: Calendar = _DAY_AND_NIGHT, name: str = "Studied") -> Mode:
    """A failure mode of which one unit has about so many failures in the period."""
    mean_life = calendar.scheduled_hours / failures
    return Mode(name, beta, eta=mean_life / math.gamma(1 + 1 / beta))


def _one_unit(beta: float, failures: int) -> Case:
    return Case(f"beta_{beta}_with_{failures}", Element("Part", [_weibull(beta, failures)]), failures)


def _trend(name: str, shape: float, failures: int) -> Case:
    scale = _DAY_AND_NIGHT.scheduled_hours / failures ** (1 / shape)
    machine = Element("Machine", [Mode("Studied", shape, scale, repair_renews=False)], new_on=_FIRST_DAY)
    return Case(f"{name}_{shape}_with_{failures}", machine, failures, date_in_service_said=False)


def _cases() -> list[Case]:
    new_part = Element("Part", [_weibull(1, 3)], new_on=_FIRST_DAY)
    # A quarter of the belts fail before they are replaced.
    belt = Element("Belt", [Mode("Studied", 3, 360)], replacement=Replacement(240, logged_as="Preventive"))
    pump = Element("Pump", [_weibull(3, 30), _weibull(1, 30, name="Random")])
    rollers = Element("Roller", [_weibull(3, 10)], quantity=6)
    # They wear out together, so that their failures grow more frequent although none is getting worse.
    fleet = Element("Fan", [Mode("Studied", 3, _DAY_AND_NIGHT.scheduled_hours)], quantity=20, new_on=_FIRST_DAY)
    part_on_shifts = Element("Part", [_weibull(3, 30, _TWO_SHIFTS)])
    return [
        Case("beta_1_with_3_from_new", new_part, 3),
        *(_one_unit(1, failures) for failures in (3, 5, 10, 30, 100)),
        *(_one_unit(beta, failures) for beta in (0.5, 0.7) for failures in (10, 35)),
        *(_one_unit(beta, failures) for beta in (1.5, 2, 3) for failures in (5, 10, 30)),
        Case("preventive_replacement_said", belt, 30, planned_work_renews=True),
        Case("preventive_replacement_not_said", belt, 30),
        Case("beside_a_random_mode", pump, 30),
        Case("six_units_with_positions", rollers, 60),
        Case("six_units_without_positions", replace(rollers, logs_positions=False), 60),
        Case("twenty_units_from_new", fleet, 13),
        Case("shifts", part_on_shifts, 30, _TWO_SHIFTS),
        _trend("deteriorating", 2.5, 45),
        _trend("deteriorating", 1.5, 30),
        _trend("improving", 0.5, 30),
    ]


def _history(case: Case, number: int) -> History:
    """Draws until a history has the case's number of failures. Stopping at the last one would end it at a failure."""
    chance = Random(f"{case.name} {number}")
    element = replace(case.element, name=f"{case.element.name} {number}")
    while True:
        history = simulator.simulate(element, case.calendar, chance)
        if history.failures(case.mode.name) == case.failures:
            return history


def _set_up_system(user: "User", case: Case, elements: Sequence[Element]) -> "System":
    from fmeca.domain.changes import changing
    from fmeca.domain.imports.importer import import_worksheet
    from fmeca.domain.systems.changes import create_system
    from fmeca.domain.worksheet.structure import save_part
    from reliability.domain.life.changes import save_study
    from reliability.domain.life.data import study_of
    from reliability.domain.log.changes import set_observation

    system = create_system(actor=user, name=f"{case.name}, from {elements[0].name}")
    in_service_since = case.element.new_on if case.date_in_service_said else None
    with changing(user, system.pk) as change:
        import_worksheet(change, simulator.worksheet_file(elements))
        for element in system.elements.all():
            save_part(change, element, {"quantity": case.element.quantity, "in_service_since": in_service_since})
            if case.planned_work_renews is not None:
                save_study(change, study_of(element, None), {"planned_work_renews": case.planned_work_renews})
    set_observation(actor=user, system=system, version=1, **case.calendar.observation())
    return system


def _import_log(user: "User", system: "System", content: bytes) -> None:
    from fmeca.core import background
    from fmeca.domain.changes import changing
    from reliability.domain.imports.importer import LogImporter
    from reliability.domain.imports.planning import plan_import
    from reliability.domain.imports.reading import read_log

    with changing(user, system.pk) as change:
        log_file = read_log(content)
        plan = plan_import(change.system, log_file)
        if log_file.errors:
            raise RuntimeError(f"The log of {system} was refused: {log_file.errors[0]}")
        LogImporter().write(change, plan)
    background.wait_until_idle()


def _advice(user: "User", case: Case, histories: Sequence[History]) -> list[str]:
    """What the page of each history's failure mode advises."""
    from reliability.domain.life.data import life_analysis_of
    from reliability.models import Log

    system = _set_up_system(user, case, [history.element for history in histories])
    _import_log(user, system, simulator.log_file(histories, Random(1)))
    log = Log.of(system)
    modes = system.failure_modes.filter(failure_mode=case.mode.name).select_related("element")
    return [life_analysis_of(log, mode.element, mode, thorough=False).advice for mode in modes]


def _shares(user: "User", case: Case, logs: int) -> dict[str, float]:
    answers: Counter[str] = Counter()
    for first in range(0, logs, _LOGS_IN_A_SYSTEM):
        numbers = range(first, min(first + _LOGS_IN_A_SYSTEM, logs))
        answers.update(_advice(user, case, [_history(case, number) for number in numbers]))
    if answers.total() != logs:
        raise RuntimeError(f"{case.name} has {answers.total()} answers for {logs} logs.")
    right = answers[case.right_advice]
    return {
        "right": right / logs,
        "unknown": answers["unknown"] / logs,
        "wrong": (logs - right - answers["unknown"]) / logs,
        "replace": answers["replace"] / logs,
    }


def run(logs: int = LOGS) -> dict[str, object]:
    os.environ["FMECA_TIME_ZONE"] = simulator.ZONE.key
    cases = _cases()
    with in_this_process():
        from fmeca.domain.accounts.changes import create_account

        user = create_account(username="engineer", password=PASSWORD)
        shares = {case.name: _shares(user, case, logs) for case in cases}

    exponential = [case for case in cases if case.mode.beta == 1]
    plain_wear = [case for case in cases if case.mode.beta == 3 and case.failures == 30 and not case.hides_the_lives]
    return {
        "logs": logs,
        **shares,
        "most_wrong": max(shares[case.name]["wrong"] for case in cases),
        "most_replace_on_exponential": max(shares[case.name]["replace"] for case in exponential),
        "least_replace_on_30_of_beta_3": min(shares[case.name]["replace"] for case in plain_wear),
    }
