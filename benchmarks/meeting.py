"""100 phones vote on 10 items, with a facilitator's desk and a projector, against a real server on loopback.

Each screen does what the page's script does: it asks for its page with the state that it holds, and asks again one
poll interval after the answer. The delay of a reveal runs from the facilitator's request to the screen's answer.
"""

import asyncio
import json
import random
import re
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
import psycopg

from benchmarks.installation import Installation, postgres_database

TARGETS = {"lost_votes": (None, 0), "server_errors": (None, 0), "reveal_p95_in_polls": (None, 2)}
_PHONES, _ITEMS, _POLL, _THINKING, _TIME_LIMIT = 100, 10, 1.0, 4.0, 400
_CRITERIA = ("severity", "occurrence", "detection")


class _Connection:
    """One keep-alive HTTP connection. It is light, so that the load does not slow the machine that it measures."""

    def __init__(self, port: int, cookie: str, statuses: Counter[int]) -> None:
        self.port, self.cookie, self.statuses = port, cookie, statuses
        self.streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def ask(self, method: str, path: str, header: str, body: object = None) -> tuple[int, str]:
        reader, writer = self.streams = self.streams or await asyncio.open_connection("127.0.0.1", self.port)
        content = "" if body is None else json.dumps(body)
        head = [f"{method} {path} HTTP/1.1", "Host: 127.0.0.1", f"Cookie: {self.cookie}", header]
        head += ["Content-Type: application/json", f"Content-Length: {len(content)}"]
        writer.write(("\r\n".join(head) + f"\r\n\r\n{content}").encode())
        answer = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
        length = re.search(r"content-length: (\d+)", answer)
        text = (await reader.readexactly(int(length[1]))).decode() if length else ""
        if "connection: close" in answer:
            writer.close()
            self.streams = None
        self.statuses[int(answer[9:12])] += 1
        return int(answer[9:12]), text


class _Room:
    def __init__(self, site: Installation) -> None:
        self.site, self.statuses, self.draw = site, Counter[int](), random.Random(1)
        self.token = site.user("facilitator", "--admin")
        rows = site.serve("--examples").api(self.token, "GET", "systems/1/failure-modes/")["results"]
        self.agenda = [row["id"] for row in rows[:_ITEMS]]
        self.meeting = site.api(self.token, "POST", "systems/1/meetings/", {"title": "Load", "agenda": self.agenda})
        self.path = f"/meetings/{self.meeting['id']}"
        #: Failure mode → name → what the server acknowledged.
        self.acknowledged: dict[int, dict[str, list[int]]] = {mode: {} for mode in self.agenda}
        self.answered = Counter[int]()
        self.seen: dict[int, list[float]] = {mode: [] for mode in self.agenda}

    async def vote(self, name: str, connection: _Connection, mode: int) -> None:
        await asyncio.sleep(self.draw.uniform(0, _THINKING))
        values = [self.draw.randint(1, 10) for _ in _CRITERIA]
        body = {"failure_mode": mode, "round": 1, **dict(zip(_CRITERIA, values, strict=True))}
        if (await connection.ask("PUT", f"/api/v1{self.path}/vote/", "Accept: */*", body))[0] == 200:
            self.acknowledged[mode][name] = values
        self.answered[mode] += 1

    async def screen(self, page: str, cookie: str, name: str = "") -> None:
        polls, votes = (_Connection(self.site.port, cookie, self.statuses) for _ in range(2))
        state, voting, shown = "none", dict[int, asyncio.Task[None]](), set[int]()
        await asyncio.sleep(self.draw.uniform(0, _POLL))
        while True:
            status, html = await polls.ask("GET", f"{self.path}/{page}/", f"X-Live-State: {state}")
            if status == 200:
                state = re.findall(r'<body[^>]* data-state="([^"]+)"', html)[0]
                for mode in {int(found) for found in re.findall(r'data-mode="(\d+)"', html)} - voting.keys():
                    voting[mode] = asyncio.create_task(self.vote(name, votes, mode))
                for mode in {int(found) for found in re.findall(r'data-revealed="(\d+)"', html)} - shown:
                    shown.add(mode)
                    self.seen[mode].append(time.monotonic())
            await asyncio.sleep(_POLL)

    async def hold(self) -> dict[str, Any]:
        cookie = self.site.session_cookie("facilitator")
        screens = [self.screen("facilitate", cookie), self.screen("projector", cookie)]
        for number in range(_PHONES):
            guest = {"code": self.meeting["join_code"], "name": f"Phone {number}"}
            token = self.site.api(None, "POST", "meetings/join/", guest)["token"]
            screens.append(self.screen("vote", f"fmeca_guest_{self.meeting['id']}={token}", guest["name"]))
        desk, bearer = _Connection(self.site.port, "", self.statuses), f"Authorization: Bearer {self.token}"
        delays: list[float] = []
        lost = 0
        async with asyncio.timeout(_TIME_LIMIT), asyncio.TaskGroup() as group:
            tasks = [group.create_task(screen) for screen in screens]
            for mode in self.agenda:
                while self.answered[mode] < _PHONES:
                    await asyncio.sleep(0.02)
                this_round, pressed = {"failure_mode": mode, "round": 1}, time.monotonic()
                result = json.loads((await desk.ask("POST", f"/api/v1{self.path}/reveal/", bearer, this_round))[1])
                counted = {vote["name"]: [vote[key] for key in _CRITERIA] for vote in result["votes"]}
                lost += _PHONES - sum(counted.get(name) == sent for name, sent in self.acknowledged[mode].items())
                while len(self.seen[mode]) < len(screens):
                    await asyncio.sleep(0.02)
                delays += [(at - pressed) / _POLL for at in self.seen[mode]]
                await desk.ask("POST", f"/api/v1{self.path}/decide/", bearer, this_round)
            for task in tasks:
                task.cancel()
        return {
            "lost_votes": lost,
            "server_errors": sum(count for status, count in self.statuses.items() if status >= 500),
            "reveal_p95_in_polls": round(float(np.percentile(delays, 95)), 2),
            "requests": self.statuses.total(),
        }


def _on(**variables: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder), **variables) as site:  # type: ignore[arg-type]
        return asyncio.run(_Room(site).hold())


def run() -> dict[str, Any]:
    databases = {"sqlite": _on()}
    try:
        with postgres_database() as url:
            databases["postgresql"] = _on(DATABASE_URL=url)
    except psycopg.OperationalError:
        print("PostgreSQL was not measured. Set DATABASE_URL to a server that allows new databases.", file=sys.stderr)
    return {key: max(figures[key] for figures in databases.values()) for key in TARGETS} | databases
