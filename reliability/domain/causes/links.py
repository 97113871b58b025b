"""The links between failure modes, where one's effect causes another, and the chains that they form."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from fmeca.core.errors import invalid
from fmeca.domain.changes import changing
from fmeca.domain.worksheet.ratings import check_active
from fmeca.models import FailureMode, User
from reliability.models import ModeLink


@dataclass(frozen=True)
class ChainLink:
    link: ModeLink
    #: Whether it touches the failure mode whose chain this is.
    is_direct: bool


def links_from(mode: FailureMode) -> list[ChainLink]:
    """The links to all that follows from this failure mode, directly or not."""
    return _follow(mode, near_end=lambda link: link.failure_mode_id, far_end=lambda link: link.leads_to_id)


def links_to(mode: FailureMode) -> list[ChainLink]:
    """The links from all that leads to this failure mode, directly or not."""
    return _follow(mode, near_end=lambda link: link.leads_to_id, far_end=lambda link: link.failure_mode_id)


def _follow(
    mode: FailureMode, near_end: Callable[[ModeLink], int], far_end: Callable[[ModeLink], int]
) -> list[ChainLink]:
    """Walks away from the mode, depth first. It uses a stack, since a chain may be too long for recursion."""
    unvisited = defaultdict(list)
    for link in ModeLink.objects.filter(system=mode.system_id).select_related("failure_mode", "leads_to"):
        unvisited[near_end(link)].append(link)

    chain = []
    stack = list(reversed(unvisited.pop(mode.pk, [])))
    while stack:
        link = stack.pop()
        chain.append(ChainLink(link, is_direct=near_end(link) == mode.pk))
        stack += reversed(unvisited.pop(far_end(link), []))
    return chain


def link_modes(*, actor: User, mode: FailureMode, leads_to: FailureMode) -> ModeLink:
    with changing(actor, mode.system_id) as change:
        check_active(leads_to)
        if leads_to == mode or any(step.link.leads_to == mode for step in links_from(leads_to)):
            raise invalid("leads_to", _("That would make a cycle: %(ref)s would cause itself.") % {"ref": mode.ref})
        link, is_new = ModeLink.objects.get_or_create(system=change.system, failure_mode=mode, leads_to=leads_to)
        if is_new:
            change.log("modelink.created", link, about=mode)
        return link


def unlink_modes(*, actor: User, link: ModeLink) -> None:
    with changing(actor, link.system_id) as change:
        change.log("modelink.removed", link, about=link.failure_mode)
        link.delete()
