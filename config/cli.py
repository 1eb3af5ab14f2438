"""The console entry."""

import os
import sys

OWN_APPS = {"config", "lookup", "relief", "circulars", "core"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.exceptions import ImproperlyConfigured
    from django.db import OperationalError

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
    if name and name != "makemigrations" and not {"-h", "--help"} & set(argv):
        django.setup()
        if get_commands().get(name) in OWN_APPS:
            from config.first_use import prepare_database

            prepare_database()
    execute_from_command_line(argv)


def _stop(message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(2)
