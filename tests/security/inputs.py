"""Every field and filter that the OpenAPI document offers, each in a request that is otherwise right."""

from dataclasses import dataclass

from django.db import transaction
from drf_spectacular.generators import SchemaGenerator

SUBJECTS = {"failure-modes": "failure-mode", "mode-links": "mode link", "criteria": "criterion"}


@dataclass
class Input:
    client: object
    method: str
    address: str
    body: dict
    name: str
    in_body: bool
    schema: dict

    @property
    def kind(self):
        return self.schema.get("items", self.schema).get("type")

    def answer_to(self, value):
        """The status and the text. Whatever was written is undone."""
        send = getattr(self.client, self.method)
        with transaction.atomic():
            if self.in_body:
                response = send(self.address, self.body | {self.name: [value] if "items" in self.schema else value})
            else:
                response = send(f"{self.address}?{self.name}={value}", self.body or None)
            transaction.set_rollback(True)
        return response.status_code, response.content.decode()


def api_inputs(person, study):
    [mode], [element], [subset] = study["failure-mode"], study["element"], study["subset"]
    person.post(f"meetings/{study['meeting'][0]}/new-round/", {"failure_mode": mode, "round": 1})
    usual = dict.fromkeys(("name", "title", "text", "reason"), "New") | {"task_type": "discard", "username": "admin"}
    usual |= {"failure_mode": mode, "round": 2, "agenda": [mode], "failure_modes": [mode], "until": "2150-01-01"}
    usual |= {"subset_id": subset, "to_subset": subset, "to_system": study["system"][0], "element": element}
    usual |= {"start": "2024-01-01T08:00Z", "end": "2024-01-01T09:00Z", "version": 1, "code": "ABCDEF"}
    usual |= {"elements": [element], "answer": "other_period"}
    document = SchemaGenerator().get_schema(public=True)
    for path, operations in document["paths"].items():
        subject = path.split("/")[3]
        [pk] = study.get(SUBJECTS.get(subject, subject[:-1]), [0])
        address = path.format(id=pk, name=pk, key="severity-occurrence", which=1, participant=study["participant"][1])
        for method, operation in operations.items():
            shape = operation.get("requestBody", {}).get("content", {}).get("application/json", {}).get("schema", {})
            shape = document["components"]["schemas"].get(shape.get("$ref", "").rpartition("/")[2], shape)
            fields = shape.get("properties", {})
            body = {name: usual[name] for name in shape.get("required", []) if name in usual}
            if method == "patch" and "version" in fields:
                body["version"] = person.api.get(address).json()["version"]
            if method == "post" and address.endswith("/failure-modes/"):
                body |= {"failure_mode": "New", "element_id": element}
            for name, schema in fields.items():
                yield Input(person.api, method, address, body, name, True, schema)
            for parameter in operation.get("parameters", []):
                if parameter["in"] == "query":
                    yield Input(person.api, method, address, body, parameter["name"], False, parameter["schema"])
