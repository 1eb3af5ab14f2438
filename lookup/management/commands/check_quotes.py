import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.management.base import CommandError, CommandParser

from circulars.clock import NEVER
from core import commands
from core.tablefiles import SeveralParts, TableError
from lookup.quotes.layout.kinds import LABELS
from lookup.quotes.options import OPTION_NAMES, parse_options
from lookup.quotes.verdicts import FAULTS
from lookup.rulebooks import rulebook_for


class Command(commands.Command):
    help = (
        "Checks a file of quotes against the limits. Exit status 0: all is well; 1: some quote is too wide, "
        "crossed, uncovered or unreadable; 2: the file can't be used."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", help="CSV, TSV, xlsx or Parquet, zipped or gzipped if you like; - for standard input")
        add(
            "--out",
            metavar="F",
            help="write every quote's result to a .csv, .xlsx or .parquet; - for CSV on standard output",
        )
        add("--json", action="store_true", help="print the summary as JSON")
        add("--phase", help="for rows without their own: opening, open_outcry or electronic (the default)")
        add("--at", metavar="T", help="the date, or date and time, of rows without their own")
        add("--symbol", metavar="S", help="the class of rows without their own")
        add("--known-at", metavar="T", help="use the rules as they were recorded by then")
        add(
            "--keep",
            action="append",
            metavar="COLUMN",
            help="carry a column into the result; may be repeated",
        )
        add(
            "--column",
            action="append",
            metavar="KIND=NAME",
            help=f"take the column NAME (or #3) for KIND, or with KIND= none. Kinds: {', '.join(LABELS)}",
        )
        add(
            "--time-zone",
            metavar="ZONE",
            help="of times that name none: CT (the default), ET, UTC, Europe/London, ...",
        )
        for flag, name, value, meaning in (
            ("--day-first", "day_first", "yes", "read 2/3/2013 as March 2"),
            ("--month-first", "day_first", "no", "read 2/3/2013 as February 3"),
            ("--decimal-comma", "decimal_comma", "yes", "read 1,250 as one and a quarter"),
            ("--decimal-point", "decimal_comma", "no", "read 1,250 as over a thousand"),
        ):
            add(flag, dest=name, action="store_const", const=value, help=meaning)
        add("--encoding", help="of a text file that is not Unicode, such as cp1250")
        add("--part", metavar="NAME", help="the sheet of a workbook, or the file in an archive")

    def handle(self, *args: Any, **given: Any) -> None:
        from lookup.quotes.check import check_file

        options = parse_options({name: given[name] for name in OPTION_NAMES})
        source = sys.stdin.buffer if given["file"] == "-" else Path(given["file"])
        out = _destination(given["out"], source)
        book = rulebook_for(options.known_at or NEVER)
        try:
            with _progress_bar() as on_progress:
                summary = check_file(source, book, options, out=out, on_progress=on_progress)
        except TableError as error:
            remedy = " Name it with --part." if isinstance(error, SeveralParts) else ""
            raise CommandError(f"{error}{remedy}", returncode=2) from None
        except OSError as error:
            target = "Standard output" if given["out"] == "-" else given["out"] or "A temporary file"
            problem = f"{target} can't be written: {error.strerror or error}."
            raise CommandError(problem, returncode=2) from None

        # With the result on standard output, the summary steps aside.
        stream: Any = self.stderr._out if given["out"] == "-" else self.stdout._out
        if given["json"]:
            stream.write(json.dumps(summary, indent=2) + "\n")
        else:
            _print_for_people(summary, stream)
        if any(summary["verdicts"][name] for name in FAULTS):
            sys.exit(1)


def _destination(name: str | None, source: Path | IO[bytes]) -> Path | IO[bytes] | None:
    if not name:
        return None
    if name == "-":
        return sys.stdout.buffer
    if isinstance(source, Path) and source.is_file() and Path(name).exists() and source.samefile(name):
        raise CommandError(f"--out {name} would overwrite the quotes. Give another name.", returncode=2)
    return Path(name)


@contextmanager
def _progress_bar() -> Iterator[Callable[[float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Checking", total=1)
        yield lambda fraction: bar.update(task, completed=fraction)


def _print_for_people(summary: dict[str, Any], stream: Any) -> None:
    from rich.console import Console

    from lookup.quotes.report.terminal import print_summary

    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")
    print_summary(summary, Console(file=stream, width=None if stream.isatty() else 200))
