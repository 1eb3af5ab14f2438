from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from circulars.actions.drafts import pending_draft
from circulars.published import as_document, find_circular
from core.commands import WidthdeskCommand
from core.exchanges import exchange_url, on_exchanges
from core.rulebooks import current_rulebook
from widthdesk.documents.parts import Document
from widthdesk.documents.read import read_document, tidy_number
from widthdesk.documents.yaml_format import document_to_yaml
from widthdesk.exceptions import BadValue
from widthdesk.values.exchanges import parse_exchange
from widthdesk.values.text import quoted


class Command(WidthdeskCommand):
    help = "Prints a circular as YAML, which import_circular reads back whole."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("number", metavar="NUMBER")
        parser.add_argument("--exchange", metavar="CODE", help="whose it is, if not the desk's own")
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--at-version", type=int, metavar="N", help="an earlier published version")
        which.add_argument(
            "--draft", action="store_true", help="the pending correction of a published circular"
        )
        parser.add_argument("--out", type=Path, metavar="FILE", help="write to this file, in UTF-8")

    def handle(self, *args: Any, **options: Any) -> None:
        named = parse_exchange(options["exchange"]) if options["exchange"] else None
        exchange = current_rulebook(named).exchange.code
        document = _find(exchange, options["number"], options["at_version"], draft_only=options["draft"])
        text = document_to_yaml(document)
        path = options["out"]
        if path is None:
            self.stdout.write(text)
            return
        try:
            path.write_text(text, encoding="utf-8")
        except OSError as error:
            raise BadValue(f"{path} can't be written: {error.strerror}. Name another file.") from None


def _find(exchange: str, number: str, version: int | None, *, draft_only: bool) -> Document:
    """The published circular or, failing that, the pending draft of the number. Raises BadValue."""
    if not draft_only:
        circular = find_circular(exchange, number, version)
        if circular:
            return as_document(circular)
    if not version:
        draft = pending_draft(exchange, tidy_number(number))
        if draft:
            return read_document(draft.data)
    if draft_only:
        wanted = "draft"
    elif version:
        wanted = f"version {version} of"
    else:
        wanted = "circular"
    remedy = f"The page {exchange_url('circulars', exchange)} lists those on file."
    raise BadValue(f"There is no {wanted} {quoted(number)}{on_exchanges([exchange])}. {remedy}")
