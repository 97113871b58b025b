"""Who may see and edit a rulebase.

Published versions are shared by the whole installation, since they hold nothing about any machine. A draft is its
owner's, and the administrators'.
"""

from dataclasses import dataclass
from functools import cached_property

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from fmeca.domain.rulebases.audit_report import AuditReport, audit_report_of
from fmeca.models import User
from fuzzy.engine.definition import Definition
from fuzzy.models import Rulebase, RulebaseVersion

DRAFT = "draft"
#: Longer than this, digits are no version's number, and might overflow the database's integers.
_MOST_DIGITS = 9


def visible_rulebases(user: User) -> QuerySet[Rulebase]:
    if user.is_administrator:
        return Rulebase.objects.all()
    published = Exists(RulebaseVersion.objects.filter(rulebase=OuterRef("pk")))
    return Rulebase.objects.filter(published | Q(owner=user))


def offered_versions() -> QuerySet[RulebaseVersion]:
    return RulebaseVersion.objects.filter(rulebase__archived_at=None).select_related("rulebase").defer("content")


def may_edit(user: User, rulebase: Rulebase) -> bool:
    return not rulebase.is_builtin and (user.is_administrator or rulebase.owner_id == user.pk)


def require_editor(user: User, rulebase: Rulebase) -> None:
    if not may_edit(user, rulebase):
        raise PermissionDenied(_("Only its owner can change this rulebase. Make a copy, and change that."))


def get_rulebase(user: User, name: str, *, to_edit: bool = False) -> Rulebase:
    rulebase = get_object_or_404(visible_rulebases(user), name=name)
    if to_edit:
        require_editor(user, rulebase)
    return rulebase


def draft_definition(rulebase: Rulebase) -> Definition:
    return Definition.from_json(rulebase.draft or {})


@dataclass
class DraftOrVersion:
    """A rulebase's draft, or one of its published versions."""

    rulebase: Rulebase
    #: None for the draft.
    published: RulebaseVersion | None = None

    def __str__(self) -> str:
        if self.published:
            return str(self.published)
        return _("%(name)s, draft") % {"name": self.rulebase.name}

    @property
    def slug(self) -> str:
        """What stands for it in an address: its number, or "draft"."""
        return str(self.published.number) if self.published else DRAFT

    @property
    def is_editable(self) -> bool:
        return self.published is None and not self.rulebase.archived_at

    @cached_property
    def definition(self) -> Definition:
        return self.published.definition if self.published else draft_definition(self.rulebase)

    @cached_property
    def audit_report(self) -> AuditReport:
        return audit_report_of(self.definition)

    def url(self, route: str = "rules") -> str:
        return reverse(route, args=[self.rulebase.name, self.slug])


def get_draft_or_version(user: User, name: str, slug: str) -> DraftOrVersion:
    rulebase = get_rulebase(user, name)
    if slug == DRAFT and may_edit(user, rulebase):
        return DraftOrVersion(rulebase)
    if not (slug.isascii() and slug.isdigit() and len(slug) <= _MOST_DIGITS):
        raise Http404
    return DraftOrVersion(rulebase, get_object_or_404(rulebase.versions, number=slug))


def draft_and_versions(user: User, rulebase: Rulebase) -> list[DraftOrVersion]:
    """The draft, if they may edit it, and then the versions from the newest."""
    published = rulebase.versions.select_related("published_by").defer("content")
    versions = [DraftOrVersion(rulebase, version) for version in published]
    if may_edit(user, rulebase):
        versions.insert(0, DraftOrVersion(rulebase))
    return versions


def comparable_with(user: User, version: DraftOrVersion) -> list[DraftOrVersion]:
    """Everything else that they may see: first of the same rulebase, and versions before drafts."""
    others = []
    for rulebase in visible_rulebases(user).defer("draft"):
        for other in draft_and_versions(user, rulebase):
            if other.rulebase != version.rulebase or other.slug != version.slug:
                others.append(other)
    return sorted(others, key=lambda other: (other.rulebase != version.rulebase, other.published is None))
