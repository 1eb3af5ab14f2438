"""Runs the growth benchmarks on a temporary database, and prints one table: `make bench-growth`."""

from django.db import connection

from benchmarks.running import parser_for, prepare_empty_database, print_heading, print_rows, temporary_desk

parser = parser_for("growth")
parser.add_argument("--quarters", type=int, default=40, help="the length of the history")
parser.add_argument("--classes", type=int, default=1_000, help="the length of each list, up to 2,500")
parser.add_argument("--breakers", type=int, default=20_000, help="the length of the list to import")
parser.add_argument("--keep", metavar="FOLDER", help="keep the history here, or use the one that is here")
options = parser.parse_args()
settings = {"WIDTHDESK_HOME": options.keep} if options.keep else {}

with temporary_desk(options.database_url, **settings):
    from benchmarks.growth import history, measures
    from config.first_use import prepare_database

    if options.keep and connection.introspection.table_names() and history.is_on_file():
        prepare_database()
    else:
        prepare_empty_database()
        history.record_history(options.quarters, options.classes)
    print(f"The history has {history.size_in_words()}.")
    print_heading()
    print_rows(measures.command())
    print_rows(measures.worker())
    print_rows(measures.breaker_import(options.breakers))
