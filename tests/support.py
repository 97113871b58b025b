import csv
import re
from datetime import timedelta
from functools import cached_property
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from benchmarks.installation import PASSWORD
from fmeca.core.http import guest_cookie
from fmeca.domain.accounts.changes import create_account
from fmeca.domain.accounts.tokens import create_token

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "fmeca" / "examples"
DATA = ROOT / "tests" / "data"
LOGS = DATA / "logs"


def read_rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


CRUSHER = {row["ref"]: row for row in read_rows(DATA / "crusher-expected.csv")}


def sod(severity, occurrence, detection):
    return {"severity": severity, "occurrence": occurrence, "detection": detection}


def day(offset):
    return str(timezone.localdate() + timedelta(offset))


class Caller:
    """Calls the REST API with a token, and checks the status."""

    def __init__(self, token=None):
        self.api = APIClient(headers={"Authorization": f"Bearer {token}"} if token else {})

    def call(self, method, path, body=None, status=200, **options):
        response = getattr(self.api, method)(f"/api/v1/{path}", body, **options)
        assert response.status_code == status, response.content
        return response.json() if response.content else None

    def get(self, path, status=200):
        return self.call("get", path, None, status)

    def post(self, path, body=None, status=200):
        return self.call("post", path, body, status)

    def put(self, path, body, status=200):
        return self.call("put", path, body, status)

    def patch(self, path, body, status=200):
        return self.call("patch", path, body, status)

    def delete(self, path, status=204):
        return self.call("delete", path, None, status)

    def edit(self, path, status=200, /, **values):
        """A PATCH from the current version."""
        return self.patch(path, {"version": self.get(path)["version"], **values}, status)

    def ranking(self, system, query=""):
        answer = self.get(f"systems/{system.pk}/rankings/?{query}")
        assert answer["stale"] is False
        return {row["ref"]: row for row in answer["results"]}


class Person(Caller):
    def __init__(self, name, **values):
        self.user = create_account(username=name, password=PASSWORD, **values)
        self.token = create_token(user=self.user, name="tests", read_only=False)[1]
        super().__init__(self.token)

    @cached_property
    def browser(self):
        client = Client()
        client.force_login(self.user, "django.contrib.auth.backends.ModelBackend")
        return client

    def html(self, path):
        response = self.browser.get(path)
        assert response.status_code == 200
        return response.text

    def reads(self, path):
        return text_of(self.html(path))

    def submit(self, path, status=302, page=None, **typed):
        """Fills in the page's main form as a browser would: what is not typed keeps the value shown."""
        response = self.browser.post(path, form_values(page or self.html(path)) | typed)
        assert response.status_code == status, text_of(response.text)
        return response


class Guest(Caller):
    def __init__(self, meeting, name="Visitor", **values):
        token = Caller().post("meetings/join/", {"code": meeting["join_code"], "name": name, **values}, 201)["token"]
        super().__init__(token)
        self.browser = Client()
        self.browser.cookies[guest_cookie(meeting["id"])] = token


def import_file(person, system, content, status=200, name="sheet.csv", **fields):
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return person.call("post", f"systems/{system.pk}/import/", {"file": file, **fields}, status, format="multipart")


def text_of(html):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", html)).split())


class _Inputs(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select, self.textarea = {}, None, None

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name = attributes.get("name")
        if tag == "input" and name and attributes.get("type") != "file":
            if attributes.get("type") not in ("radio", "checkbox"):
                self.values[name] = attributes.get("value", "")
            elif "checked" in attributes:
                self.values[name] = attributes.get("value", "on")
        elif tag == "select":
            self.select = name
        elif tag == "option" and self.select and ("selected" in attributes or self.select not in self.values):
            self.values[self.select] = attributes["value"]
        elif tag == "textarea":
            self.textarea, self.values[name] = name, ""

    def handle_data(self, data):
        if self.textarea:
            self.values[self.textarea] += data.removeprefix("\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.select = self.textarea = None


def input_values(form):
    parser = _Inputs()
    parser.feed(form)
    return parser.values


def form_values(html):
    forms = re.findall(r"<form[^>]*>.*?</form>", html, re.S)
    return input_values(next(form for form in forms if 'class="field' in form))
