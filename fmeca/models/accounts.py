from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from fmeca.core.languages import check_time_zone, language_choices
from fmeca.models.fields import name_field, weight_field
from fmeca.models.roles import Role


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        # Phones capitalise the first letter of whatever is typed.
        return self.get(username__iexact=username)


class User(AbstractBaseUser):
    username = models.CharField(
        _("user name"),
        max_length=150,
        unique=True,
        validators=[UnicodeUsernameValidator()],
        help_text=_("Used to sign in. Letters, digits and @ . + - _ only."),
    )
    full_name = name_field(_("full name"), blank=True)
    email = models.EmailField(_("email address"), blank=True)
    is_administrator = models.BooleanField(_("administrator"), default=False)
    is_active = models.BooleanField(_("may sign in"), default=True)
    created_at = models.DateTimeField(auto_now_add=True)
    #: The day of the last reminder of their actions.
    reminded_on = models.DateField(null=True, blank=True)
    #: Empty follows the browser, and the installation's time zone.
    language = models.CharField(_("language"), max_length=10, blank=True, choices=language_choices)
    time_zone = models.CharField(_("time zone"), max_length=64, blank=True, validators=[check_time_zone])
    #: Who they are to the single sign-on provider: its issuer, a space, and its subject.
    identity = models.TextField(blank=True, editable=False)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(Lower("username"), name="one_user_a_name"),
            models.UniqueConstraint(fields=["identity"], condition=~models.Q(identity=""), name="one_user_an_identity"),
        ]

    def __str__(self) -> str:
        return self.full_name or self.username

    @property
    def single_sign_on(self) -> bool:
        return bool(self.identity)


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = name_field(_("name"), help_text=_("What will use it, such as “CMMS dashboard”."))
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(_("read-only"), default=True)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name


class Invitation(models.Model):
    """A link that one person can use once: to join a team, or only to make an account."""

    digest = models.CharField(max_length=64, unique=True)
    label = name_field(_("who it is for"), blank=True)
    system = models.ForeignKey("fmeca.System", models.PROTECT, null=True, blank=True, related_name="invitations")
    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.EXPERT)
    department = name_field(_("department"), blank=True)
    weight = weight_field()
    #: None for the link that the console prints, which makes the first administrator.
    created_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    expires_at = models.DateTimeField()
    #: When it was used or withdrawn.
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.label or self.get_role_display()

    @property
    def is_first_start(self) -> bool:
        return self.created_by_id is None
