"""Freezing a revision of the study, and comparing two states of it."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from fmeca.changes import assign, changing
from fmeca.errors import invalid
from fmeca.models import FailureMode, Revision, System, User
from fmeca.reports.sections import further_facts, snapshot, translations_of
from fmeca.scoring.methods import METHODS
from fmeca.scoring.store import refresh_scores


def freeze(*, actor: User, system: System, name: str, note: str = "") -> Revision:
    """Freezing it is approving it. The lock holds off other changes, so it is one moment's study."""
    with changing(actor, system.pk, reason=note.strip()) as change:
        revision = Revision(system=change.system, approved_by=actor, approver_name=str(actor))
        assign(revision, {"name": name, "note": note}, ("name", "note"))
        if change.system.revisions.filter(name=revision.name).exists():
            raise invalid("name", _("“%(name)s” is already there.") % {"name": revision.name})
        refresh_scores(system.pk)
        scored = System.objects.get(pk=system.pk)
        revision.content = snapshot(scored)
        revision.translations = translations_of(scored, revision.content)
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


def _facts(content: dict[str, Any]) -> dict[tuple[str, Any], tuple[str, str, dict[str, Any]]]:
    study = content["study"]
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
    facts: dict[tuple[str, Any], tuple[str, str, dict[str, Any]]] = {("study", 0): ("", _("Settings"), settings)}
    names = {criterion["key"]: criterion["name"] for criterion in study["criteria"]}
    shown = {
        METHODS[m["key"]].name: METHODS[m["key"]].shown.replace("priority_order", "action_priority")
        for m in study["methods"]
    }
    for row in content["worksheet"]:
        values = {_("Reference"): row["ref"], _("Subset"): row["subset"], _("Element"): row["element"]}
        values |= {FailureMode.label(name): row.get(name) for name in FailureMode.TEXTS}
        values |= {names[key]: row["ratings"].get(key) for key in names}
        values |= {FailureMode.label(name): value for name, value in row["figures"].items()}
        values |= {label: row["scores"][name] for label, name in shown.items()}
        values |= {_("Rank"): row["rank"], _("Critical"): _("Yes") if row["critical"] else _("No")}
        facts["failure_mode", row["id"]] = row["ref"], row["failure_mode"], values
    for action in content["actions"]:
        labels = {"title": _("Title"), "status_name": _("Status"), "owner": _("Owner"), "due": _("Deadline")}
        labels |= {"budget": _("Budget"), "actual_cost": _("Actual cost")}
        facts["action", action["id"]] = (
            action["ref"],
            action["title"],
            {label: action[key] for key, label in labels.items()},
        )
    return facts | further_facts(content)


def compare(before: dict[str, Any], after: dict[str, Any]) -> list[Changed]:
    """What differs. A failure mode whose rank alone has moved comes after those that were themselves changed."""
    old, new = _facts(before), _facts(after)
    found = []
    for key, (ref, title, values) in (old | new).items():
        if key not in old or key not in new:
            found.append(Changed(key[0], ref, title, "added" if key in new else "removed", []))
            continue
        pairs = ((label, old[key][2].get(label), values.get(label)) for label in old[key][2] | values)
        if differences := [
            (label, a, b) for label, a, b in pairs if a != b and (a not in (None, "") or b not in (None, ""))
        ]:
            found.append(Changed(key[0], ref, title, "changed", differences))
    return sorted(found, key=lambda item: [label for label, *__ in item.differences] == [_("Rank")])
