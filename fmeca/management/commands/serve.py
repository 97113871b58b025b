import logging
import os
import signal
import threading
import time
from contextlib import suppress
from typing import Any

import waitress
from celery import current_app
from django.conf import settings
from django.core.management import CommandParser
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection

from fmeca.core import limits
from fmeca.domain.backups.migrating import setup_lock
from fmeca.domain.examples.studies import load_examples
from fmeca.domain.teams.invitations import first_start_link
from fmeca.management.base import ProductCommand, prepare_database, refusal

logger = logging.getLogger(__name__)


def _repeat(task: str, seconds: int) -> None:
    """What Celery beat and a worker do when there is a broker."""
    while True:
        try:
            current_app.tasks[task]()
        except Exception:
            logger.exception("The task %s failed.", task)
        finally:
            connection.close()
        time.sleep(seconds)


def _create_server(host: str, port: int) -> Any:
    options: dict[str, Any] = {
        "threads": 6,
        "connection_limit": 1000,
        "asyncore_use_poll": os.name != "nt",
        # Above the upload limit, so that a file a little too large gets our message and not the server's.
        "max_request_body_size": 4 * limits.UPLOAD_BYTES,
        "ident": "fmeca",
        # Unless a trusted proxy says otherwise. Taking its requests for plain HTTP would redirect them for ever.
        "url_scheme": "https" if settings.HTTPS else "http",
    }
    if settings.TRUSTED_PROXY:
        options["trusted_proxy"] = settings.TRUSTED_PROXY
        options["trusted_proxy_headers"] = "x-forwarded-for x-forwarded-proto"
    if not 0 <= port <= 65535:
        raise refusal("A port is a number from 0 to 65535.")
    try:
        return waitress.create_server(get_internal_wsgi_application(), host=host, port=port, **options)
    except (OSError, ValueError) as error:
        raise refusal(f"Cannot listen on {host}:{port}: {error}. Choose another --host or --port.") from error


def _host_in_address(host: str) -> str:
    if host in ("0.0.0.0", "::"):
        return "127.0.0.1"
    is_ipv6 = ":" in host
    return f"[{host}]" if is_ipv6 else host


class Command(ProductCommand):
    help = "Brings the database up to date, then serves the application."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other computers in")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--examples", action="store_true", help="load the example studies, once")

    def handle(self, *, host: str, port: int, examples: bool, **options: Any) -> None:
        prepare_database()
        if examples:
            with setup_lock():
                load_examples()
        server = _create_server(host, port)
        settings.LISTEN_HOST = host
        port = getattr(server, "effective_port", port)
        address = settings.BASE_URL or f"http://{_host_in_address(host)}:{port}"
        lines = [f"FMECA Workbench is at {address}/ (Ctrl+C stops it)"]
        if connection.vendor == "sqlite":
            lines.append(f"Its data is in {settings.DATA_DIR}")
        if link := first_start_link():
            lines += [
                "",
                "Open this link to create the first administrator. It works once:",
                f"  {address}{link}",
            ]
        connection.close()
        self.stdout.write("\n".join(lines))
        self.stdout.flush()

        if not settings.REDIS_URL:
            current_app.loader.import_default_modules()
            for task, entry in settings.CELERY_BEAT_SCHEDULE.items():
                threading.Thread(target=_repeat, args=(task, entry["schedule"]), name=task, daemon=True).start()
        # As process 1 of a container it would otherwise ignore the request to stop.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            server.run()
