"""What the board's page and its spreadsheet say of limits, relief, changes and doubts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import lru_cache

from django.utils import timezone

from core.templatetags.figures import moment, until
from widthdesk.engine.board import Board, Change, Limit, Running
from widthdesk.engine.gaps import LIST_LAPSED, RELIEF_NOT_ON_FILE, Missing
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import OLD_CIRCULAR, gap_warning
from widthdesk.values.clock import Clock
from widthdesk.values.money import width_words
from widthdesk.values.tiers import TierTable

NO_CIRCULAR = "No circular"
DOUBT_WORDS = {
    RELIEF_NOT_ON_FILE: "Relief not on file",
    LIST_LAPSED: "List lapsed",
    "missing_circular": "Circular missing",
    OLD_CIRCULAR: "Old circular",
}


def figures(table: TierTable | None) -> str:
    """A limit in dollars: its one figure, or its least and greatest if it depends on the bid."""
    if table is None:
        return NO_CIRCULAR
    widths = [tier.width for tier in table.tiers]
    ends = sorted({min(widths), max(widths)})
    return "–".join(width_words(width).removeprefix("$") for width in ends).capitalize()


def relief_lines(limits: Iterable[Limit]) -> list[str]:
    """A line for each relief and breaker of a class. Exchanges on which it is the same share one."""
    return _by_exchange(
        (limit.exchange.code, _running_words(running, limit.exchange.clock))
        for limit in limits
        for running in limit.running
    )


def change_lines(changes: Iterable[Change], next_open: datetime) -> list[str]:
    """A line for each change, soonest first. Exchanges on which it is the same share one."""
    said = []
    for change in sorted(changes, key=lambda change: change.at):
        when = "at the open" if change.at == next_open else f"from {moment(change.at)}"
        said.append((change.after.exchange.code, f"{_change_words(change.before, change.after)} {when}"))
    return _by_exchange(said)


def board_warnings(board: Board, book: Rulebook) -> list[str]:
    """Every warning behind the board's figures, in full, and once."""
    said = []
    gaps: dict[tuple[str, Missing], list[str]] = defaultdict(list)
    seen = set()
    for row in board.rows:
        for limit in (*row.limits, *(change.after for change in row.changes)):
            for missing in limit.missing:
                gaps[limit.exchange.code, missing].append(row.option_class.symbol)
        for limit in row.limits:
            if limit not in seen:
                seen.add(limit)
                said += [(limit.exchange.code, warning["message"]) for warning in limit.warnings]
    for (code, missing), classes in gaps.items():
        said.append((code, gap_warning(missing, sorted(set(classes)), book.on(code))["message"]))
    return _by_exchange(said)


def doubt_lines(limits: Sequence[Limit]) -> list[str]:
    """A class's doubts in a few words each, with the exchanges that they concern."""
    said = []
    for limit in limits:
        code = limit.exchange.code
        if limit.table is None:
            said.append((code, "no circular, so it is left out of the tightest"))
        for doubt in limit.doubts:
            said.append((code, DOUBT_WORDS[doubt].lower()))
    return _by_exchange(said)


def _by_exchange(said: Iterable[tuple[str, str]]) -> list[str]:
    """Each distinct text once, after the codes of the exchanges that it is said of."""
    codes_of: dict[str, list[str]] = defaultdict(list)
    for code, text in said:
        if code not in codes_of[text]:
            codes_of[text].append(code)
    return [f"{', '.join(codes)}: {text}" for text, codes in codes_of.items()]


@lru_cache(maxsize=1024)
def _running_words(running: Running, clock: Clock) -> str:
    # A period ends at its own exchange's midnight.
    with timezone.override(clock.zone):
        end = until(running.ends_at)
    if running.is_breaker:
        return f"short sale breaker {end}"
    return f"only {running.elsewhere}, {end}" if running.elsewhere else end


def _change_words(before: Limit, after: Limit) -> str:
    old, new = figures(before.table), figures(after.table)
    parts = []
    if old != new:
        parts.append(f"{old} → {new}")
    elif before.table != after.table:
        parts.append("other limits at some bids")
    was = {each.elsewhere for each in before.running}
    will_be = {each.elsewhere for each in after.running}
    for verb, scopes in (("ends", was - will_be), ("starts", will_be - was)):
        for scope in sorted(scopes):
            if scope:
                parts.append(f"relief ({scope}) {verb}")
            elif before.table == after.table:
                parts.append(f"relief or a breaker {verb}, with the same limit")
    words = ", ".join(parts) or f"still {new}"
    # The figure beside it already says that its circular is old.
    doubts = [code for code in after.doubts if code != OLD_CIRCULAR or code not in before.doubts]
    if doubts:
        words += f" ({', '.join(DOUBT_WORDS[code].lower() for code in doubts)})"
    return words
