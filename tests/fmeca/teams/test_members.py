def test_the_last_administrator_and_the_last_facilitator_stay(admin, facilitator, system):
    assert list(admin.patch(f"users/{admin.user.pk}/", {"is_administrator": False}, 400)) == ["is_administrator"]
    path = f"members/{system.memberships.get().pk}/"
    assert list(facilitator.patch(path, {"role": "viewer"}, 400)) == list(facilitator.delete(path, 400)) == ["role"]
