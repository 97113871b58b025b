from collections.abc import Sequence

from django import template
from django.urls import reverse
from django.utils.html import format_html

from fmeca.domain import registry
from fmeca.domain.rulebases.findings import point_query
from fmeca.domain.rulebases.wording import name_of

register = template.Library()


@register.simple_tag(takes_context=True)
def section_link(context: template.RequestContext, text: str, route: str, *args: object) -> str:
    """A link that is marked when it leads to the page it is on."""
    address = reverse(route, args=args)
    if address == context.request.path:
        return format_html('<a href="{}" aria-current="page">{}</a>', address, text)
    return format_html('<a href="{}">{}</a>', address, text)


@register.simple_tag
def viewer_url(rulebase: Sequence[object] | None, point: Sequence[float] | None) -> str:
    """The page that explains the FRPN of these inputs, on this version. Empty if there is no FRPN."""
    return f"{reverse('viewer', args=rulebase)}?{point_query(point)}" if rulebase and point else ""


register.filter("variable_name", name_of)
# What other apps add to the pages, as in {% plugin_tabs as tabs %}.
register.simple_tag(registry.tabs, name="plugin_tabs")
register.simple_tag(registry.mode_notes, name="plugin_mode_notes")
register.simple_tag(registry.critical_item_links, name="plugin_critical_item_links")
