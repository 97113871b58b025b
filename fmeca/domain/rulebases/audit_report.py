"""A rulebase's audit with its verdict and the repairs on offer, and the preview of a repair."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property, lru_cache

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from fmeca.domain.rulebases import wording
from fmeca.domain.rulebases.comparing import Difference, compare
from fmeca.domain.rulebases.findings import Finding, findings_of
from fuzzy.engine.audit import Audit, audit
from fuzzy.engine.definition import Definition
from fuzzy.engine.repair import offered_repairs, repair

#: Every page of a rulebase shows its verdict, and an audit evaluates thousands of points.
_cached_audit = lru_cache(16)(audit)


@dataclass(frozen=True)
class OfferedRepair:
    key: str
    text: str

    @property
    def is_recommended(self) -> bool:
        """Unused terms change no score, so they are removed only if someone asks."""
        return self.key != "unused"


@dataclass(frozen=True)
class AuditReport:
    definition: Definition
    audit: Audit

    @property
    def is_clean(self) -> bool:
        return not self.audit.findings

    @property
    def verdict(self) -> str:
        """The worst that was found, in a few words."""
        if count := self.audit.reversals:
            message = ngettext("The audit finds %(count)s reversal", "The audit finds %(count)s reversals", count)
            return message % {"count": count}
        if self.audit.has_gaps:
            return _("The audit finds gaps")
        if not self.is_clean:
            return _("The audit has warnings")
        return _("The audit finds nothing")

    @cached_property
    def findings(self) -> list[Finding]:
        """One for each kind of fault, even where there is none of it."""
        return findings_of(self.definition, self.audit)

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.count]

    @cached_property
    def repairs(self) -> list[OfferedRepair]:
        return [OfferedRepair(key, str(wording.REPAIRS[key])) for key in offered_repairs(self.definition, self.audit)]

    @property
    def repair_advice(self) -> str:
        """What to say where no repair can be made."""
        if self.repairs:
            return _("A version never changes. Make a copy, and the audit will offer to repair it.")
        if self.audit.reversals:
            return _(
                "No automatic repair is left. Reversals can also come from output terms of unequal width, "
                "or from input terms that do not add up to 1."
            )
        return ""

    def to_json(self) -> dict[str, object]:
        return {
            **asdict(self.audit),
            "worst_reversals": [{**asdict(reversal), "fall": reversal.fall} for reversal in self.audit.worst_reversals],
            "repairs": [offered.key for offered in self.repairs],
        }


def audit_report_of(definition: Definition) -> AuditReport:
    return AuditReport(definition, _cached_audit(definition))


@dataclass(frozen=True)
class RepairPreview:
    before: Definition
    after: Definition

    @cached_property
    def differences(self) -> list[Difference]:
        return compare(self.before, self.after)

    @cached_property
    def report_before(self) -> AuditReport:
        return audit_report_of(self.before)

    @cached_property
    def report_after(self) -> AuditReport:
        return audit_report_of(self.after)

    @property
    def findings_before_and_after(self) -> list[tuple[Finding, Finding]]:
        return list(zip(self.report_before.findings, self.report_after.findings, strict=True))

    @property
    def adds_reversals(self) -> bool:
        return self.report_after.audit.reversals > self.report_before.audit.reversals

    def to_json(self) -> dict[str, object]:
        return {
            "differences": [asdict(difference) for difference in self.differences],
            "audit": self.report_after.to_json(),
        }


def preview_repair(definition: Definition, repairs: Sequence[str]) -> RepairPreview:
    return RepairPreview(before=definition, after=repair(definition, repairs))
