from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fmeca.domain.permissions import team_of
from fmeca.models import Invitation, Membership, System, User
from fmeca.web.forms import PlainModelForm


class MemberForm(PlainModelForm):
    class Meta:
        model = Membership
        fields = ["role", "department", "weight"]
        help_texts = {"role": _("Facilitators edit the study. Experts give their own ratings. Viewers only read.")}


def _name_with_username(user: User) -> str:
    return f"{user.full_name} ({user.username})" if user.full_name else user.username


class NewMemberForm(MemberForm):
    username = forms.ChoiceField(label=_("Person"))
    field_order = ["username"]

    def __init__(self, *, system: System, **options: Any) -> None:
        super().__init__(**options)
        others = User.objects.filter(is_active=True).exclude(pk__in=team_of(system).values("user"))
        choices = [(user.username, _name_with_username(user)) for user in others]
        self.fields["username"] = forms.ChoiceField(label=_("Person"), choices=[("", ""), *choices])


class InvitationForm(PlainModelForm):
    class Meta:
        model = Invitation
        fields = ["label", "role", "department", "weight"]
        help_texts = MemberForm.Meta.help_texts


class AccountInvitationForm(forms.ModelForm[Invitation]):
    class Meta:
        model = Invitation
        fields = ["label"]
