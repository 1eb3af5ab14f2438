import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from circulars.actions.importing import first_draft, given_by_clerk, import_upload
from circulars.api.serializers import draft_data
from circulars.models import Arrival
from circulars.originals import Upload
from circulars.review import review_data
from core.commands import WritingCommand
from widthdesk.documents.read import parse_number
from widthdesk.importing.result import LIST_CHOICES, Given, refusal
from widthdesk.mail.limits import MAX_MAIL_BYTES
from widthdesk.values.dates import parse_date
from widthdesk.values.exchanges import parse_exchange
from widthdesk.values.text import one_of
from widthdesk.values.trading_days import parse_through
from widthdesk.values.validation import Node


class Command(WritingCommand):
    help = (
        "Reads a circular or a notice from YAML, its own text, a mail, a PDF or a spreadsheet, "
        "as a draft for someone else to approve."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", metavar="FILE", help="the file, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print the draft as the API shows it")
        parser.add_argument(
            "--exchange",
            action="append",
            metavar="CODE",
            help="whose it is; of several (repeated, or with commas) the first, and its relief covers all",
        )
        parser.add_argument("--number", help="its number, if it states none")
        parser.add_argument("--issued", metavar="DATE", help="its date, if it states none")
        parser.add_argument(
            "--list",
            metavar="ACTION",
            help="what a notice does to the list, if it doesn't say: add, change, replace or roll_over",
        )
        parser.add_argument("--starts", metavar="DATE", help="a notice's first day, if it states none")
        parser.add_argument(
            "--through", metavar="END", help="its relief's last day or cycle, if it states none"
        )
        parser.add_argument(
            "--add-classes", action="store_true", help="add its unknown classes to the directory"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        actor = self.actor(options)
        given = _given(options)
        upload = Upload(options["file"], _content(options["file"]))
        arrivals, plan = import_upload(
            actor, upload, given, Arrival.Via.COMMAND, overwrite=True, add_classes=options["add_classes"]
        )
        draft = first_draft(arrivals)
        stream = self.stderr if options["json"] else self.stdout
        if plan:
            stream.write(plan.report)
        for other in arrivals:
            if other.draft != draft:
                stream.write(f"The mail also has {other.number}. {other.reason}")
        data = draft_data(draft, review_data(draft.data))
        if options["json"]:
            self.stdout.write(json.dumps(data, indent=2))
            return
        self.stdout.write(f"{draft}, version {draft.version}. Review and approve it at {data['url']}")
        if draft.corrects:
            self.stdout.write(f"{draft.number} is already published: approval makes this its next version.")
        sections = {
            "Not understood, to resolve before publishing": [_unread_line(each) for each in data["unread"]],
            "Mistakes, to correct before publishing": [
                f"{path}: {message}" for path, messages in data["mistakes"].items() for message in messages
            ],
            "Worth checking": data["warnings"],
            f"Changes from {data['compared_with']}": data["changes"],
        }
        for heading, lines in sections.items():
            if lines:
                self.stdout.write("\n  - ".join([f"\n{heading}:", *lines]))


def _unread_line(passage: dict[str, Any]) -> str:
    if not passage["text"]:
        return passage["reason"]
    return f"line {passage['line']}: {passage['reason']} “{passage['text']}”"


def _given(options: dict[str, Any]) -> Given:
    """What the flags say of the file. Raises BadInput."""
    flags = Node({f"--{name}": options[name] for name in ("number", "issued", "list", "starts", "through")})
    number = flags["--number"].optional(parse_number)
    issued = flags["--issued"].optional(parse_date)
    list_action = flags["--list"].optional(one_of(*LIST_CHOICES))
    starts = flags["--starts"].optional(parse_date)
    through = flags["--through"].optional(parse_through)
    flags.raise_errors()
    named = options["exchange"] or []
    if isinstance(named, str):
        # `call_command` passes a string on as it is.
        named = [named]
    codes = [parse_exchange(code) for each in named for code in each.split(",")]
    return given_by_clerk(codes, number, issued, through, list_action, starts)


def _content(name: str) -> bytes:
    """Reads the file, or standard input for `-`, up to one byte more than the importer accepts."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(MAX_MAIL_BYTES + 1)
    except OSError as error:
        raise refusal(f"{name} can't be read: {error.strerror}. Check the path.") from None
