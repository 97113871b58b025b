import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.reliability.plant import Plant


@pytest.fixture
def downtime(command):
    return lambda file, *options: json.loads(command("downtime", file, "--format", "json", *options))


@pytest.fixture
def upload(facilitator, system):
    def send(content, status=200, **fields):
        file = SimpleUploadedFile("log", content.encode() if isinstance(content, str) else content)
        body = {"file": file, **fields}
        return facilitator.call("post", f"systems/{system.pk}/events/import/", body, status, format="multipart")

    return send


@pytest.fixture
def figures(facilitator, system):
    return lambda query="": facilitator.get(f"systems/{system.pk}/downtime/?{query}")


@pytest.fixture
def lifefit(command):
    return lambda file, *options: json.loads(command("lifefit", file, "--format", "json", *options))


@pytest.fixture
def plant(facilitator, system, upload):
    return Plant(facilitator, system, upload)
