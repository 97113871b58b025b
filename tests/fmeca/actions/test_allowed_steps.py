import pytest

BUTTONS = ["Start", "Back to planned", "Cancel the action", "Close…", "Edit the report", "Enter the new ratings"]


def buttons(person, path):
    text = person.reads(path)
    return [button for button in BUTTONS if button in text]


@pytest.mark.parametrize(
    ("status", "of_facilitator", "of_owner"),
    [
        ("planned", ["Start", "Cancel the action", "Close…"], ["Start", "Close…"]),
        ("in_progress", ["Back to planned", "Cancel the action", "Close…"], ["Back to planned", "Close…"]),
        ("cancelled", ["Back to planned"], []),
        ("done", ["Enter the new ratings"], ["Edit the report"]),
    ],
)
def test_each_person_is_offered_the_steps_that_they_may_take(
    facilitator, expert, member, system, plan, status, of_facilitator, of_owner
):
    colleague = member("colleague")
    action = plan(owner="expert")
    path = f"actions/{action['id']}/"
    if status == "done":
        facilitator.post(f"{path}close/", {"version": action["version"]})
    else:
        facilitator.patch(path, {"version": action["version"], "status": status})

    assert buttons(facilitator, f"/{path}") == of_facilitator
    assert buttons(expert, f"/{path}") == of_owner
    assert buttons(colleague, f"/{path}") == []

    board = f"/systems/{system.pk}/actions/board/"
    on_the_board = [] if status == "done" else of_owner
    assert buttons(facilitator, board) == on_the_board
    assert buttons(expert, board) == on_the_board
    assert buttons(colleague, board) == []
