"""The limits that the manual states. Those of a meeting and of a .fis file are tested beside them."""

import io
from zipfile import ZIP_STORED, ZipFile

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.test import Client

from fmeca.core import limits
from fmeca.models import FailureMode
from fmeca.tabular.readers import read_workbook
from tests.security.inputs import api_inputs
from tests.support import Caller, import_file

HEADER = "Failure mode,S,O,D\n"


@pytest.mark.sweep
def test_no_text_of_the_api_takes_more_than_10000_characters(full_study, admin):
    texts = [field for field in api_inputs(admin, full_study()) if field.in_body and field.kind == "string"]
    answers = [(field.address, field.name, *field.answer_to("x" * 10_001)) for field in texts]
    assert [answer for answer in answers if answer[2] != 400 or f'"{answer[1]}"' not in answer[3]] == []
    assert len(answers) > 150


def test_a_text_of_10000_characters_is_kept_and_a_longer_one_in_a_file_is_refused(facilitator, system, mode):
    assert len(facilitator.edit(f"failure-modes/{mode.pk}/", cause="é" * 10_000)["cause"]) == 10_000
    assert "10,000" in import_file(facilitator, system, f"{HEADER}{'x' * 10_001},1,2,3", 400)["file"][0]


@pytest.mark.parametrize(
    "path", ["systems/{}/import/", "systems/{}/events/import/", "systems/whole/", "rulebases/import/"]
)
def test_an_upload_over_25_mb(path, admin, system):
    body = {"file": SimpleUploadedFile("big", b"x" * (25 * 2**20 + 1))} | ({"name": "big"} if "rule" in path else {})
    assert " MB" in admin.call("post", path.format(system.pk), body, 400, format="multipart")["file"][0]


def test_a_workbook_that_unpacks_to_over_250_mb():
    with ZipFile(file := io.BytesIO(), "w", ZIP_STORED) as book:
        book.writestr("xl/workbook.xml", b" " * 8 * 2**20)
        book.filelist[0].file_size = 250 * 2**20 + 1
    with pytest.raises(ValidationError, match="unpacks to 250 MB"):
        read_workbook(file.getvalue())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER + "a,1,2,3\n" * 100_001, "more than 100,000 rows"),
        ("Failure mode,S,O,D" + ",x" * 197 + "\na,1,2,3", "more than 200"),
    ],
    ids=["rows", "columns"],
)
@pytest.mark.sweep
def test_a_file_with_too_many(content, message, command):
    with pytest.raises(CommandError, match=message):
        command("rank", content.encode())


def test_every_way_of_adding_failure_modes_stops_at_the_limit(facilitator, system, mode, monkeypatch):
    assert limits.FAILURE_MODES == 100_000
    monkeypatch.setattr(limits, "FAILURE_MODES", 1)
    copy = {"name": "Copy", "to_subset": mode.element.subset_id}
    for refusal in (
        facilitator.post(
            f"systems/{system.pk}/failure-modes/", {"element_id": mode.element_id, "failure_mode": "A"}, 400
        ),
        facilitator.post(f"failure-modes/{mode.pk}/duplicate/", None, 400),
        facilitator.post(f"elements/{mode.element_id}/copy/", copy, 400),
        import_file(facilitator, system, f"{HEADER}Leak,7,2,3", 400),
    ):
        assert "1 failure modes at most" in str(refusal)
    assert system.failure_modes.count() == 1


def test_a_page_of_the_api_holds_1000_rows_at_most(facilitator, system, mode):
    FailureMode.objects.bulk_create(FailureMode(system=system, element=mode.element, ref=f"X{n}") for n in range(1000))
    answer = facilitator.get(f"systems/{system.pk}/rankings/?page_size=5000")
    assert (answer["count"], len(answer["results"])) == (1001, 1000)


def test_a_rulebase_has_8_inputs_and_5000_rules_at_most_generated_ones_included(facilitator):
    draft = facilitator.post("rulebases/", {"name": "big"}, 201)["draft"]

    def with_inputs(count):
        inputs = [draft["inputs"][0] | {"name": f"x{n}", "key": f"x{n}"} for n in range(count)]
        return draft | {"inputs": inputs, "rules": []}

    assert "8" in str(facilitator.edit("rulebases/big/", 400, draft=with_inputs(9)))
    assert "5000" in str(facilitator.edit("rulebases/big/", 400, draft=draft | {"rules": draft["rules"][:1] * 5001}))
    version = facilitator.edit("rulebases/big/", draft=with_inputs(6))["version"]
    assert "5000, not 15625" in str(
        facilitator.post("rulebases/big/generate/", {"version": version, "weights": [1] * 6}, 400)
    )


def test_a_rooms_slips_do_not_lock_it_out_but_guesses_do(facilitator, system, mode):
    code = facilitator.post(f"systems/{system.pk}/meetings/", {"title": "A", "agenda": [mode.pk]}, 201)["join_code"]
    for number in range(30):
        place = number % 6
        Caller().post("meetings/join/", {"code": f"{code[:place]}0{code[place + 1 :]}", "name": "Hasty"}, 400)
        Caller().post("meetings/join/", {"code": code, "name": f"Guest {number}"}, 201)
    for number in range(20):
        Caller().post("meetings/join/", {"code": code, "name": f"Insider {number}"}, 201)
        Caller().post("meetings/join/", {"code": f"{number:06b}", "name": "Guesser"}, 400)
    Caller().post("meetings/join/", {"code": code, "name": "Guesser"}, 429)


def test_the_forgotten_password_form_floods_no_inbox(facilitator, settings, mailoutbox):
    settings.MAIL_ENABLED = True
    facilitator.patch("me/", {"email": "me@example.org", "language": "fr"})
    for _ in range(3):
        assert Client().post("/password/forgotten/", {"email": "me@example.org"}).status_code == 302
    assert ["mot de passe" in mail.subject for mail in mailoutbox] == [True]
