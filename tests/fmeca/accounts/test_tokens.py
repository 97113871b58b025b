from fmeca.models import ApiToken
from tests.support import Caller


def test_a_token_is_stored_hashed_and_can_be_revoked(outsider):
    token = outsider.post("tokens/", {"name": "CMMS"}, 201)
    assert token["token"][6:] not in str(list(ApiToken.objects.values())) + str(outsider.get("tokens/"))
    assert Caller(token["token"]).get("me/")["username"] == "outsider"
    Caller(token["token"]).post("systems/", {"name": "Kiln"}, 403)
    outsider.delete(f"tokens/{token['id']}/")
    Caller(token["token"]).get("me/", 401)
