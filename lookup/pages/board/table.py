"""The board as it is drawn on its page, kept for as long as it holds."""

import weakref
from collections import deque
from collections.abc import Iterable
from datetime import datetime
from functools import cache, cached_property, partial
from typing import Any
from urllib.parse import urlencode

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

from core.exchanges import exchange_query
from lookup.pages.board.wording import DOUBT_WORDS, board_warnings, change_lines, figures, relief_lines
from widthdesk.engine.board import Board, BoardQuestion, Limit, Row, Tightest
from widthdesk.engine.rulebook import Rulebook
from widthdesk.engine.warnings import OLD_CIRCULAR
from widthdesk.values.money import money
from widthdesk.values.terms import ELECTRONIC
from widthdesk.values.text import some_of

BOARDS_KEPT = 16
WIDENED_BY = {"relief": "Relief", "breaker": "Breaker"}


class DrawnBoard:
    """A board, with its table as HTML. `when` is the `at` and `known_at` that its links carry."""

    def __init__(self, book: Rulebook, question: BoardQuestion, at: datetime, when: dict[str, str]) -> None:
        # A board that is out of date must not keep its rulebook in memory.
        self._book = weakref.ref(book)
        self.when = when
        self.board = Board(book, question, at)
        self.warnings = board_warnings(self.board, book)

    def holds(self, book: Rulebook, question: BoardQuestion, at: datetime, when: dict[str, str]) -> bool:
        board = self.board
        same_question = self._book() is book and board.question == question and self.when == when
        return same_question and board.at <= at < board.valid_until

    @cached_property
    def html(self) -> SafeString:
        board = self.board
        question = board.question
        # Most classes have the same limits, so each distinct part is put into words once.
        cell_of = cache(self._cell)
        relief_of = cache(relief_lines)
        changes_of = cache(partial(change_lines, next_open=board.next_open))
        tightest_cells: dict[tuple[Limit, ...], dict[str, Any]] = {}
        rows = []
        for row in board.rows:
            if row.limits not in tightest_cells:
                tightest_cells[row.limits] = self._tightest_cell(row.tightest)
            url = self._lookup_url(row)
            cells = (cell_of(limit) for limit in row.limits)
            rows.append(
                {
                    "symbol": row.symbol,
                    "option_class": row.option_class,
                    "url": url,
                    "tightest": tightest_cells[row.limits],
                    # A template's loop over thousands of cells would take longer than all the rest.
                    "cells": _joined(url, cells),
                    "relief": relief_of(row.limits),
                    "changes": changes_of(row.changes),
                }
            )
        context = {
            "rows": rows,
            "codes": question.exchanges,
            "next_open": board.next_open,
            "warnings": self.warnings,
            "unknown": [row.symbol for row in board.rows if not row.option_class.listed],
            "on_relief": sum(bool(row["relief"]) for row in rows),
            "changing": [row.symbol for row in board.rows if row.changes],
        }
        return render_to_string("lookup/board/table.html", context)

    def _lookup_url(self, row: Row) -> str:
        """The lookup of a row's class, on the default exchange."""
        question = self.board.question
        query = {"q": row.symbol if question.bid is None else f"{row.symbol} {money(question.bid)}"}
        if question.phase != ELECTRONIC:
            query["phase"] = question.phase
        if question.leaps:
            query["leaps"] = "true"
        return f"{self._lookup_path}?{urlencode(query | self.when)}"

    @cached_property
    def _lookup_path(self) -> str:
        return reverse("lookup")

    def _cell(self, limit: Limit) -> tuple[str, str]:
        """A cell's HTML before and after the address of its class's lookup."""
        code = limit.exchange.code
        notes = _doubt_notes(limit.doubts)
        style = "" if limit.table else "uncovered"
        if limit.set_by in WIDENED_BY:
            style = "widened"
            notes.insert(0, ("", WIDENED_BY[limit.set_by]))
        before = format_html('<td class="{}" data-label="{}"><a href="', style, code)
        after = format_html(
            '{}">{}</a>{}</td>',
            f"&exchange={code}" if exchange_query(code) else "",
            figures(limit.table),
            format_html_join("", ' <small class="{}">{}</small>', notes),
        )
        return before, after

    def _tightest_cell(self, tightest: Tightest) -> dict[str, Any]:
        exchanges = self.board.question.exchanges
        set_by = some_of(tightest.set_by, 2)
        if tightest.table and not tightest.set_by:
            set_by = "Varies by bid"
        elif len(tightest.set_by) == len(exchanges) > 1:
            set_by = "All alike"
        first = (tightest.set_by or exchanges)[0]
        return {
            "figures": figures(tightest.table),
            "query": urlencode(exchange_query(first) | {"exchanges": ",".join(exchanges)}, safe=","),
            "set_by": set_by,
            "doubts": _doubt_notes(tightest.doubts),
            "left_out": some_of(tightest.left_out, 3) if tightest.table else "",
        }


def _doubt_notes(codes: list[str]) -> list[tuple[str, str]]:
    """Each doubt's style and words. An old circular marks a whole column, and must not drown the others."""
    return [("old" if code == OLD_CIRCULAR else "warn", DOUBT_WORDS[code]) for code in codes]


def _joined(url: str, cells: Iterable[tuple[str, str]]) -> SafeString:
    href = escape(url)
    return SafeString("".join(f"{before}{href}{after}" for before, after in cells))


_recent: deque[DrawnBoard] = deque(maxlen=BOARDS_KEPT)


def board_at(book: Rulebook, question: BoardQuestion, at: datetime, when: dict[str, str]) -> DrawnBoard:
    """The board for a moment. One of the last few is used again if it still holds."""
    for drawn in _recent.copy():
        if drawn.holds(book, question, at, when):
            return drawn
    drawn = DrawnBoard(book, question, at, when)
    _recent.appendleft(drawn)
    return drawn
