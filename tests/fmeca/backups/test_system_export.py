import io
from zipfile import ZipFile

from fmeca.domain import registry
from tests.fmeca.backups.contents import MODELS, export
from tests.support import sod


def test_every_table_is_carried_or_knowingly_left():
    left = {model.__name__ for model in MODELS} - {part.model.__name__ for part in registry.system_tables()}
    matched_up, recomputed = {"User", "Rulebase", "RulebaseVersion"}, {"Score"}
    assert left == matched_up | recomputed | {"ApiToken", "Invitation", "Import", "WrongCode"}


def test_the_file_holds_no_secret(facilitator, expert, mode, system):
    facilitator.patch("me/", {"email": "private@example.org"})
    meeting = facilitator.post(f"systems/{system.pk}/meetings/", {"title": "Open", "agenda": [mode.pk]}, 201)
    vote = {"failure_mode": mode.pk, "round": 1, "comment": "Hidden", **sod(9, 9, 9)}
    expert.put(f"meetings/{meeting['id']}/vote/", vote)
    with ZipFile(io.BytesIO(export(facilitator, system.pk))) as file:
        text = b"".join(map(file.read, file.namelist())).decode()
    assert "No grease" in text
    assert [word for word in ("Hidden", meeting["join_code"], "private@", expert.user.password) if word in text] == []
