def test_a_closed_account_loses_its_sessions_and_tokens(admin, outsider):
    assert outsider.browser.get("/").status_code == 200
    admin.patch(f"users/{outsider.user.pk}/", {"is_active": False})
    outsider.get("me/", 401)
    assert outsider.browser.get("/").status_code == 302


def test_nobody_promotes_themselves(outsider):
    assert outsider.patch("me/", {"is_administrator": True})["is_administrator"] is False
