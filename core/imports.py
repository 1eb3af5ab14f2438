"""What the imports of lists share. Each names every bad row, and applies all of a file or none."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from django import forms
from django.core.management.base import CommandError, CommandParser
from django.http import HttpRequest

from core.actors import Actor
from core.commands import WritingCommand
from core.tablefiles import Names, Record, SmallTable, TableError, read_rows
from core.tablefiles.opening import Source
from core.values import BadInput, BadValue, quoted

T = TypeVar("T")

MOST_ROWS = 20_000
MOST_BYTES = 10 * 2**20


def read_list(source: Source, names: Names, required: Iterable[str], spill: str | None = None) -> SmallTable:
    try:
        table = read_rows(source, names, required=required, spill=spill, max_bytes=MOST_BYTES)
    except TableError as error:
        raise BadInput({"file": [str(error)]}) from None
    if len(table.records) > MOST_ROWS:
        message = f"It has {len(table.records):,} rows. Split it into files of at most {MOST_ROWS:,}."
        raise BadInput({"file": [message]})
    return table


def read_each(table: SmallTable, read: Callable[[Record], T]) -> list[T]:
    rows, mistakes = [], []
    for record in table.records:
        try:
            if record.problem:
                raise BadValue(f"{record.problem[0].upper()}{record.problem[1:]}.")
            rows.append(read(record))
        except BadValue as error:
            mistakes.append(f"Line {record.line}: {error}")
    if mistakes:
        count = "1 row is" if len(mistakes) == 1 else f"{len(mistakes):,} rows are"
        raise BadInput({"file": [f"{count} bad, so nothing was imported.", *mistakes]})
    return rows


def reading_notes(table: SmallTable) -> list[str]:
    """What the reader guessed or passed over. A bare stamp is expected, and not worth a word."""
    passed_over = [row for row in table.skipped if not "".join(row.filled).isdigit()]
    return [
        *table.notes,
        *(f"Line {row.line} was passed over: {quoted(row.filled[0])}." for row in passed_over),
    ]


class UploadForm(forms.Form):
    file = forms.FileField(help_text="CSV or Excel, packed or not, up to 10 MB and 20,000 rows.")

    @classmethod
    def of(cls, request: HttpRequest) -> "UploadForm":
        return cls(request.POST, request.FILES) if request.method == "POST" else cls()

    def read(self, reader: Callable[[bytes], T]) -> T | None:
        """None if the file is refused; the form then holds the reasons."""
        if not self.is_valid():
            return None
        try:
            return reader(self.cleaned_data["file"].read(MOST_BYTES + 1))
        except BadInput as refusal:
            self.add_error(None, forms.ValidationError(refusal.errors["file"]))
            return None

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > MOST_BYTES:
            raise forms.ValidationError("The file is over 10 MB. Split it into smaller files.")
        return self.cleaned_data["file"]


class ImportCommand(WritingCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("file", type=Path, help="CSV or Excel, packed or not")
        parser.add_argument(
            "--dry-run", action="store_true", help="say what would change, and change nothing"
        )

    def run_import(self, actor: Actor, file: Path, dry_run: bool) -> Iterable[str]:
        """Does the import, and gives the lines to print."""
        raise NotImplementedError

    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        try:
            for line in self.run_import(self.actor(options), file, dry_run):
                self.stdout.write(line)
        except BadInput as refusal:
            reasons = "\n".join(text for texts in refusal.errors.values() for text in texts)
            raise CommandError(f"{file}: {reasons}", returncode=2) from None
        if dry_run:
            self.stdout.write("This was a dry run: nothing has changed.")
