"""The life data of an element, from the database."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from django.db.models import Count
from django.utils.translation import gettext as _

from fmeca.models import Element, FailureMode
from fmeca.tabular.vocabulary import simplify
from reliability.domain.life.analysis import analyse
from reliability.domain.life.date_checks import beside_a_late_rise
from reliability.domain.life.dated import MAX_MODES, analyse_dated
from reliability.domain.life.dated_log import DatedLog
from reliability.domain.life.found_failures import hidden_modes, rows_found_at_tests
from reliability.domain.life.histories import with_trend
from reliability.domain.life.results import FitOptions, LifeAnalysis
from reliability.domain.period import Period, period_of
from reliability.domain.plant_time import from_epoch_hours, start_of, to_epoch_hours
from reliability.domain.stale_stops import StaleNotice, element_stale_notices
from reliability.domain.stops import load_stops, unit_count
from reliability.maths.distributions import Distribution
from reliability.maths.lives import ModeKey, Observation, mode_of
from reliability.maths.samples import Sample
from reliability.maths.stoppages import Stop
from reliability.models import LifeStudy, Lifetime, Log
from reliability.models.log import DEFAULT_TARGET

_MAX_ZEROS_NAMED = 5


class _ListedTime(NamedTuple):
    hours: float
    failed: bool
    units: int
    mode_id: int | None


@dataclass(frozen=True)
class LifeData:
    """All that is known of one element's lives. A list of times takes the place of its dated stops for a fit."""

    element: Element
    #: The saved ones, by their failure mode's id. The element's own is under None.
    studies: Mapping[int | None, LifeStudy]
    listed: Sequence[_ListedTime]
    dated: DatedLog | None
    #: How many rows it has on the worksheet.
    mode_count: int

    @property
    def has_data(self) -> bool:
        return bool(self.listed or self.dated or self.options(None).typed_in)

    @cached_property
    def stale_notices(self) -> list[StaleNotice]:
        if self.dated is None:
            return []
        quantity = self.dated.observation.quantity
        return element_stale_notices(self.element.pk, self.element.name, self.dated.stops, quantity)

    def study(self, mode_id: int | None) -> LifeStudy:
        """The saved study, or else an unsaved one with the default settings."""
        unsaved = LifeStudy(system_id=self.element.system_id, element=self.element, failure_mode_id=mode_id)
        return self.studies.get(mode_id, unsaved)

    def options(self, mode_id: int | None) -> FitOptions:
        """A failure mode takes its element's target and costs where it has none. Parameters are never passed on."""
        study = self.study(mode_id)
        element_study = self.study(None)
        costs = study if study.planned_cost else element_study
        typed_in = None
        if study.beta and study.eta:
            typed_in = Distribution.weibull(study.beta, study.eta, study.gamma or 0)
        return FitOptions(
            family=study.distribution,
            method=study.method,
            positions=study.positions,
            target_reliability=study.target_reliability or element_study.target_reliability or DEFAULT_TARGET,
            planned_cost=costs.planned_cost,
            failure_cost=costs.failure_cost,
            typed_in=typed_in,
            known_beta=None if typed_in else study.beta,
        )

    def failures_by_mode(self) -> dict[ModeKey | None, int]:
        """The most frequent first. None counts the failures that name no mode."""
        if not self.listed:
            return dict(self.dated.failures_by_mode.most_common()) if self.dated else {}
        counts: dict[ModeKey | None, int] = defaultdict(int)
        for time in self.listed:
            if time.failed:
                counts[time.mode_id] += time.units
        return dict(sorted(counts.items(), key=lambda item: -item[1]))

    def mode_ids(self) -> set[int]:
        """The failure modes that have a study, and those that have failed most."""
        most_frequent = [mode for mode in self.failures_by_mode() if mode][:MAX_MODES]
        return {mode for mode in (*self.studies, *most_frequent) if isinstance(mode, int)}

    def analysis(
        self, mode: ModeKey | None, options: FitOptions | None = None, *, thorough: bool = True
    ) -> LifeAnalysis:
        """Of one failure mode, or of the element as a whole."""
        if options is None:
            options = FitOptions() if isinstance(mode, str) else self.options(mode)
        if self.dated and not self.listed:
            life = analyse_dated(self.dated, mode, options, thorough=thorough)
            life = replace(life, cautions=(*(notice.text for notice in self.stale_notices), *life.cautions))
            return _naming_zeros(life, _dates_of_zeros(life))

        life = _naming_zeros(analyse(self._listed_sample(mode), options, thorough=thorough), self._places_of_zeros())
        if self.dated:
            history = self.dated.history(self.dated.rules(mode))
            return beside_a_late_rise(with_trend(life, history), history)
        return life

    def _listed_sample(self, mode: ModeKey | None) -> Sample:
        """Each listed time is a life from new. For one failure mode, those that another ended are suspensions."""
        return Sample.of((time.hours, time.failed and mode in (None, time.mode_id), time.units) for time in self.listed)

    def _places_of_zeros(self) -> list[str]:
        places = [place for place, time in enumerate(self.listed, start=1) if time.hours == 0]
        return [_("number %(place)s of the list") % {"place": place} for place in places]


def _dates_of_zeros(life: LifeAnalysis) -> list[str]:
    lives = life.history.lives if life.history and life.estimate else []
    return [
        f"{from_epoch_hours(each.end):%Y-%m-%d}" for each in lives if each.from_new and each.failed and not each.hours
    ]


