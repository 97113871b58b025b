"""Every route, with every role and every method."""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from fmeca.domain.accounts import changes
from fmeca.domain.accounts.tokens import create_token
from fmeca.domain.teams import invitations
from fmeca.models import HistoryEntry, System
from tests import routes
from tests.support import Caller, Guest, import_file, sod

SECRET = "Zirconium"
TEAM = {"viewer", "expert", "facilitator", "admin"}
STRANGERS = {"outsider", "former member"}
NO_ACCOUNT = {"anonymous", "guest", "guest of another meeting"}
ALLOWED = {
    routes.PUBLIC: TEAM | STRANGERS | NO_ACCOUNT,
    routes.OFF: set(),
    routes.USER: TEAM | STRANGERS,
    routes.VIEW: TEAM,
    routes.RATE: {"expert", "facilitator"},
    routes.RATE_OR_ADMIN: {"expert", "facilitator", "admin"},
    routes.EDIT: {"facilitator", "admin"},
    routes.OWNER: {"facilitator"},
    routes.ADMIN: {"admin"},
    routes.AUTHOR: {"facilitator", "admin"},
    routes.SEAT: TEAM | {"guest"},
    routes.VOTE: {"expert", "facilitator", "guest"},
    routes.CHAIR: {"facilitator", "admin"},
}


def route_names(resolver, prefix=""):
    for entry in resolver.url_patterns:
        if isinstance(entry, URLResolver):
            yield from route_names(entry, f"{entry.namespace}:" if entry.namespace else prefix)
        else:
            yield f"{prefix}{entry.name}"


def test_every_route_is_listed():
    assert sorted(route_names(get_resolver())) == sorted(routes.ROUTES)


@pytest.fixture
def addresses(facilitator, admin, outsider, expert, system, mode):
    """What each kind of address points at. All of it belongs to one system, whose texts hold SECRET."""
    facilitator.edit(f"systems/{system.pk}/", name=f"{SECRET} mill")
    facilitator.edit(f"failure-modes/{mode.pk}/", failure_mode=f"{SECRET} dust", **sod(9, 5, 5))
    expert.put(f"failure-modes/{mode.pk}/my-rating/", sod(3, 4, 5))
    meeting, other = (
        facilitator.post(f"systems/{system.pk}/meetings/", {"title": SECRET, "agenda": [mode.pk]}, 201)
        for _ in range(2)
    )
    guests = {"guest": Guest(meeting), "guest of another meeting": Guest(other)}
    facilitator.post("rulebases/", {"name": "ours"}, 201)
    facilitator.post("rulebases/ours/publish/", {"version": 1}, 201)
    stop = {"element": mode.element_id, "start": "2024-01-01T08:00Z", "end": "2024-01-01T09:00Z", "crew": SECRET}
    task = {"title": SECRET, "task_type": "discard", "interval": 7}
    second = facilitator.post(
        f"systems/{system.pk}/failure-modes/", {"subset": "A", "element": "B", "failure_mode": SECRET}, 201
    )["id"]
    job = import_file(facilitator, system, f"Failure mode,S,O,D\n{SECRET},7,2,3", preview=True)["id"]
    return guests | {
        "task": [facilitator.post(f"failure-modes/{mode.pk}/tasks/", task, 201)["id"]],
        "cause": [facilitator.post(f"systems/{system.pk}/causes/", {"text": SECRET}, 201)["id"]],
        "mode link": [facilitator.post(f"failure-modes/{mode.pk}/links/", {"leads_to": second}, 201)["id"]],
        "event": [facilitator.post(f"systems/{system.pk}/events/", stop, 201)["id"]],
        "action": [
            facilitator.post(f"failure-modes/{mode.pk}/actions/", {"title": SECRET, "due": "2020-01-31"}, 201)["id"]
        ],
        "revision": [facilitator.post(f"systems/{system.pk}/revisions/", {"name": SECRET}, 201)["id"]],
        "matrix": [system.pk, "severity-occurrence"],
        "import": [job],
        "import profile": [facilitator.post(f"imports/{job}/profile/", {"name": SECRET}, 201)["id"]],
        "rulebase": ["ours"],
        "version": ["ours", 1],
        "variable": ["ours", 0],
        "meeting": [meeting["id"]],
        "participant": [meeting["id"], facilitator.get(f"meetings/{meeting['id']}/")["participants"][0]["id"]],
        None: [],
        "reset link": changes.make_reset_link(actor=None, user=outsider.user).split("/")[-3:-1],
        "invitation link": invitations.invite_to_installation(actor=admin.user)[1].split("/")[-2:-1],
        "invitation": [invitations.invite_to_team(actor=facilitator.user, system=system)[0].pk],
        "token": [create_token(user=facilitator.user, name="spare")[0].pk],
        "user": [outsider.user.pk],
        "system": [system.pk],
        "criterion": [system.criteria.first().pk],
        "member": [expert.membership.pk],
        "subset": [mode.element.subset_id],
        "element": [mode.element_id],
        "failure-mode": [mode.pk],
    }


