"""The console entry."""

import io
import os
import sys
from importlib.metadata import version

OWN_APPS = {"config", "lookup", "relief", "circulars", "core"}
# A backup of an earlier release goes into that release's tables, so restore makes them itself.
ON_ANY_DATABASE = {"makemigrations", "restore"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.exceptions import ImproperlyConfigured
    from django.db import OperationalError

    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal that lacks a character must not fail a command that has done its work.
        sys.stdout.reconfigure(errors="replace")
    try:
        _run(sys.argv)
    except ImproperlyConfigured as error:
        _stop(str(error))
    except OperationalError as error:
        _stop(f"The database can't be used: {str(error).strip()}\nCheck DATABASE_URL and WIDTHDESK_HOME.")


def _run(argv: list[str]) -> None:
    import django
    from django.core.management import execute_from_command_line, get_commands

    name = argv[1] if len(argv) > 1 else ""
    if argv[1:] in ([], ["help"], ["-h"], ["--help"]):
        django.setup()
        return print(_overview())
    if argv[1:] in (["version"], ["--version"]):
        return print(version("widthdesk"))
    if name not in ON_ANY_DATABASE and not {"-h", "--help"} & set(argv):
        django.setup()
        if get_commands().get(name) in OWN_APPS or name == "runserver":
            from config.first_use import prepare_database

            prepare_database()
    execute_from_command_line(argv)


def _overview() -> str:
    from django.core.management import get_commands, load_command_class

    ours = {name: app for name, app in get_commands().items() if app in OWN_APPS}
    own = sorted(item for item in ours.items() if item[0] != "createsuperuser")
    lines = [
        f"  {name:<16} {load_command_class(app, name).help.partition('. ')[0].rstrip('.')}"
        for name, app in own
    ]
    closing = "`widthdesk help COMMAND` tells more. Django's commands work too: `widthdesk help --commands`."
    return "\n".join(["Usage: widthdesk COMMAND [options]", "", *lines, "", closing])


def _stop(message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(2)
