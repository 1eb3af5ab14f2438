from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from config.backup.restoring import restore_backup
from core.commands import WidthdeskCommand


class Command(WidthdeskCommand):
    help = "Fills the database from a backup, on SQLite or PostgreSQL. Safe while serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--replace", action="store_true", help="replace a database that is in use, after backing it up"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        restored = restore_backup(file, replace)
        self.stdout.write(f"Restored {restored.rows:,} rows, as they were at {restored.made_at}.")
        if restored.kept:
            self.stdout.write(f"What was there before is in {restored.kept}.")
