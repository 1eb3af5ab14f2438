"""Turns a circular's data into the editor's fields, each with its errors."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import accumulate
from typing import Any

from circulars.editor.form_data import (
    HEADER,
    LOWER_EDGES,
    RELIEF_DETAILS,
    UPPER_EDGES,
    FormData,
    kind_of,
    rows_of,
)
from circulars.editor.lists import write_members, write_relieved
from circulars.page_words import message_in_words, mistakes_in_words
from widthdesk.documents.carry_over import without_repeated_dates
from widthdesk.documents.parts import (
    CHAIN_TABLES,
    DEFAULT_ROWS,
    FULL_LISTS,
    NOTICES,
    TABLE_NAMES,
    WIDTH,
    in_row_order,
    row_name,
)
from widthdesk.documents.write import Data
from widthdesk.values.amounts.base import Figure
from widthdesk.values.amounts.kinds import RELIEF_KINDS, Kinds, amount_fields, kinds_for
from widthdesk.values.money import NO_LIMIT, money, width_words
from widthdesk.values.terms import ALL_PHASES, PHASE_NAMES, REOPENING

_MEETS = {"through": "above", "below": "from"}


@dataclass
class Field:
    """One input of the editor, with its errors."""

    name: str
    value: Any
    mistakes: list[str]

    @property
    def id(self) -> str:
        """Its HTML id. A row's name can hold a space, and an id can't."""
        return self.name.replace(" ", "+")

    @property
    def used(self) -> bool:
        return bool(self.value or self.mistakes)

    @property
    def has_lines(self) -> bool:
        """Whether it needs a textarea, since a browser drops the line breaks from an input."""
        return "\n" in str(self.value)


class Drawing:
    """The editor's fields for a circular's data. Each error is drawn once, at its innermost field.

    `refused` is what was sent, if `press` refused it. `exchanges` are those that relief can cover, the
    circular's own first. `offered_issued` is the issue date, if nobody has chosen that.
    """

    def __init__(
        self,
        data: Data,
        mistakes: dict[str, list[str]],
        refused: FormData,
        exchanges: Sequence[str],
        offered_issued: str = "",
    ) -> None:
        self._left = dict(mistakes)
        self._data = data
        self.offered_issued = offered_issued
        self._refused = refused
        self._exchanges = exchanges
        self._under: dict[str, list[str]] = defaultdict(list)
        for path in mistakes:
            for outer in accumulate(path.split("."), "{}.{}".format):
                self._under[outer].append(path)
        self._is_notice = data["chain"] == NOTICES
        if self._is_notice:
            data = without_repeated_dates(data)
        elif data.get("effective") == data.get("issued") and not offered_issued:
            data = data | {"effective": ""}
        self.fields = {name: self.field(name, data.get(name)) for name in HEADER + RELIEF_DETAILS}
        if self._is_notice:
            self.fields |= self._list_fields(data)
        for name in ("months", "index_months"):
            self.fields[name] = self.field(f"leaps.{name}", data.get("leaps", {}).get(name))
        for name in ("notes", "days"):
            self.fields[name] = self.field(name, "\n".join(data.get(name, [])))
        self.underlying_exception = data.get("underlying_exception", True)
        tables = data.get("tables", {})
        self.tables = [self._table(kind, tables.get(kind)) for kind in CHAIN_TABLES[data["chain"]]]
        self.tables_are_optional = len(tables) > 1
        self.relief = [self._relief(f"relief.{at}", entry) for at, entry in enumerate(data.get("relief", []))]
        self.fields["relief"] = self.field("relief")

    @property
    def has_rare_particulars(self) -> bool:
        used = (self.fields[name].used for name in ("source", "through", "days"))
        return any(used) or not self.underlying_exception

    @property
    def effective_example(self) -> str:
        """What an empty Effective means."""
        is_full_list = self._is_notice and self.fields["list"].value in FULL_LISTS
        return "After the running list" if is_full_list else "When issued"

    @property
    def has_relief(self) -> bool:
        return bool(self.relief) or any(self.fields[name].used for name in RELIEF_DETAILS)

    @property
    def elsewhere(self) -> list[str]:
        """The errors that no field has taken."""
        placed = mistakes_in_words(self._left, self._data)
        return [message for messages in placed.values() for message in messages]

    def field(self, path: str, value: Any = None) -> Field:
        """The field at a path. It takes the errors under that path which no other field has taken."""
        messages = [message_in_words(message) for message in self._left.pop(path, ())]
        inner = {each: self._left.pop(each) for each in self._under.get(path, ()) if each in self._left}
        for placed in mistakes_in_words(inner, self._data).values():
            messages += placed
        return Field(path, "" if value is None else value, list(dict.fromkeys(messages)))

    def _list_fields(self, data: Data) -> dict[str, Field]:
        """The fields for what a notice does to the list."""
        fields = {name: self.field(name, data.get(name)) for name in ("list", "keeps_wider", "retracted")}
        fields["removed"] = self.field("removed", ", ".join(data.get("removed", [])))
        fields["exchanges"] = self._exchange_boxes("exchanges", data.get("exchanges") or self._exchanges[:1])
        return fields

    def _exchange_boxes(self, path: str, ticked: Sequence[str]) -> Field:
        """A box for each exchange, if there is a choice. The ticked come first, since their order is kept."""
        choices = {code: code in ticked for code in (*ticked, *self._exchanges)}
        return self.field(path, list(choices.items()) if len(choices) > 1 else [])

    def _table(self, kind: str, given: Data | None) -> Data:
        path = f"tables.{kind}"
        table = given or {}
        columns = {f"{path}.columns.{at}": column for at, column in enumerate(table.get("columns", []))}
        rows = {row: tuple(phases) for row, phases in rows_of(table, kind).items()}
        # A row that has no phase yet comes last.
        rows = in_row_order({row: phases for row, phases in rows.items() if phases}) | rows
        drawn = [self._row(kind, row, phases, columns) for row, phases in rows.items()]
        row_mistakes = self.field(f"{path}.phases")
        return {
            "kind": kind,
            "name": TABLE_NAMES[kind],
            "is_width": kind == WIDTH,
            "absent": given is None and kind != WIDTH,
            "rows": drawn,
            "phases": row_mistakes,
            "has_own_rows": rows != DEFAULT_ROWS or any(row["name"].value != row["key"] for row in drawn),
            "has_room": len(rows) < len(ALL_PHASES),
            "columns": [self._column(place, column) for place, column in columns.items()],
            "numbers": [column["number"] for column in columns.values() if not column.get("breaker")],
            "caveats": self.field(f"{path}.caveats", "\n".join(table.get("caveats", []))),
            "whole": self.field(path),
            "move": self._typed(f"move.{kind}", ["symbol", "to", "starts"]),
        }

    def _typed(self, path: str, names: list[str]) -> dict[str, Field]:
        """Fields that are empty again once they are acted on. If one is refused, all keep their text."""
        kept = any(f"{path}.{name}" in self._left for name in names)
        typed = self._refused.under(path).texts(names)
        return {name: self.field(f"{path}.{name}", text if kept else "") for name, text in typed.items()}

    def _row(self, kind: str, row: str, phases: Sequence[str], columns: dict[str, Data]) -> Data:
        path = f"tables.{kind}.phases.{row}"
        label = f", row {row}" if kind == WIDTH else ""
        return {
            "key": row,
            "name": self.field(f"{path}.name", self._refused.text(f"{path}.name") or row),
            "words": row_name(phases),
            "phases": [(phase, name, phase in phases) for phase, name in PHASE_NAMES.items()],
            "whole": self.field(path),
            "cells": [
                self._cell(place, column, row, label, kinds_for(kind)) for place, column in columns.items()
            ],
        }

    def _column(self, path: str, column: Data) -> Data:
        return {
            "number": column["number"],
            "role": next((role for role in ("breaker", "default") if column.get(role)), "named"),
            "leaps": column.get("leaps"),
            "classes": self.field(f"{path}.classes", write_members(column.get("classes", []))),
            "groups": self.field(f"{path}.groups", ", ".join(column.get("groups", []))),
            "starts": self.field(f"{path}.starts", column.get("starts")),
            "whole": self.field(path),
        }

    def _cell(self, path: str, column: Data, row: str, label: str, kinds: Kinds) -> Data:
        cell = column["rows"].get(row, {})
        place = f"{path}.rows.{row}"
        label = f"Column {column['number']}{label}"
        if column.get("breaker"):
            multiple = self.field(f"{place}.multiple", cell.get("multiple"))
            return {"breaker": True, "label": label, "multiple": multiple, "whole": self.field(place)}
        return self._amount(place, cell, label, kinds)

    def _amount(self, path: str, amount: Data, label: str, kinds: Kinds) -> Data:
        """The fields of a cell or a term: a choice of kind, and the boxes of every kind."""
        tiers = amount.get("tiers") or [{}]
        if path in self._left and not any(amount.get(name) for name in amount_fields()):
            # The reader's message names the format's fields, which a clerk doesn't see.
            self._left[path] = ["The figure is missing. Give one."]
        return {
            "label": label,
            "form": kind_of(amount).name,
            **self._typed(path, ["paste"]),
            "kinds": [
                {"name": kind.name, "label": kind.label, "boxes": self._boxes(path, amount, kind.figures)}
                for kind in kinds
            ],
            "of": self.field(f"{path}.of", amount.get("of")),
            "tiers": [
                self._tier(f"{path}.tiers.{at}", tier, tiers[at - 1] if at else None)
                for at, tier in enumerate(tiers)
            ],
            "whole": self.field(path),
        }

    def _boxes(self, path: str, amount: Data, figures: Sequence[Figure]) -> list[tuple[Figure, Field]]:
        return [(figure, self.field(f"{path}.{figure.name}", amount.get(figure.name))) for figure in figures]

    def _tier(self, path: str, tier: Data, before: Data | None) -> Data:
        """A tier's fields.

        Its lower edge is only drawn where it isn't the end of the tier before: no gap may close unseen.
        """
        low_side = next((side for side in LOWER_EDGES if side in tier), "")
        high_side = next((side for side in UPPER_EDGES if side in tier), "")
        meets = {"from": "0"}
        if before:
            meets = {_MEETS[side]: before[side] for side in UPPER_EDGES if side in before}
        if _same_price(tier.get(low_side), meets.get(low_side)):
            low_side = ""
        width = width_words(NO_LIMIT) if tier.get("width") == money(NO_LIMIT) else tier.get("width")
        return {
            "low_side": low_side,
            "low": self.field(f"{path}.{low_side or 'low'}", tier.get(low_side)),
            "high_side": high_side,
            "high": self.field(f"{path}.{high_side or 'high'}", tier.get(high_side, "").removesuffix(".00")),
            "width": self.field(f"{path}.width", width),
            "whole": self.field(path),
        }

    def _relief(self, path: str, relief: Data) -> Data:
        terms = relief.get("terms") or [{"width": ""}]
        # With none ticked, a notice's entry is for the notice's exchanges.
        covered = relief.get("exchanges") or ([] if self._is_notice else self._exchanges[:1])
        return {
            "classes": self.field(f"{path}.classes", write_relieved(relief.get("classes", []))),
            "all_classes": relief.get("all_classes"),
            "excepted": self.field(f"{path}.except_classes", ", ".join(relief.get("except_classes", []))),
            "exchanges": self._exchange_boxes(f"{path}.exchanges", covered),
            **{
                name: self.field(f"{path}.{name}", relief.get(name))
                for name in ("starts", "through", "grant", "previous", "unstated")
            },
            "terms": [self._term(f"{path}.terms.{at}", term, at) for at, term in enumerate(terms)],
            "term_list": self.field(f"{path}.terms"),
            "whole": self.field(path),
        }

    def _term(self, path: str, term: Data, at: int) -> Data:
        phases, table = term.get("phases", ()), term.get("table", WIDTH)
        stacks = self.field(f"{path}.stacks", term.get("stacks"))
        return {
            "phases": [
                (each, name, each in phases) for each, name in PHASE_NAMES.items() if each != REOPENING
            ],
            "phase_mistakes": self.field(f"{path}.phases").mistakes,
            "series": term.get("series"),
            "reopening": REOPENING in phases,
            "table": table,
            "stacks": stacks,
            "is_rare": REOPENING in phases or table != WIDTH or stacks.used,
            "amount": self._amount(path, term, f"Term {at + 1}", RELIEF_KINDS),
        }


def _same_price(first: str | None, second: str | None) -> bool:
    try:
        return first is not None and second is not None and Decimal(first) == Decimal(second)
    except InvalidOperation:
        return False
