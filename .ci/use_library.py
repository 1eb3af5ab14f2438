"""Uses the installed library alone, as a script in a user's own folder would."""

import sys
from decimal import Decimal
from importlib.resources import files
from pathlib import Path

import widthdesk

assert files(widthdesk).joinpath("py.typed").is_file()
widthdesk.connect(f"http://127.0.0.1:{sys.argv[1]}").refreshed().save("rules.json")
Path("quotes.csv").write_text("symbol,bid,ask\nIBM,3.43,4.23\n")
for book in (widthdesk.bundled(), widthdesk.load("rules.json")):
    assert book.width("kyak", "1.50", phase="opening", at="2013-02-01").max_width == Decimal("1.00")
    assert list(book.check("quotes.csv", phase="opening", at="2013-02-01")["verdict"]) == ["ok"]
assert "django" not in sys.modules
