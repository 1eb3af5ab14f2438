"""The file check for `Book.check`: a path or a data frame in, and a frame out."""

import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.quotes.check import check_file
from widthdesk.quotes.conversion import as_file, as_pandas, is_pandas
from widthdesk.quotes.options import OPTIONS, parse_options
from widthdesk.quotes.report.summary import Summary
from widthdesk.quotes.report.warnings import OWN_DATES, UNUSED_PRICES
from widthdesk.tablefiles import TableError


def result_frame(quotes: Any, book: Rulebook, options: Mapping[str, Any]) -> Any:
    """Checks a path or a frame, and returns the result's rows.

    For a pandas frame they are a pandas frame with its index; otherwise a Polars frame.
    """
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "result.parquet")
        summary = check_source(quotes, book, options, out)
        result = pl.read_parquet(out, glob=False, memory_map=False)
    count = summary["skipped_count"]
    if count:
        first = summary["skipped"][0]
        message = (
            f"Rows set aside as no quotes: {count:,}. The first is line {first['line']}: {first['text']}"
        )
        warnings.warn(message, stacklevel=4)
    # The rows alone would show neither of these.
    for warning in summary["warnings"]:
        if warning["code"] in (OWN_DATES, UNUSED_PRICES):
            warnings.warn(_with_arguments(warning["message"]), stacklevel=4)
    return as_pandas(result, quotes.index) if is_pandas(quotes) else result


def check_source(quotes: Any, book: Rulebook, options: Mapping[str, Any], out: Path | None = None) -> Summary:
    """Checks a path or a frame, and returns the summary. Raises BadInput."""
    parsed = parse_options({name: _option_text(name, value) for name, value in options.items()}, book)
    try:
        file = as_file(quotes)
        return check_file(file, book, parsed, out=out, trusted=isinstance(file, bytes))
    except TableError as error:
        raise BadInput({"quotes": [_with_arguments(str(error))]}) from None


def _with_arguments(message: str) -> str:
    """A message whose remedies name the library's arguments in place of the command's flags."""
    message = re.sub(r"--column (\w+)=(#?\w*)", r'column={"\1": "\2"}', message).replace("} column={", ", ")
    message = re.sub(r"(--[a-z-]+) ([A-Z\d][\w-]*)", r'\1"\2"', message)
    return re.sub(r"--[a-z][a-z-]+", lambda flag: _ARGUMENTS.get(flag[0], flag[0]), message)


_ARGUMENTS: dict[str, str] = {"--" + name.replace("_", "-"): f"{name}=" for name in OPTIONS} | {
    "--day-first": "day_first=True",
    "--month-first": "day_first=False",
    "--decimal-comma": "decimal_comma=True",
    "--decimal-point": "decimal_comma=False",
}


def _option_text(name: str, value: Any) -> Any:
    """An option's value as text, as the command line would give it."""
    if value is None or name not in OPTIONS:
        return value
    if not OPTIONS[name].many:
        return str(value)
    if isinstance(value, Mapping):
        return [f"{kind}={'' if heading is None else heading}" for kind, heading in value.items()]
    return list(map(str, value)) if isinstance(value, list | tuple | set) else [str(value)]
