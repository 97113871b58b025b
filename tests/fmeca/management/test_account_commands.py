import pytest
from django.core.management import CommandError

from tests.fmeca.accounts.passwords import set_password
from tests.support import PASSWORD, Caller


def test_the_account_commands(transactional_db, command, monkeypatch):
    monkeypatch.setenv("FMECA_PASSWORD", PASSWORD)
    command("adduser", "script")
    assert Caller(command("token", "script").strip()).post("systems/", {"name": "Kiln"}, 201)["name"] == "Kiln"
    assert set_password(command("resetlink", "script").strip()) == 302
    for words, message in [(("adduser", "Script"), "is taken"), (("token", "nobody"), "no active user")]:
        with pytest.raises(CommandError, match=message) as error:
            command(*words)
        assert error.value.returncode == 2
