import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from circulars.actions.drafts import import_draft
from circulars.actions.originals import Upload
from circulars.api.serializers import draft_data
from circulars.review import review_data
from core.commands import WritingCommand
from widthdesk.importing.files import MAX_FILE_BYTES, read_file
from widthdesk.importing.result import refusal


class Command(WritingCommand):
    help = "Reads a circular from YAML, its own text or a PDF, as a draft for someone else to approve."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", metavar="FILE", help="the file, or - for standard input")
        parser.add_argument("--json", action="store_true", help="print the draft as the API shows it")

    def handle(self, *args: Any, **options: Any) -> None:
        actor, content = self.actor(options), _content(options["file"])
        reading = read_file(content)
        draft = import_draft(
            actor, reading, Upload(options["file"], content) if reading.is_original else None
        )
        data = draft_data(draft, review_data(draft.data))
        if options["json"]:
            self.stdout.write(json.dumps(data, indent=2))
            return
        self.stdout.write(f"{draft}, version {draft.version}. Review and approve it at {data['url']}")
        if draft.corrects:
            self.stdout.write(f"{draft.number} is already published: approval makes this its next version.")
        sections = {
            "Not understood, to resolve before publishing": [
                f"line {each['line']}: {each['reason']} “{each['text']}”" if each["text"] else each["reason"]
                for each in data["unread"]
            ],
            "Mistakes, to correct before publishing": [
                f"{path}: {message}" for path, messages in data["mistakes"].items() for message in messages
            ],
            "Worth checking": data["warnings"],
            f"Changes from {data['compared_with']}": data["changes"],
        }
        for heading, lines in sections.items():
            if lines:
                self.stdout.write("\n  - ".join([f"\n{heading}:", *lines]))


def _content(name: str) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise refusal(f"{name} can't be read: {error.strerror}. Check the path.") from None
