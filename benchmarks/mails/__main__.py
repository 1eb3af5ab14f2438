"""Runs the mail benchmark on a temporary database, and prints one table: `make bench-mails`."""

from benchmarks.running import parser_for, prepare_empty_database, print_heading, print_rows, temporary_desk

parser = parser_for("mails")
parser.add_argument("--mails", type=int, default=5000, help="how many mails arrive")
options = parser.parse_args()

with temporary_desk(options.database_url):
    from benchmarks.mails import measures

    prepare_empty_database()
    print_heading()
    print_rows(measures.rows(options.mails))
