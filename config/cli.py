"""The `fmeca` command."""

import io
import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

USAGE = """\
FMECA Workbench

  fmeca serve [--host H] [--port P] [--examples]   start the web application
  fmeca adduser NAME [--admin]                     create an account
  fmeca resetlink NAME                             print a link that sets a new password
  fmeca token NAME [--read-only]                   print a new API token
  fmeca backup FILE                                write the whole installation to a file
  fmeca restore FILE [--replace]                   restore it, into SQLite or PostgreSQL
  fmeca importsystem FILE                          import one whole system that was exported
  fmeca rank FILE                                  rank a worksheet file, with no database
  fmeca downtime FILE                              the Pareto of a failure log
  fmeca lifefit FILE                               fit a Weibull or another life distribution
  fmeca evalfis FILE.fis X1 X2 ...                 evaluate a MATLAB fuzzy system

`fmeca COMMAND --help` gives a command's options. `fmeca help` also lists Django's commands.
"""
_WITHOUT_DATABASE = {"rank", "evalfis", "downtime", "lifefit", "help"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        sys.stdout.write(USAGE)
        return
    if arguments[0] in _WITHOUT_DATABASE:
        os.environ["FMECA_NO_DATA"] = "1"
    if isinstance(sys.stdout, io.TextIOWrapper):
        # On Windows, redirected output would otherwise be in a code page that cannot hold every name.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        execute_from_command_line(["fmeca", *arguments])
    except ImproperlyConfigured as error:
        sys.stderr.write(f"{error}\n")
        sys.exit(2)
