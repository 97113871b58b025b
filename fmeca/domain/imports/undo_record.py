"""What undoing a worksheet's import needs. It is stored in `Import.undo`."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from typing import Any, Self

from fmeca.domain.imports.recognition.title_blocks import Labelled, TitleBlock
from fmeca.models import Origin


@dataclass(frozen=True)
class ScaleSettings:
    """The fields of a criterion that make its scale."""

    preset: str
    minimum: int
    maximum: int
    custom_wording: Mapping[str, str]


@dataclass(frozen=True)
class MethodSettings:
    """The fields of a system that change with its methods."""

    methods: list[str]
    ranking_method: str
    threshold: float


@dataclass(frozen=True)
class EarlierRating:
    value: Decimal
    origin: Origin


@dataclass(frozen=True)
class EarlierMode:
    """What the import replaced in one failure mode."""

    element_id: int
    #: Texts and figures, by field.
    values: Mapping[str, str | float | None]
    #: By criterion key. None where it was unrated.
    ratings: Mapping[str, EarlierRating | None]


@dataclass(frozen=True)
class WorksheetUndo:
    #: The system's revision that the import made.
    revision: int
    #: The ids of what the import added.
    added_modes: Sequence[int]
    added_actions: Sequence[int]
    added_subsets: Sequence[int]
    added_elements: Sequence[int]
    #: By the id of each failure mode that it changed.
    earlier_modes: Mapping[int, EarlierMode]
    #: None where it left these alone. The scales are by criterion key.
    earlier_methods: MethodSettings | None
    earlier_scales: Mapping[str, ScaleSettings] | None
    #: By the name of each sheet that names its subject, the ids of its failure modes. Later imports compare them.
    sheets: Mapping[str, Sequence[int]] = field(default_factory=dict)
    #: The same by title block.
    title_blocks: Mapping[TitleBlock, Sequence[int]] = field(default_factory=dict)
    #: The revision that undid it, once one has.
    undone_at: int | None = None

    def to_json(self) -> dict[str, object]:
        data: dict[str, object] = {}
        if self.earlier_methods is not None:
            data["settings"] = asdict(self.earlier_methods)
        if self.earlier_scales is not None:
            data["scales"] = {key: asdict(scale) for key, scale in self.earlier_scales.items()}
        modes = self.earlier_modes.items()
        data |= {
            "added": self.added_modes,
            "values": {str(pk): {**mode.values, "element_id": mode.element_id} for pk, mode in modes},
            "ratings": {str(pk): _ratings_to_json(mode.ratings) for pk, mode in modes},
            "actions": self.added_actions,
            "subsets": self.added_subsets,
            "elements": self.added_elements,
            "revision": self.revision,
        }
        if self.sheets:
            data["sheets"] = self.sheets
        if self.title_blocks:
            data["title_blocks"] = _title_blocks_to_json(self.title_blocks)
        if self.undone_at is not None:
            data["undone_at"] = self.undone_at
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        earlier_modes = {}
        for pk, stored_values in data["values"].items():
            values = dict(stored_values)
            element_id = values.pop("element_id")
            earlier_modes[int(pk)] = EarlierMode(element_id, values, _ratings_from_json(data["ratings"][pk]))

        earlier_scales = None
        if "scales" in data:
            earlier_scales = {key: ScaleSettings(**scale) for key, scale in data["scales"].items()}

        return cls(
            revision=data["revision"],
            added_modes=data["added"],
            added_actions=data["actions"],
            added_subsets=data["subsets"],
            added_elements=data["elements"],
            earlier_modes=earlier_modes,
            earlier_methods=MethodSettings(**data["settings"]) if "settings" in data else None,
            earlier_scales=earlier_scales,
            sheets=data.get("sheets", {}),
            title_blocks=title_blocks_from_json(data.get("title_blocks", ())),
            undone_at=data.get("undone_at"),
        )


def _title_blocks_to_json(blocks: Mapping[TitleBlock, Sequence[int]]) -> list[dict[str, object]]:
    return [
        {"sheet": block.sheet, "title": block.title, "places": [list(place) for place in block.places], "modes": ids}
        for block, ids in blocks.items()
    ]


def title_blocks_from_json(data: Sequence[Mapping[str, Any]]) -> dict[TitleBlock, Sequence[int]]:
    blocks = {}
    for stored in data:
        places = tuple(Labelled(*place) for place in stored["places"])
        blocks[TitleBlock(stored["sheet"], stored["title"], places)] = stored["modes"]
    return blocks


def _ratings_to_json(ratings: Mapping[str, EarlierRating | None]) -> dict[str, list[str] | None]:
    """Each is [value, origin], or null."""
    return {key: [str(rating.value), rating.origin.value] if rating else None for key, rating in ratings.items()}


def _ratings_from_json(data: Mapping[str, list[str] | None]) -> dict[str, EarlierRating | None]:
    ratings: dict[str, EarlierRating | None] = dict.fromkeys(data)
    for key, stored in data.items():
        if stored:
            value, origin = stored
            ratings[key] = EarlierRating(Decimal(value), Origin(origin))
    return ratings
