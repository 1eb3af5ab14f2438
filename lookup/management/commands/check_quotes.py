from typing import Any

from django.core.management.base import CommandParser

from lookup.file_commands import FORMATS, QuoteFileCommand, Summary, source_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.options import OPTIONS, Options
from widthdesk.quotes.verdicts import FAULTS


class Command(QuoteFileCommand):
    help = (
        "Checks a file of quotes against the limits. Exit status 0: all is well; 1: some quote is too wide, "
        "crossed, uncovered or unreadable; 2: the file can't be used."
    )
    options = OPTIONS

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help=FORMATS)
        super().add_arguments(parser)

    def inputs(self, given: dict[str, Any]) -> list[str]:
        return [given["file"]]

    def run(self, given: dict[str, Any], book: Rulebook, options: Options, **arguments: Any) -> Summary:
        from widthdesk.quotes.check import check_file

        return check_file(source_of(given["file"]), book, options, **arguments)

    def print_summary(self, summary: Summary, console: Any) -> None:
        from widthdesk.quotes.report.terminal import print_summary

        print_summary(summary, console)

    def has_faults(self, summary: Summary) -> bool:
        return any(summary["verdicts"][name] for name in FAULTS)
