"""Freezing a revision of the study, and comparing two states of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, cast

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.core.packing import pack
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.registry import Fact
from fmeca.domain.reports.sections import further_facts, snapshot, translations_of
from fmeca.domain.scoring.store import refresh_scores
from fmeca.methods.catalogue import METHODS
from fmeca.methods.maths.criticality import MIL_FIGURES
from fmeca.models import FailureMode, Revision, System, User


def freeze(*, actor: User, system: System, name: str, note: str = "") -> Revision:
    """Freezing it is approving it. The lock holds off other changes, so it is one moment's study."""
    with changing(actor, system.pk, reason=note.strip()) as change:
        revision = Revision(system=change.system, approved_by=actor, approver_name=str(actor))
        assign_fields(revision, {"name": name, "note": note}, ("name", "note"))
        if change.system.revisions.filter(name=revision.name).exists():
            raise invalid("name", _("“%(name)s” is already there.") % {"name": revision.name})
        refresh_scores(system.pk)
        scored = System.objects.get(pk=system.pk)
        content = snapshot(scored)
        revision.packed = pack({"": content} | translations_of(scored, content))
        revision.save()
        change.log("revision.created", revision)
        return revision


def today(system: System) -> dict[str, Any]:
    """What freezing now would store. A report must not wait for a late worker, nor show its old scores."""
    refresh_scores(system.pk)
    return snapshot(System.objects.get(pk=system.pk))


@dataclass(frozen=True)
class Changed:
    #: "study", "failure_mode" or "action".
    kind: str
    ref: str
    title: str
    #: "added", "removed" or "changed".
    state: str
    #: What, before and after.
    differences: list[tuple[str, Any, Any]]


class _Facts(Mapping[tuple[str, Any], Fact]):
    """Those of a worksheet row are made when they are asked for, since there may be 100,000 on each side."""

    def __init__(self, content: dict[str, Any]) -> None:
        study = content["study"]
        self._labels = {"ref": _("Reference"), "subset": _("Subset"), "element": _("Element")}
        self._labels |= {name: FailureMode.label(name) for name in FailureMode.TEXTS}
        self._figures = {name: FailureMode.label(name) for name in MIL_FIGURES}
        self._criteria = {criterion["key"]: criterion["name"] for criterion in study["criteria"]}
        methods = (METHODS[method["key"]] for method in study["methods"])
        self._scores = {info.shown.replace("priority_order", "action_priority"): info.name for info in methods}
        self._rank, self._critical, self._yes_no = _("Rank"), _("Critical"), (_("No"), _("Yes"))
        self._items: dict[tuple[str, Any], Any] = {("study", 0): _settings(study)}
        self._items |= {("failure_mode", row["id"]): row for row in content["worksheet"]}
        self._items |= {("action", action["id"]): _action(action) for action in content["actions"]}
        self._items |= further_facts(content)

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, key: tuple[str, Any]) -> Fact:
        row = self._items[key]
        if key[0] != "failure_mode":
            return cast(Fact, row)
        values = {label: row.get(name) for name, label in self._labels.items()}
        values |= {label: row["ratings"].get(name) for name, label in self._criteria.items()}
        values |= {self._figures[name]: value for name, value in row["figures"].items()}
        values |= {label: row["scores"][name] for name, label in self._scores.items()}
        values |= {self._rank: row["rank"], self._critical: self._yes_no[row["critical"]]}
        return row["ref"], row["failure_mode"], values


def _action(action: dict[str, Any]) -> Fact:
    labels = {"title": _("Title"), "status_name": _("Status"), "owner": _("Owner"), "due": _("Deadline")}
    labels |= {"budget": _("Budget"), "actual_cost": _("Actual cost")}
    return action["ref"], action["title"], {label: action[key] for key, label in labels.items()}


def _settings(study: dict[str, Any]) -> Fact:
    settings = {
        _("Name"): study["name"],
        _("Operating context"): study["operating_context"],
        _("Rulebase"): f"{study['rulebase']} v{study['rulebase_version']}",
        _("Methods"): ", ".join(METHODS[method["key"]].name for method in study["methods"]),
        _("Rank by"): METHODS[study["ranking_method"]].name,
        _("Action threshold"): study["threshold"],
        _("Team"): ", ".join(member["name"] for member in study["team"]),
        **{c["name"]: f"{c['levels'][-1][0]}–{c['levels'][0][0]}" for c in study["criteria"]},
    }
    return "", _("Settings"), settings


def compare(before: dict[str, Any], after: dict[str, Any]) -> list[Changed]:
    """What differs. A failure mode whose rank alone has moved comes after those that were themselves changed."""
    old, new = _Facts(before), _Facts(after)
    found = []
    for key in dict.fromkeys([*old, *new]):
        was, now = old.get(key), new.get(key)
        if not (was and now):
            ref, title, __ = now or old[key]
            found.append(Changed(key[0], ref, title, "added" if now else "removed", []))
        elif was != now:
            pairs = ((label, was[2].get(label), now[2].get(label)) for label in was[2] | now[2])
            if differences := [
                (label, a, b) for label, a, b in pairs if a != b and (a not in (None, "") or b not in (None, ""))
            ]:
                found.append(Changed(key[0], now[0], now[1], "changed", differences))
    rank_alone = [_("Rank")]
    return sorted(found, key=lambda item: [label for label, *__ in item.differences] == rank_alone)
