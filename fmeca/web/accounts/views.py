"""Signing in, one's own account, and the administrators' list of accounts."""

from functools import partial
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse, reverse_lazy
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from fmeca.core.http import absolute_link
from fmeca.domain.accounts import changes, tokens
from fmeca.domain.permissions import require_administrator
from fmeca.domain.teams import invitations
from fmeca.models import User
from fmeca.web.accounts import forms
from fmeca.web.accounts.single_sign_on_views import link_key, provider_button_context
from fmeca.web.authentication import current_user
from fmeca.web.pages import button_view, form_page, render_page


class SignInView(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = forms.SignInForm
    redirect_authenticated_user = True

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(
            **context,
            first_start=not User.objects.exists(),
            **provider_button_context(next_path=self.get_redirect_url()),
        )


class ChangePasswordView(auth_views.PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("account")

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        changes.note_new_password(form.user)
        messages.success(self.request, _("Your password has been changed."))
        return response


class SetPasswordView(auth_views.PasswordResetConfirmView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("sign-in")

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        changes.note_new_password(form.user)
        messages.success(self.request, _("Your password is set. Sign in with it."))
        return response


class ForgottenPasswordView(auth_views.PasswordResetView):
    template_name = "accounts/forgotten.html"
    form_class = forms.ForgottenPasswordForm
    subject_template_name = "accounts/reset_subject.txt"
    email_template_name = "accounts/reset_mail.txt"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, mail_enabled=settings.MAIL_ENABLED)

    def form_valid(self, form: Any) -> HttpResponse:
        if not settings.MAIL_ENABLED:
            return self.form_invalid(form)
        self.extra_email_context = {"base_url": settings.BASE_URL}
        self.success_url = reverse("sign-in")
        messages.success(self.request, _("If that address belongs to an account, a link is on its way."))
        return super().form_valid(form)


def account(request: HttpRequest) -> HttpResponse:
    user = current_user(request)

    def save(form: forms.ProfileForm) -> HttpResponse:
        saved = changes.update_account(actor=user, user=user, **form.cleaned_data)
        with translation.override(saved.language or translation.get_language_from_request(request)):
            messages.success(request, _("Saved."))
        return redirect("account")

    make_form = partial(forms.ProfileForm, user=user)
    return form_page(
        request,
        make_form,
        save,
        "accounts/account.html",
        tokens=tokens.tokens_of(user),
        **provider_button_context(next_path=request.path, link=link_key(request)),
    )


def new_token(request: HttpRequest) -> HttpResponse:
    def save(form: forms.TokenForm) -> HttpResponse:
        token, secret = tokens.create_token(user=current_user(request), **form.cleaned_data)
        advice = _("Send it in the header “Authorization: Bearer …”. It can see whatever you can.")
        return show_secret(request, token.name, secret, advice, reverse("account"))

    return form_page(
        request,
        forms.TokenForm,
        save,
        title=_("New API token"),
        submit=_("Create"),
        cancel=reverse("account"),
    )


def show_secret(request: HttpRequest, title: str, secret: str, advice: str, return_url: str) -> HttpResponse:
    """Shows a token or a link, once."""
    response = render_page(
        request,
        "accounts/secret.html",
        title=title,
        secret=secret,
        advice=advice,
        is_local_link="//127.0.0.1" in secret or "//localhost" in secret,
        return_url=return_url,
    )
    response["Cache-Control"] = "no-store"
    return response


@button_view
def revoke_token(request: HttpRequest, id: int) -> str:
    tokens.revoke_token(user=current_user(request), token_id=id)
    messages.success(request, _("The token no longer works."))
    return reverse("account")


@require_safe
def users(request: HttpRequest) -> HttpResponse:
    require_administrator(current_user(request))
    account_invitations = invitations.open_invitations().filter(system=None).exclude(created_by=None)
    return render_page(request, "accounts/users.html", users=User.objects.all(), invitations=account_invitations)


def edit_user(request: HttpRequest, id: int) -> HttpResponse:
    actor = current_user(request)
    require_administrator(actor)
    user = get_object_or_404(User, pk=id)

    def save(form: forms.UserForm) -> HttpResponse:
        saved = changes.update_account(actor=actor, user=user, **form.cleaned_data)
        messages.success(request, _("Saved."))
        has_stepped_down = saved == actor and not saved.is_administrator
        return redirect("home" if has_stepped_down else "users")

    make_form = partial(forms.UserForm, user=user)
    return form_page(request, make_form, save, title=user.username, cancel=reverse("users"))


@require_POST
def reset_link(request: HttpRequest, id: int) -> HttpResponse:
    require_administrator(current_user(request))
    user = get_object_or_404(User, pk=id)
    link = absolute_link(request, changes.make_reset_link(actor=current_user(request), user=user))
    title = _("Password link for %(name)s") % {"name": user}
    return show_secret(request, title, link, _("Pass it on. It works once, for three days."), reverse("users"))
