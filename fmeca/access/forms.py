from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.utils.translation import gettext_lazy as _

from fmeca.access.rules import team_of
from fmeca.models import ApiToken, Invitation, Membership, System, User
from fmeca.pages import PlainModelForm


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {"invalid_login": _("The user name or the password is wrong.")}


def _password_field(label: Any, help_text: Any = "") -> forms.CharField:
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


class ProfileForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["full_name", "email"]


class UserForm(forms.ModelForm[User]):
    class Meta:
        model = User
        fields = ["full_name", "email", "is_administrator", "is_active"]


class TokenForm(forms.ModelForm[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["name", "read_only"]


class MemberForm(forms.ModelForm[Membership]):
    class Meta:
        model = Membership
        fields = ["role", "department", "weight"]
        help_texts = {"role": _("Facilitators edit the study. Experts give their own ratings. Viewers only read.")}


class NewMemberForm(MemberForm):
    username = forms.ChoiceField(label=_("Person"))
    field_order = ["username"]

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(**options)
        others = User.objects.filter(is_active=True).exclude(pk__in=team_of(system).values("user"))
        choices = [(u.username, f"{u.full_name} ({u.username})" if u.full_name else u.username) for u in others]
        self.fields["username"] = forms.ChoiceField(label=_("Person"), choices=[("", ""), *choices])


class InvitationForm(forms.ModelForm[Invitation]):
    class Meta:
        model = Invitation
        fields = ["label", "role", "department", "weight"]
        help_texts = MemberForm.Meta.help_texts


class AccountInvitationForm(forms.ModelForm[Invitation]):
    class Meta:
        model = Invitation
        fields = ["label"]
