import json
import os
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser
from django.urls import reverse

from circulars.actions.receiving import receive, tell_approvers
from circulars.api.arrivals import ArrivalSerializer
from circulars.models import Arrival
from circulars.originals import Upload
from core.actors import require_role
from core.commands import WritingCommand
from core.models import Role
from widthdesk.mail.mbox import split_file


class Command(WritingCommand):
    help = (
        "Sorts mails (.eml or mbox), text, HTML, PDFs and spreadsheets, and makes a draft of each that may "
        "bear on a width. Nothing is published."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "paths", nargs="+", metavar="PATH", help="a file, a folder, or - for standard input"
        )
        parser.add_argument("--json", action="store_true", help="print a list, as the API shows arrivals")

    def handle(self, *args: Any, **options: Any) -> None:
        actor = self.actor(options)
        require_role(actor, Role.CLERK)
        self.failures = 0
        serializer = ArrivalSerializer()
        results = []
        for upload in self._uploads(options["paths"]):
            for arrival in receive(actor, upload, Arrival.Via.COMMAND):
                results.append(serializer.to_representation(arrival))
                if not options["json"]:
                    self.stdout.write(_line(arrival))
        tell_approvers()
        self.stdout.write(json.dumps(results, indent=2) if options["json"] else _summary(results))
        if self.failures:
            message = f"Paths that could not be read: {self.failures:,}. All the others were received."
            raise CommandError(message, returncode=2)

    def _uploads(self, paths: list[str]) -> Iterator[Upload]:
        """Each file, or each mail of an mbox file. One that can't be opened is reported."""
        for path in map(str, paths):
            is_folder = path != "-" and Path(path).is_dir()
            for name in self._files_in(path) if is_folder else [path]:
                try:
                    with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
                        for content in split_file(file):
                            yield Upload(name, content)
                except OSError as error:
                    self._report(error)

    def _files_in(self, folder: str) -> Iterator[str]:
        """The files in a folder and below it, by name, but for hidden ones."""
        for parent, folders, names in os.walk(folder, onerror=self._report):
            folders[:] = sorted(name for name in folders if not _is_hidden(name))
            for name in sorted(names):
                path = Path(parent, name)
                if not _is_hidden(name) and path.is_file():
                    yield str(path)

    def _report(self, error: OSError) -> None:
        self.failures += 1
        self.stderr.write(f"{error.filename} can't be read: {error.strerror}. Check the path.")


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name == "__MACOSX"


def _line(arrival: Arrival) -> str:
    name = f"{arrival.name} ({arrival.part})" if arrival.part else arrival.name
    number = f" {arrival.number}" if arrival.raised_work else ""
    return f"{arrival.outcome:11}  {name}:{number}{'.' if number else ''} {arrival.reason}"


def _summary(results: list[dict[str, Any]]) -> str:
    if not results:
        return "No file was found."
    counts = Counter(each["outcome"] for each in results)
    summary = ", ".join(f"{outcome}: {counts[outcome]:,}" for outcome in Arrival.Outcome.values)
    if counts[Arrival.Outcome.READY] or counts[Arrival.Outcome.NEEDS_CLERK]:
        return f"\n{summary}. Review the drafts at {settings.WIDTHDESK_URL}{reverse('desk')}"
    return f"\n{summary}."
