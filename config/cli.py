"""The `widthdesk` command: Django's commands, on a database that is prepared on first use."""

import gc
import io
import os
import subprocess
import sys
from importlib import import_module
from importlib.metadata import version

from config import OWN_APPS

# A backup of an earlier release goes into that release's tables, so restore makes them itself.
ON_ANY_DATABASE = {"makemigrations", "restore"}
OUR_SETTINGS = "config.settings"
# A script that succeeds if importing the settings module that it is given also imports ours.
_BUILDS_ON_OURS = f"""
import sys
sys.path[:] = sys.argv[2:]
try:
    __import__(sys.argv[1])
finally:
    sys.exit("{OUR_SETTINGS}" not in sys.modules)
"""


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = _settings_module(os.environ.get("DJANGO_SETTINGS_MODULE", ""))
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal that lacks a character must not fail a command that has done its work.
        sys.stdout.reconfigure(errors="replace")
    try:
        try:
            _run(sys.argv)
        finally:
            _flush_output()
    except BrokenPipeError:
        # The reader has seen enough, as `head` does. A shell gives this status for SIGPIPE.
        sys.exit(141)
    except Exception as error:
        message = _operator_message(error)
        if message is None:
            raise
        print(" ".join(message.split()), file=sys.stderr)
        sys.exit(2)


def _flush_output() -> None:
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Or Python would try again as it exits, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise


def _operator_message(error: Exception) -> str | None:
    """A message for an error that the operator can mend. None for any other, which keeps its traceback."""
    from django.core.exceptions import ImproperlyConfigured
    from django.db import OperationalError

    from core import disk

    if isinstance(error, ImproperlyConfigured):
        return str(error)
    if disk.is_disk_full(error):
        return f"{disk.TITLE} ({error}). Make room, and try again."
    if isinstance(error, OperationalError):
        return f"The database can't be used: {str(error).strip()}. Check DATABASE_URL and WIDTHDESK_HOME."
    return None


def _settings_module(named: str) -> str:
    """The settings module to use: the one named if it builds on ours, and else ours.

    Any other belongs to the user's own Django project.
    """
    if not named or named.partition(".")[0] == "config":
        return OUR_SETTINGS
    # In a process of its own, since importing a stranger's settings can do anything.
    probe = subprocess.run(
        [sys.executable, "-c", _BUILDS_ON_OURS, named, *sys.path],
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    return named if probe.returncode == 0 else OUR_SETTINGS


def _run(argv: list[str]) -> None:
    import django
    from django.core.management import execute_from_command_line, get_commands

    name = argv[1] if len(argv) > 1 else ""
    if argv[1:] in ([], ["help"], ["-h"], ["--help"]):
        django.setup()
        print(_overview())
        return
    if argv[1:] in (["version"], ["--version"]):
        print(version("widthdesk"))
        return
    wants_help = "-h" in argv or "--help" in argv
    gc.disable()  # Imports leave next to no garbage, and looking for it only slows them.
    # Django would put up with bad settings here, and fail later with a traceback.
    import_module(os.environ["DJANGO_SETTINGS_MODULE"])
    if not wants_help:
        django.setup()
    gc.freeze()
    gc.enable()
    if not wants_help and (get_commands().get(name) in OWN_APPS or name == "runserver"):
        from config.first_use import prepare_database

        _connect()
        if name not in ON_ANY_DATABASE:
            prepare_database()
    execute_from_command_line(argv)


def _connect() -> None:
    """Connects to the database, and raises OperationalError for any failure.

    A bad option in DATABASE_URL, or a file that is no database, would otherwise pass for a fault of ours.
    """
    from django.db import DatabaseError, OperationalError, connection

    try:
        connection.ensure_connection()
    except DatabaseError as error:
        raise OperationalError(error) from error


def _overview() -> str:
    """The help text: our commands, each with the first sentence of its own help."""
    from django.core.management import get_commands, load_command_class

    lines = ["Usage: widthdesk COMMAND [options]", ""]
    for name, app in sorted(get_commands().items()):
        if app in OWN_APPS and name != "createsuperuser":
            first_sentence = load_command_class(app, name).help.partition(". ")[0].rstrip(".")
            lines.append(f"  {name:<16} {first_sentence}")
    closing = "`widthdesk help COMMAND` tells more. Django's commands work too: `widthdesk help --commands`."
    return "\n".join([*lines, "", closing])
