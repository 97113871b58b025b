"""The report sections of the FMECA itself.

Frozen revisions store these classes under their fields' names, so a field that has been released keeps its name.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, TypedDict

from fmeca.core.json_values import to_json_value
from fmeca.domain.actions.critical_items import RankedCover, critical_items, with_standings
from fmeca.domain.actions.risk import Progress, progress_of
from fmeca.domain.matrices.drawing import Drawing
from fmeca.domain.matrices.matrix import matrices_of
from fmeca.domain.permissions import team_of
from fmeca.domain.registry import ReportSection
from fmeca.domain.reports.sections import ids_of
from fmeca.domain.scoring import ranking
from fmeca.methods.catalogue import METHODS, MethodInfo
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.presets import shown_ratings
from fmeca.models import Action, Criterion, FailureMode, Membership, Method, Score, System

#: The fields of `Score` that a worksheet row carries.
_SCORE_FIELDS = sorted(
    {"frpn", "frpn_outcome", "action_priority", *(method.shown_field for method in METHODS.values())}
)


@dataclass(frozen=True)
class StudyMethod:
    key: str
    name: str
    symbol: str


@dataclass(frozen=True)
class TeamMember:
    name: str
    role: str
    department: str
    weight: float


class ScaleLevel(NamedTuple):
    #: A number, or a label such as "II".
    label: float | str | None
    meaning: str


@dataclass(frozen=True)
class StudyCriterion:
    key: str
    name: str
    symbol: str
    #: The highest comes first.
    levels: list[ScaleLevel]


@dataclass(frozen=True)
class Study:
    """The system's settings, team and scales."""

    name: str
    operating_context: str
    source: str
    rulebase: str
    rulebase_version: int
    methods: list[StudyMethod]
    ranking_method: str
    ranking_method_name: str
    #: None where the ranking method itself says what is critical.
    threshold: float | None
    aggregation: str
    team: list[TeamMember]
    criteria: list[StudyCriterion]


def _team_member(membership: Membership) -> TeamMember:
    return TeamMember(
        name=str(membership),
        role=membership.get_role_display(),
        department=membership.department,
        weight=to_json_value(membership.weight),
    )


def _study_criterion(criterion: Criterion) -> StudyCriterion:
    levels = [ScaleLevel(label, meaning) for __, label, meaning in reversed(criterion.choices)]
    return StudyCriterion(criterion.key, criterion.name, criterion.symbol, levels)


def study_section(system: System) -> Study:
    return Study(
        name=system.name,
        operating_context=system.operating_context,
        source=system.source,
        rulebase=system.rulebase_version.rulebase.name,
        rulebase_version=system.rulebase_version.number,
        methods=[StudyMethod(method.key, method.name, str(method.symbol)) for method in system.methods_in_use],
        ranking_method=system.ranking_method,
        ranking_method_name=system.method.name,
        threshold=system.threshold if system.method.default_threshold else None,
        aggregation=system.get_aggregation_display(),
        team=[_team_member(membership) for membership in team_of(system).select_related("user")],
        criteria=[_study_criterion(criterion) for criterion in system.criteria_in_use()],
    )


class WorksheetRow(TypedDict):
    """One failure mode. It is a dictionary because a large worksheet streams 100,000 of them into JSON."""

    id: int
    ref: str
    subset: str
    element: str
    function: str
    functional_failure: str
    failure_mode: str
    cause: str
    effect: str
    detection_method: str
    recommended_action: str
    notes: str
    #: By criterion key, as people write them.
    ratings: dict[str, float | str | None]
    #: MIL-STD-1629A's β, α, λp and t, where they are given.
    figures: dict[str, float]
    #: By the name of the field of `Score`.
    scores: dict[str, float | str | None]
    #: The band that its criticality factor falls in.
    band: Mapping[str, object] | None
    rank: int | None
    critical: bool


def worksheet_rows(system: System) -> Iterator[WorksheetRow]:
    """All the active failure modes, in the worksheet's order."""
    modes = ranking.active_modes(system).select_related("score", "element__subset")
    system_ranking = ranking.Ranking(system)
    for mode in modes.order_by(*FailureMode.WORKSHEET_ORDER).iterator(chunk_size=2000):
        yield worksheet_row(system_ranking.standing(mode))


def worksheet_row(standing: ranking.Standing) -> WorksheetRow:
    mode = standing.mode
    score = standing.score or Score(ratings={})
    return {
        "id": mode.pk,
        "ref": mode.ref,
        "subset": mode.element.subset.name,
        "element": mode.element.name,
        "function": mode.function,
        "functional_failure": mode.functional_failure,
        "failure_mode": mode.failure_mode,
        "cause": mode.cause,
        "effect": mode.effect,
        "detection_method": mode.detection_method,
        "recommended_action": mode.recommended_action,
        "notes": mode.notes,
        "ratings": shown_ratings({key: value for key, value in score.ratings.items() if key not in MIL_FIGURES}),
        "figures": {name: score.ratings[name] for name in MIL_FIGURES if name in score.ratings},
        "scores": {name: getattr(score, name) for name in _SCORE_FIELDS},
        "band": standing.band.to_json() if standing.band else None,
        "rank": standing.rank,
        "critical": standing.critical,
    }


