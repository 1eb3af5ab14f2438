import subprocess
import sys
import warnings
from datetime import UTC, datetime
from decimal import Decimal
from importlib import import_module
from types import ModuleType

import pytest

from core.released_names import MOVED
from tests.support import ROOT
from widthdesk.deprecation import RenamedAttribute, moved_names

# Each line is a released module, and the names that it defined.
RELEASED = [
    line.split() for line in (ROOT / "tests/config/released/python-names.txt").read_text().splitlines()
]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_every_released_name_imports_and_works_under_its_old_path(book):
    missing = [
        f"{module}.{name}"
        for module, *names in RELEASED
        # Importing this one starts a server's warm-up, which closes the test's connection.
        if module not in ("config.wsgi", "config.asgi")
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

    from circulars.clock import day_of, iso, parse_day_or_moment
    from circulars.document.parts import CHAIN_NAMES, ROW_OF_PHASE
    from circulars.terms import PHASE_NAMES
    from lookup.engine.columns import standard_for

    late = parse_day_or_moment("2013-03-05 23:30")
    assert (iso(late), str(day_of(late))) == ("2013-03-05T23:30:00-06:00", "2013-03-05")
    chain, found = book.editions.latest.chains["widths"], book.find_class("IBM", day_of(late), late)
    rows = [ROW_OF_PHASE[phase] for phase in PHASE_NAMES]
    standards = [standard_for(chain.on(day_of(late)), "width", row, found, day_of(late)) for row in rows]
    assert [each.width(Decimal(1)) for each in standards] == [Decimal("0.50"), Decimal("0.50"), 5]
    assert CHAIN_NAMES.keys() == book.editions.latest.chains.keys()

    # Each app's old paths must work as a program's first import, and those of values without Django.
    for first in ("core.values", "circulars.clock", "lookup.engine.rulebook"):
        script = f"import {first}, sys; assert 'django' not in sys.modules"
        subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)


def warnings_of(statement):
    """Where and how a program is warned, which has this statement on its second line."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        exec(compile(f"\n{statement}", "program.py", "exec"), {})
    return {(each.category, each.filename, each.lineno, str(each.message)) for each in caught}


@pytest.mark.parametrize("form", ["import {}", "from {} import *"])
def test_each_old_path_warns_at_the_line_that_imports_it(form):
    for old_path, new_paths in MOVED.items():
        sys.modules.pop(old_path, None)
        message = f"{old_path} is deprecated. Use {' and '.join(new_paths)}."
        assert warnings_of(form.format(old_path)) == {(DeprecationWarning, "program.py", 2, message)}


def test_a_moved_name_and_a_renamed_attribute_work_and_warn_at_the_line_that_uses_them(monkeypatch):
    class Quote:
        bid = 1
        price = RenamedAttribute("bid")

    module = ModuleType("old")
    module.Quote = Quote
    module.__getattr__ = moved_names("old", {"Money": "decimal.Decimal"})
    monkeypatch.setitem(sys.modules, "old", module)

    for statement, message in [
        (
            "from old import Money; assert Money('1.50') == 1.5",
            "old.Money is deprecated. Use decimal.Decimal.",
        ),
        ("from old import Quote; assert Quote().price == 1", "Quote.price is deprecated. Use bid."),
    ]:
        assert warnings_of(statement) == {(DeprecationWarning, "program.py", 2, message)}
    with pytest.raises(ImportError, match="Other"):
        warnings_of("from old import Other")


def test_the_released_modules_that_have_not_moved_do_not_warn():
    script = "import django; django.setup(); from lookup.answers import *; from core.actors import *; "
    script += "from core.append_only import *"
    # In a process of its own, since only a module's first import can warn.
    done = subprocess.run(
        [sys.executable, "-W", "error::DeprecationWarning", "-c", script], cwd=ROOT, capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
