from typing import Any

from django.core.management.base import CommandParser

from core.actions.exchanges import add_exchange
from core.api.serializers import ExchangeSerializer
from core.commands import WritingCommand
from core.exchanges import exchange_url


class Command(WritingCommand):
    help = "Adds an exchange. It has no widths until its first circular is approved."

    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        fields = ExchangeSerializer().fields
        parser.add_argument("code", metavar="CODE", help=str(fields["code"].help_text))
        parser.add_argument("--name", required=True)
        parser.add_argument(
            "--time-zone", required=True, metavar="ZONE", help=str(fields["time_zone"].help_text)
        )

    def handle(self, *args: Any, **options: Any) -> None:
        data = {name: options[name] for name in ("code", "name", "time_zone")}
        added = add_exchange(self.actor(options), data)
        self.stdout.write(
            f"{added.code} is added: {added.name}, in {added.time_zone}. Import its first circular with "
            f"import_circular, or write it at {exchange_url('desk-new-circular', added.code)}"
        )
