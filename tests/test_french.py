import io
import json
import re
from html.parser import HTMLParser

import openpyxl
import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import translation

from fmeca.domain.actions.tasks import remind
from fmeca.domain.imports import jobs
from fmeca.models import FailureMode, Import, Method, System
from fmeca.web.number_fields import NumberField
from tests.full_study import addresses
from tests.support import EXAMPLES, ROOT, Guest, import_file, read_rows, sod
from tools import catalogue

[PO] = catalogue.CATALOGUES
FRENCH = {"Accept-Language": "fr-DZ,fr;q=0.9,en;q=0.5"}


@pytest.fixture(scope="module")
def french():
    return catalogue.read(PO)


def test_every_message_is_translated_and_compiled(french):
    assert catalogue.untranslated(french) == []
    assert PO.with_suffix(".mo").read_bytes() == catalogue.compiled(french), "Run `make messages`."


def test_each_message_names_the_files_that_use_it(french):
    for message in filter(lambda message: message.id, french):
        files = [name for name, __ in message.locations]
        assert files, f"{message.id!r} names no file. Run `make messages`."
        assert [name for name in files if not (ROOT / name).is_file()] == [], "Run `make messages`."


def test_a_translation_keeps_its_placeholders(french):
    def marks(text):
        return sorted(re.findall(r"%\(\w+\)[sd]|%%|</?\w+", text))

    for message in filter(lambda message: message.id, french):
        pairs = zip(message.id, message.string, strict=True) if message.pluralizable else [(message.id, message.string)]
        for source, target in pairs:
            assert (
                set(marks(source))
                <= set(marks(target))
                <= set(marks(" ".join(message.id if message.pluralizable else [source])))
            )


class Parts(HTMLParser):
    """What a person reads, and what only the browser reads."""

    READ = {"title", "aria-label", "placeholder", "alt", "label", "data-wording", "data-confirm"}

    def __init__(self, html):
        super().__init__()
        self.texts, self.attributes, self.in_code = [], [], False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.in_code = tag in ("code", "pre", "script")
        self.texts += [value for name, value in attributes if name in self.READ and value]
        self.attributes += [(tag, name, value or "") for name, value in attributes if name not in self.READ]

    def handle_endtag(self, tag):
        self.in_code = False

    def handle_data(self, data):
        if not self.in_code:
            self.texts.append(data)


def test_no_template_holds_a_word_that_is_not_marked():
    everywhere = {"FMECA", "Workbench", "MTBF", "MTTR", "Laplace", "Crow", "AMSAA"}
    settings = r"\{% block (?:width|form_class|body_class|live) %\}.*?\{% endblock %\}"
    marked = r"\{% blocktranslate.*?endblocktranslate %\}|\{#.*?#\}|\{%.*?%\}|\{\{.*?\}\}"
    for path in (ROOT / "templates").rglob("*.*"):
        left = Parts(re.sub(f"{settings}|{marked}", " ", path.read_text(), flags=re.S)).texts
        assert (path.name, set(re.findall(r"[A-Za-z]{3,}", " ".join(left))) - everywhere) == (path.name, set())


@pytest.mark.sweep
def test_every_page_is_french_and_no_decimal_comma_reaches_the_markup(full_study, admin, french):
    study = full_study(text="Saisi")
    admin.edit(f"systems/{study['system'][0]}/", methods=Method.values)
    english = {m.id for m in french if isinstance(m.id, str) and m.id != m.string} - {
        m.string for m in french if isinstance(m.id, str)
    }
    typed = {cell for row in read_rows(EXAMPLES / "crusher.csv") for cell in row.values() if len(cell) > 3}
    typed = sorted(typed | {"General", "Port of Spain", "Isle of Man"}, key=len, reverse=True)
    users_text = re.compile("|".join(map(re.escape, typed)))
    left, commas = set(), set()
    for name, address in addresses(study).items():
        response = admin.browser.get(address, follow=True, headers=FRENCH)
        if not response["Content-Type"].startswith("text/html") or name in ("api-docs", "mode-notes"):
            continue
        assert (name, '<html lang="fr">' in response.text) == (name, True)
        page, suspects = Parts(response.text), set()
        for tag, attribute, value in page.attributes:
            if attribute == "data-figure":
                page.texts += re.findall(
                    r'"(?:text|name)": "([^"]+)"', json.dumps(json.loads(value), ensure_ascii=False)
                )
            elif re.search(r"\d,\d", value) and (tag, attribute) != ("input", "value"):
                suspects.add((tag, attribute, value))
        if suspects:  # such as a matrix's "row,column", which English has too
            in_english = Parts(admin.browser.get(address, follow=True).text).attributes
            commas |= {(name, *found) for found in suspects - set(in_english)}
        boxes = re.findall(r'<input[^>]*type="(?:number|range)"[^>]*>', response.text)
        assert (name, [box for box in boxes if re.search(r'\d,\d|"number".*step="(any|0\.)', box)]) == (name, [])
        for text in (" ".join(users_text.sub("", text).split()) for text in page.texts):
            if text.rstrip(" :") in english - {""} or re.search(r"\b(the|and|of|with|is|not|from|this)\b", text, re.I):
                left.add((name, text))
    left.discard(("rulebase", "FRPN :"))  # its history holds the name that the output had before it was renamed
    assert not left, "\n".join(map(str, sorted(left)))
    assert not commas, "\n".join(map(str, sorted(commas)))


