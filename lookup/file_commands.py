"""The base class of the commands that read files of quotes."""

from __future__ import annotations

import gc
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from django.core.management.base import CommandError, CommandParser

from core import commands
from core.rulebooks import current_rulebook, rulebook_for
from widthdesk.engine.rulebook import Rulebook
from widthdesk.parameters import Parameter
from widthdesk.quotes.kinds import LABELS
from widthdesk.quotes.options import Options, parse_options
from widthdesk.tablefiles import SeveralParts, TableError
from widthdesk.values.clock import NEVER
from widthdesk.values.text import parse_yes_no

if TYPE_CHECKING:
    from rich.console import Console

Summary = dict[str, Any]
FORMATS = "CSV, xlsx, Parquet, JSON or a FIX log, compressed or not; - for standard input"
# An option of yes or no is a flag with no value. These have one for each answer.
_FLAG_PAIRS = {
    "day_first": [
        ("--day-first", "yes", "read 2/3/2013 as March 2"),
        ("--month-first", "no", "read 2/3/2013 as February 3"),
    ],
    "decimal_comma": [
        ("--decimal-comma", "yes", "read 1,250 as one and a quarter"),
        ("--decimal-point", "no", "read 1,250 as over a thousand"),
    ],
}


class QuoteFileCommand(commands.WidthdeskCommand):
    """A command that reads quotes, writes a result and prints a summary. It exits with 1 on a fault."""

    options: Mapping[str, Parameter]

    def inputs(self, given: dict[str, Any]) -> list[str]:
        """The names of the files that it reads."""
        raise NotImplementedError

    def run(self, given: dict[str, Any], book: Rulebook, options: Options, **arguments: Any) -> Summary:
        """Does the work. The `arguments` are `out` and `on_progress`."""
        raise NotImplementedError

    def print_summary(self, summary: Summary, console: Console) -> None:
        raise NotImplementedError

    def has_faults(self, summary: Summary) -> bool:
        raise NotImplementedError

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add(
            "--out",
            metavar="F",
            help="write the full result to a .csv, .xlsx or .parquet; - for CSV on standard output",
        )
        add("--json", action="store_true", help="print the summary as JSON")
        for name, option in self.options.items():
            flag = "--" + name.replace("_", "-")
            help_text = option.help.replace("`", "")
            if option.parse is parse_yes_no:
                for each, value, meaning in _FLAG_PAIRS.get(name, [(flag, "yes", help_text)]):
                    add(each, dest=name, action="store_const", const=value, help=meaning)
                continue
            if option.many:
                help_text += " It may be repeated."
            if name == "column":
                help_text += f" Kinds: {', '.join(LABELS)}."
            add(flag, action="append" if option.many else "store", help=help_text)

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
        texts = {name: given[name] for name in self.options}
        options = parse_options(texts, current_rulebook(), self.options)
        inputs = self.inputs(given)
        if inputs.count("-") > 1:
            raise CommandError("Standard input can be read only once. Give - for one file.", returncode=2)
        out = _destination(given["out"], inputs)
        book = rulebook_for(options.known_at or NEVER)
        try:
            with _progress_bar() as on_progress:
                summary = self.run(given, book, options, out=out, on_progress=on_progress)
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
            self.print_summary(summary, _console(stream))
        if self.has_faults(summary):
            sys.exit(1)


def _tune_threads() -> None:
    """Tunes threads and memory for the check's stages. Call it before Polars is imported."""
    # The stages take the GIL back after each call to Polars, and would wait 5 ms for it.
    sys.setswitchinterval(0.0002)
    if (os.cpu_count() or 1) <= 2:
        # The stages' own threads fill two cores. In one arena, each reuses the memory that another freed.
        os.environ.setdefault("POLARS_MAX_THREADS", "1")
        os.environ.setdefault("_RJEM_MALLOC_CONF", "narenas:1,dirty_decay_ms:10000")


def source_of(name: str) -> Path | IO[bytes]:
    return sys.stdin.buffer if name == "-" else Path(name)


def _destination(name: str | None, inputs: list[str]) -> Path | IO[bytes] | None:
    """Where `--out` sends the result: nowhere, standard output or a file."""
    if not name:
        return None
    if name == "-":
        return sys.stdout.buffer
    out = Path(name)
    if out.exists() and any(Path(each).is_file() and out.samefile(each) for each in inputs):
        raise CommandError(f"--out {name} would overwrite the quotes. Give another name.", returncode=2)
    return out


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


def _console(stream: Any) -> Console:
    from rich.console import Console

    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="replace")
    return Console(file=stream, width=None if stream.isatty() else 200)
