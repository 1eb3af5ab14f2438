import os
from typing import Any

from django.core.management.base import CommandParser

from config.server import web_command
from core.commands import Command as BaseCommand


class Command(BaseCommand):
    help = "Serves the whole product."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)"
        )
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")
        parser.add_argument("--workers", type=int, default=min(os.cpu_count() or 1, 4), help="web workers")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        self.stdout.write(f"widthdesk is at http://{host}:{port}/")
        self.stdout.flush()
        command = web_command(host, port, workers)
        os.execv(command[0], command)
