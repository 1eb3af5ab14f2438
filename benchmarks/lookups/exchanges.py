"""A lookup on one of ten exchanges against the same alone, and how a notice's cost grows with its size."""

from collections.abc import Iterator
from dataclasses import replace
from time import process_time

from django.test import Client
from django.utils import timezone

import widthdesk
from benchmarks.lookups import history
from benchmarks.lookups.in_process import QUESTIONS, Row, best_microseconds, lookups, row
from circulars.actions.drafts import import_draft
from circulars.workflow import DRAFTS
from core.actions.exchanges import add_exchange
from core.actors import Machine
from core.models import Role, User
from core.rulebooks import current_rulebook, load_facts
from widthdesk.engine.facts import CircularVersion, Facts
from widthdesk.importing.files import read_file
from widthdesk.importing.result import Given
from widthdesk.rulebook_format import Snapshot, Stamp
from widthdesk.values.clock import ALWAYS
from widthdesk.values.dates import NEW_YORK
from widthdesk.values.exchanges import CBOE, Exchange

OTHERS = [f"X{number}" for number in range(1, 10)]
SMALL_NOTICE, LARGE_NOTICE = 1_250, 5_000
_FLAT = "{default: true, rows: {A: {width: 5}, B: {width: 5}}}"


def measure(symbols: list[str]) -> Iterator[Row]:
    facts = load_facts(0, current_rulebook().revision)
    alone = _book_of(facts)
    among_ten = _book_of(_tenfold(facts))
    questions = history.questions(symbols, QUESTIONS)
    runs = [lookups(among_ten, questions, CBOE), lookups(alone, questions)]
    assert runs[0]() == runs[1](), "another exchange's rules got into the answers"
    ours, peer = best_microseconds(runs)
    yield row("A lookup on one of ten exchanges; alone", ours, peer, unit="µs", target="at most 1.1")

    approver = User.objects.create_user("approver", role=Role.APPROVER)
    sizes = [SMALL_NOTICE, LARGE_NOTICE] * 3
    costs = [
        _notice_seconds(approver, f"N{at}", symbols[:size]) / size * 1e6 for at, size in enumerate(sizes)
    ]
    name = f"A notice of {LARGE_NOTICE:,} classes, per class; one of {SMALL_NOTICE:,}"
    yield row(name, min(costs[1::2]), min(costs[::2]), unit="µs", target="about 1")


def _book_of(facts: Facts) -> widthdesk.Book:
    return widthdesk.Book(Snapshot(facts, Stamp(), Stamp(1), ALWAYS))


def _tenfold(facts: Facts) -> Facts:
    """The facts with nine more exchanges, each with as many circulars and grants as the first."""
    for at, code in enumerate(OTHERS, 1):
        own = [version for version in facts.circulars if version.document.exchange == CBOE]
        facts += Facts(
            exchanges=[Exchange(code, code, NEW_YORK.key, ALWAYS)],
            circulars=[CircularVersion(replace(each.document, exchange=code), ALWAYS) for each in own],
            grants=[
                replace(grant, id=grant.id + at * 10**6, exchanges=(code,))
                for grant in facts.grants
                if grant.exchanges == (CBOE,)
            ],
        )
    return facts


def _notice_seconds(approver: User, exchange: str, symbols: list[str]) -> float:
    """The processor time to import a list onto a new exchange, show its review page, and publish it."""
    add_exchange(Machine.OPERATOR, {"code": exchange, "name": exchange, "time_zone": "ET"})
    today = timezone.localdate()
    client = Client(headers={"host": "localhost"})
    client.force_login(approver)
    table = f"format: 2\nnumber: T\nchain: widths\nissued: {today}\ntables: {{width: {{columns: [{_FLAT}]}}}}"
    circular = import_draft(Machine.OPERATOR, read_file(table.encode(), Given((exchange,))))
    DRAFTS.approve(approver, circular.pk, circular.version)
    content = "Symbol,Width\n" + "".join(
        f"{symbol},${10 + at % 3 * 10}\n" for at, symbol in enumerate(symbols)
    )
    start = process_time()
    draft = import_draft(Machine.OPERATOR, read_file(content.encode(), Given((exchange,), "N", today, today)))
    assert client.get(draft.get_absolute_url()).status_code == 200
    DRAFTS.approve(approver, draft.pk, draft.version)
    assert len(current_rulebook(exchange).grants) == len(symbols)
    return process_time() - start