def _naming_zeros(life: LifeAnalysis, zero_names: list[str]) -> LifeAnalysis:
    if not zero_names:
        return life
    names = ", ".join(zero_names[:_MAX_ZEROS_NAMED])
    if len(zero_names) > _MAX_ZEROS_NAMED:
        names += "…"
    return life.with_remark(
        _("Times of zero are left out of the fit, but count in MTBF: %(names)s.") % {"names": names}
    )


def mode_name_key(name: str) -> str:
    """The same for spellings of a failure mode that differ only in case, accents, punctuation and spacing."""
    return simplify(name) or name


def _with_one_spelling_a_mode(stops: Sequence[Stop]) -> list[Stop]:
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(stop.logged_mode for stop in stops):
        spellings.setdefault(mode_name_key(name), name)
    first_spelling = {name: spellings[mode_name_key(name)] for name in {stop.logged_mode for stop in stops}}
    return [stop._replace(logged_mode=first_spelling[stop.logged_mode]) if stop.logged_mode else stop for stop in stops]


def _dated_log(element: Element, stops: Sequence[Stop], period: Period, study: LifeStudy | None) -> DatedLog:
    in_service = element.in_service_since
    observation = Observation(
        span=period.span,
        schedule=period.schedule,
        operating_share=period.operating_share,
        quantity=unit_count(element.quantity, stops),
        in_service=to_epoch_hours(start_of(in_service)) if in_service else None,
    )
    return DatedLog(
        stops=_with_one_spelling_a_mode(stops),
        observation=observation,
        quantity_is_said=element.quantity is not None,
        quantity_is_confirmed=study is not None and study.confirmed_quantity == observation.quantity,
        planned_work_renews=study.planned_work_renews if study else None,
        repair_renews_element=study.repair_renews_element if study else None,
        renewals_cover_all_units=study.renewals_cover_all_units if study else None,
    )


def _found_rows(stops: Sequence[Stop], described: frozenset[int], hidden: set[int], mode_count: int) -> frozenset[int]:
    """A failure that names no mode is hidden if all of the element's failure modes are."""
    hidden_keys: set[ModeKey | None] = {*hidden}
    if hidden and len(hidden) == mode_count:
        hidden_keys.add(None)
    return frozenset(stop.row for stop in stops if stop.row in described or mode_of(stop) in hidden_keys)


def life_data_by_element(log: Log, elements: Collection[Element]) -> dict[int, LifeData]:
    """In a fixed number of queries."""
    ids = [element.pk for element in elements]
    studies: dict[int, dict[int | None, LifeStudy]] = defaultdict(dict)
    for study in LifeStudy.objects.filter(element__in=ids):
        studies[study.element_id][study.failure_mode_id] = study

    listed = defaultdict(list)
    lifetimes = Lifetime.objects.filter(element__in=ids)
    rows = lifetimes.values_list("element", "hours", "failed", "count", "failure_mode")
    for element_id, hours, failed, count, mode_id in rows:
        listed[element_id].append(_ListedTime(hours, failed, count, mode_id))

    active_modes = FailureMode.objects.filter(element__in=ids, archived_at=None).order_by()
    mode_counts = dict(active_modes.values_list("element").annotate(Count("pk")))

    period = period_of(log)
    stops = load_stops(log, period, ids) if period else {}
    hidden = hidden_modes(ids) if stops else {}
    described = rows_found_at_tests(ids) if stops else frozenset()
    data = {}
    for element in elements:
        own_studies = studies[element.pk]
        dated = None
        if period and (element.pk in stops or _is_new_within(element, period)):
            dated = _dated_log(element, stops.get(element.pk, []), period, own_studies.get(None))
            found = _found_rows(dated.stops, described, hidden.get(element.pk, set()), mode_counts.get(element.pk, 0))
            dated = replace(dated, found_rows=found)
        data[element.pk] = LifeData(element, own_studies, listed[element.pk], dated, mode_counts.get(element.pk, 0))
    return data


def _is_new_within(element: Element, period: Period) -> bool:
    """Such an element has a life of known age, even if it has never stopped."""
    return element.in_service_since is not None and period.start <= start_of(element.in_service_since) < period.end


def life_data_of(log: Log, element: Element) -> LifeData:
    return life_data_by_element(log, [element])[element.pk]


def study_of(element: Element, mode: FailureMode | None) -> LifeStudy:
    """The saved study, or else an unsaved one with the default settings."""
    saved = LifeStudy.objects.filter(element=element, failure_mode=mode).first()
    return saved or LifeStudy(system_id=element.system_id, element=element, failure_mode=mode)


def life_analysis_of(
    log: Log, element: Element, mode: FailureMode | None = None, *, thorough: bool = True
) -> LifeAnalysis:
    """The life analysis of an element, or of one of its failure modes."""
    return life_data_of(log, element).analysis(mode.pk if mode else None, thorough=thorough)


def trying(options: FitOptions, choices: Mapping[str, str], beta: float | None) -> FitOptions:
    """The options with another distribution, method or positions, or a known β, for this once."""
    options = replace(
        options,
        family=choices.get("distribution", options.family),
        method=choices.get("method", options.method),
        positions=choices.get("positions", options.positions),
    )
    return replace(options, typed_in=None, known_beta=beta) if beta else options
