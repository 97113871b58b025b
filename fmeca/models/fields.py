"""The kinds of field that recur, each with its limit."""

from decimal import Decimal
from typing import Any

from django.core.validators import (
    MaxLengthValidator,
    MaxValueValidator,
    MinValueValidator,
    ProhibitNullCharactersValidator,
)
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from fmeca.core import limits


def text_field(label: StrOrPromise, *, blank: bool = True, **options: Any) -> "models.TextField[str, str]":
    validators: list[Any] = [MaxLengthValidator(limits.TEXT), ProhibitNullCharactersValidator()]
    return models.TextField(label, blank=blank, validators=validators, **options)


def name_field(label: StrOrPromise, *, blank: bool = False, **options: Any) -> "models.CharField[str, str]":
    validators = [ProhibitNullCharactersValidator()]
    return models.CharField(label, max_length=limits.NAME, blank=blank, validators=validators, **options)


def amount_field(
    label: StrOrPromise, least: Decimal = Decimal(0)
) -> "models.DecimalField[Decimal | None, Decimal | None]":
    """Money or hours. It may be left empty."""
    validators = [MinValueValidator(least)]
    return models.DecimalField(label, max_digits=14, decimal_places=2, null=True, blank=True, validators=validators)


def figure_field(label: StrOrPromise, most: float, **options: Any) -> "models.FloatField[float | None, float | None]":
    """A measured quantity, from 0 up. It may be left empty."""
    validators = [MinValueValidator(0), MaxValueValidator(most)]
    return models.FloatField(label, null=True, blank=True, validators=validators, **options)


def weight_field() -> "models.DecimalField[Decimal, Decimal]":
    return models.DecimalField(
        _("weight"),
        max_digits=4,
        decimal_places=1,
        default=Decimal(1),
        validators=[MinValueValidator(Decimal(0)), MaxValueValidator(Decimal(100))],
        help_text=_("Counts in the weighted means. A weight of 0 leaves this person's ratings out."),
    )
