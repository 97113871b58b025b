"""The sections of the FMECA itself."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from fmeca.core.json_values import to_json_value
from fmeca.domain.actions.critical_items import critical_items
from fmeca.domain.actions.risk import progress_of
from fmeca.domain.matrices.matrix import matrices_of
from fmeca.domain.permissions import team_of
from fmeca.domain.registry import ReportSection
from fmeca.domain.reports.sections import ids_of
from fmeca.domain.scoring import ranking
from fmeca.methods.catalogue import METHODS, band_of
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.methods.presets import shown_ratings
from fmeca.models import Action, FailureMode, Method, Score, System

_SCORES = sorted({"frpn", "frpn_outcome", "action_priority", *(info.shown for info in METHODS.values())})


def study(system: System) -> dict[str, Any]:
    return {
        "name": system.name,
        "operating_context": system.operating_context,
        "source": system.source,
        "rulebase": system.rulebase_version.rulebase.name,
        "rulebase_version": system.rulebase_version.number,
        "methods": [{"key": info.key, "name": info.name, "symbol": str(info.symbol)} for info in system.methods_in_use],
        "ranking_method": system.ranking_method,
        "ranking_method_name": system.method.name,
        "threshold": system.threshold if system.method.default_threshold else None,
        "aggregation": system.get_aggregation_display(),
        "team": [
            {
                "name": str(m),
                "role": m.get_role_display(),
                "department": m.department,
                "weight": to_json_value(m.weight),
            }
            for m in team_of(system).select_related("user")
        ],
        "criteria": [
            {
                "key": c.key,
                "name": c.name,
                "symbol": c.symbol,
                "levels": [[label, text] for __, label, text in c.choices[::-1]],
            }
            for c in system.criteria_in_use()
        ],
    }


def worksheet_rows(system: System, modes: QuerySet[FailureMode] | None = None) -> Iterator[dict[str, Any]]:
    """In the worksheet's order, unless the failure modes are given."""
    if modes is None:
        modes = ranking.active_modes(system).select_related("score", "element__subset")
        modes = modes.order_by(*FailureMode.WORKSHEET_ORDER)
    ranks, bands = ranking.Ranking(system), system.bands
    for standing in map(ranks.standing, modes.iterator(2000)):
        mode, score = standing.mode, standing.score or Score(ratings={})
        yield (
            {
                "id": mode.pk,
                "ref": mode.ref,
                "subset": mode.element.subset.name,
                "element": mode.element.name,
                **{name: getattr(mode, name) for name in FailureMode.TEXTS},
                "ratings": shown_ratings({key: v for key, v in score.ratings.items() if key not in MIL_FIGURES}),
                "figures": {name: score.ratings[name] for name in MIL_FIGURES if name in score.ratings},
                "scores": {name: getattr(score, name) for name in _SCORES},
                "band": band_of(score.criticality_factor, bands),
                "rank": standing.rank,
                "critical": standing.critical,
            }
        )


def ranked(system: System) -> list[int]:
    return list(ranking.in_rank_order(ranking.active_modes(system), system.ranking_method).values_list("pk", flat=True))


def matrices(system: System) -> list[dict[str, Any]]:
    return [matrix.drawing(matrix.counts()) for matrix in matrices_of(system).values()]


def critical(system: System) -> list[dict[str, Any]]:
    return [
        {
            "id": cover.mode.pk,
            "covered": cover.covered,
            "state": cover.words,
            "actions": [action.ref for action in cover.actions],
            "acceptance": cover.acceptance
            and {name: getattr(cover.acceptance, name) for name in ("accepted_by", "reason", "until")},
        }
        for cover in critical_items(system)
    ]


def actions(system: System) -> list[dict[str, Any]]:
    found = list(Action.objects.filter(system=system).for_display().order_by("number"))
    progress, shown = progress_of(system, found), (system.summed_method or system.method).shown
    return [
        {
            "id": action.pk,
            "ref": action.ref,
            "title": action.title,
            "kind": action.get_kind_display(),
            "status": action.status,
            "status_name": action.get_status_display(),
            "owner": str(action.owner or ""),
            **{
                name: to_json_value(getattr(action, name))
                for name in ("due", "done_on", "level", "budget", "actual_cost")
            },
            "measure": str((system.summed_method or system.method).symbol),
            "failure_modes": [
                {"ref": item.link.failure_mode.ref}
                | {
                    name: getattr(stage.scores, shown) if (stage := getattr(item, name)) else None
                    for name in ("initial", "target", "current")
                }
                for item in progress[action.pk]
            ],
        }
        for action in found
    ]


SECTIONS = [
    ReportSection("study", "reports/_study.html", study),
    ReportSection(
        "worksheet",
        "reports/_worksheet.html",
        worksheet_rows,
        is_worded=lambda system: Method.FACTOR in system.methods,
        renumber=ids_of(FailureMode),
    ),
    ReportSection(
        "ranking",
        "reports/_ranking.html",
        ranked,
        is_worded=lambda system: False,
        renumber=ids_of(FailureMode),
    ),
    ReportSection("matrices", "reports/_matrices.html", matrices),
    ReportSection("critical_items", "reports/_critical_items.html", critical, renumber=ids_of(FailureMode)),
    ReportSection("actions", "reports/_actions.html", actions, renumber=ids_of(Action)),
]
