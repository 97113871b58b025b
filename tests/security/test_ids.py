"""An id from another system is refused wherever it is given, even by somebody who may change both systems."""

import re

import pytest
from django.db import transaction
from django.db.models import F
from django.urls import reverse

from fmeca.domain import registry
from fmeca.models import Action, ActionLink, AgendaItem, Element, FailureMode, System
from reliability.models import Cause, Event, LifeStudy, ModeLink
from tests import routes
from tests.full_study import addresses
from tests.security.inputs import api_inputs
from tests.support import form_values, sod

pytestmark = pytest.mark.sweep

#: What the id in a field or filter of that name points at.
KINDS = {
    **dict.fromkeys(("failure_mode", "failure_modes", "leads_to", "agenda", "mode", "row", "rows"), "failure-mode"),
    **dict.fromkeys(("element", "elements", "element_id"), "element"),
    **dict.fromkeys(("subset", "subset_id"), "subset"),
    "meeting": "meeting",
    "parent": "cause",
    "with": "revision",
}
NO_IDS = {"version", "level", "minimum", "maximum", "by", "repairs", "minutes", "round", "seconds", "year", "scale"}
NO_IDS |= {"page", "page_size", "top", "copy_of_version", "rulebase_version", "quantity", "confirmed_quantity"}
#: Copying to another system is what these are for. tests/fmeca/reuse/test_copying.py checks the right to.
ACROSS = {"to_system", "to_subset"}


def test_in_every_body_and_filter_of_the_api(full_study, admin):
    ours, theirs = full_study(), full_study(text="Theirs", rulebase="theirs")
    wrong, tried = [], 0
    for field in api_inputs(admin, ours):
        if field.kind != "integer" or field.name in NO_IDS | ACROSS:
            continue
        foreign, missing = (field.answer_to(pk) for pk in (theirs[KINDS[field.name]][0], 987_654_321))
        status, said = foreign
        alike = (status, re.sub(r"\d+", "", said)) == (missing[0], re.sub(r"\d+", "", missing[1]))
        if not alike or status not in (400, 404, 409) or (status == 400 and f'"{field.name}"' not in said):
            wrong.append((field.method, field.address, field.name, foreign, missing))
        tried += 1
    assert not wrong, "\n".join(map(str, wrong))
    assert tried > 35


def test_as_the_keys_of_an_actions_ratings(full_study, admin):
    ours, theirs = full_study(), full_study(text="Theirs", rulebase="theirs")
    ratings, action = {str(theirs["failure-mode"][0]): sod(1, 1, 1)}, f"actions/{ours['action'][0]}/"
    assert "targets" in admin.edit(action, 400, targets=ratings)
    assert "targets" in admin.post(
        f"failure-modes/{ours['failure-mode'][0]}/actions/", {"title": "A", "targets": ratings}, 400
    )
    assert "ratings" in admin.post(
        f"{action}close/", {"version": admin.get(action)["version"], "ratings": ratings}, 400
    )
    admin.patch(f"meetings/{ours['meeting'][0]}/participants/{theirs['participant'][1]}/", {"removed": True}, 404)


def test_on_every_page_and_in_every_form(full_study, admin):
    theirs, ours = full_study(text="Theirs", rulebase="theirs"), full_study()
    admin.edit("rulebases/theirs/", description="")
    foreign = {name: theirs[kind][0] for name, kind in KINDS.items()}
    query = "&".join(f"{name}={pk}" for name, pk in foreign.items())
    before, pages = admin.get(f"systems/{theirs['system'][0]}/")["revision"], addresses(ours)
    for name, (subject, methods) in routes.ROUTES.items():
        if name.startswith("api:") or subject not in (
            "system",
            "meeting",
            "revision",
            "matrix",
            *KINDS.values(),
            "event",
        ):
            continue
        if "GET" in methods:
            response = admin.browser.get(f"{pages[name]}&{query}")
            own_part = response.text.partition("<main")[2]
            assert (name, response.status_code < 500, "Theirs" in own_part and not name.startswith("copy-")) == (
                name,
                True,
                False,
            )
        if "POST" in methods:
            shown = admin.html(pages[name]) if "GET" in methods else ""
            body = form_values(shown) if 'class="field' in shown else {}
            with transaction.atomic():
                response = admin.browser.post(reverse(name, args=ours[subject]), body | foreign | {"text": "New"})
                assert (name, response.status_code < 500, crossings()) == (name, True, [])
                assert admin.get(f"systems/{theirs['system'][0]}/")["revision"] == before
                transaction.set_rollback(True)


def crossings():
    """The foreign keys that lead from one system's rows into another's."""
    path = {part.model: part.system_lookup for part in registry.system_tables() if part.model is not System}
    return [
        (model, key.name)
        for model in (Element, FailureMode, AgendaItem, Event, Cause, ModeLink, ActionLink, Action, LifeStudy)
        for key in model._meta.fields
        if key.related_model in path
        and model.objects.exclude(**{key.name: None})
        .exclude(**{path[model]: F(f"{key.name}__{path[key.related_model]}")})
        .exists()
    ]
