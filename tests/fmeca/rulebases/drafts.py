"""Reads, edits and publishes the draft that the `author` fixture starts."""

PATH = "rulebases/ours/"
EDIT = f"/{PATH}edit/"


def draft(person):
    return person.get(PATH)["draft"]


def post_rules(person, status=302, version=None, **controls):
    version = version or person.get(PATH)["version"]
    response = person.browser.post(f"{EDIT}rules/", {"version": version, **controls})
    assert response.status_code == status
    return response


def publish(person):
    return person.post(f"{PATH}publish/", {"version": person.get(PATH)["version"]}, 201)["number"]


def differences(person):
    return person.get(f"{PATH}versions/draft/compare/?with=tebessa/1")["results"]
