from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from circulars.actions.drafts import pending_draft
from circulars.published import as_document, find_circular
from core.commands import WidthdeskCommand
from core.exchanges import exchange_url, on_exchanges
from core.rulebooks import current_rulebook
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
        number, version = options["number"], options["at_version"]
        exchange = current_rulebook(options["exchange"] and parse_exchange(options["exchange"])).exchange.code
        if not options["draft"] and (circular := find_circular(exchange, number, version)):
            document = as_document(circular)
        elif not version and (draft := pending_draft(exchange, tidy_number(number))):
            document = read_document(draft.data)
        else:
            which = "draft" if options["draft"] else f"version {version} of" if version else "circular"
            remedy = f"The page {exchange_url('circulars', exchange)} lists those on file."
            raise BadValue(f"There is no {which} {quoted(number)}{on_exchanges([exchange])}. {remedy}")
        if options["out"] is None:
            self.stdout.write(document_to_yaml(document))
            return
        try:
            options["out"].write_text(document_to_yaml(document), encoding="utf-8")
        except OSError as error:
            raise BadValue(
                f"{options['out']} can't be written: {error.strerror}. Name another file."
            ) from None
