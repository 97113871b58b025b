import hashlib
import stat

import pytest
from django.core.management import CommandError, call_command

from fmeca.domain.scoring import store
from fmeca.models import System
from tests.fmeca.backups.contents import everything, rewritten
from tests.support import Caller, import_file, sod


@pytest.fixture
def back_up(command, tmp_path):
    def run():
        command("backup", tmp_path / "backup.zip")
        return (tmp_path / "backup.zip").read_bytes()

    return run


def refused(command, *arguments):
    with pytest.raises(CommandError) as raised:
        command(*arguments)
    assert raised.value.returncode == 2
    return str(raised.value)


def test_everything_comes_back(full_study, admin, back_up, command, tmp_path):
    system = System.objects.get(pk=full_study(text="Écrou «  ⌀ 20 »\\ \t 螺母")["system"][0])
    import_file(admin, system, b"Failure mode,S,O,D\nWaiting \xe9,7,2,3", preview=True)
    Caller().post("meetings/join/", {"code": "WRONG1", "name": "Nobody"}, 400)
    before, backup = everything(), back_up()
    assert [label for label, rows in before.items() if not rows] == []
    assert stat.S_IMODE((tmp_path / "backup.zip").stat().st_mode) == 0o600

    call_command("flush", interactive=False)
    command("restore", backup)
    assert everything() == before
    assert admin.post("systems/", {"name": "Another"}, 201)["id"] == system.pk + 1


def test_data_is_replaced_only_when_asked_and_is_kept(facilitator, mode, system, back_up, command):
    facilitator.html("/")
    before, backup = everything(), back_up()
    facilitator.edit(f"failure-modes/{mode.pk}/", cause="Later work")
    later = everything()
    assert "--replace" in refused(command, "restore", backup)
    assert everything() == later

    kept = command("restore", backup, "--replace").splitlines()[0].rpartition(" to ")[2]
    assert everything() == before
    assert facilitator.browser.get("/").status_code == 302
    command("restore", kept, "--replace")
    assert everything() == later


def orphan_the_modes(manifest, parts):
    parts["fmeca.element.jsonl"] = b""
    manifest["tables"]["fmeca.element"]["sha256"] = hashlib.sha256(b"").hexdigest()


def test_a_damaged_file_changes_nothing(mode, facilitator, system, back_up, command):
    backup = back_up()
    facilitator.edit(f"failure-modes/{mode.pk}/", cause="Later work")
    before, modes, middle = everything(), "fmeca.failuremode.jsonl", backup.index(b"fmeca.failuremode.jsonl") + 80
    for content, reason in (
        (b"", "damaged"),
        (b"Ref,Failure mode", "damaged"),
        (backup[: len(backup) // 2], "damaged"),
        (backup[:middle] + bytes([backup[middle] ^ 1]) + backup[middle + 1 :], "damaged"),
        (rewritten(backup, lambda _, parts: parts.update({modes: parts[modes].replace(b"No g", b"No c")})), "damaged"),
        (rewritten(backup, lambda _, parts: parts.pop(modes)), "damaged"),
        (rewritten(backup, lambda manifest, parts: (parts.pop(modes), manifest["tables"].pop(modes[:-6]))), "damaged"),
        (rewritten(backup, lambda manifest, _: manifest.update(migrations=[])), "damaged"),
        (rewritten(backup, orphan_the_modes), "does not fit"),
        (rewritten(backup, lambda manifest, _: manifest["migrations"].append(["fmeca", "9999_x"])), "later release"),
        (rewritten(backup, lambda manifest, _: manifest.update(format=2)), "later release"),
        (facilitator.api.get(f"/api/v1/systems/{system.pk}/whole/").content, "holds one system"),
    ):
        assert reason in refused(command, "restore", content, "--replace")
        assert everything() == before


def test_a_backup_overwrites_only_a_backup(mode, back_up, command, tmp_path):
    (tmp_path / "notes").write_text("Mine")
    assert "is not a backup" in refused(command, "backup", tmp_path / "notes")
    assert "is not a backup" in refused(command, "backup", tmp_path)
    assert "cannot be written" in refused(command, "backup", tmp_path / "missing" / "backup.zip")
    assert back_up() != back_up()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["backup.zip", "notes"]
    assert (tmp_path / "notes").read_text() == "Mine"
    call_command("flush", interactive=False)
    assert "nothing to back up" in refused(command, "backup", tmp_path / "backup.zip")


def test_a_ranking_held_from_before_a_restore_is_not_taken_for_current(facilitator, mode, system, back_up, command):
    backup, path = back_up(), f"/api/v1/systems/{system.pk}/rankings/"
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(2, 2, 2))
    held = facilitator.api.get(path)["ETag"]
    command("restore", backup, "--replace")
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 9, 9))
    assert facilitator.api.get(path, headers={"If-None-Match": held}).json()["results"][0]["rpn"] == 729


def test_scores_begun_before_a_restore_are_dropped(facilitator, mode, system, back_up, command, monkeypatch):
    backup, compute = back_up(), store._compute

    def restore_meanwhile(*arguments):
        command("restore", backup, "--replace")
        return compute(*arguments)

    monkeypatch.setattr(store, "_compute", restore_meanwhile)
    facilitator.edit(f"failure-modes/{mode.pk}/", **sod(9, 9, 9))
    assert facilitator.ranking(system)["F1"]["rpn"] is None
