"""The engine and the rulebook, timed inside one process. Rounds alternate, and the best of each counts."""

import random
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from statistics import median
from time import perf_counter

from benchmarks.lookups import history
from benchmarks.lookups.zen_peer import batched_run
from core.actors import Machine
from core.changes import changing
from core.rulebooks import current_rulebook, forget_rulebook
from relief.models import Grant, ReliefRequest
from widthdesk.documents.parts import WIDTHS
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.width import WidthQuestion, look_up_width
from widthdesk.values.terms import PHASES

QUESTIONS, ROUNDS = 20_000, 15
Row = tuple[str, str, str, str, str]


def measure(bundled: Rulebook, symbols: list[str]) -> Iterator[Row]:
    forget_rulebook()
    full_load = _seconds(current_rulebook)
    book = current_rulebook()
    wide, few = history.questions(symbols, QUESTIONS), history.questions(list(bundled.classes), QUESTIONS)
    chance = random.Random(4)
    as_known = [replace(question, known_at=history.some_moment(chance)) for question in wide]
    zen = batched_run(book.editions.latest.chains[WIDTHS].circulars[-1].document, wide)
    for question, result in zip(wide, zen(), strict=True):
        bare = look_up_width(bundled, replace(question, symbol="IBM")).max_width
        assert Decimal(str(result["data"]["result"]["width"])) == bare, "the peer holds another table"

    runs = [_run(book, wide), _run(book, few), _run(bundled, few), _run(book, as_known), zen]
    rounds = [[_seconds(run) / QUESTIONS * 1e6 for run in runs] for _ in range(ROUNDS)]
    ours, ours_few, bundled_only, known, peer = map(min, zip(*rounds, strict=True))
    yield _row("One lookup; zen-engine", ours, peer, "µs", "under 1")
    yield _row(
        "One lookup; the same questions on the bundled data", ours_few, bundled_only, "µs", "at most 1.2"
    )
    yield _row("The same, asked across all 5,000 classes", ours, bundled_only, "µs", "")
    yield _row("A different `known_at` each time; none", known, ours, "µs", "")
    caught_up = median(_first_lookup_after_a_change(wide[index]) for index in range(5))
    yield _row(
        "First lookup after a change; a full load", caught_up * 1e3, full_load * 1e3, "ms", "under 0.1"
    )
    yield (
        "Memory kept after 20,000 more `known_at` values",
        f"{_memory_kept(book, wide):,.0f} KiB",
        "",
        "",
        "",
    )


def _run(book: Rulebook, questions: list[WidthQuestion]) -> Callable[[], None]:
    def run() -> None:
        for question in questions:
            look_up_width(book, question)

    return run


def _seconds(run: Callable[[], object]) -> float:
    start = perf_counter()
    run()
    return perf_counter() - start


def _row(name: str, ours: float, peer: float, unit: str, target: str) -> Row:
    return (
        name,
        f"{ours:,.1f} {unit}",
        f"{peer:,.1f} {unit}",
        f"{ours / peer:.2g}" if ours < peer else f"{ours / peer:.2f}",
        target,
    )


def _first_lookup_after_a_change(question: WidthQuestion) -> float:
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


def _memory_kept(book: Rulebook, questions: list[WidthQuestion]) -> float:
    chance = random.Random(5)
    run = _run(book, [replace(question, known_at=history.some_moment(chance)) for question in questions])
    tracemalloc.start()
    run()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return kept / 1024
