"""The file check and the report of quoting time for `Book`: paths or data frames in, and a frame out."""

import re
import tempfile
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import polars as pl

from widthdesk.engine.rulebook import Rulebook
from widthdesk.exceptions import BadInput
from widthdesk.quotes.check import check_file
from widthdesk.quotes.conversion import as_file, as_pandas, is_pandas
from widthdesk.quotes.doubts.warnings import NOT_IN_THE_ROWS
from widthdesk.quotes.limits.warnings import UNKNOWN_CLASS
from widthdesk.quotes.options import ALL_OPTIONS, QUOTING_TIME_OPTIONS, parse_options
from widthdesk.quotes.quoting_time.log import LogFile
from widthdesk.quotes.quoting_time.report import report_quoting_time
from widthdesk.quotes.report.summary import Summary
from widthdesk.tablefiles import TableError


def result_frame(quotes: Any, book: Rulebook, options: Mapping[str, Any]) -> Any:
    """Checks a path or a frame, and returns the result's rows.

    For a pandas frame they are a pandas frame with its index; otherwise a Polars frame.
    """
    summary, result = _with_rows(lambda out: check_source(quotes, book, options, out))
    _warn(summary, [each for each in summary["warnings"] if each["code"] in NOT_IN_THE_ROWS])
    return as_pandas(result, quotes.index) if is_pandas(quotes) else result


def quoting_time_frame(quotes: Any, assigned: Any, book: Rulebook, options: Mapping[str, Any]) -> Any:
    """Reports on paths or frames, and returns the rows: in pandas if the first frame is, else in Polars."""
    summary, result = _with_rows(lambda out: quoting_time_summary(quotes, assigned, book, options, out))
    _warn(summary, [each for each in summary["warnings"] if each["code"] != UNKNOWN_CLASS])
    return as_pandas(result) if is_pandas(_as_list(quotes)[0]) else result


def _with_rows(run: Callable[[Path], Summary]) -> tuple[Summary, pl.DataFrame]:
    """Runs a function that writes a result to a path, and returns its summary and that result."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "result.parquet")
        summary = run(out)
        return summary, pl.read_parquet(out, glob=False, memory_map=False)


def _warn(summary: Summary, chosen: list[dict[str, str]]) -> None:
    """Raises Python warnings: of the rows that were set aside, and the `chosen` ones of the summary."""
    count = summary["skipped_count"]
    if count:
        first = summary["skipped"][0]
        message = (
            f"Rows set aside as no quotes: {count:,}. The first is line {first['line']}: {first['text']}"
        )
        warnings.warn(message, stacklevel=5)
    for warning in chosen:
        warnings.warn(_with_arguments(warning["message"]), stacklevel=5)


def check_source(quotes: Any, book: Rulebook, options: Mapping[str, Any], out: Path | None = None) -> Summary:
    """Checks a path or a frame, and returns the summary. Raises BadInput."""
    parsed = parse_options({name: _option_text(name, value) for name, value in options.items()}, book)
    try:
        file = as_file(quotes)
        return check_file(file, book, parsed, out=out, trusted=isinstance(file, bytes))
    except TableError as error:
        raise BadInput({"quotes": [_with_arguments(str(error))]}) from None


def quoting_time_summary(
    quotes: Any, assigned: Any, book: Rulebook, options: Mapping[str, Any], out: Path | None = None
) -> Summary:
    """Reports on a path, a frame or a list of them, and returns the summary. Raises BadInput."""
    texts = {name: _option_text(name, value) for name, value in options.items()}
    parsed = parse_options(texts, book, QUOTING_TIME_OPTIONS)
    files = [_log_file(each, f"Frame {place}") for place, each in enumerate(_as_list(quotes), 1)]
    if not files:
        raise BadInput({"quotes": ["The list is empty. Give at least one path or frame."]})
    series = None if assigned is None else _log_file(assigned, "assigned")
    try:
        return report_quoting_time(files, book, parsed, assigned=series, out=out)
    except TableError as error:
        raise BadInput({"quotes": [_with_arguments(str(error))]}) from None


def _as_list(quotes: Any) -> list[Any]:
    return list(quotes) if isinstance(quotes, list | tuple) else [quotes]


def _log_file(given: Any, frame_name: str) -> LogFile:
    file = as_file(given)
    return LogFile(frame_name, file, trusted=True) if isinstance(file, bytes) else LogFile(str(file), file)


def _with_arguments(message: str) -> str:
    """A message whose remedies name the library's arguments in place of the command's flags."""
    message = re.sub(r"--column (\w+)=(#?\w*)", r'column={"\1": "\2"}', message).replace("} column={", ", ")
    message = re.sub(r"(--[a-z-]+) ([A-Z\d][\w-]*)", r'\1"\2"', message)
    return re.sub(r"--[a-z][a-z-]+", lambda flag: _ARGUMENTS.get(flag[0], flag[0]), message)


_ARGUMENTS: dict[str, str] = {"--" + name.replace("_", "-"): f"{name}=" for name in ALL_OPTIONS} | {
    "--updates": "updates=True",
    "--all-series": "all_series=True",
    "--day-first": "day_first=True",
    "--month-first": "day_first=False",
    "--decimal-comma": "decimal_comma=True",
    "--decimal-point": "decimal_comma=False",
}


def _option_text(name: str, value: Any) -> Any:
    """An option's value as text, as the command line would give it."""
    if value is None or name not in ALL_OPTIONS:
        return value
    if not ALL_OPTIONS[name].many:
        return str(value)
    if isinstance(value, Mapping):
        return [f"{kind}={'' if heading is None else heading}" for kind, heading in value.items()]
    return list(map(str, value)) if isinstance(value, list | tuple | set) else [str(value)]