def test_the_trades_own_terms(crusher, facilitator):
    facilitator.patch("me/", {"language": "fr"})
    shown = facilitator.reads(f"/systems/{crusher.pk}/scales/") + facilitator.reads(f"/systems/{crusher.pk}/report/")
    assert [term for term in ("AMDEC", "Gravité", "Fréquence", "Non-détection") if term not in shown] == []
    assert "criticité" in facilitator.reads(f"/systems/{crusher.pk}/settings/").lower()


def test_guests_follow_their_browser_and_tokens_no_profile(facilitator, system, mode):
    meeting = facilitator.post(f"systems/{system.pk}/meetings/", {"title": "A", "agenda": [mode.pk]}, 201)
    phone = Guest(meeting).browser
    assert "Gravité" in phone.get(f"/meetings/{meeting['id']}/vote/", headers=FRENCH).text
    assert "Severity" in phone.get(f"/meetings/{meeting['id']}/vote/", headers={"Accept-Language": "de,en-US"}).text
    assert "Mot de passe" in Client().get("/sign-in/", headers=FRENCH).text

    facilitator.submit("/account/", language="fr")
    path = f"/api/v1/systems/{system.pk}/export/?format=csv"
    assert "Gravité" in facilitator.browser.get(path).content.decode()
    assert "Severity" in facilitator.api.get(path).content.decode()
    facilitator.submit("/account/", language="en-gb")
    assert "Severity" in facilitator.browser.get(path, headers=FRENCH).content.decode()


def test_a_meeting_is_in_each_persons_time_zone_and_the_log_in_the_plants(facilitator, expert, system, mode, settings):
    settings.TIME_ZONE = "Africa/Algiers"
    facilitator.submit("/account/", language="fr", time_zone="America/Toronto")
    assert "time_zone" in expert.patch("me/", {"time_zone": "../etc/passwd"}, 400)
    meeting = facilitator.submit(f"/systems/{system.pk}/meetings/new/", title="Revue", starts_at="03/02/2150 09:30").url
    assert "mardi 3 février 2150, 09:30" in facilitator.reads(meeting)
    assert "Tuesday 3 February 2150, 15:30" in expert.reads(meeting)

    facilitator.submit(
        f"/systems/{system.pk}/events/new/",
        element=mode.element_id,
        start="01/02/2024 08:00",
        end="01/02/2024 09:00",
        cost="1 250,50",
    )
    [event] = facilitator.get(f"systems/{system.pk}/events/")["results"]
    assert (event["start"], event["cost"]) == ("2024-02-01T08:00:00+01:00", 1250.5)
    assert "08:00" in facilitator.reads(f"/systems/{system.pk}/events/")


@pytest.mark.parametrize(
    ("language", "typed", "read"),
    [
        *(
            (language, typed, 0.5)
            for language in ("fr", "en-gb")
            for typed in ("0,5", "0.5", " ,5", "0,500", "0.500", "5e-1")
        ),
        *(("fr", typed, 1250.5) for typed in ("1 250,5", "1\u202f250,50", "1.250,5", "1,250.5")),
        ("fr", "12,50 €", 12.5),
        ("fr", "1,250", 1.25),
        ("en-gb", "1.250", 1.25),
        ("en-gb", "1,250,000", 1_250_000),
        ("en-gb", "1,250", "two ways"),
        ("fr", "1.250", "deux"),
        ("en-gb", "1,2,5", "Enter a number"),
        ("en-gb", "1 2", "Enter a number"),
    ],
)
def test_a_typed_number_is_read_or_refused_but_never_guessed(language, typed, read):
    with translation.override(language):
        if isinstance(read, str):
            with pytest.raises(ValidationError, match=read):
                NumberField().clean(typed)
        else:
            assert NumberField().clean(typed) == read


