"""Real processes on loopback, for the tests that need a whole installation."""

import json
import os
import re
import socket
import subprocess
import sys
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

import psycopg

from tests.support import PASSWORD, wait_for

BIN = Path(sys.executable).parent


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def postgres_database():
    """The address of a new, empty database on the server that DATABASE_URL names."""
    server, name = os.environ["DATABASE_URL"], f"test_fmeca_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Installation:
    def __init__(self, folder, programs=BIN, **variables):
        self.folder, self.programs, self.port = folder, programs, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        inherited = {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")}
        self.env = inherited | {"FMECA_DATA_DIR": str(folder / "data"), "FMECA_PASSWORD": PASSWORD} | variables
        self.env["PATH"] = f"{programs}{os.pathsep}{self.env['PATH']}"
        self.processes = []
        self.log = folder / "log"

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            try:
                process.wait(15)
            except subprocess.TimeoutExpired:
                process.kill()

    def run(self, *words):
        return subprocess.run(words, env=self.env, cwd=self.folder, capture_output=True, text=True, timeout=120)

    def fmeca(self, *words):
        result = self.run("fmeca", *words)
        assert result.returncode == 0, result.stderr
        return result.stdout.strip()

    def start(self, *words):
        with self.log.open("a") as log:
            process = subprocess.Popen(words, env=self.env, cwd=self.folder, stdout=log, stderr=log)
        self.processes.append(process)
        return process

    def serve(self, *options):
        self.server = self.start("fmeca", "serve", "--port", str(self.port), *options)
        self.wait_until_up()
        return self

    def wait_until_up(self):
        def healthy():
            assert self.server.poll() is None, self.log.read_text()
            try:
                return self.fetch("/healthz")[0] == 200
            except OSError:
                return False

        wait_for(healthy, 90)

    def first_start_link(self):
        return re.findall(r"http://\S+/welcome/\S+", self.log.read_text())[-1]

    def user(self, name, *options):
        """Creates the account, and gives its token."""
        self.fmeca("adduser", name, *options)
        return self.fmeca("token", name)

    def fetch(self, path, data=None, method=None, **headers):
        try:
            with urlopen(Request(self.url + path, data, headers, method=method), timeout=60) as response:
                return response.status, response.read()
        except HTTPError as error:
            return error.code, error.read()

    def api(self, token, method, path, body=None):
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
        data = None if body is None else json.dumps(body).encode()
        status, content = self.fetch(f"/api/v1/{path}", data, method, **headers)
        assert status < 300, content
        return json.loads(content) if content else None

    def upload(self, token, path, content):
        head = b'--edge\r\nContent-Disposition: form-data; name="file"; filename="sheet.csv"\r\n\r\n'
        headers = {"Content-Type": "multipart/form-data; boundary=edge", "Authorization": f"Bearer {token}"}
        status, answer = self.fetch(f"/api/v1/{path}", head + content + b"\r\n--edge--\r\n", **headers)
        assert status < 300, answer
        return json.loads(answer)
