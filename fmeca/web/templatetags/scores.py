"""What several pages show about scores."""

from collections.abc import Sequence

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from fmeca.core.formatting import format_tenths
from fmeca.domain.scoring.wording import Working, critical_rules, workings_of
from fmeca.models import Score, System
from fmeca.web.templatetags.navigation import viewer_url

register = template.Library()
register.simple_tag(critical_rules)

_WORKING_TEMPLATES = {
    Working.RPN: "scoring/why/_rpn.html",
    Working.FRPN: "scoring/why/_frpn.html",
    Working.NO_RULE_FIRED: "scoring/why/_no_rule_fired.html",
    Working.ACTION_PRIORITY: "scoring/why/_action_priority.html",
    Working.RISK_PRIORITY_CODE: "scoring/why/_risk_priority_code.html",
    Working.CRITICALITY_NUMBER: "scoring/why/_criticality_number.html",
    Working.MIL: "scoring/why/_mil_std_1629a.html",
    Working.CRITICALITY_FACTOR: "scoring/why/_criticality_factor.html",
}


@register.simple_tag
def working_templates(system: System, score: Score) -> list[str]:
    """The templates that show how each method came to this score."""
    return [_WORKING_TEMPLATES[working] for working in workings_of(system, score)]


@register.simple_tag
def frpn_link(frpn: float | None, rulebase: Sequence[object] | None, point: Sequence[float] | None) -> str:
    """An FRPN that is not a row's stored one. It opens the viewer on that point of that rulebase version."""
    address = viewer_url(rulebase, point)
    if not address:
        return "–"
    if frpn is None:
        return format_html('<a class="score no-rule" href="{}">{}</a>', address, _("No rule fired"))
    return format_html('<a class="score" href="{}">{}</a>', address, format_tenths(frpn))
