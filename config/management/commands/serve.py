import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser, OutputWrapper
from django.db import connection

from config.address import Address
from config.server import web_command
from config.supervisor import Supervisor
from config.workers import celery_commands, check_broker
from core.actions.users import create_first_users
from core.commands import WidthdeskCommand
from core.models import Exchange, User
from widthdesk.exceptions import BadValue
from widthdesk.values.exchanges import CBOE

MOST_WORKERS = 64


class Command(WidthdeskCommand):
    help = "Serves the whole product: the web server, Celery's workers and its schedule."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)"
        )
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")
        parser.add_argument(
            "--workers",
            type=int,
            default=min(os.cpu_count() or 1, 4),
            help="web workers (default: one a core, up to 4)",
        )
        parser.add_argument(
            "--web-only", action="store_true", help="leave out workers and schedule, which run elsewhere"
        )

    def handle(self, *args: Any, host: str, port: int, workers: int, web_only: bool, **options: Any) -> None:
        if not 1 <= workers <= MOST_WORKERS:
            raise BadValue(f"--workers {workers} won't do. Give a number from 1 to {MOST_WORKERS}.")
        check_broker()
        address = Address.claimable(host, port)
        self._print_first_users()
        code = settings.WIDTHDESK_EXCHANGE
        if code != CBOE and not Exchange.objects.filter(code=code).exists():
            self._print(f"WIDTHDESK_EXCHANGE is {code}, which is not on file. Add it at /desk/exchanges/.")
        connection.close()
        with (
            _metrics_folder() as metrics,
            Supervisor(self._environment(address) | metrics, partial(_write, self.stderr)) as supervisor,
        ):
            web = supervisor.start("web server", web_command(str(address.ip), port, workers)).process
            while not (supervisor.stopping or address.is_listening()):
                if web is None or web.poll() is not None:
                    raise CommandError("The web server didn't start. Its message is above.")
                time.sleep(0.05)
            if supervisor.stopping:
                return
            self._print(f"widthdesk is at {address.url}/ (Ctrl+C stops it)")
            if not web_only:
                for name, command in celery_commands().items():
                    supervisor.start(name, command)
            supervisor.run()

    def _print_first_users(self) -> None:
        # Asked first, since making them takes the write lock, which a full disk refuses.
        if User.objects.exists():
            return
        lines = [
            f"  {user.username:<15} {user.password}  ({user.description})" for user in create_first_users()
        ]
        if lines:
            self._print(
                "Two accounts were made. Their passwords are shown only this once:\n" + "\n".join(lines)
            )

    def _environment(self, address: Address) -> dict[str, str]:
        """The environment variables of the processes that it starts."""
        # The children have another working folder.
        environment = os.environ | {"WIDTHDESK_HOME": str(settings.WIDTHDESK_HOME), "PYTHONUNBUFFERED": "1"}
        if connection.vendor == "sqlite":
            path = Path(connection.settings_dict["NAME"])
            if not path.is_absolute():
                environment["DATABASE_URL"] = f"sqlite:///{path.resolve()}"
        environment["WIDTHDESK_URL"] = os.environ.get("WIDTHDESK_URL") or address.url
        if not os.environ.get("WIDTHDESK_ALLOWED_HOSTS"):
            if address.ip.is_loopback:
                environment["WIDTHDESK_ALLOWED_HOSTS"] = f"localhost,127.0.0.1,[::1],{address.host}"
            else:
                environment["WIDTHDESK_ALLOWED_HOSTS"] = "*"
                self._print("It answers under any host name. Set WIDTHDESK_ALLOWED_HOSTS to name yours.")
        return environment

    def _print(self, text: str) -> None:
        _write(self.stdout, text)


@contextmanager
def _metrics_folder() -> Iterator[dict[str, str]]:
    """Makes the folder in which web workers count together, and gives the variable that names it."""
    if not settings.WIDTHDESK_METRICS:
        yield {}
        return
    # In memory: the counts are mapped files, and on a full disk those would kill the workers.
    memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="widthdesk-metrics-", dir=memory) as folder:
        yield {"PROMETHEUS_MULTIPROC_DIR": folder}


def _write(stream: OutputWrapper, text: str) -> None:
    """Writes a line, and ignores a failure: a log that is on a full disk must not stop the server."""
    with suppress(OSError):
        stream.write(text)
        stream.flush()
