import gzip
import json
from typing import Any

from django.db import migrations, models


def pack(apps: Any, schema_editor: Any) -> None:
    revisions = apps.get_model("fmeca", "Revision").objects.using(schema_editor.connection.alias)
    for pk in list(revisions.values_list("pk", flat=True)):
        content, translations = revisions.values_list("content", "translations").get(pk=pk)
        lines = (
            f"{json.dumps([language, key, data])}\n"
            for language, sections in ({"": content} | translations).items()
            for key, data in sections.items()
        )
        revisions.filter(pk=pk).update(packed=gzip.compress("".join(lines).encode()))


class Migration(migrations.Migration):
    dependencies = [("fmeca", "0008_plant")]

    operations = [
        migrations.AddField("revision", "packed", models.BinaryField(default=b"")),
        migrations.RunPython(pack),
        migrations.RemoveField("revision", "content"),
        migrations.RemoveField("revision", "translations"),
    ]
