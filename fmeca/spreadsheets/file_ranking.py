"""The ranking of a file's rows, with no database."""

from collections.abc import Mapping
from typing import Any

from fmeca.changes import plain
from fmeca.models.structure import ref_order
from fmeca.scoring.maths.ranks import Ranks
from fmeca.scoring.maths.scales import Scale
from fmeca.scoring.maths.scores import STANDARD, score
from fmeca.spreadsheets.worksheets import FileRow
from fmeca.worksheet.modes import free_refs
from fuzzy.engine.definition import Definition


def rank_rows(rows: list[FileRow], scales: Mapping[str, Scale], rulebase: Definition, by: str) -> list[dict[str, Any]]:
    scores = score([row.ratings for row in rows], scales, rulebase)
    rpn_ranks = Ranks.among(item.rpn for item in scores)
    frpn_ranks = Ranks.among(item.frpn_shown for item in scores)
    refs = free_refs(row.ref for row in rows)
    results: list[dict[str, Any]] = [
        {
            "ref": row.ref or next(refs),
            "subset": row.subset,
            "element": row.element,
            "failure_mode": row.texts["failure_mode"],
            **{key: plain(row.ratings.get(key)) for key in STANDARD},
            "rpn": plain(item.rpn),
            "rpn_rank": rpn_ranks.of(item.rpn),
            "frpn": item.frpn,
            "frpn_rank": frpn_ranks.of(item.frpn_shown),
            "frpn_outcome": item.frpn_outcome,
            "action_priority": item.action_priority,
        }
        for row, item in zip(rows, scores, strict=True)
    ]

    def place(row: dict[str, Any]) -> tuple[float, float, float, str]:
        rank = row[f"{by}_rank"] or float("inf")
        return rank, -(row["severity"] or 0), -(row["occurrence"] or 0), ref_order(row["ref"])

    return sorted(results, key=place)