@pytest.mark.sweep
def test_saving_a_french_form_untouched_changes_nothing(full_study, admin):
    study = full_study()
    admin.edit(f"tasks/{study['task'][0]}/", duration=1.125)
    admin.patch("me/", {"language": "fr"})
    pages, before = addresses(study), admin.get(f"systems/{study['system'][0]}/")["revision"]
    for name in (
        "settings",
        "edit-task",
        "edit-event",
        "edit-life",
        "edit-member",
        "edit-action",
        "edit-failure-mode",
        "edit-wording",
        "observation",
    ):
        admin.submit(pages[name])
        assert (name, admin.get(f"systems/{study['system'][0]}/")["revision"]) == (name, before)


@pytest.mark.parametrize("query", ["format=xlsx", "format=csv&semicolons=true"])
@pytest.mark.sweep
def test_a_french_export_comes_back_unchanged(query, full_study, admin):
    system = System.objects.get(pk=full_study()["system"][0])
    admin.edit(f"systems/{system.pk}/", methods=Method.values)
    further = {"severity_number": 3, "probability_number": 2, "severity_class": "II", "probability_level": "B"}
    further |= {f"{name}_factor": 2 for name in ("frequency", "protection", "downtime", "scrap", "safety")}
    figures = {"effect_probability": 0.5, "mode_ratio": 0.25, "failure_rate": 7.2e-6, "operating_hours": 1000.5}
    admin.edit(f"failure-modes/{system.failure_modes.last().pk}/", other_ratings=further, **figures)
    content = admin.api.get(f"/api/v1/systems/{system.pk}/export/?{query}", headers=FRENCH).content
    again = import_file(admin, system, content)
    assert (again["added"], again["differences"], again["unchanged"]) == (0, [], 16)

    other = System(pk=admin.post("systems/", {"name": "New"}, 201)["id"])
    admin.edit(f"systems/{other.pk}/", methods=admin.get(f"systems/{system.pk}/")["methods"])
    import_file(admin, other, content)
    exports = [admin.api.get(f"/api/v1/systems/{s.pk}/failure-modes/").json()["results"] for s in (system, other)]
    compared = ("ref", "subset", "element", *FailureMode.TEXTS, *sod(0, 0, 0), "other_ratings", *figures)
    assert [[row[name] for name in compared] for row in exports[0]] == [
        [row[name] for name in compared] for row in exports[1]
    ]
    if "xlsx" in query:
        book = openpyxl.load_workbook(io.BytesIO(content))
        assert "Classement" in book.sheetnames
        body = {"file": SimpleUploadedFile("log.xlsx", content), "sheets": [book.sheetnames[-2]]}
        log = admin.call("post", f"systems/{system.pk}/events/import/", body, format="multipart")
        assert (log["added"], log["unchanged"]) == (0, 6)


@pytest.mark.sweep
def test_a_revision_reads_and_compares_in_either_language(full_study, admin):
    [system] = full_study()["system"]
    admin.patch("me/", {"language": "fr"})
    admin.submit(f"/systems/{system}/revisions/", name="Rév. B")
    revision = admin.get(f"systems/{system}/revisions/")["results"][0]["id"]
    assert admin.get(f"revisions/{revision}/")["content"]["study"]["criteria"][0]["name"] == "Severity"
    assert "Gravité" in admin.reads(f"/revisions/{revision}/")
    for headers in ({}, FRENCH):
        assert admin.api.get(f"/api/v1/revisions/{revision}/compare/", headers=headers).json()["results"] == []


def test_a_file_imported_in_two_languages_is_there_once(facilitator, system):
    content = b"Failure mode,S,O,D\nLeak,7,2,3"
    facilitator.api.credentials(HTTP_ACCEPT_LANGUAGE="fr")
    import_file(facilitator, system, content)
    facilitator.api.credentials()
    assert import_file(facilitator, system, content)["added"] == 0
    assert system.elements.get().name == "Général"


def test_a_worker_words_its_report_in_the_askers_language(facilitator, system):
    content = b"Failure mode,S,O,D\nLeak,7,2,3\nWear,11,2,3"
    job = Import.objects.create(system=system, user=facilitator.user, content=content, state="running", language="fr")
    jobs.work_on_import(job.pk)
    assert "Gravité" in facilitator.get(f"imports/{job.pk}/")["errors"][0]


def test_the_reminder_is_in_its_readers_language(full_study, outsider, settings, mailoutbox):
    full_study()
    settings.MAIL_ENABLED = True
    outsider.patch("me/", {"email": "owner@example.org", "language": "fr"})
    remind()
    assert "31 janvier 2020" in mailoutbox[0].body
    assert "due" not in mailoutbox[0].subject
