"""A study with something in every table, made through the API, and the address of every page that shows it."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests import routes
from tests.support import EXAMPLES, Caller, sod


class InProcess:
    """The two calls of an Installation, without a server."""

    def api(self, token, method, path, body=None):
        return self._checked(getattr(Caller(token).api, method.lower())(f"/api/v1/{path}", body))

    def upload(self, token, path, content):
        body = {"file": SimpleUploadedFile("sheet.csv", content)}
        return self._checked(Caller(token).api.post(f"/api/v1/{path}", body, format="multipart"))

    def _checked(self, response):
        assert response.status_code < 300, response.content
        return json.loads(response.content) if response.content else None


def build(site, token, expert_token, text="Made up for a test", rulebase="ours"):
    """Whatever a person can type holds `text`. Gives what each kind of address in tests.routes points at."""

    def call(method, path, body=None, as_=token):
        return site.api(as_, method, path, body)

    def add(path, **body):
        return call("POST", path, body)["id"]

    def edit(path, **values):
        return call("PATCH", path, {"version": call("GET", path)["version"], **values})

    def texts(*names):
        return dict.fromkeys(names, text)

    expert = call("PATCH", "me/", texts("full_name"), expert_token)
    call("POST", "rulebases/", {"name": rulebase, "copy_of": "tebessa", **texts("description")})
    draft = call("GET", f"rulebases/{rulebase}/")["draft"]
    draft["inputs"][0]["terms"][0]["name"] = draft["outputs"][0]["name"] = " ".join(text.split())[:60]
    version = edit(f"rulebases/{rulebase}/", draft=draft)["version"]
    call("POST", f"rulebases/{rulebase}/publish/", {"version": version, **texts("note")})
    system = add("systems/", rulebase=rulebase, threshold=450.5, **texts("name", "operating_context", "source"))
    home = f"systems/{system}/"
    imported = site.upload(token, f"{home}import/", (EXAMPLES / "crusher.csv").read_bytes())["id"]
    member = add(f"{home}members/", username=expert["username"], weight=1.5, **texts("department"))
    criterion = call("GET", f"{home}criteria/")["results"][2]["id"]
    edit(f"criteria/{criterion}/", levels={"5": text})
    subset = add(f"{home}subsets/", name=text)
    element = add(f"{home}elements/", subset_id=subset, **texts("name", "code", "location", "maker", "model"))
    described = texts("function", "functional_failure", "failure_mode", "cause", "effect", "detection_method", "notes")
    mode = add(f"{home}failure-modes/", element_id=element, ref=text[:40], **described, **sod(10, 7.5, 9))
    second, third = (row["id"] for row in call("GET", f"{home}failure-modes/")["results"][:2])
    row = f"failure-modes/{mode}/"
    edit(row, **texts("recommended_action", "reason"))
    for who, ratings in ((token, sod(9, 7, 8.5)), (expert_token, sod(4, 7, 9))):
        call("PUT", f"{row}my-rating/", ratings | texts("comment"), who)

    def hold_meeting(agenda):
        meeting = call("POST", f"{home}meetings/", {"agenda": agenda, **texts("title", "location")})
        guest = call("POST", "meetings/join/", {"code": meeting["join_code"], **texts("name", "department")}, None)
        path, first = f"meetings/{meeting['id']}/", {"failure_mode": agenda[0], "round": 1}
        for who, ratings in ((guest["token"], sod(10, 3, 9)), (expert_token, sod(10, 8, 8))):
            call("PUT", f"{path}vote/", first | ratings | texts("comment"), who)
        call("POST", f"{path}reveal/", first)
        return meeting["id"], path, first

    ended, path, first = hold_meeting([mode, second])
    call("POST", f"{path}decide/", first | sod(10, 7.5, 9) | texts("reason", "settled_by"))
    call("POST", f"{path}park/", {"failure_mode": second, "round": 1, **texts("note")})
    planned = {"due": "2020-01-31", "owner": expert["username"], "budget": 1250.5, "target": {"occurrence": 3}}
    action = add(f"{row}actions/", meeting=ended, **planned, **texts("title", "description"))
    call("POST", f"{path}end/")
    live, path, __ = hold_meeting([mode, third])
    closed = add(f"failure-modes/{third}/actions/", title=text, budget=80)
    report = {"version": 1, "actual_cost": 99.5, "hours": 1.5, **texts("done_by", "work_done", "parts_used")}
    call("POST", f"actions/{closed}/close/", report)
    add(f"actions/{action}/comments/", text=text)
    call("PUT", f"failure-modes/{second}/acceptance/", {"until": "2150-01-01", **texts("reason", "accepted_by")})
    call("POST", f"{home}costs/", {"year": 2020, "total": 10_000.5})

    for day in ("01-05", "02-11", "03-02", "04-27", "05-19", "07-30"):
        times = {"start": f"2024-{day}T08:00Z", "end": f"2024-{day}T10:30Z", "repair_hours": 1.5, "cost": 310.25}
        event = add(f"{home}events/", element=element, failure_mode=mode, **times, **texts("crew", "description"))
    site.upload(token, f"{home}events/import/", b"Element,Downtime (h),Failures\nBelt,12.5,3\nFan,4,2")
    site.upload(token, f"{home}events/import/", b"Element,Time to failure (h)\nPump,120\nPump,340.5\nPump,410")
    edit(f"elements/{element}/life/settings/", planned_cost=100.5, failure_cost=900)
    cause = add(f"{home}causes/", text=text, failure_mode=mode)
    add(f"{home}causes/", text=text, failure_mode=mode, parent=cause, is_root=True)
    add(f"{home}causes/", text=text)
    link = add(f"{row}links/", leads_to=second)
    answers = {"servicing": {"applies": False, "reason": text}, "inspection": {"applies": True, "reason": text}}
    consequences = {"evident": True, "safety": False, "operational": True}
    call("PUT", f"{row}rcm/", consequences | {"answers": answers} | texts("performance_standard"))
    timed = {"task_type": "inspection", "basis": "pf_interval", "pf_interval": 15, "time_to_act": 2.5, "duration": 0.5}
    task = add(f"{row}tasks/", **timed, **texts("title", "trade", "parts", "reason"))
    revision = add(f"{home}revisions/", **texts("name", "note"))
    edit(row, detection=8)
    return {
        None: [],
        "system": [system],
        "criterion": [criterion],
        "member": [member],
        "subset": [subset],
        "element": [element],
        "failure-mode": [mode],
        "meeting": [live],
        "ended meeting": [ended],
        "participant": [live, call("GET", path)["participants"][0]["id"]],
        "action": [action],
        "revision": [revision],
        "matrix": [system, "severity-occurrence"],
        "import": [imported],
        "import profile": [add(f"imports/{imported}/profile/", name=text)],
        "rulebase": [rulebase],
        "version": [rulebase, 1],
        "variable": [rulebase, 0],
        "event": [event],
        "cause": [cause],
        "mode link": [link],
        "task": [task],
        "user": [expert["id"]],
        "invitation": [add(f"{home}invitations/", **texts("label", "department"))],
        "token": [add("tokens/", name=text)],
    }


def addresses(study, api=False):
    """By route name, for each page or each API route that can be read."""
    found = {
        name: f"{reverse(name, args=study[subject])}?{routes.QUERIES.get(name, '')}"
        for name, (subject, methods) in routes.ROUTES.items()
        if methods.get("GET", routes.OFF) != routes.OFF and subject in study and name.startswith("api:") == api
    }
    minutes = "api:meeting-minutes" if api else "minutes"
    found[f"{minutes} at the end"] = reverse(minutes, args=study["ended meeting"])
    return {name: address for name, address in found.items() if name != "api-schema"}
