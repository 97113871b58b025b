import re
from collections import Counter

from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from fmeca.core import limits
from fmeca.domain import registry
from fmeca.models import Round, System, User
from tests.fmeca.backups.contents import everything, export, rewritten
from tests.support import Person


def receive(person, content, status=201):
    return person.call(
        "post", "systems/whole/", {"file": SimpleUploadedFile("mill.zip", content)}, status, format="multipart"
    )


def pages_of(person, system_id):
    """What a reader sees, without what names this copy: its join code and the time of printing."""
    system = System.objects.get(pk=system_id)
    mode, revision = system.failure_modes.last(), system.revisions.get()
    paths = [f"systems/{system_id}/{page}" for page in ("worksheet", "ranking", "report", "actions", "events", "life")]
    paths += [f"meetings/{meeting.pk}/minutes" for meeting in system.meetings.all()]
    paths += [f"revisions/{revision.pk}", f"revisions/{revision.pk}/compare", f"failure-modes/{mode.pk}/history"]
    paths += [
        f"failure-modes/{mode.pk}/rcm",
        f"elements/{mode.element_id}/life",
        f"systems/{system_id}/maintenance-plan",
    ]
    return [re.sub(r"Working copy of [^.]*", "", person.reads(f"/{path}/")) for path in paths]


def test_a_system_arrives_whole(full_study, admin):
    [original] = full_study()["system"]
    arrival = receive(admin, export(admin, original))
    assert arrival["new_accounts"] == []
    assert pages_of(admin, arrival["id"]) == pages_of(admin, original)

    old, new = (System.objects.get(pk=pk) for pk in (original, arrival["id"]))
    counts = [
        Counter({part.model.__name__: part.rows_of(system).count() for part in registry.system_tables()})
        for system in (old, new)
    ]
    assert (counts[0] - counts[1], counts[1] - counts[0]) == ({}, {"HistoryEntry": 1})
    assert new.rulebase_version == old.rulebase_version
    voters = Round.objects.filter(item__meeting__system=new).exclude(revealed_at=None).first()
    assert sorted(voters.result["voters"]) == sorted(voters.votes.values_list("participant", flat=True))
    codes = [set(system.meetings.exclude(join_code="").values_list("join_code")) for system in (old, new)]
    assert (len(codes[1]), codes[0] & codes[1]) == (1, set())


def test_another_installation_keeps_its_own_people_and_rulebases(full_study, admin, command):
    [original] = full_study(text="Far away")["system"]
    content, ranking = export(admin, original), admin.ranking(System(pk=original))
    call_command("flush", interactive=False)
    chief, namesake = Person("chief", is_administrator=True), Person("outsider", full_name="Somebody else")
    chief.post("rulebases/", {"name": "ours", "copy_of": "monotone"}, 201)
    chief.post("rulebases/ours/publish/", {"version": 1}, 201)

    command("importsystem", content)
    system = System.objects.get()
    assert {ref: row | {"id": 0} for ref, row in chief.ranking(system).items()} == {
        ref: row | {"id": 0} for ref, row in ranking.items()
    }
    assert system.rulebase_version.address == ("ours-2", 1)
    assert "/rulebases/ours-2/1/" in chief.html(f"/meetings/{system.meetings.last().pk}/minutes/")
    namesake.get(f"systems/{system.pk}/", 404)
    newcomers = User.objects.filter(is_active=False)
    assert [(user.username, user.is_administrator, user.has_usable_password()) for user in newcomers] == [
        ("admin", False, False),
        ("outsider-2", False, False),
    ]


def test_a_bad_file_leaves_nothing_behind(admin, mode, system, monkeypatch):
    content, before = export(admin, system.pk), everything()
    for bad in (
        b"Ref,Failure mode",
        content[:-30],
        rewritten(content, lambda manifest, _: manifest["tables"].pop("fmeca.revision")),
    ):
        assert "damaged" in receive(admin, bad, 400)["file"][0]
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert "importsystem" in receive(admin, content, 400)["file"][0]
    assert everything() == before


def test_another_time_zone_is_warned_of(admin, system, settings):
    settings.TIME_ZONE = "Europe/Paris"
    content = export(admin, system.pk)
    settings.TIME_ZONE = "Europe/Brussels"
    assert receive(admin, content)["warnings"] == []
    settings.TIME_ZONE = "Africa/Algiers"
    assert "monthly figures may move" in receive(admin, content)["warnings"][0]
