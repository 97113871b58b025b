"""A system's team, and invitations."""

from functools import partial

from django import forms
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from fmeca.core.http import absolute_link
from fmeca.domain.permissions import Right, get_in_system, get_system, require_administrator, rights
from fmeca.domain.teams import invitations, members
from fmeca.models import Membership, User
from fmeca.web.accounts.forms import NewAccountForm
from fmeca.web.accounts.single_sign_on_views import provider_button_context
from fmeca.web.accounts.views import show_secret
from fmeca.web.authentication import current_user
from fmeca.web.pages import button_view, form_page, next_url, render_page
from fmeca.web.teams.forms import AccountInvitationForm, InvitationForm, MemberForm, NewMemberForm


@require_safe
def team_page(request: HttpRequest, id: int) -> HttpResponse:
    system = get_system(current_user(request), id)
    memberships = list(system.memberships.select_related("user"))
    return render_page(
        request,
        "teams/team.html",
        system=system,
        tab="settings",
        members=sorted(memberships, key=lambda member: member.removed_at is not None),
        invitations=invitations.open_invitations().filter(system=system),
    )


def add_member(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    return_url = next_url(request, reverse("team", args=[id]))

    def save(form: NewMemberForm) -> HttpResponse:
        members.add_member(actor=user, system=system, **form.cleaned_data)
        return redirect(return_url)

    make_form = partial(NewMemberForm, system=system, initial={"username": request.GET.get("username")})
    return form_page(
        request,
        make_form,
        save,
        system=system,
        tab="settings",
        title=_("Add a member"),
        submit=_("Add"),
        cancel=return_url,
    )


def _url_after_team_change(user: User, member: Membership) -> str:
    """The team's page, unless they have just left the team."""
    return reverse("team", args=[member.system_id]) if rights(user, member.system) else reverse("home")


def edit_member(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    member = get_in_system(user, Membership, id, Right.FACILITATE)
    return_url = _url_after_team_change(user, member)

    def save(form: MemberForm) -> HttpResponse:
        members.update_member(actor=user, member=member, **form.cleaned_data)
        return redirect(return_url)

    make_form = partial(MemberForm, initial=model_to_dict(member))
    return form_page(request, make_form, save, system=member.system, tab="settings", title=member, cancel=return_url)


@button_view
def remove_member(request: HttpRequest, id: int) -> str:
    user = current_user(request)
    member = get_in_system(user, Membership, id, Right.FACILITATE)
    members.remove_member(actor=user, member=member)
    messages.success(request, _("%(name)s is no longer on the team.") % {"name": member})
    return _url_after_team_change(user, member)


def _show_invitation(request: HttpRequest, link: str, return_url: str) -> HttpResponse:
    advice = _("Send it to one person, by any means. It works once, for 14 days.")
    return show_secret(request, _("Invitation link"), absolute_link(request, link), advice, return_url)


def invite_to_team(request: HttpRequest, id: int) -> HttpResponse:
    user = current_user(request)
    system = get_system(user, id, Right.FACILITATE)
    return_url = reverse("team", args=[id])

    def save(form: InvitationForm) -> HttpResponse:
        _invitation, link = invitations.invite_to_team(actor=user, system=system, **form.cleaned_data)
        return _show_invitation(request, link, return_url)

    return form_page(
        request,
        InvitationForm,
        save,
        system=system,
        tab="settings",
        cancel=return_url,
        title=_("Invite by link"),
        submit=_("Make the link"),
    )


def invite_to_installation(request: HttpRequest) -> HttpResponse:
    user = current_user(request)
    require_administrator(user)

    def save(form: AccountInvitationForm) -> HttpResponse:
        _invitation, link = invitations.invite_to_installation(actor=user, **form.cleaned_data)
        return _show_invitation(request, link, reverse("users"))

    return form_page(
        request,
        AccountInvitationForm,
        save,
        cancel=reverse("users"),
        title=_("Invite by link"),
        submit=_("Make the link"),
    )


@button_view
def withdraw_invitation(request: HttpRequest, id: int) -> str:
    invitation = invitations.withdraw(actor=current_user(request), invitation_id=id)
    return reverse("team", args=[invitation.system_id]) if invitation.system_id else reverse("users")


@login_not_required
def invitation_page(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.find(secret)
    if invitation is None:
        text = _("It has been used, withdrawn or replaced, or it has expired. Ask for a new one.")
        return render_page(request, "error.html", status=404, title=_("This link no longer works"), text=text)
    return_url = invitation.system.get_absolute_url() if invitation.system else reverse("home")

    def join(form: forms.Form) -> HttpResponse:
        if invitation.system:
            invitations.accept(invitation=invitation, user=current_user(request))
        return redirect(return_url)

    def sign_up(form: NewAccountForm) -> HttpResponse:
        user = invitations.accept_with_new_account(invitation=invitation, **form.cleaned_data)
        login(request, user, "django.contrib.auth.backends.ModelBackend")
        return redirect(return_url)

    template = "teams/invitation.html"
    if invitation.is_first_start:
        return form_page(request, NewAccountForm, sign_up, template, invitation=invitation)
    if request.user.is_authenticated:
        return form_page(request, forms.Form, join, template, invitation=invitation)
    provider_button = provider_button_context(next_path=return_url, invitation_secret=secret)
    return form_page(request, NewAccountForm, sign_up, template, invitation=invitation, **provider_button)
