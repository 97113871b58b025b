from datetime import UTC, datetime, timedelta

from tests.support import DATA


class Plant:
    """One system, as a script would work on it."""

    start = datetime(2023, 1, 1, tzinfo=UTC)

    def __init__(self, client, system, upload):
        self.client = client
        self.system = system
        self.upload = upload

    def observe(self, first="2023-01-01", last="2025-12-31"):
        self.client.edit(f"systems/{self.system.pk}/observation/", observed_from=first, observed_to=last)

    def load(self, name):
        self.upload((DATA / "lives" / name).read_bytes(), date_order="dmy")

    def log(self, element, rows):
        """Each row has the hours since the start of 2023, and then its failure mode, type of work and position."""
        lines = ["Element,Start,Downtime (h),Failure mode,Type,Position"]
        for hours, *details in rows:
            mode, kind, position = [*details, "", "", ""][:3]
            start = self.start + timedelta(hours=float(hours))
            lines.append(f"{element},{start:%Y-%m-%d %H:%M},1,{mode},{kind or 'Corrective'},{position}")
        self.upload("\n".join(lines))

    def add_mode(self, element, text, subset="General"):
        row = {"subset": subset, "element": element, "failure_mode": text}
        return self.client.post(f"systems/{self.system.pk}/failure-modes/", row, 201)["id"]

    def path(self, element):
        return f"elements/{self.system.elements.get(name=element).pk}/"

    def life(self, element, mode="", query=""):
        return self.client.get(f"{self.path(element)}life/?mode={mode}&{query}")

    def say(self, element, mode="", status=200, **settings):
        return self.client.edit(f"{self.path(element)}life/settings/?mode={mode}", status, **settings)

    def page(self, element, query=""):
        return self.client.reads(f"/{self.path(element)}life/?{query}")

    def task(self, mode, status=201, **values):
        task = {"title": "Replace", "task_type": "discard", "basis": "target_reliability", "unit": "running_hours"}
        return self.client.post(f"failure-modes/{mode}/tasks/", task | values, status)
