"""The reports that an upload can get, and the options of each."""

from collections.abc import Mapping
from typing import Any

from core.rulebooks import current_rulebook
from lookup.models import QuoteCheck
from widthdesk.exceptions import BadInput
from widthdesk.parameters import Parameter
from widthdesk.quotes.options import OPTIONS, QUOTING_TIME_OPTIONS, Options, parse_options

Report = QuoteCheck.Report

OPTIONS_BY_REPORT: dict[str, Mapping[str, Parameter]] = {
    Report.CHECK: OPTIONS,
    Report.QUOTING_TIME: QUOTING_TIME_OPTIONS,
}


def only_report_with(name: str) -> str | None:
    """The report that alone takes an option, or the file `assigned`. None if both do, or neither."""
    if name == "assigned":
        return Report.QUOTING_TIME
    reports = [report for report, options in OPTIONS_BY_REPORT.items() if name in options]
    return reports[0] if len(reports) == 1 else None


def read_options(given: Mapping[str, Any], *, has_assigned: bool = False) -> Options:
    """Reads an upload's options, among which `report` says whose they are. Raises BadInput."""
    options = dict(given)
    report = options.pop("report", Report.CHECK)
    names = [*options, "assigned"] if has_assigned else list(options)
    errors = {}
    for name in names:
        only = only_report_with(name)
        if only and only != report:
            errors[name] = [f"Only `report={only}` takes `{name}`. Ask for that report, or leave this out."]
    if errors:
        raise BadInput(errors)
    return parse_options(options, current_rulebook(), OPTIONS_BY_REPORT[report])
