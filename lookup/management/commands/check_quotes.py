import gc
import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from django.core.management.base import CommandError, CommandParser

from core import commands
from core.rulebooks import current_rulebook, rulebook_for
from widthdesk.quotes.kinds import LABELS
from widthdesk.quotes.options import OPTION_NAMES, OPTIONS, parse_options
from widthdesk.quotes.verdicts import FAULTS
from widthdesk.tablefiles import SeveralParts, TableError
from widthdesk.values.clock import NEVER
from widthdesk.values.text import parse_yes_no


class Command(commands.WidthdeskCommand):
    help = (
        "Checks a file of quotes against the limits. Exit status 0: all is well; 1: some quote is too wide, "
        "crossed, uncovered or unreadable; 2: the file can't be used."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", help="CSV, xlsx, Parquet, JSON or a FIX log, compressed or not; - for standard input")
        add(
            "--out",
            metavar="F",
            help="write every quote's result to a .csv, .xlsx or .parquet; - for CSV on standard output",
        )
        add("--json", action="store_true", help="print the summary as JSON")
        for name, option in OPTIONS.items():
            if option.parse is parse_yes_no:
                continue  # Each has a pair of flags, below.
            help_text = option.help.replace("`", "")
            if option.many:
                help_text += " It may be repeated."
            if name == "column":
                help_text += f" Kinds: {', '.join(LABELS)}."
            add("--" + name.replace("_", "-"), action="append" if option.many else "store", help=help_text)
        for flag, name, value, meaning in (
            ("--day-first", "day_first", "yes", "read 2/3/2013 as March 2"),
            ("--month-first", "day_first", "no", "read 2/3/2013 as February 3"),
            ("--decimal-comma", "decimal_comma", "yes", "read 1,250 as one and a quarter"),
            ("--decimal-point", "decimal_comma", "no", "read 1,250 as over a thousand"),
            ("--updates", "updates", "yes", "a row holds only what changed; an empty side keeps its price"),
        ):
            add(flag, dest=name, action="store_const", const=value, help=meaning)

    def run_from_argv(self, argv: list[str]) -> None:
        """Runs the command as a process of its own, tuned for speed.

        The process is short and makes little garbage, so collecting it, even at exit, only costs time.
        """
        gc.freeze()
        gc.set_threshold(100_000)
        _tune_threads()
        try:
            super().run_from_argv(argv)
        finally:
            gc.freeze()

    def handle(self, *args: Any, **given: Any) -> None:
        from widthdesk.quotes.check import check_file

        options = parse_options({name: given[name] for name in OPTION_NAMES}, current_rulebook())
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
            target = given["out"] or "A temporary file"
            if target == "-":
                target = "Standard output"
            problem = f"{target} can't be written: {error.strerror or error}."
            raise CommandError(problem, returncode=2) from None

        # With the result on standard output, the summary goes to standard error.
        stream = self.stderr if given["out"] == "-" else self.stdout
        # The summary has its own line ends and colours, and is no error.
        stream.ending = ""
        stream.style_func = None
        if given["json"]:
            stream.write(json.dumps(summary, indent=2) + "\n")
        else:
            _print_summary(summary, stream)
        if any(summary["verdicts"][name] for name in FAULTS):
            sys.exit(1)


def _tune_threads() -> None:
    """Tunes threads and memory for the check's stages. Call it before Polars is imported."""
    # The stages take the GIL back after each call to Polars, and would wait 5 ms for it.
    sys.setswitchinterval(0.0002)
    if (os.cpu_count() or 1) <= 2:
        # The stages' own threads fill two cores. In one arena, each reuses the memory that another freed.
        os.environ.setdefault("POLARS_MAX_THREADS", "1")
        os.environ.setdefault("_RJEM_MALLOC_CONF", "narenas:1,dirty_decay_ms:10000")


def _destination(name: str | None, source: Path | IO[bytes]) -> Path | IO[bytes] | None:
    """Where `--out` sends the result: nowhere, standard output or a file."""
    if not name:
        return None
    if name == "-":
        return sys.stdout.buffer
    if isinstance(source, Path) and source.is_file() and Path(name).exists() and source.samefile(name):
        raise CommandError(f"--out {name} would overwrite the quotes. Give another name.", returncode=2)
    return Path(name)


@contextmanager
def _progress_bar() -> Iterator[Callable[[float], None] | None]:
    """Shows a bar if standard error is a terminal, and gives the function that moves it."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Checking", total=1)
        yield lambda fraction: bar.update(task, completed=fraction)


def _print_summary(summary: dict[str, Any], stream: Any) -> None:
    from rich.console import Console

    from widthdesk.quotes.report.terminal import print_summary

    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")
    print_summary(summary, Console(file=stream, width=None if stream.isatty() else 200))
