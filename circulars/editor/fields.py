"""Turns a circular's data into the editor's fields, each with its errors."""

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from circulars.editor.form_data import HEADER, LOWER_EDGES, RELIEF_DETAILS, UPPER_EDGES, FormData
from circulars.editor.lists import write_members, write_relieved
from widthdesk.documents.parts import CHAIN_TABLES, ROW_NAMES, TABLE_NAMES, TABLE_ROWS, WIDTH
from widthdesk.documents.write import Data
from widthdesk.values.terms import PHASE_NAMES

_MEETS = {"through": "above", "below": "from"}


@dataclass
class Field:
    name: str
    value: Any
    mistakes: list[str]


class Drawing:
    """Each error is drawn once, at the innermost field that it is under."""

    def __init__(self, data: Data, mistakes: dict[str, list[str]], sent: FormData) -> None:
        self._left, self._sent = dict(mistakes), sent
        shown = data | {"effective": ""} if data.get("effective") == data.get("issued") else data
        self.fields = {name: self.field(name, shown.get(name)) for name in HEADER + RELIEF_DETAILS}
        for name in ("months", "index_months"):
            self.fields[name] = self.field(f"leaps.{name}", data.get("leaps", {}).get(name))
        self.fields["notes"] = self.field("notes", "\n".join(data.get("notes", [])))
        self.tables = [
            self._table(kind, data["tables"].get(kind, {})) for kind in CHAIN_TABLES[data["chain"]]
        ]
        self.relief = [self._relief(f"relief.{at}", entry) for at, entry in enumerate(data.get("relief", []))]

    @property
    def elsewhere(self) -> list[str]:
        return [message for messages in self._left.values() for message in messages]

    def field(self, path: str, value: Any = None) -> Field:
        under = [each for each in self._left if f"{each}.".startswith(f"{path}.")]
        messages = [message for each in under for message in self._left.pop(each)]
        return Field(path, "" if value is None else value, list(dict.fromkeys(messages)))

    def _table(self, kind: str, table: Data) -> Data:
        path = f"tables.{kind}"
        columns = {f"{path}.columns.{at}": column for at, column in enumerate(table.get("columns", []))}
        return {
            "kind": kind,
            "name": TABLE_NAMES[kind],
            "is_width": kind == WIDTH,
            "rows": [
                (
                    row,
                    ROW_NAMES.get(row),
                    [self._cell(place, column, row) for place, column in columns.items()],
                )
                for row in TABLE_ROWS[kind]
            ],
            "columns": [self._column(place, column) for place, column in columns.items()],
            "numbers": [column["number"] for column in columns.values() if not column.get("breaker")],
            "caveats": self.field(f"{path}.caveats", "\n".join(table.get("caveats", []))),
            "whole": self.field(path),
            "move": self._move(f"move.{kind}"),
        }

    def _move(self, path: str) -> Data:
        """The fields for moving a class. They are empty again, unless the move was refused."""
        refused = any(each.startswith(f"{path}.") for each in self._left)
        typed = self._sent.under(path).texts(["symbol", "to", "starts"])
        return {name: self.field(f"{path}.{name}", text if refused else "") for name, text in typed.items()}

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

    def _cell(self, path: str, column: Data, row: str) -> Data:
        label = f"Column {column['number']}" + (f", row {row}" if row in ROW_NAMES else "")
        drawn = self._amount(f"{path}.rows.{row}", column["rows"].get(row, {}), label)
        return drawn | {"breaker": column.get("breaker")}

    def _amount(self, path: str, amount: Data, label: str) -> Data:
        tiers = amount.get("tiers") or [{}]
        return {
            "label": label,
            "form": next((form for form in ("width", "multiple") if form in amount), "tiers"),
            **{name: self.field(f"{path}.{name}", amount.get(name)) for name in ("width", "multiple", "of")},
            "tiers": [
                self._tier(f"{path}.tiers.{at}", tier, tiers[at - 1] if at else None)
                for at, tier in enumerate(tiers)
            ],
            "whole": self.field(path),
        }

    def _tier(self, path: str, tier: Data, before: Data | None) -> Data:
        """A lower edge is drawn where it isn't the end of the tier before: no gap may close unseen."""
        low_side, high_side = (
            next((s for s in sides if s in tier), "") for sides in (LOWER_EDGES, UPPER_EDGES)
        )
        meets = (
            {_MEETS[side]: before[side] for side in UPPER_EDGES if side in before}
            if before
            else {"from": "0"}
        )
        if _same_price(tier.get(low_side), meets.get(low_side)):
            low_side = ""
        return {
            "low_side": low_side,
            "low": self.field(f"{path}.{low_side or 'low'}", tier.get(low_side)),
            "high_side": high_side,
            "high": self.field(f"{path}.{high_side or 'high'}", tier.get(high_side, "").removesuffix(".00")),
            "width": self.field(f"{path}.width", tier.get("width")),
            "whole": self.field(path),
        }

    def _relief(self, path: str, relief: Data) -> Data:
        terms = [
            {
                "phases": [(phase, name, phase in term["phases"]) for phase, name in PHASE_NAMES.items()],
                "phase_mistakes": self.field(f"{path}.terms.{at}.phases").mistakes,
                "series": term["series"],
                "amount": self._amount(f"{path}.terms.{at}", term, f"Term {at + 1}"),
            }
            for at, term in enumerate(relief["terms"])
        ]
        return {
            "classes": self.field(f"{path}.classes", write_relieved(relief.get("classes", []))),
            "all_classes": relief.get("all_classes"),
            **{
                name: self.field(f"{path}.{name}", relief.get(name))
                for name in ("starts", "through", "grant")
            },
            "terms": terms,
            "whole": self.field(path),
        }


def _same_price(first: str | None, second: str | None) -> bool:
    try:
        return first is not None and second is not None and Decimal(first) == Decimal(second)
    except InvalidOperation:
        return False
