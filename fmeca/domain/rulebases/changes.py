"""Creating, editing and publishing rulebases."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fmeca.core import background
from fmeca.core.errors import Conflict, invalid
from fmeca.domain.changes import Differences, history_entry
from fmeca.domain.edits import assign_fields, check_unchanged, save_next_version
from fmeca.domain.rulebases.comparing import compare
from fmeca.domain.rulebases.inputs import match_inputs, open_questions
from fmeca.domain.rulebases.library import draft_definition, require_editor
from fmeca.models import User
from fuzzy.engine.definition import Definition
from fuzzy.engine.fis import read_fis
from fuzzy.engine.problems import RulebaseError
from fuzzy.models import Rulebase, RulebaseVersion
from fuzzy.tasks import build_control_system

#: /rulebases/new/ and /rulebases/import/ are pages, so no rulebase can have these names.
_RESERVED = ("new", "import")
_DIFFERENCES_LOGGED = 30


def _log(actor: User, rulebase: Rulebase, action: str, changes: Differences | None = None) -> None:
    entry = history_entry(actor, action, rulebase, changes)
    entry.rulebase = rulebase
    entry.save()


@transaction.atomic
def create_rulebase(*, actor: User, name: str, definition: Definition, source: str, description: str = "") -> Rulebase:
    """Anyone with an account may create one, as a draft. `source` says what it was made from, for the history."""
    rulebase = Rulebase(owner=actor, draft=definition.to_json())
    assign_fields(rulebase, {"name": name.lower(), "description": description}, ("name", "description"))
    if rulebase.name in _RESERVED:
        raise invalid("name", _("This name is reserved. Choose another."))
    try:
        with transaction.atomic():
            rulebase.save()
    except IntegrityError:
        raise invalid("name", _("There is already a rulebase named “%(name)s”.") % {"name": rulebase.name}) from None
    _log(actor, rulebase, "rulebase.created", {"source": (None, source)})
    return rulebase


def import_rulebase(
    *, actor: User, name: str, file_name: str, content: bytes, description: str = "", matlab_mode: bool = False
) -> Rulebase:
    """Inputs are matched to criteria by name. Any that is unclear is left for its owner to answer."""
    try:
        definition = match_inputs(read_fis(content, matlab_mode=matlab_mode).definition)
    except RulebaseError as error:
        raise invalid("file", error.describe(_)) from error
    return create_rulebase(actor=actor, name=name, definition=definition, source=file_name, description=description)


@contextmanager
def _editing(actor: User, rulebase: Rulebase, version: int) -> Iterator[Rulebase]:
    with transaction.atomic():
        rulebase = Rulebase.objects.select_for_update(no_key=True).get(pk=rulebase.pk)
        require_editor(actor, rulebase)
        if rulebase.archived_at:
            raise Conflict(_("This rulebase is archived. Restore it to change it."))
        check_unchanged(rulebase, version, {})
        yield rulebase


def _differences_to_log(before: Definition, after: Definition) -> Differences:
    differences = compare(before, after)
    logged: Differences = {item.what: (item.before, item.after) for item in differences[:_DIFFERENCES_LOGGED]}
    if len(differences) > _DIFFERENCES_LOGGED:
        logged["more"] = (None, len(differences) - _DIFFERENCES_LOGGED)
    return logged


def edit_draft(
    *,
    actor: User,
    rulebase: Rulebase,
    version: int,
    edit: Callable[[Definition], Definition] = lambda definition: definition,
    **values: str,
) -> Rulebase:
    """`edit` is given the draft as it is under the lock, and returns the new one."""
    with _editing(actor, rulebase, version) as rulebase:
        before = draft_definition(rulebase)
        try:
            after = edit(before)
        except RulebaseError as error:
            raise ValidationError(error.describe(_)) from error
        changes = assign_fields(rulebase, values, ["description"])
        changes |= _differences_to_log(before, after)
        if changes or after != before:
            rulebase.draft = after.to_json()
            save_next_version(rulebase)
            _log(actor, rulebase, "rulebase.changed", changes)
        return rulebase


def publish(*, actor: User, rulebase: Rulebase, version: int, note: str = "") -> RulebaseVersion:
    """Makes the draft an immutable version. No system uses it until someone moves the system to it."""
    with _editing(actor, rulebase, version) as rulebase:
        definition = draft_definition(rulebase)
        last = rulebase.versions.first()
        if questions := open_questions(definition):
            raise ValidationError({"inputs": questions})
        if last and last.definition == definition:
            raise Conflict(_("The draft is the same as version %(number)s.") % {"number": last.number})

        number = last.number + 1 if last else 1
        published = RulebaseVersion(rulebase=rulebase, number=number, content=rulebase.draft, published_by=actor)
        assign_fields(published, {"note": note}, ["note"])
        published.save()
        _log(actor, rulebase, "rulebase.published", {"version": (None, published.number)})
        transaction.on_commit(lambda: background.start(build_control_system, published.pk))
        return published


@transaction.atomic
def set_archived(*, actor: User, rulebase: Rulebase, archived: bool) -> None:
    require_editor(actor, rulebase)
    rulebase.archived_at = timezone.now() if archived else None
    rulebase.save(update_fields=["archived_at"])
    _log(actor, rulebase, "rulebase.archived" if archived else "rulebase.restored")
