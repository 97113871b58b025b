from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm, PasswordResetForm
from django.forms import model_to_dict
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fmeca.core.languages import language_choices, time_zones
from fmeca.domain.accounts.changes import claim_reset_mail
from fmeca.models import ApiToken, User
from fmeca.web.forms import PlainModelForm


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {"invalid_login": _("The user name or the password is wrong.")}


class ForgottenPasswordForm(PasswordResetForm):
    def get_users(self, email: str) -> list[User]:
        return [user for user in super().get_users(email) if isinstance(user, User) and claim_reset_mail(user)]

    def send_mail(self, subject: str, body: str, context: dict[str, Any], *args: Any, **kwargs: Any) -> None:  # type: ignore[override]
        with translation.override(context["user"].language or translation.get_language()):
            super().send_mail(subject, body, context, *args, **kwargs)


def _password_field(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"}, render_value=True)
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class NewAccountForm(PlainModelForm):
    password = _password_field(_("Password"), _("At least 8 characters, and not a common one."))
    password_again = _password_field(_("Password, again"))

    class Meta:
        model = User
        fields = ["full_name", "username", "email"]

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.pop("password_again", None) != self.cleaned_data.get("password"):
            self.add_error("password_again", _("The two passwords differ."))
        return self.cleaned_data


class _AccountForm(forms.ModelForm[User]):
    def __init__(self, *, user: User, **options: Any) -> None:
        super().__init__(initial=model_to_dict(user), **options)
        if user.identity:
            self.fields["single_sign_on"] = forms.BooleanField(
                label=_("Linked to single sign-on"), required=False, initial=True, help_text=user.identity
            )


def _language_choices() -> list[tuple[str, StrOrPromise]]:
    return [("", _("As my browser says")), *language_choices()]


def _time_zone_choices() -> list[tuple[str, str]]:
    plant_zone = _("The plant's: %(zone)s") % {"zone": settings.TIME_ZONE}
    zones = [(zone, zone.replace("_", " ")) for zone in time_zones()]
    return [("", plant_zone), *zones]


class ProfileForm(_AccountForm):
    language = forms.ChoiceField(label=_("Language"), required=False, choices=_language_choices)
    time_zone = forms.ChoiceField(label=_("Time zone"), required=False, choices=_time_zone_choices)

    class Meta:
        model = User
        fields = ["full_name", "email", "language", "time_zone"]


class UserForm(_AccountForm):
    class Meta:
        model = User
        fields = ["full_name", "email", "is_administrator", "is_active"]


class TokenForm(forms.ModelForm[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["name", "read_only"]
