"""`make demo`: serves a throwaway database with these examples published and a few requests pending."""

import argparse
import os
import sys
import tempfile
from datetime import date
from pathlib import Path
from typing import Any
from urllib.parse import quote

import django
from django.core.management import execute_from_command_line

from config.address import Address
from widthdesk.exceptions import BadValue

EXCHANGES = {"MIAX": "MIAX Options", "ISE": "Nasdaq ISE"}
QUOTED = ["opening", "electronic"]
REQUESTS: list[dict[str, Any]] = [
    {"exchanges": ["MIAX"], "classes": ["AAPL", "IBM"], "terms": [{"phases": QUOTED, "width": "10"}]},
    {"exchanges": ["ISE"], "classes": ["GOOG"], "terms": [{"phases": ["opening"], "multiple": "2"}]},
    {
        "exchanges": ["MIAX", "ISE"],
        "all_classes": True,
        "except_classes": ["SPY"],
        "terms": [{"phases": QUOTED, "multiple": "2", "stacks": True}],
    },
]


def use_demo_settings(home: Path, url: str) -> None:
    """Replaces any real desk's settings, so that its database, broker and mail server are left alone."""
    for name in list(os.environ):
        if name.startswith(("WIDTHDESK_", "CELERY_", "EMAIL_")):
            del os.environ[name]
    os.environ.update(
        DJANGO_SETTINGS_MODULE="config.settings",
        DATABASE_URL="",
        WIDTHDESK_HOME=str(home),
        # Filling the database writes mail with links, before `serve` can say where it listens.
        WIDTHDESK_URL=url,
        EMAIL_URL=f"filemail:///{quote(str(home / 'mail'))}",
        WIDTHDESK_DESK_EMAIL="desk@localhost",
    )


def fill_database() -> dict[str, str]:
    """Publishes the examples and files the requests. Returns each account's password, by its name."""
    # These can be imported only once Django is set up.
    from circulars.actions.drafts import import_draft
    from circulars.workflow import DRAFTS
    from config.first_use import prepare_database
    from core.actions.exchanges import add_exchange
    from core.actions.users import create_first_users
    from core.models import User
    from core.rulebooks import current_calendar
    from relief.actions import submit
    from widthdesk.importing.files import read_file

    prepare_database()
    accounts = create_first_users()
    clerk, approver = (User.objects.get(username=each.username) for each in accounts)
    for code, name in EXCHANGES.items():
        add_exchange(clerk, {"code": code, "name": name, "time_zone": "America/New_York"})
    for path in sorted(Path(__file__).parent.glob("*.yaml"), key=lambda path: path.stem):
        draft = import_draft(clerk, read_file(path.read_bytes()))
        DRAFTS.approve(approver, draft.pk, draft.version)
    through = str(current_calendar().cycle_on(date.today()).next())
    for request in REQUESTS:
        submit(clerk, request | {"through": through, "explanation": "Made up for the demo."})
    return {each.username: each.password for each in accounts}


def print_welcome(home: Path, url: str, passwords: dict[str, str]) -> None:
    print("This demo is deleted when you stop it. The tutorials start in docs/tutorial-trader.md.")
    print(f"Its mail is written to files in {home / 'mail'}")
    print(f"Sign in at {url}/desk/ as:")
    for name, password in passwords.items():
        print(f"  {name:<15} {password}")
    sys.stdout.flush()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to `widthdesk serve`.")
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000")
    options, for_serve = parser.parse_known_args()
    try:
        url = Address.claimable(options.host, options.port).url
    except BadValue as refusal:
        parser.exit(2, f"{refusal}\nFor example: make demo ARGS='--port 8080'\n")
    with tempfile.TemporaryDirectory(prefix="widthdesk-demo-") as folder:
        home = Path(folder)
        use_demo_settings(home, url)
        django.setup()
        passwords = fill_database()
        print_welcome(home, url, passwords)
        address = ["--host", options.host, "--port", str(options.port)]
        execute_from_command_line(["widthdesk", "serve", *address, *for_serve])


if __name__ == "__main__":
    main()
