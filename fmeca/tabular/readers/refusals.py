"""Why a file cannot be read, and what to do about it."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _


def password_error() -> ValidationError:
    return ValidationError(_("The file is protected by a password. Remove the password, and save it again."))


def unknown_kind_error() -> ValidationError:
    return ValidationError(_("This kind of file cannot be read. Save it as xlsx, ods or CSV."))


def old_word_error() -> ValidationError:
    return ValidationError(_("A doc or rtf document cannot be read. Open it in Word, and save it as docx."))


def picture_error() -> ValidationError:
    return ValidationError(
        _("A PDF or a picture cannot be read. Use the file that it was made from, or copy its table into a workbook.")
    )


def archive_error() -> ValidationError:
    return ValidationError(_("An archive of files cannot be read. Unpack it, and import the file that is inside."))


def no_table_error() -> ValidationError:
    return ValidationError(_("The document has no table. Copy its rows into a workbook, and import that."))


def frames_error() -> ValidationError:
    return ValidationError(
        _("This page only points to sheets that are stored beside it. Open it in Excel, and save it as xlsx.")
    )
