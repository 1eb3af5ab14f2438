"""What the benchmarks that need a database share: their option, their temporary desk and their table."""

import argparse
import os
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import django
from django.db import connection


def parser_for(package: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"python -m benchmarks.{package}")
    parser.add_argument("--database-url", default="", help="an empty PostgreSQL database (default: SQLite)")
    return parser


@contextmanager
def temporary_desk(database_url: str, **settings: str) -> Iterator[None]:
    """Sets Django up in a new home. The apps can be imported only within the block."""
    with tempfile.TemporaryDirectory(prefix="widthdesk-bench-") as home:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="config.settings",
            DATABASE_URL=database_url,
            WIDTHDESK_HOME=home,
            WIDTHDESK_LOG_LEVEL="error",
        )
        os.environ.update(settings)
        django.setup()
        yield


def prepare_empty_database() -> None:
    from config.first_use import prepare_database

    if connection.introspection.table_names():
        sys.exit("The database is not empty, and the benchmark would add to it. Give an empty one.")
    prepare_database()


def print_heading() -> None:
    print(f"On {connection.display_name}.\n")
    print("| Measure | This | Against | Ratio | Target |\n|---|---|---|---|---|")


def print_rows(rows: Iterable[Sequence[str]]) -> None:
    for row in rows:
        print("|", " | ".join(row), "|", flush=True)
