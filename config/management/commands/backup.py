from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from config.backup.saving import save_backup
from core.commands import WidthdeskCommand
from widthdesk.exceptions import BadValue


class Command(WidthdeskCommand):
    help = "Writes the whole database to a file. Safe while serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="such as widthdesk.jsonl.gz")
        parser.add_argument("--overwrite", action="store_true", help="replace the file if it exists")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        if file.exists() and not file.is_file():
            raise BadValue(f"{file} is not a plain file. Name one, such as widthdesk.jsonl.gz.")
        if file.exists() and not overwrite:
            raise BadValue(f"{file} exists. Name another file, or pass --overwrite.")
        rows = save_backup(file)
        self.stdout.write(f"Saved {rows:,} rows to {file}. It holds secrets: keep it private.")
