import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
PHONE = {"width": 360, "height": 740, "has_touch": True, "is_mobile": True}


def vote(phone, *values):
    for name, value in zip(("severity", "occurrence", "detection"), values, strict=False):
        phone.locator(f'[name={name}][value="{value}"]').check()


def status(phone):
    return phone.locator(".ballot-status")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_whole_meeting(visit, study, site, look):
    desk = visit(f"/systems/{study}/meetings/")
    desk.get_by_role("link", name="New meeting").click()
    desk.get_by_label("Title").fill("Gearbox review")
    desk.get_by_label("Subset", exact=True).select_option(label="Gearbox")
    look(desk, "meeting-new")
    press(desk, "Create")
    meeting = desk.url.removeprefix(site.url)
    look(desk, "meeting-agenda")
    desk.get_by_role("link", name="Facilitate").click()
    expect(desk.get_by_text("Phones cannot reach this server yet")).to_be_visible()
    projector = visit(f"{meeting}projector/", width=1280, height=720)

    mechanic, operator = (visit(f"{meeting}vote/", name, **PHONE) for name in ("mechanic", "operator"))
    guest = visit("/join/", None, **PHONE)
    guest.get_by_label("Meeting code").fill(projector.locator(".join-code").inner_text().lower())
    guest.get_by_label("Your name").fill("Inspector")
    guest.get_by_label("Department").fill("Quality")
    look(guest, "phone-join")
    press(guest, "Join")

    # Round 1. The guest's typing survives the facilitator's timer, and their vote survives a reload.
    vote(mechanic, 9, 6, 3)
    expect(status(mechanic)).to_contain_text("Your vote is saved")
    look(mechanic, "phone-voted")
    vote(guest, 3, 7, "")
    guest.get_by_label("Comment").fill("Never stopped the")
    press(desk, "3 min")
    expect(guest.get_by_role("timer")).to_contain_text("2:5")
    guest.keyboard.type(" line")
    expect(status(guest)).to_contain_text("Your vote is saved")
    guest.reload()
    expect(guest.get_by_label("Comment")).to_have_value("Never stopped the line")
    expect(guest.locator('[name=severity][value="3"]')).to_be_checked()

    # The operator votes with no connection, and the vote goes through when it is back.
    operator.context.set_offline(True)
    vote(operator, 8, 8, 4)
    expect(status(operator)).to_contain_text("Not saved yet")
    expect(operator.locator("#connection-lost")).to_be_visible()
    look(operator, "phone-offline")
    expect(projector.locator("#progress")).to_have_text("2 of 3 have voted")
    look(projector, "projector-voting")
    look(desk, "desk-voting")
    for screen in (desk, projector):
        assert "Never stopped" not in screen.content()
    operator.context.set_offline(False)
    expect(desk.locator("#progress")).to_have_text("3 of 3 have voted")

    press(desk, "Reveal the votes")
    # Every phone must have dropped its first ballot, or a vote meant for round 2 would be cast in round 1.
    for screen in (projector, mechanic, operator, guest, desk):
        expect(screen.locator(".spread.disputed h3")).to_contain_text("Severity")
        expect(screen.locator(".proposal")).to_contain_text("RPN 224 (range 54 to 288)")
    look(projector, "projector-revealed")
    look(guest, "phone-revealed")
    look(desk, "desk-revealed")

    # Round 2. The server is killed after two votes, and the third comes too late.
    press(desk, "Vote again")
    for phone in (mechanic, guest):
        vote(phone, 9, 8, 8)
        expect(status(phone)).to_contain_text("Your vote is saved")
    expect(operator.locator(".ballot")).to_be_visible()
    operator.context.set_offline(True)
    vote(operator, 1, 1, 1)
    operator.get_by_label("Comment").fill("Late thought")
    site.server.kill()
    site.server.wait()
    site.serve()
    press(desk, "Reveal the votes")
    expect(desk.locator(".proposal")).to_contain_text("of 2 votes")
    desk.locator(".decide").get_by_label("Detection").fill("9")
    press(desk, "Decide and move on")
    expect(desk.locator(".decide .problem")).to_contain_text("give a reason")
    desk.get_by_label("Reason").fill("The sensor was removed")
    desk.get_by_label("Dispute settled by").fill("mechanic")
    press(desk, "Decide and move on")
    expect(projector.locator("#live-ranking tbody tr").first).to_contain_text("F2")
    operator.context.set_offline(False)
    expect(operator.locator("#rescued")).to_contain_text("was not counted. Late thought")
    expect(operator.locator(".item-title")).to_contain_text("F3")
    expect(operator.locator(".ballot input:checked")).to_have_count(0)
    expect(desk.locator("#progress")).to_have_text("0 of 3 have voted")
    expect(desk.locator("#rescued")).to_be_empty()

    desk.get_by_label("Why park it?").fill("Ask the maker")
    press(desk, "Park")
    expect(guest.locator(".item-title")).to_contain_text("F4")
    desk.get_by_role("button", name="Skip").dblclick(delay=200)
    expect(guest.locator(".item-title")).to_contain_text("F5")
    press(desk, "End the meeting")
    expect(guest.get_by_text("The meeting has ended")).to_be_visible()
    expect(desk.locator(".decision")).to_contain_text("S 9 · O 8 · D 9. The sensor was removed")
    expect(desk.get_by_role("row", name="F5 Failed sealing Not decided")).to_be_visible()
    look(desk, "minutes")
