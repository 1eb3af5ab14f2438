"""What `width`, `apr` and `oepw` share."""

from functools import partial
from typing import Any

import orjson
from django.conf import settings
from django.core.management.base import CommandError, CommandParser

from circulars.facts import load_roots
from core.commands import WidthdeskCommand
from core.exchanges import on_exchanges
from core.registry import Subject
from core.rulebooks import one_lookup
from lookup.answers import Lookup
from widthdesk.answers import Data
from widthdesk.engine.facts import Facts
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import doubt_in
from widthdesk.exceptions import NoCircular
from widthdesk.parameters import Values, read_parameters
from widthdesk.values.clock import NEVER
from widthdesk.values.money import NO_LIMIT, money
from widthdesk.values.text import parse_yes_no


def subject_of(values: Values, revision: int) -> Subject:
    """A question's exchange, and each class that its symbol can stand for."""
    roots = Rulebook().extended(Facts(roots=load_roots(0, revision)))
    classes = roots.possible_classes(values["symbol"].root, NEVER)
    return Subject(values.get("exchange", settings.WIDTHDESK_EXCHANGE), classes)


class LookupCommand(WidthdeskCommand):
    """A command that answers one lookup. Exit status 1: no circular covers the moment. 2: bad input."""

    lookup: Lookup

    def add_arguments(self, parser: CommandParser) -> None:
        for name, parameter in self.lookup.parameters.items():
            flag = "--" + name.replace("_", "-")
            if parameter.required:
                parser.add_argument(name, metavar=name.upper(), help=parameter.help)
            elif parameter.parse is parse_yes_no:
                parser.add_argument(flag, nargs="?", const="true", metavar="true|false", help=parameter.help)
            else:
                parser.add_argument(flag, metavar="|".join(parameter.choices) or None, help=parameter.help)
        parser.add_argument("--json", action="store_true", help="Print the API's answer.")

    def handle(self, *args: Any, **options: Any) -> None:
        given = {name: options[name] for name in self.lookup.parameters}
        values = read_parameters(self.lookup.parameters, given)
        try:
            with one_lookup(partial(subject_of, values)):
                answer = self.lookup.answer(given)
        except NoCircular as uncovered:
            if options["json"]:
                self._print_json({"code": uncovered.code, "detail": str(uncovered)})
            raise CommandError(f"{uncovered.code}: {uncovered}") from None
        if options["json"]:
            self._print_json(answer)
        else:
            self._print(answer)

    def headline(self, answer: Data) -> str:
        """The answer in one sentence, which is printed above its steps."""
        raise NotImplementedError

    def with_doubt(self, verdict: str, answer: Data) -> str:
        """A sentence that says a quote is beyond its limit, with any doubt that the limit is on file."""
        doubt = doubt_in(answer["warnings"])
        return f"{verdict.removesuffix('.')}, {doubt}." if doubt else verdict

    def _print_json(self, data: Data) -> None:
        self.stdout.write(orjson.dumps(data, option=orjson.OPT_INDENT_2).decode())

    def _print(self, answer: Data) -> None:
        self.stdout.write(self.style.MIGRATE_LABEL(self.headline(answer)))
        where = on_exchanges([answer["exchange"]])
        self.stdout.write(
            f"At {answer['at']}{where}, under {answer['circular']} of {answer['circular_issued']}.\n\n"
        )
        for step in answer["steps"]:
            value = step["value"] or ""
            if value == money(NO_LIMIT):
                value = "none"
            self.stdout.write(f"{value:>7}  {step['text']} [{step['source']}]")
        for warning in answer["warnings"]:
            self.stdout.write(self.style.WARNING(f"Warning ({warning['code']}): {warning['message']}"))
