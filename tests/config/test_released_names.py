import subprocess
import sys
from datetime import UTC, datetime
from decimal import Decimal
from importlib import import_module

from tests.support import ROOT

# Each line is a released module, and the names that it defined.
RELEASED = [
    line.split() for line in (ROOT / "tests/config/released/python-names.txt").read_text().splitlines()
]


def test_every_released_name_imports_and_works_under_its_old_path(book):
    missing = [
        f"{module}.{name}"
        for module, *names in RELEASED
        # Importing this one starts a server's warm-up, which closes the test's connection.
        if module != "config.wsgi"
        for name in ["__name__", *names]
        if not hasattr(import_module(module), name)
    ]
    assert not missing

    from circulars.terms import parse_terms
    from lookup.engine.trial import with_circular, with_grant
    from lookup.engine.width import WidthQuestion, look_up_width

    at = datetime(2013, 3, 5, 15, tzinfo=UTC)
    question = WidthQuestion(symbol="IBM", bid=Decimal(1), at=at, phase="opening")
    doubled = with_grant(book, ("IBM",), parse_terms([{"phases": ["opening"], "multiple": 2}]), at, None)
    again = with_circular(book, book.editions.latest.documents["RG13-018"], datetime.now(UTC))
    widths = [look_up_width(each, question).max_width for each in (book, doubled, again)]
    assert widths == [Decimal("0.50"), Decimal("1.00"), Decimal("0.50")]

    # Each app's old paths must work as a program's first import, and those of values without Django.
    for first in ("core.values", "circulars.clock", "lookup.engine.rulebook"):
        script = f"import {first}, sys; assert 'django' not in sys.modules"
        subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
