from tests.support import text_of


def test_a_conflict_over_a_tick_box_shows_both_values(facilitator, mode):
    body = {"title": "Look", "task_type": "inspection", "interval": 7}
    task = facilitator.post(f"failure-modes/{mode.pk}/tasks/", body, 201)["id"]
    address = f"/tasks/{task}/edit/"
    opened = facilitator.html(address)
    facilitator.edit(f"tasks/{task}/", title="Listen")

    refused = facilitator.submit(address, 409, page=opened, needs_stop="on")

    assert "Saved now Yours The machine must stop No Yes" in text_of(refused.text)
