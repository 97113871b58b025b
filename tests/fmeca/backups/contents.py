import io
import json
from zipfile import ZipFile

from django.apps import apps

MODELS = [model for label in ("fmeca", "fuzzy", "reliability") for model in apps.get_app_config(label).get_models()]


def everything():
    """Every row, read by the ORM and not by the code that makes backups."""
    return {
        model._meta.label: [
            {
                name: bytes(value) if isinstance(value, memoryview) else value
                for name, value in row.items()
                if name != "stamp"
            }
            for row in model._base_manager.order_by("pk").values()
        ]
        for model in MODELS
    }


def rewritten(content, change):
    """The file, after `change` has had its manifest and its other parts."""
    with ZipFile(io.BytesIO(content)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    manifest = json.loads(parts.pop("manifest.json"))
    change(manifest, parts)
    with ZipFile(result := io.BytesIO(), "w") as new:
        for name, part in (parts | {"manifest.json": json.dumps(manifest)}).items():
            new.writestr(name, part)
    return result.getvalue()


def export(person, system_id):
    response = person.api.get(f"/api/v1/systems/{system_id}/whole/")
    assert response.status_code == 200
    return response.content
