"""Runs the list benchmarks on a temporary database, and prints one table: `make bench-lists`."""

from benchmarks.running import parser_for, prepare_empty_database, print_heading, print_rows, temporary_desk

parser = parser_for("lists")
parser.add_argument("--quarters", type=int, default=40, help="the length of the list's history")
options = parser.parse_args()

with temporary_desk(options.database_url):
    from benchmarks.lists import board, measures

    prepare_empty_database()
    print_heading()
    print_rows([measures.history(options.quarters), *measures.size(), *board.measure()])
