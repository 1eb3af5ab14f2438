"""Runs the list benchmarks on a temporary database, and prints one table: `make bench-lists`."""

import argparse
import os
import sys
import tempfile


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.lists")
    parser.add_argument("--database-url", default="", help="an empty PostgreSQL database (default: SQLite)")
    parser.add_argument("--quarters", type=int, default=40, help="the length of the list's history")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as home:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="config.settings",
            DATABASE_URL=options.database_url,
            WIDTHDESK_HOME=home,
            WIDTHDESK_LOG_LEVEL="error",
        )
        run(options.quarters)


def run(quarters: int) -> None:
    import django
    from django.db import connection

    django.setup()
    from benchmarks.lists import board, measures
    from config.first_use import prepare_database

    if connection.introspection.table_names():
        sys.exit("The database is not empty, and the benchmark would add to it. Give an empty one.")
    prepare_database()
    print(f"On {connection.display_name}.\n")
    print("| Measure | This | Against | Ratio | Target |\n|---|---|---|---|---|")
    for row in [measures.history(quarters), *measures.size(), *board.measure()]:
        print("|", " | ".join(row), "|", flush=True)


main()
