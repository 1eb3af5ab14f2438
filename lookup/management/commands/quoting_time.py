from typing import Any

from django.core.management.base import CommandParser

from lookup.file_commands import FORMATS, QuoteFileCommand, Summary, source_of
from widthdesk.engine.rulebook import Rulebook
from widthdesk.quotes.options import QUOTING_TIME_OPTIONS, Options


class Command(QuoteFileCommand):
    help = (
        "Reports for how long each member quoted within the limit, by day and class. Exit status 0: all is "
        "well; 1: a member's day is below --required, a row is unreadable, a quote is uncovered, or no "
        "quote counts; 2: a file can't be used."
    )
    options = QUOTING_TIME_OPTIONS

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="file", help=FORMATS)
        parser.add_argument("--assigned", metavar="FILE", help="the series that count, quoted or not")
        super().add_arguments(parser)

    def inputs(self, given: dict[str, Any]) -> list[str]:
        return [*given["files"], given["assigned"]] if given["assigned"] else given["files"]

    def run(self, given: dict[str, Any], book: Rulebook, options: Options, **arguments: Any) -> Summary:
        from widthdesk.quotes.quoting_time.log import LogFile
        from widthdesk.quotes.quoting_time.report import report_quoting_time

        files = [LogFile(str(name), source_of(name)) for name in given["files"]]
        if given["assigned"]:
            arguments["assigned"] = LogFile(str(given["assigned"]), source_of(given["assigned"]))
        return report_quoting_time(files, book, options, **arguments)

    def print_summary(self, summary: Summary, console: Any) -> None:
        from widthdesk.quotes.quoting_time.terminal import print_summary

        print_summary(summary, console)

    def has_faults(self, summary: Summary) -> bool:
        from widthdesk.quotes.quoting_time.summary import has_faults

        return has_faults(summary)
