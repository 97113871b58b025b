"""Comparing two states of a study: two revisions, or a revision and today.

Both come as stored JSON. Each thing in them is reduced to a `Fact`, and facts with the same key are compared.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypedDict

from django.utils.translation import gettext as _

from fmeca.domain.registry import Fact, FactKey, Facts
from fmeca.domain.reports.sections import filled_sections
from fmeca.domain.reports.study import WorksheetRow
from fmeca.methods.catalogue import METHODS
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.models import FailureMode, Method


class Difference(NamedTuple):
    label: str
    before: object
    after: object


@dataclass(frozen=True)
class ChangedItem:
    #: "study", "failure_mode", "action", or a kind that another app's section adds.
    kind: str
    ref: str
    title: str
    state: Literal["added", "removed", "changed"]
    #: Empty unless the state is "changed".
    differences: list[Difference]


# The parts of the stored "study" and "actions" sections that a comparison reads. See `study.py` for all of them.


class _StoredMethod(TypedDict):
    key: str


class _StoredMember(TypedDict):
    name: str


class _StoredCriterion(TypedDict):
    key: str
    name: str
    levels: list[list[object]]


class _StoredStudy(TypedDict):
    name: str
    operating_context: str
    rulebase: str
    rulebase_version: int
    methods: list[_StoredMethod]
    ranking_method: str
    threshold: float | None
    team: list[_StoredMember]
    criteria: list[_StoredCriterion]


class _StoredAction(TypedDict):
    id: int
    ref: str
    title: str
    status_name: str
    owner: str
    due: str | None
    budget: float | None
    actual_cost: float | None


def _settings_fact(study: _StoredStudy) -> Fact:
    values: dict[str, object] = {
        _("Name"): study["name"],
        _("Operating context"): study["operating_context"],
        _("Rulebase"): f"{study['rulebase']} v{study['rulebase_version']}",
        _("Methods"): ", ".join(METHODS[method["key"]].name for method in study["methods"]),
        _("Rank by"): METHODS[study["ranking_method"]].name,
        _("Action threshold"): study["threshold"],
        _("Team"): ", ".join(member["name"] for member in study["team"]),
    }
    for criterion in study["criteria"]:
        labels = [label for label, __ in criterion["levels"]]
        values[criterion["name"]] = f"{labels[-1]}–{labels[0]}"
    return Fact(ref="", title=_("Settings"), values=values)


def _action_fact(action: _StoredAction) -> Fact:
    values = {
        _("Title"): action["title"],
        _("Status"): action["status_name"],
        _("Owner"): action["owner"],
        _("Deadline"): action["due"],
        _("Budget"): action["budget"],
        _("Actual cost"): action["actual_cost"],
    }
    return Fact(action["ref"], action["title"], values)


class _RowLabels:
    """The labels of a worksheet row's values. They are translated once, and used for every row."""

    def __init__(self, study: _StoredStudy) -> None:
        self.texts = {"ref": _("Reference"), "subset": _("Subset"), "element": _("Element")}
        self.texts |= {name: FailureMode.label(name) for name in FailureMode.TEXTS}
        self.ratings = {criterion["key"]: criterion["name"] for criterion in study["criteria"]}
        self.figures = {name: FailureMode.label(name) for name in MIL_FIGURES}
        self.scores = {}
        for stored_method in study["methods"]:
            method = METHODS[stored_method["key"]]
            # Action Priority is compared by its letter, not by the number that it ranks on.
            score_name = "action_priority" if method.key == Method.ACTION_PRIORITY else method.shown_field
            self.scores[score_name] = method.name
        self.rank = _("Rank")
        self.critical = _("Critical")
        self.yes = _("Yes")
        self.no = _("No")


def _row_fact(row: WorksheetRow, labels: _RowLabels) -> Fact:
    values = {label: row.get(name) for name, label in labels.texts.items()}
    values |= {label: row["ratings"].get(key) for key, label in labels.ratings.items()}
    values |= {labels.figures[name]: value for name, value in row["figures"].items()}
    values |= {label: row["scores"][name] for name, label in labels.scores.items()}
    values[labels.rank] = row["rank"]
    values[labels.critical] = labels.yes if row["critical"] else labels.no
    return Fact(row["ref"], row["failure_mode"], values)


class _StudyFacts(Mapping[FactKey, Fact]):
    """All the facts of one state. A worksheet row's is made when it is asked for, since there may be 100,000."""

    def __init__(self, content: Mapping[str, Any]) -> None:
        self._row_labels = _RowLabels(content["study"])
        self._items: dict[FactKey, Fact | WorksheetRow] = {("study", 0): _settings_fact(content["study"])}
        for row in content["worksheet"]:
            self._items["failure_mode", row["id"]] = row
        for action in content["actions"]:
            self._items["action", action["id"]] = _action_fact(action)
        self._items.update(_registered_facts(content))

    def __iter__(self) -> Iterator[FactKey]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, key: FactKey) -> Fact:
        item = self._items[key]
        if isinstance(item, Fact):
            return item
        return _row_fact(item, self._row_labels)


def _registered_facts(content: Mapping[str, object]) -> Facts:
    facts: Facts = {}
    for section, data in filled_sections(content):
        if section.facts:
            facts |= section.facts(data)
    return facts


def _differences(old: Fact, new: Fact) -> list[Difference]:
    """A missing value and an empty text count as the same."""
    differences = []
    for label in {**old.values, **new.values}:
        before = old.values.get(label)
        after = new.values.get(label)
        both_empty = before in (None, "") and after in (None, "")
        if before != after and not both_empty:
            differences.append(Difference(label, before, after))
    return differences


def compare(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[ChangedItem]:
    """What differs between two contents. Failure modes whose rank alone has moved come last."""
    old_facts = _StudyFacts(before)
    new_facts = _StudyFacts(after)

    changed = []
    for key in dict.fromkeys([*old_facts, *new_facts]):
        kind, __ = key
        old = old_facts.get(key)
        new = new_facts.get(key)
        if old and new:
            differences = _differences(old, new) if old != new else []
            if differences:
                changed.append(ChangedItem(kind, new.ref, new.title, "changed", differences))
        elif new:
            changed.append(ChangedItem(kind, new.ref, new.title, "added", []))
        elif old:
            changed.append(ChangedItem(kind, old.ref, old.title, "removed", []))

    rank_label = _("Rank")

    def only_rank_moved(item: ChangedItem) -> bool:
        return [difference.label for difference in item.differences] == [rank_label]

    return sorted(changed, key=only_rank_moved)