def address_of(name, arguments):
    return f"{reverse(name, args=arguments)}?{routes.QUERIES.get(name, '')}"


def refusal(role, level, name):
    if level == routes.OFF:
        return 404
    if name == "phone":
        return 404  # a page that offers both ways in
    if "guest" in role and level in (routes.SEAT, routes.VOTE, routes.CHAIR):
        return 403 if role == "guest" else 404
    if role in NO_ACCOUNT:
        return 401 if name.startswith("api:") else "sign in"
    if level in (routes.ADMIN, routes.AUTHOR):
        return 403
    return 404 if level == routes.OWNER or role in STRANGERS else 403


def attempt(client, method, address):
    """The outcome, what was shown, and whether anything was written. Whatever was written is undone."""
    before = HistoryEntry.objects.count(), list(System.objects.values_list("revision"))
    cookies = client.cookies.copy()
    client.cookies = type(client.cookies)({name: morsel.value for name, morsel in cookies.items()})
    with transaction.atomic():
        response = client.generic(method, address)
        wrote = before != (HistoryEntry.objects.count(), list(System.objects.values_list("revision")))
        transaction.set_rollback(True)
    client.cookies = type(client.cookies)(cookies)
    to_sign_in = response.status_code == 302 and response.url.startswith("/sign-in/?next=")
    return "sign in" if to_sign_in else response.status_code, response.getvalue().decode(errors="replace"), wrote


@pytest.mark.parametrize(
    "role",
    [
        role if role == "expert" else pytest.param(role, marks=pytest.mark.sweep)
        for role in sorted(ALLOWED[routes.PUBLIC])
    ],
)
def test_every_route_with_a_role(role, request, addresses, facilitator, member):
    if role == "anonymous":
        api, browser = Caller().api, Client()
    elif "guest" in role:
        api, browser = addresses[role].api, addresses[role].browser
    else:
        person = member("former") if role == "former member" else request.getfixturevalue(role)
        if role == "former member":
            facilitator.delete(f"members/{person.membership.pk}/")
        api, browser = person.api, person.browser
    wrong = []
    for name, (subject, levels) in routes.ROUTES.items():
        is_api = name.startswith("api:")
        for method in ("GET", "POST", "PUT", "PATCH", "DELETE") if is_api else ("GET", "POST"):
            outcome, shown, wrote = attempt(api if is_api else browser, method, address_of(name, addresses[subject]))
            level = levels.get(method)
            if level is None:
                right = outcome in (405, 401, "sign in") and not wrote
            elif role in ALLOWED[level]:
                right = outcome in ((200, 302) if method == "GET" else (200, 201, 204, 302, 400, 409))
                right = right and not (method == "GET" and wrote)
            else:
                right = outcome == refusal(role, level, name) and not wrote
            if not right or (SECRET in shown and role not in TEAM and (role, level) != ("guest", routes.SEAT)):
                wrong.append((name, method, outcome))
    assert wrong == []


def test_a_read_only_token_changes_nothing(addresses, admin):
    api = Caller(create_token(user=admin.user, name="dashboard", read_only=True)[1]).api
    for name, (subject, levels) in routes.ROUTES.items():
        for method, level in levels.items():
            if name.startswith("api:") and level != routes.PUBLIC:
                outcome, _, wrote = attempt(api, method, address_of(name, addresses[subject]))
                expected = (
                    403 if method != "GET" else 200 if "admin" in ALLOWED[level] else refusal("admin", level, name)
                )
                assert (name, method, outcome, wrote) == (name, method, expected, False)


def test_a_hidden_system_looks_like_a_missing_one(outsider, system):
    assert outsider.get(f"systems/{system.pk}/", 404) == outsider.get(f"systems/{system.pk + 1}/", 404)


def test_the_openapi_document_is_valid_and_has_no_warnings(command, tmp_path):
    command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
    assert "/api/v1/systems/{id}/rankings/" in (tmp_path / "schema.yml").read_text()


@pytest.mark.sweep
def test_the_full_study_has_something_for_every_kind_of_address(full_study):
    """The sweeps would otherwise pass over those routes in silence."""
    kinds = {subject for subject, __ in routes.ROUTES.values()}
    assert kinds - full_study().keys() == {"reset link", "invitation link"}
