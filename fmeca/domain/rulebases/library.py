"""Who may see and edit a rulebase.

Published versions are shared by the whole installation, since they hold nothing about any machine. A draft is its
owner's, and the administrators'.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from fmeca.models import User
from fuzzy.engine.audit import Audit, audit
from fuzzy.engine.definition import Definition
from fuzzy.models import Rulebase, RulebaseVersion

DRAFT = "draft"
audit_of = lru_cache(16)(audit)


def visible_rulebases(user: User) -> QuerySet[Rulebase]:
    published = Exists(RulebaseVersion.objects.filter(rulebase=OuterRef("pk")))
    return Rulebase.objects.all() if user.is_administrator else Rulebase.objects.filter(published | Q(owner=user))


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


@dataclass
class Edition:
    """A rulebase's draft, or one of its versions."""

    rulebase: Rulebase
    version: RulebaseVersion | None = None

    def __str__(self) -> str:
        return str(self.version) if self.version else _("%(name)s, draft") % {"name": self.rulebase.name}

    @property
    def which(self) -> str:
        return str(self.version.number) if self.version else DRAFT

    @cached_property
    def definition(self) -> Definition:
        return self.version.definition if self.version else Definition.from_json(self.rulebase.draft or {})

    @cached_property
    def audit(self) -> Audit:
        return audit_of(self.definition)

    def url(self, route: str = "rules") -> str:
        return reverse(route, args=[self.rulebase.name, self.which])


def get_edition(user: User, name: str, which: str) -> Edition:
    rulebase = get_rulebase(user, name)
    if which == DRAFT and may_edit(user, rulebase):
        return Edition(rulebase)
    if not (which.isascii() and which.isdigit() and len(which) < 10):
        raise Http404
    return Edition(rulebase, get_object_or_404(rulebase.versions, number=which))


def editions_of(user: User, rulebase: Rulebase) -> list[Edition]:
    """Newest first."""
    versions = [
        Edition(rulebase, version) for version in rulebase.versions.select_related("published_by").defer("content")
    ]
    return [Edition(rulebase), *versions] if may_edit(user, rulebase) else versions
