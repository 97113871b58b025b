"""Lets the templates of actions ask the domain what to offer and what to say."""

from django import template

from fmeca.domain.actions.allowed_steps import AllowedSteps, allowed_steps
from fmeca.domain.actions.critical_items import Cover, Verdict
from fmeca.models import Action

register = template.Library()


@register.simple_tag(takes_context=True)
def steps_for(context: template.Context, action: Action) -> AllowedSteps:
    """It uses the rights that `render_page` has put in the context, so it costs no query."""
    return allowed_steps(action, context["user"], may_edit=context["may_edit"], may_rate=context["may_rate"])


@register.simple_tag
def details_verdict(cover: Cover, is_critical: bool) -> Verdict | None:
    return cover.details_verdict(is_critical)
