"""Runs the lookup benchmarks on a temporary database, and prints one table: `make bench-lookups`."""

import argparse
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Sequence


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.lookups")
    parser.add_argument("--database-url", default="", help="an empty PostgreSQL database (default: SQLite)")
    parser.add_argument("--seconds", type=int, default=5, help="the length of each round of load; 0 for none")
    parser.add_argument("--workers", type=int, default=1, help="web workers")
    options = parser.parse_args()
    if options.seconds and not shutil.which("wrk"):
        sys.exit("wrk is not on PATH. Install it, or pass --seconds 0.")
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as home:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="benchmarks.lookups.settings",
            DATABASE_URL=options.database_url,
            WIDTHDESK_HOME=home,
            WIDTHDESK_LOG_LEVEL="error",
            # The limiter still counts each request.
            WIDTHDESK_RATE_LIMIT="100000000",
        )
        run(options.seconds, options.workers)


def run(seconds: int, workers: int) -> None:
    import django
    from django.db import connection

    django.setup()
    from benchmarks.lookups import exchanges, history, in_process, over_http, start_up
    from config.first_use import prepare_database
    from core.rulebooks import current_rulebook

    if connection.introspection.table_names():
        sys.exit("The database is not empty, and the benchmark would add to it. Give an empty one.")
    prepare_database()
    symbols = history.record_history(list(current_rulebook().classes))
    print(f"On {connection.display_name}.\n")
    print("| Measure | widthdesk | Peer | Ratio | Target |\n|---|---|---|---|---|")
    _print_rows([start_up.measure(), *in_process.measure(symbols)])
    if seconds:
        _print_rows(over_http.measure(symbols, seconds, workers))
    _print_rows(exchanges.measure(symbols))


def _print_rows(rows: Iterable[Sequence[str]]) -> None:
    for row in rows:
        print("|", " | ".join(row), "|", flush=True)


main()
