"""A board of 500 classes on ten exchanges, against one lookup's page."""

import random
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from html import unescape
from re import search
from statistics import median
from time import process_time

from django.utils import timezone

from benchmarks.lists.desk import TABLE, Desk, new_desk, notice
from benchmarks.lists.measures import WIDTHS, Row, made_up_symbols
from core.actions.exchanges import add_exchange
from core.actors import Machine
from core.rulebooks import current_rulebook
from relief.actions.breakers import record_breaker
from widthdesk.documents.parts import REPLACE

CLASSES, CLASSES_ON_A_LIST, ROUNDS = 500, 220, 15
# With the bundled exchange and the desk's own, these make ten.
OTHERS = [f"X{number}" for number in range(1, 9)]
TIERS = {"tiers": [{"below": "2", "width": "0.75"}, {"below": "10", "width": "1.50"}, {"width": "3"}]}
TIERED_TABLE = {"columns": [{"default": True, "rows": {"A": TIERS, "B": TIERS}}]}


def measure() -> Iterator[Row]:
    """Each round records a breaker, so that the first board after it is worked out from nothing."""
    with new_desk() as desk:
        symbols = list(current_rulebook().classes)[:100]
        symbols += made_up_symbols(CLASSES - len(symbols))
        publish_lists(desk, symbols, timezone.localdate())
        address = f"/board/?classes={','.join(symbols)}"
        client = desk.client
        client.logout()

        def page(address: str, status: int = 200) -> str:
            response = client.get(address)
            assert response.status_code == status
            return response.text

        rounds = []
        for symbol in symbols[-ROUNDS:]:
            record_breaker(desk.approver, symbol, timezone.now())
            current_rulebook()
            first = _milliseconds(page, address)
            again = _milliseconds(page, address)
            html = page(address)
            assert html.count("</a>") > CLASSES * 10
            update = search(r'data-update="(.*?)"', html)
            assert update
            poll = _milliseconds(page, unescape(update[1]), 204)
            page("/?q=IBM+1.50+2.40")
            rounds.append((first, again, poll, _milliseconds(page, "/?q=IBM+1.50+2.40")))
    first, again, poll, lookup = (median(times) for times in zip(*rounds, strict=True))
    for name, ours, target in [
        (f"A board of {CLASSES} classes on ten exchanges, just after a change", first, "at most 25"),
        ("The same board again", again, ""),
        ("An open board's poll, with nothing new", poll, ""),
    ]:
        yield (
            f"{name}; one lookup's page",
            f"{ours:.1f} ms",
            f"{lookup:.1f} ms",
            f"{ours / lookup:.2f}",
            target,
        )


def publish_lists(desk: Desk, symbols: list[str], today: date) -> None:
    """Gives each other exchange a table, and a list of its own. Two of the lists end today."""
    chance = random.Random(1)
    for index, code in enumerate(OTHERS):
        add_exchange(Machine.OPERATOR, {"code": code, "name": code, "time_zone": "ET"})
        table = TIERED_TABLE if index % 2 else TABLE
        desk.publish(
            {"exchange": code, "chain": "widths", "issued": "2000-01-03", "tables": {"width": table}}
        )
        widths = {symbol: chance.choice(WIDTHS) for symbol in chance.sample(symbols, CLASSES_ON_A_LIST)}
        through = today if index < 2 else today + timedelta(weeks=6)
        desk.publish(notice(REPLACE, widths, today - timedelta(weeks=6), through) | {"exchange": code})


def _milliseconds(run: Callable[..., object], *args: object) -> float:
    start = process_time()
    run(*args)
    return (process_time() - start) * 1e3
