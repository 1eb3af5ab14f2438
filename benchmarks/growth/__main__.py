"""Runs the growth benchmarks on a temporary database, and prints one table: `make bench-growth`."""

import argparse
import os
import sys
import tempfile


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.growth")
    parser.add_argument("--database-url", default="", help="an empty PostgreSQL database (default: SQLite)")
    parser.add_argument("--quarters", type=int, default=40, help="the length of the history")
    parser.add_argument("--classes", type=int, default=1_000, help="the length of each list, up to 2,500")
    parser.add_argument("--breakers", type=int, default=20_000, help="the length of the list to import")
    parser.add_argument("--keep", metavar="FOLDER", help="keep the history here, or use the one that is here")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as home:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="config.settings",
            DATABASE_URL=options.database_url,
            WIDTHDESK_HOME=options.keep or home,
            WIDTHDESK_LOG_LEVEL="error",
        )
        run(options)


def run(options: argparse.Namespace) -> None:
    import django
    from django.db import connection

    django.setup()
    from benchmarks.growth import history, measures
    from config.first_use import prepare_database

    if not connection.introspection.table_names():
        prepare_database()
        history.record_history(options.quarters, options.classes)
    elif options.keep and history.is_on_file():
        prepare_database()
    else:
        sys.exit("The database is not empty, and the benchmark would add to it. Give an empty one.")
    print(f"On {connection.display_name}, with {history.size_in_words()}.\n")
    print("| Measure | This | Against | Ratio | Target |\n|---|---|---|---|---|")
    for rows in (measures.command(), measures.worker(), measures.breaker_import(options.breakers)):
        for row in rows:
            print("|", " | ".join(row), "|", flush=True)


main()
