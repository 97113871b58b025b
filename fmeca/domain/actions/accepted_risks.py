"""Recording and withdrawing the acceptance of a failure mode's risk."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.edits import assign_fields
from fmeca.domain.scoring.inputs import agreed_values
from fmeca.domain.worksheet.ratings import as_json, check_active
from fmeca.models import Acceptance, FailureMode, User


def _withdraw(mode: FailureMode) -> bool:
    """Says whether there was an acceptance to withdraw."""
    return mode.acceptances.filter(withdrawn_at=None).update(withdrawn_at=timezone.now()) > 0


def accept_risk(*, actor: User, mode: FailureMode, accepted_by: str = "", **values: Any) -> Acceptance:
    """Accepts a failure mode's risk at its current ratings, in place of any earlier acceptance."""
    with changing(actor, mode.system_id, reason=values.get("reason", "").strip()) as change:
        mode = change.fresh(mode)
        check_active(mode)
        ratings = agreed_values([mode.pk])[mode.pk]
        acceptance = Acceptance(system=change.system, failure_mode=mode, ratings=as_json(ratings))
        values = {"accepted_by": accepted_by or str(actor), **values}
        differences = assign_fields(acceptance, values, ("accepted_by", "reason", "until"))
        if acceptance.until < timezone.localdate():
            raise invalid("until", _("This date has passed."))

        _withdraw(mode)
        acceptance.save()
        change.log("acceptance.created", mode, {name: differences[name] for name in ("accepted_by", "until")})
        return acceptance


def withdraw_acceptance(*, actor: User, mode: FailureMode) -> None:
    with changing(actor, mode.system_id) as change:
        if _withdraw(mode):
            change.log("acceptance.withdrawn", mode)
