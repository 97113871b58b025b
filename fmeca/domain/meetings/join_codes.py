"""The short code that guests type, and the limit on wrong ones."""

import re
import secrets
from datetime import timedelta
from difflib import SequenceMatcher

from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from fmeca.core.errors import Throttled, invalid
from fmeca.models import Meeting, WrongCode

#: No 0, 1, I, L or O, which are mistaken for each other on a projector. There are 887 million codes.
_ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"
_LENGTH = 6
#: An address may try this many wrong codes within the window.
_MOST_WRONG_CODES = 20
_WINDOW = timedelta(minutes=1)
#: A wrong code that is more like the right one than this, from 0 to 1, was a typing slip.
_SLIP_SIMILARITY = 0.6


def new_code() -> str:
    while True:
        code = "".join(secrets.choice(_ALPHABET) for __ in range(_LENGTH))
        if not Meeting.objects.filter(join_code=code).exists():
            return code


def scan_key(code: str) -> str:
    """The key that goes in the QR code.

    It cannot be guessed, so people who scan are never held up by others' typing.
    """
    return salted_hmac("fmeca.meetings.scan", code, algorithm="sha256").hexdigest()[:20]


def find_meeting(typed: str, address: str, key: str = "") -> Meeting:
    """The meeting that has this join code.

    Call it outside a transaction, or the record of a wrong code is rolled back with the error.
    """
    code = re.sub(r"[^A-Z0-9]", "", typed.upper())
    since = timezone.now() - _WINDOW
    scanned = constant_time_compare(key, scan_key(code))
    # A right code is refused too: otherwise the answer would still tell a guesser which code is right.
    if not scanned and WrongCode.objects.filter(address=address, at__gt=since).count() >= _MOST_WRONG_CODES:
        message = _("Too many wrong codes have come from here. Wait a minute, or scan the QR code.")
        raise Throttled(message, _WINDOW.seconds)
    meeting = Meeting.objects.exclude(join_code="").filter(join_code=code, system__archived_at=None).first()
    if meeting is None:
        WrongCode.objects.filter(at__lte=since).delete()
        if not scanned:
            WrongCode.objects.create(address=address, typed=code[: 2 * _LENGTH])
        raise invalid("code", _("No meeting has this code. It may have been changed, or the meeting may have ended."))
    if not scanned:
        _forgive_slips(address, code)
    return meeting


def _is_slip(typed: str, code: str) -> bool:
    return SequenceMatcher(None, typed, code).ratio() > _SLIP_SIMILARITY


def _forgive_slips(address: str, code: str) -> None:
    """A slip that has since been put right no longer counts, so a room's typing does not add up to a lockout."""
    wrong = WrongCode.objects.filter(address=address)
    slips = [pk for pk, typed in wrong.values_list("pk", "typed") if _is_slip(typed, code)]
    if slips:
        wrong.filter(pk__in=slips).delete()
