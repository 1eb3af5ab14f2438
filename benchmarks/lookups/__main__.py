"""Runs the lookup benchmarks on a temporary database, and prints one table: `make bench-lookups`."""

import shutil
import sys

from benchmarks.running import parser_for, prepare_empty_database, print_heading, print_rows, temporary_desk

# The limiter still counts each request.
SETTINGS = {"DJANGO_SETTINGS_MODULE": "benchmarks.lookups.settings", "WIDTHDESK_RATE_LIMIT": "100000000"}

parser = parser_for("lookups")
parser.add_argument("--seconds", type=int, default=5, help="the length of each round of load; 0 for none")
parser.add_argument("--workers", type=int, default=1, help="web workers")
options = parser.parse_args()
if options.seconds and not shutil.which("wrk"):
    sys.exit("wrk is not on PATH. Install it, or pass --seconds 0.")

with temporary_desk(options.database_url, **SETTINGS):
    from benchmarks.lookups import exchanges, history, in_process, over_http, start_up
    from core.rulebooks import current_rulebook

    prepare_empty_database()
    symbols = history.record_history(list(current_rulebook().classes))
    print_heading()
    print_rows([start_up.measure(), *in_process.measure(symbols)])
    if options.seconds:
        print_rows(over_http.measure(symbols, options.seconds, options.workers))
    print_rows(exchanges.measure(symbols))