def ranking_section(system: System) -> list[int]:
    """The ids of the worksheet's rows, highest risk first."""
    modes = ranking.in_rank_order(ranking.active_modes(system), system.ranking_method)
    return list(modes.values_list("pk", flat=True))


def matrices_section(system: System) -> list[Drawing]:
    return [matrix.drawing(matrix.counts()) for matrix in matrices_of(system).values()]


@dataclass(frozen=True)
class AcceptedRisk:
    accepted_by: str
    reason: str
    until: date
    #: Empty, unless an acceptance does not cover this failure mode.
    warning: str


@dataclass(frozen=True)
class CriticalItem:
    #: The failure mode's.
    id: int
    covered: bool
    #: In words.
    state: str
    #: Their references.
    actions: list[str]
    acceptance: AcceptedRisk | None
    #: Why it is critical.
    reason: str
    #: Under an app's rule: a sentence for each thing that it lacks, or else one on what covers it.
    missing: list[str]
    covered_by: str
    #: The weaknesses of what covers it.
    cautions: list[str]


def _critical_item(item: RankedCover) -> CriticalItem:
    cover = item.cover
    acceptance = None
    if accepted := cover.acceptance:
        acceptance = AcceptedRisk(accepted.accepted_by, accepted.reason, accepted.until, cover.acceptance_warning)
    return CriticalItem(
        id=cover.mode.pk,
        covered=cover.covered,
        state=cover.state_label,
        actions=[action.ref for action in cover.actions],
        acceptance=acceptance,
        reason=item.reason,
        missing=[shortfall.text for shortfall in cover.shortfalls],
        covered_by=cover.covered_by,
        cautions=list(cover.cautions),
    )


def critical_items_section(system: System) -> Iterator[CriticalItem]:
    return map(_critical_item, with_standings(system, critical_items(system)))


@dataclass(frozen=True)
class ServedMode:
    """The scores of a failure mode that an action serves."""

    ref: str
    initial: float | None
    target: float | None
    current: float | None


@dataclass(frozen=True)
class ReportedAction:
    id: int
    ref: str
    title: str
    #: In words.
    kind: str
    status: str
    status_name: str
    owner: str
    due: date | None
    done_on: date | None
    level: int | None
    budget: float | None
    actual_cost: float | None
    #: The symbol of the method that scores its failure modes.
    measure: str
    failure_modes: list[ServedMode]


def _served_mode(progress: Progress, method: MethodInfo) -> ServedMode:
    return ServedMode(
        ref=progress.link.failure_mode.ref,
        initial=progress.initial.score_by(method),
        target=progress.target.score_by(method) if progress.target else None,
        current=progress.current.score_by(method),
    )


def actions_section(system: System) -> list[ReportedAction]:
    actions = list(Action.objects.filter(system=system).for_display().order_by("number"))
    progress_by_action = progress_of(system, actions)
    method = system.summed_method or system.method
    return [
        ReportedAction(
            id=action.pk,
            ref=action.ref,
            title=action.title,
            kind=action.get_kind_display(),
            status=action.status,
            status_name=action.get_status_display(),
            owner=str(action.owner or ""),
            due=action.due,
            done_on=action.done_on,
            level=action.level,
            budget=to_json_value(action.budget),
            actual_cost=to_json_value(action.actual_cost),
            measure=str(method.symbol),
            failure_modes=[_served_mode(progress, method) for progress in progress_by_action[action.pk]],
        )
        for action in actions
    ]


SECTIONS = [
    ReportSection("study", "reports/_study.html", study_section),
    ReportSection(
        "worksheet",
        "reports/_worksheet.html",
        worksheet_rows,
        # Only the criticality factor's bands are translated.
        is_translated=lambda system: Method.FACTOR in system.methods,
        renumber=ids_of(FailureMode),
    ),
    ReportSection(
        "ranking",
        "reports/_ranking.html",
        ranking_section,
        is_translated=lambda system: False,
        renumber=ids_of(FailureMode),
    ),
    ReportSection("matrices", "reports/_matrices.html", matrices_section),
    ReportSection(
        "critical_items",
        "reports/_critical_items.html",
        critical_items_section,
        renumber=ids_of(FailureMode),
    ),
    ReportSection("actions", "reports/_actions.html", actions_section, renumber=ids_of(Action)),
]
