"""The library and the rulebook, timed inside one process. Rounds alternate, and the best of each counts."""

import random
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from statistics import median
from time import perf_counter

from django.conf import settings

import widthdesk
from benchmarks.lookups import history
from benchmarks.lookups.zen_peer import batched_run
from core.actors import Machine
from core.changes import changing
from core.rulebooks import current_rulebook, forget_rulebook
from lookup.rulebook_feed import rulebook_json
from relief.models import Grant, ReliefRequest
from widthdesk.bundle import bundled_reference_data
from widthdesk.documents.parts import WIDTHS
from widthdesk.engine.width import WidthQuestion, look_up_width
from widthdesk.values.clock import NEVER
from widthdesk.values.terms import PHASES

QUESTIONS, ROUNDS = 20_000, 15
Row = tuple[str, str, str, str, str]  # The measure, our figure, the peer's, their ratio and the target.


def measure(symbols: list[str]) -> Iterator[Row]:
    forget_rulebook()
    full_load = seconds(current_rulebook)
    saved = settings.WIDTHDESK_HOME / "rules.json"
    saved.write_bytes(rulebook_json(0))
    book, bundled = widthdesk.load(saved), widthdesk.bundled()
    bundled_classes = [each.symbol for each in bundled_reference_data().classes]
    wide, few = history.questions(symbols, QUESTIONS), history.questions(bundled_classes, QUESTIONS)
    chance = random.Random(4)
    as_known = [replace(question, known_at=history.some_moment(chance)) for question in wide]
    zen = batched_run(current_rulebook().editions.latest.chains[WIDTHS].circulars[-1].document, wide)
    for question, result in zip(wide, zen(), strict=True):
        bare = bundled.width(
            "IBM", question.bid, phase=question.phase, leaps=question.leaps, at=question.at
        ).max_width
        assert Decimal(str(result["data"]["result"]["width"])) == bare, "the peer holds another table"

    runs = [lookups(book, wide), lookups(book, few), lookups(bundled, few), lookups(book, as_known), zen]
    ours, ours_few, bundled_only, known, peer = best_microseconds(runs)
    yield row("`book.width`; zen-engine", ours, peer, unit="µs", target="at most 1")
    yield row(
        "The same questions on the bundled data", ours_few, bundled_only, unit="µs", target="at most 1.2"
    )
    yield row("The same, asked across all 5,000 classes", ours, bundled_only, unit="µs")
    yield row("A different `known_at` each time; none", known, ours, unit="µs")
    caught_up = median(_first_lookup_after_a_change(wide[index]) for index in range(5))
    yield row(
        "First lookup after a change; a full load",
        caught_up * 1e3,
        full_load * 1e3,
        unit="ms",
        target="under 0.1",
    )
    yield (
        "Memory kept after 20,000 more `known_at` values",
        f"{_memory_kept(book, wide):,.0f} KiB",
        "",
        "",
        "",
    )


def lookups(
    book: widthdesk.Book, questions: list[WidthQuestion], exchange: str | None = None
) -> Callable[[], list[Decimal]]:
    """A function that asks the questions as a user would, with Decimal and datetime arguments."""
    calls = [
        (q.symbol, q.bid, q.phase, q.leaps, q.at, None if q.known_at is NEVER else q.known_at)
        for q in questions
    ]
    return lambda: [
        book.width(
            symbol, bid, phase=phase, leaps=leaps, at=at, known_at=known_at, exchange=exchange
        ).max_width
        for symbol, bid, phase, leaps, at, known_at in calls
    ]


def best_microseconds(runs: Sequence[Callable[[], object]]) -> list[float]:
    """Each run's time for one question, in the best of its rounds."""
    rounds = [[seconds(run) / QUESTIONS * 1e6 for run in runs] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def seconds(run: Callable[[], object]) -> float:
    start = perf_counter()
    run()
    return perf_counter() - start


def row(name: str, ours: float, peer: float, *, unit: str, target: str = "") -> Row:
    return (
        name,
        f"{ours:,.1f} {unit}",
        f"{peer:,.1f} {unit}",
        f"{ours / peer:.2g}" if ours < peer else f"{ours / peer:.2f}",
        target,
    )


def _first_lookup_after_a_change(question: WidthQuestion) -> float:
    """The seconds that a lookup takes just after a grant is stored."""
    relief = {
        "classes": [question.symbol],
        "terms": [{"phases": list(PHASES), "width": "99"}],
        "starts_at": question.at,
    }
    with changing(Machine.SYSTEM) as change:
        request = ReliefRequest.objects.create(**relief, status="approved", created_at=change.now)
        Grant.objects.create(request=request, **relief, **change.stamp())
    start = perf_counter()
    answer = look_up_width(current_rulebook(), question)
    taken = perf_counter() - start
    assert answer.max_width == 99
    return taken


def _memory_kept(book: widthdesk.Book, questions: list[WidthQuestion]) -> float:
    """The KiB that stay allocated after the questions are asked, each with its own `known_at`."""
    chance = random.Random(5)
    run = lookups(book, [replace(question, known_at=history.some_moment(chance)) for question in questions])
    tracemalloc.start()
    run()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return kept / 1024
