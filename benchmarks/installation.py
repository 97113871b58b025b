"""A whole installation as real processes on loopback, for benchmarks and for the tests that need one."""

import json
import os
import random
import re
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from http.cookiejar import CookieJar
from pathlib import Path
from typing import Any, Self, TypeVar
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, Request, build_opener, urlopen

import django
import psycopg
from django.core.management import call_command

T = TypeVar("T")
PASSWORD = "plant-secret-9"
_PROGRAMS = Path(sys.executable).parent
_PORTS = range(16_000, 32_000)
_handed_out: set[int] = set()


def wait_for(condition: Callable[[], T], seconds: float = 30) -> T:
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError("It did not happen in time.")
        time.sleep(0.05)
    return result


def free_port() -> int:
    """A port for a server that is yet to start. It is never one that this process has handed out before."""
    while True:
        # Below the range that the kernel draws on, where any outgoing connection could take it meanwhile.
        port = random.SystemRandom().choice(_PORTS)
        if port in _handed_out:
            continue
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", port))
            _handed_out.add(port)
            return port


@contextmanager
def postgres_database() -> Iterator[str]:
    """The address of a new, empty database on the server that DATABASE_URL names, or else on the local one."""
    server = os.environ.get("DATABASE_URL") or "postgres://postgres@127.0.0.1:5432/postgres"
    name = f"test_fmeca_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True, connect_timeout=5) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Installation:
    server: "subprocess.Popen[bytes]"

    def __init__(self, folder: Path, programs: Path = _PROGRAMS, **variables: str) -> None:
        self.folder, self.port, self.log = folder, free_port(), folder / "log"
        self.url = f"http://127.0.0.1:{self.port}"
        ours = ("DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "FMECA_")
        self.env = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env |= {"FMECA_DATA_DIR": str(folder / "data"), "FMECA_PASSWORD": PASSWORD, **variables}
        self.env["PATH"] = f"{programs}{os.pathsep}{self.env['PATH']}"
        self.processes: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            try:
                process.wait(15)
            except subprocess.TimeoutExpired:
                process.kill()

    def run(self, *words: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(words, env=self.env, cwd=self.folder, capture_output=True, text=True, timeout=600)

    def fmeca(self, *words: str) -> str:
        result = self.run("fmeca", *words)
        if result.returncode:
            raise RuntimeError(result.stderr)
        return result.stdout.strip()

    def start(self, *words: str, **options: Any) -> "subprocess.Popen[bytes]":
        with self.log.open("a") as log:
            options = dict[str, Any](env=self.env, cwd=self.folder) | options
            self.processes.append(subprocess.Popen(words, stdout=log, stderr=log, **options))
        return self.processes[-1]

    def serve(self, *options: str) -> Self:
        self.server = self.start("fmeca", "serve", "--port", str(self.port), *options)
        self.wait_until_up()
        return self

    def wait_until_up(self) -> None:
        def healthy() -> bool:
            if self.server.poll() is not None:
                raise RuntimeError(self.log.read_text())
            try:
                return self.fetch("/healthz")[0] == 200
            except OSError:
                return False

        wait_for(healthy, 90)

    def first_start_link(self) -> str:
        return str(re.findall(r"http://\S+/welcome/\S+", self.log.read_text())[-1])

    def user(self, name: str, *options: str) -> str:
        """Creates the account, and gives its token."""
        self.fmeca("adduser", name, *options)
        return self.fmeca("token", name)

    def fetch(
        self, path: str, data: bytes | None = None, method: str | None = None, **headers: str
    ) -> tuple[int, bytes]:
        try:
            with urlopen(Request(self.url + path, data, headers, method=method), timeout=600) as response:
                return response.status, response.read()
        except HTTPError as error:
            return error.code, error.read()

    def _call(self, token: str | None, method: str, path: str, data: bytes | None, content_type: str) -> Any:
        headers = {"Content-Type": content_type} | ({"Authorization": f"Bearer {token}"} if token else {})
        status, content = self.fetch(f"/api/v1/{path}", data, method, **headers)
        if status >= 300:
            raise RuntimeError(f"{method} {path}: {status} {content[:500]!r}")
        return json.loads(content) if content else None

    def api(self, token: str | None, method: str, path: str, body: object = None) -> Any:
        return self._call(token, method, path, None if body is None else json.dumps(body).encode(), "application/json")

    def upload(self, token: str, path: str, content: bytes) -> Any:
        head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="sheet.csv"\r\n\r\n'
        return self._call(
            token, "POST", path, head + content + b"\r\n--edge--\r\n", "multipart/form-data; boundary=edge"
        )

    def session_cookie(self, name: str, password: str = PASSWORD) -> str:
        """Signs in as a browser would, and gives the Cookie header."""
        jar = CookieJar()
        browser = build_opener(HTTPCookieProcessor(jar))
        browser.open(f"{self.url}/sign-in/").close()
        form = {"username": name, "password": password, "csrfmiddlewaretoken": next(iter(jar)).value}
        browser.open(f"{self.url}/sign-in/", urlencode(form).encode()).close()
        return "; ".join(f"{cookie.name}={cookie.value}" for cookie in jar)


@contextmanager
def in_this_process() -> Iterator[None]:
    """Sets Django up on an empty SQLite database. A process can do so only once."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        os.environ.update(FMECA_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        call_command("migrate", verbosity=0)
        yield
