import pytest

from tests.fmeca.rulebases.drafts import PATH, publish
from tests.support import CRUSHER


def test_a_version_stays_as_published_and_a_system_stays_on_it(author, crusher):
    publish(author)
    author.post(f"{PATH}publish/", {"version": 1}, 409)
    author.edit(f"systems/{crusher.pk}/", rulebase="ours")
    author.post(f"{PATH}repair/", {"version": 1, "repairs": ["order", "operators"]})
    assert publish(author) == 2

    def frpn():
        return {ref: row["frpn"] for ref, row in author.ranking(crusher).items()}

    def expected(name):
        return pytest.approx({ref: float(row[f"frpn_{name}"]) for ref, row in CRUSHER.items()}, abs=0.05)

    moves = author.get(f"systems/{crusher.pk}/rulebase-preview/?rulebase_version=2")["results"]
    assert [(m["ref"], m["rank_before"], m["rank_after"]) for m in moves[:3]] == [
        ("F4", 2, 1),
        ("F3", 3, 2),
        ("F9", 1, 3),
    ]
    assert frpn() == expected("tebessa")
    author.edit(f"systems/{crusher.pk}/", rulebase_version=2)
    assert frpn() == expected("monotone")
    author.edit(f"systems/{crusher.pk}/", rulebase_version=1)
    assert frpn() == expected("tebessa")


def test_a_draft_is_private_and_a_builtin_is_fixed(author, outsider, admin):
    outsider.get(PATH, 404)
    publish(author)
    assert outsider.get(PATH)["draft"] is None
    outsider.get(f"{PATH}versions/draft/", 404)
    outsider.get("rulebases/tebessa/versions/1/compare/?with=ours/draft", 404)
    admin.edit("rulebases/tebessa/", 403, description="Mine")
